// Decodes PNG (ISO/IEC 15948). General decoders inflate without a bound and fill missing rows with
// black, which here would be solid; this one knows the size first, and holds the data to it.
import { crc32 } from '../../crc32.js';
import { FileFormatError } from '../../error.js';
import { checkLimit } from '../limits.js';
import { inflate } from './compression.js';
import { sampleAt, type Measure, type Picture } from './picture.js';

const SIGNATURE = [137, 80, 78, 71, 13, 10, 26, 10];
const PALETTE = 3;
const COLOUR_TYPES: Readonly<Record<number, { channels: number; depths: number[] }>> = {
  0: { channels: 1, depths: [1, 2, 4, 8, 16] },
  2: { channels: 3, depths: [8, 16] },
  [PALETTE]: { channels: 1, depths: [1, 2, 4, 8] },
  4: { channels: 2, depths: [8, 16] },
  6: { channels: 4, depths: [8, 16] },
};
/** The first column and row of each interlaced pass, and its steps between them. */
// prettier-ignore
const ADAM7 = [[0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2]];

const damaged = (fault: string): FileFormatError =>
  new FileFormatError(`The PNG file ${fault}. Copy or export it again.`);
const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** The chunks that matter by type, with all the image data joined in `IDAT`. */
function readChunks(bytes: Uint8Array): Partial<Record<string, Uint8Array>> {
  if (!SIGNATURE.every((byte, i) => bytes[i] === byte)) {
    throw new FileFormatError('The file is no PNG or TIFF picture. Save it as one.');
  }
  const view = viewOf(bytes);
  const chunks: Record<string, Uint8Array> = {};
  const image = new Uint8Array(bytes.length);
  let filled = 0;
  for (let at = SIGNATURE.length; ;) {
    const end = at + 12 > bytes.length ? Infinity : at + 8 + view.getUint32(at);
    if (end + 4 > bytes.length) throw damaged('is cut off');
    if (crc32(bytes.subarray(at + 4, end)) !== view.getUint32(end)) {
      throw damaged(`fails its checksum at byte ${at}`);
    }
    const type = String.fromCharCode(...bytes.subarray(at + 4, at + 8));
    const data = bytes.subarray(at + 8, end);
    if (type === 'IEND') return { ...chunks, IDAT: image.subarray(0, filled) };
    if (type === 'IDAT') {
      image.set(data, filled);
      filled += data.length;
    } else if (['IHDR', 'PLTE', 'tRNS', 'pHYs'].includes(type)) chunks[type] = data;
    else if (/^[A-Z]/.test(type)) throw damaged(`needs the unknown chunk '${type}'`);
    at = end + 4;
  }
}

/** Undoes a row's filter in place. `step` is the distance in bytes to the pixel on the left. */
function unfilter(filter: number, row: Uint8Array, above: Uint8Array, step: number): void {
  if (filter > 4) throw damaged(`has a row with the unknown filter ${filter}`);
  for (let i = 0; filter > 0 && i < row.length; i++) {
    const left = i < step ? 0 : row[i - step];
    const up = above[i];
    if (filter < 4) {
      row[i] += filter === 1 ? left : filter === 2 ? up : (left + up) >> 1;
      continue;
    }
    const corner = i < step ? 0 : above[i - step];
    const offLeft = Math.abs(up - corner);
    const offUp = Math.abs(left - corner);
    const offCorner = Math.abs(left + up - 2 * corner);
    row[i] += offLeft <= offUp && offLeft <= offCorner ? left : offUp <= offCorner ? up : corner;
  }
}

/** Decodes every colour type and depth, interlaced or not. */
export function decodePng(bytes: Uint8Array, measure: Measure): Picture {
  const {
    IHDR: header,
    PLTE: palette,
    tRNS: clear,
    pHYs: density,
    IDAT: compressed,
  } = readChunks(bytes);
  if (header?.length !== 13) throw damaged('has no header');
  const [width, height] = [0, 4].map((at) => viewOf(header).getUint32(at));
  const [depth, colourType, compression, filtering, interlace] = header.subarray(8);
  const { channels, depths } = COLOUR_TYPES[colourType] ?? {};
  if (!width || !height || !depths?.includes(depth) || compression || filtering || interlace > 1) {
    throw damaged('has an invalid header');
  }
  checkLimit('pixels', width * height, 'Crop the picture or scale it down.');

  const full = 2 ** depth - 1;
  const measureAt = (row: Uint8Array, column: number): number => {
    const at = column * channels;
    const red = sampleAt(row, at, depth);
    if (colourType === PALETTE) {
      if (!palette || 3 * red + 2 >= palette.length)
        throw damaged('has a colour outside its palette');
      const alpha = (clear?.[red] ?? 255) / 255;
      return measure(
        palette[3 * red] / 255,
        palette[3 * red + 1] / 255,
        palette[3 * red + 2] / 255,
        alpha,
      );
    }
    const green = channels < 3 ? red : sampleAt(row, at + 1, depth);
    const blue = channels < 3 ? red : sampleAt(row, at + 2, depth);
    const keyed =
      clear?.length === 2 * channels &&
      red === sampleAt(clear, 0, 16) &&
      (channels < 3 || (green === sampleAt(clear, 1, 16) && blue === sampleAt(clear, 2, 16)));
    const alpha = channels % 2 === 0 ? sampleAt(row, at + channels - 1, depth) : keyed ? 0 : full;
    return measure(red / full, green / full, blue / full, alpha / full);
  };

  const passes = (interlace ? ADAM7 : [[0, 0, 1, 1]])
    .map(([left, top, across, down]) => {
      const columns = Math.ceil((width - left) / across);
      const rows = Math.ceil((height - top) / down);
      return {
        left,
        top,
        across,
        down,
        columns,
        rows,
        stride: Math.ceil((columns * channels * depth) / 8),
      };
    })
    .filter(({ columns, rows }) => columns > 0 && rows > 0);
  const data = inflate(
    compressed!,
    passes.reduce((sum, pass) => sum + pass.rows * (1 + pass.stride), 0),
    damaged,
  );
  const values = new Float32Array(width * height);
  let at = 0;
  for (const { left, top, across, down, columns, rows, stride } of passes) {
    let above: Uint8Array = new Uint8Array(stride);
    for (let j = 0; j < rows; j++, at += 1 + stride) {
      const row = data.subarray(at + 1, at + 1 + stride);
      unfilter(data[at], row, above, Math.ceil((channels * depth) / 8));
      const start = (top + j * down) * width + left;
      for (let i = 0; i < columns; i++) values[start + i * across] = measureAt(row, i);
      above = row;
    }
  }
  const [perX, perY] = [0, 4].map((at) =>
    density?.length === 9 ? viewOf(density).getUint32(at) : 0,
  );
  return { width, height, values, pixelAspect: perX && perY ? perX / perY : 1 };
}
