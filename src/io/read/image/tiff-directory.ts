// Finds the pictures of a TIFF or BigTIFF file, and the fields that describe each.
import { FileFormatError } from '../../error.js';
import { checkLimit } from '../limits.js';

// prettier-ignore
const TAGS = {
  subfileType: 254, width: 256, height: 257, depth: 258, compression: 259, photometric: 262,
  fillOrder: 266, stripOffsets: 273, orientation: 274, channels: 277, rowsPerStrip: 278,
  stripBytes: 279, xResolution: 282, yResolution: 283, planar: 284, predictor: 317, colourMap: 320,
  tileWidth: 322, tileHeight: 323, tileOffsets: 324, tileBytes: 325, extraSamples: 338,
  sampleFormat: 339,
};
export type Field = keyof typeof TAGS;

/** The bytes of a value, by the types that those fields have. */
const SIZES: Readonly<Record<number, number>> = { 1: 1, 3: 2, 4: 4, 5: 8, 16: 8 };
const RATIONAL = 5;
/** The bits of `subfileType` that mark a thumbnail or a mask. */
const NO_SLICE = 0b101;

export const damaged = (fault: string): FileFormatError =>
  new FileFormatError(`The TIFF file ${fault}. Copy or export it again.`);

/** One picture of the file. */
export interface Directory {
  readonly littleEndian: boolean;
  /** A field's value at an index, or nothing if the field is absent or shorter. */
  get(field: Field, index?: number): number | undefined;
}

/** The slices of a stack in order, one at a time. */
export function* directoriesOf(bytes: Uint8Array): Generator<Directory> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const littleEndian = bytes[0] === 0x49;
  const whole = (at: number, size: number): number => {
    if (at + size > bytes.length) throw damaged('is cut off');
    if (size === 8) return Number(view.getBigUint64(at, littleEndian));
    if (size === 4) return view.getUint32(at, littleEndian);
    return size === 2 ? view.getUint16(at, littleEndian) : bytes[at];
  };
  const [word, countSize] = whole(2, 2) === 43 ? [8, 8] : [4, 2];
  const entrySize = 4 + 2 * word;

  const valueOf = (entry: number, index: number): number | undefined => {
    const [type, count] = [whole(entry + 2, 2), whole(entry + 4, word)];
    const size = SIZES[type];
    if (!size) throw damaged(`has a field of the unknown type ${type}`);
    if (index >= count) return undefined;
    const inline = entry + 4 + word;
    const at = (count * size > word ? whole(inline, word) : inline) + index * size;
    return type === RATIONAL ? whole(at, 4) / whole(at + 4, 4) : whole(at, size);
  };

  const seen = new Set<number>();
  for (let at = whole(word, word), fields = 0; at !== 0;) {
    if (seen.has(at)) throw damaged('lists its pictures in a circle');
    seen.add(at);
    const count = whole(at, countSize);
    checkLimit('TIFF fields', (fields += count + 1), 'Save the slice by itself.');
    const entries = new Map<number, number>();
    for (at += countSize; entries.size < count; at += entrySize) {
      if (entries.has(whole(at, 2))) throw damaged('has a field twice');
      entries.set(whole(at, 2), at);
    }
    const get: Directory['get'] = (field, index = 0) => {
      const entry = entries.get(TAGS[field]);
      return entry && valueOf(entry, index);
    };
    if (!((get('subfileType') ?? 0) & NO_SLICE)) yield { littleEndian, get };
    at = whole(at, word);
  }
}
