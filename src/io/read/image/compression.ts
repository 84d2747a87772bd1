// Unpacks pixels to the size that their picture states: never to more, and never with some missing.
import { Unzlib } from 'fflate';
import { FileFormatError } from '../../error.js';

/** `damaged` makes the error for a fault, which completes the sentence "The file ...". */
export type Unpack = (
  packed: Uint8Array,
  size: number,
  damaged: (fault: string) => FileFormatError,
) => Uint8Array;

const TOO_FEW = 'holds fewer pixels than it states';
const TOO_MANY = 'holds more pixels than it states';
const GARBLED = 'has data that cannot be unpacked';
/** Deflate expands at most 1032 times, so one slice of this many bytes gives under 17 MB. */
const SLICE = 16_384;

export const copy: Unpack = (packed, size, damaged) => {
  if (packed.length < size) throw damaged(TOO_FEW);
  return new Uint8Array(packed.subarray(0, size));
};

export const inflate: Unpack = (packed, size, damaged) => {
  if (size > 1032 * packed.length) throw damaged(TOO_FEW);
  const data = new Uint8Array(size);
  let filled = 0;
  const stream = new Unzlib((piece) => {
    if (filled + piece.length > size) throw damaged(TOO_MANY);
    data.set(piece, filled);
    filled += piece.length;
  });
  try {
    // Rows are all there is to read: stop at the last one, whatever trails it.
    for (let at = 0; at < packed.length && filled < size; at += SLICE)
      stream.push(packed.subarray(at, at + SLICE), at + SLICE >= packed.length);
  } catch (error) {
    throw error instanceof FileFormatError ? error : damaged(GARBLED);
  }
  if (filled < size) throw damaged(TOO_FEW);
  return data;
};

/** TIFF 6.0, section 9: runs of literal bytes and of one repeated byte. */
export const unpackBits: Unpack = (packed, size, damaged) => {
  const data = new Uint8Array(size);
  for (let at = 0, filled = 0; filled < size;) {
    const head = packed[at++];
    if (head === 128) continue;
    const [taken, given] = head < 128 ? [head + 1, head + 1] : [1, 257 - head];
    if (at + taken > packed.length) throw damaged(TOO_FEW);
    if (filled + given > size) throw damaged(TOO_MANY);
    if (head < 128) data.set(packed.subarray(at, at + taken), filled);
    else data.fill(packed[at], filled, filled + given);
    at += taken;
    filled += given;
  }
  return data;
};

const [CLEAR, END, FIRST_STRING, MOST_CODES] = [256, 257, 258, 4096];

/** TIFF 6.0, section 13. Each string of the table is a stretch of what has been written. */
export const unpackLzw: Unpack = (packed, size, damaged) => {
  const data = new Uint8Array(size);
  // String k runs from where the k-th code since the last clear was written, to one past its end.
  const starts: number[] = [];
  for (let bit = 0, filled = 0; filled < size;) {
    const width = Math.min(12, 32 - Math.clz32(FIRST_STRING + starts.length));
    if (bit + width > 8 * packed.length) throw damaged(TOO_FEW);
    const at = Math.floor(bit / 8);
    const three = (packed[at] << 16) | (packed[at + 1] << 8) | packed[at + 2];
    const code = (three >> (24 - width - (bit & 7))) & ((1 << width) - 1);
    bit += width;
    if (code === END) throw damaged(TOO_FEW);
    if (code === CLEAR) {
      starts.length = 0;
      continue;
    }
    if (starts.length < MOST_CODES) starts.push(filled);
    const string = code - FIRST_STRING;
    if (string + 1 >= starts.length) throw damaged(GARBLED);
    if (code < CLEAR) data[filled++] = code;
    else for (let i = starts[string]; i <= starts[string + 1]; i++) data[filled++] = data[i];
  }
  return data;
};
