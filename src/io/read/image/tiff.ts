// Decodes one picture of a TIFF 6.0 file. As with PNG, general decoders unpack without a bound and
// leave missing strips black, which here would be solid.
import type { WarningHandler } from '../../../support/warn.js';
import { FileFormatError } from '../../error.js';
import { checkLimit } from '../limits.js';
import { copy, inflate, unpackBits, unpackLzw, type Unpack } from './compression.js';
import { sampleAt, type Measure, type Picture } from './picture.js';
import { damaged, directoriesOf, type Directory, type Field } from './tiff-directory.js';

// prettier-ignore
const UNPACK: Readonly<Record<number, Unpack>> = {
  1: copy, 5: unpackLzw, 8: inflate, 32946: inflate, 32773: unpackBits,
};
const [WHITE_IS_ZERO, BLACK_IS_ZERO, RGB, PALETTE] = [0, 1, 2, 3];
const [UNSIGNED, SIGNED, FLOAT] = [1, 2, 3];
const DEPTHS = { [UNSIGNED]: [1, 2, 4, 8, 16, 32], [SIGNED]: [8, 16, 32], [FLOAT]: [32, 64] };
const PREMULTIPLIED = 1;

export const isTiff = (bytes: Uint8Array): boolean =>
  /^(II[*+]\0|MM\0[*+])/.test(String.fromCharCode(...bytes.subarray(0, 4)));

/** A field that must have one of the `known` values. The first is its default. */
function choice(directory: Directory, field: Field, known: readonly number[]): number {
  const value = directory.get(field) ?? known[0];
  if (known.includes(value)) return value;
  const scheme = field !== 'compression' ? '' : value < 5 ? ' (CCITT)' : value < 8 ? ' (JPEG)' : '';
  throw new FileFormatError(
    `The TIFF file's ${field} is ${value}${scheme}, which is not supported. Save it as a grey ` +
      'or RGB picture with LZW or no compression, or as PNG.',
  );
}

function size(directory: Directory, field: Field, fallback?: number): number {
  const value = directory.get(field) ?? fallback;
  if (value && Number.isInteger(value)) return value;
  throw damaged(`has no valid ${field}`);
}

function chooseSlice(
  bytes: Uint8Array,
  slice: number | undefined,
  warn: WarningHandler,
): Directory {
  let first: Directory | undefined;
  let count = 0;
  for (const directory of directoriesOf(bytes)) {
    first ??= directory;
    if (count++ === slice) return directory;
  }
  if (!first) throw damaged('holds no picture');
  const range = `from 0 to ${count - 1}`;
  if (slice) throw new RangeError(`slice is ${slice}, but the stack's slices run ${range}.`);
  if (count > 1) warn(`The first of ${count} slices was read. Pass { slice }, ${range}.`);
  return first;
}

interface Coding {
  readonly depth: number;
  readonly format: number;
  readonly predictor: number;
  readonly littleEndian: boolean;
}

/** Undoes a row's predictor, and writes its samples to `out`. `step` samples make a pixel. */
function readRow(row: Uint8Array, out: Float64Array, step: number, coding: Coding): void {
  const { depth, format, predictor } = coding;
  const [bytes, { length }] = [depth / 8, out];
  if (predictor === 3) {
    // Differences of bytes, which are sorted by their place in a number, the highest first.
    for (let i = step; i < row.length; i++) row[i] += row[i - step];
    const sorted = row;
    row = row.map((_, i) => sorted[(i % bytes) * length + Math.floor(i / bytes)]);
  }
  const view = new DataView(row.buffer, row.byteOffset, row.length);
  const little = coding.littleEndian && predictor !== 3;
  for (let i = 0; i < length; i++) {
    if (depth <= 8) out[i] = sampleAt(row, i, depth);
    else if (depth === 16) out[i] = view.getUint16(2 * i, little);
    else if (format !== FLOAT) out[i] = view.getUint32(4 * i, little);
    else out[i] = depth === 32 ? view.getFloat32(4 * i, little) : view.getFloat64(8 * i, little);
  }
  const range = 2 ** depth;
  for (let i = step; predictor === 2 && i < length; i++) {
    out[i] += out[i - step] - (out[i] + out[i - step] >= range ? range : 0);
  }
  for (let i = 0; format === SIGNED && i < length; i++) if (out[i] >= range / 2) out[i] -= range;
}

/** The samples at `[(row * width + column) * channels + channel]`, from 0 to 1. */
function readSamples(
  bytes: Uint8Array,
  directory: Directory,
  unpack: Unpack,
  { width, height, channels }: { width: number; height: number; channels: number },
): Float32Array {
  choice(directory, 'fillOrder', [1]);
  const format = choice(directory, 'sampleFormat', [UNSIGNED, SIGNED, FLOAT]) as 1 | 2 | 3;
  const depth = choice(directory, 'depth', DEPTHS[format]);
  if ([1, 2, 3].some((i) => (directory.get('depth', i) ?? depth) !== depth))
    throw damaged('has channels of different depths');
  const predictor =
    unpack === copy || unpack === unpackBits
      ? 1
      : choice(directory, 'predictor', [1, format === FLOAT ? 3 : 2]);
  const coding = { depth, format, predictor, littleEndian: directory.littleEndian };

  // A strip is a tile as wide as the picture, of which the last may be lower.
  const tiled = directory.get('tileWidth') !== undefined;
  const tileWidth = size(directory, 'tileWidth', width);
  const tileHeight = tiled
    ? size(directory, 'tileHeight')
    : size(directory, 'rowsPerStrip', height);
  const planes = choice(directory, 'planar', [1, 2]) === 2 ? channels : 1;
  const step = channels / planes;
  const stride = Math.ceil((tileWidth * step * depth) / 8);
  const [across, down] = [Math.ceil(width / tileWidth), Math.ceil(height / tileHeight)];
  if (tiled)
    checkLimit('pixels', (across * tileWidth * down * tileHeight) / 2, 'Save it in strips.');

  const samples = new Float32Array(width * height * channels);
  const line = new Float64Array(tileWidth * step);
  for (let tile = 0, packedBytes = 0; tile < planes * across * down; tile++) {
    const plane = Math.floor(tile / (across * down));
    const [left, top] = [
      (tile % across) * tileWidth,
      (Math.floor(tile / across) % down) * tileHeight,
    ];
    const rows = Math.min(tileHeight, height - top);
    const start = directory.get(tiled ? 'tileOffsets' : 'stripOffsets', tile);
    const length = directory.get(tiled ? 'tileBytes' : 'stripBytes', tile) ?? stride * rows;
    if (!start) throw damaged('holds fewer pixels than it states');
    if (start + length > bytes.length || (packedBytes += length) > 16 * bytes.length)
      throw damaged('is cut off');
    const data = unpack(
      bytes.subarray(start, start + length),
      stride * (tiled ? tileHeight : rows),
      damaged,
    );
    const used = Math.min(tileWidth, width - left) * step;
    for (let j = 0; j < rows; j++) {
      readRow(data.subarray(j * stride, (j + 1) * stride), line, step, coding);
      const first = ((top + j) * width + left) * channels + plane;
      for (let i = 0; i < used; i++) samples[first + i * planes] = line[i];
    }
  }
  const least = format === SIGNED ? -(2 ** (depth - 1)) : 0;
  return normalise(samples, depth <= 16 ? [least, least + 2 ** depth - 1] : undefined);
}

/** Maps the `full` scale to the range from 0 to 1, or without one the samples' own. */
function normalise(samples: Float32Array, full?: [number, number]): Float32Array {
  let [least, most] = full ?? [Infinity, -Infinity];
  for (let i = 0; !full && i < samples.length; i++) {
    least = Math.min(least, samples[i]);
    most = Math.max(most, samples[i]);
  }
  if (!Number.isFinite(most - least))
    throw new FileFormatError(
      'The picture has pixels that are NaN or infinite. Give them a value.',
    );
  const range = most - least || 1;
  for (let i = 0; i < samples.length; i++) samples[i] = (samples[i] - least) / range;
  return samples;
}

/** The value of each entry of the colour map. */
function paletteOf(directory: Directory, measure: Measure): number[] {
  const length = 2 ** choice(directory, 'depth', [1, 2, 4, 8]);
  return Array.from({ length }, (_, entry) => {
    const [red, green, blue] = [0, 1, 2].map((channel) => {
      const level = directory.get('colourMap', channel * length + entry) ?? Infinity;
      if (level > 65535) throw damaged('has a colour outside its palette');
      return level / 65535;
    });
    return measure(red, green, blue, 1);
  });
}

export function decodeTiff(
  bytes: Uint8Array,
  measure: Measure,
  slice: number | undefined,
  warn: WarningHandler,
): Picture {
  const directory = chooseSlice(bytes, slice, warn);
  const [width, height] = [size(directory, 'width'), size(directory, 'height')];
  checkLimit('pixels', width * height, 'Crop the picture or scale it down.');
  const unpack = UNPACK[choice(directory, 'compression', Object.keys(UNPACK).map(Number))];
  const kind = choice(directory, 'photometric', [BLACK_IS_ZERO, WHITE_IS_ZERO, RGB, PALETTE]);
  const colours = kind === RGB ? 3 : 1;
  const channels = choice(directory, 'channels', [colours, colours + 1]);
  const extra = channels > colours ? choice(directory, 'extraSamples', [2, PREMULTIPLIED, 0]) : 0;
  const palette = kind === PALETTE ? paletteOf(directory, measure) : undefined;
  const samples = readSamples(bytes, directory, unpack, { width, height, channels });

  const valueAt = (at: number): number => {
    if (palette) return palette[Math.round(samples[at] * (palette.length - 1))];
    const alpha = extra ? samples[at + colours] : 1;
    const gain = extra === PREMULTIPLIED && alpha > 0 ? 1 / alpha : 1;
    const red = Math.min(1, gain * (kind === WHITE_IS_ZERO ? 1 - samples[at] : samples[at]));
    if (kind !== RGB) return measure(red, red, red, alpha);
    return measure(
      red,
      Math.min(1, gain * samples[at + 1]),
      Math.min(1, gain * samples[at + 2]),
      alpha,
    );
  };
  // The first four orientations say which corner the first pixel is.
  const orientation = choice(directory, 'orientation', [1, 2, 3, 4]);
  const [fromRight, fromBottom] = [orientation === 2 || orientation === 3, orientation > 2];
  const values = new Float32Array(width * height);
  for (let j = 0, at = 0; j < height; j++) {
    const row = (fromBottom ? height - 1 - j : j) * width;
    for (let i = 0; i < width; i++, at += channels)
      values[row + (fromRight ? width - 1 - i : i)] = valueAt(at);
  }
  const [perX, perY] = [directory.get('xResolution'), directory.get('yResolution')];
  return { width, height, values, pixelAspect: perX && perY ? perX / perY : 1 };
}
