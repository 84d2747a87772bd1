import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readImage } from 'meshless-lbm/io';
import { unpackLzw } from '../../../src/io/read/image/compression.js';
import { expectRefusal, listening, lzw, silent, tiff } from './samples.js';

// The pores of a picture 5 wide and 3 high, from the top, which no mirroring maps to itself.
const PORES = [1, 1, 0, 0, 0, 1, 0, 0, 1, 1, 1, 1, 1, 1, 0];
const GREY = { 256: 5, 257: 3, 258: 8, 262: 1 };
const light = { ...silent, pore: 'light' } as const;

const shades = (solid: number | number[], pore: number | number[]): number[] =>
  PORES.flatMap((isPore) => (isPore ? pore : solid));
const LEVELS = shades(40, 200);
const inRows = (values: number[]): number[][] =>
  [0, 1, 2].map((row) => values.slice((row * values.length) / 3, ((row + 1) * values.length) / 3));
const bytesOf = (array: ArrayBufferView): Buffer => Buffer.from(array.buffer);
const differences = (row: number[], step = 1): number[] =>
  row.map((value, i) => value - (row[i - step] ?? 0));
const one = (fields: object, ...parts: ArrayLike<number>[]): Buffer =>
  tiff([{ fields: { ...GREY, ...fields }, parts }]);
const tile = (left: number, top: number): number[] =>
  [0, 1].flatMap((j) =>
    [0, 1, 2, 3].map((i) => (left + i < 5 && LEVELS[5 * (top + j) + left + i]) || 0),
  );
const highBytesFirst = (row: number[]): number[] => {
  const bytes = bytesOf(Float32Array.from(row));
  return [3, 2, 1, 0].flatMap((place) => row.map((_, i) => bytes[4 * i + place]));
};

function poresOf(file: Buffer, options = {}): number[] {
  const shape = readImage(file, { ...light, ...options });
  return PORES.map((_, i) => Number(shape.contains((i % 5) + 0.5, 2.5 - Math.floor(i / 5))));
}

// prettier-ignore
test.each<[string, Buffer]>([
  ['8 bits', one({}, LEVELS)],
  ['labels 0 and 1', one({}, PORES)],
  ['white as zero', one({ 262: 0 }, shades(200, 40))],
  ['1 bit', one({ 258: 1 }, [0b11000000, 0b10011000, 0b11110000])],
  ['16 bits', one({ 258: 16 }, shades([255, 1], [0, 2]))],
  ['16 bits, high bytes first', tiff([{ fields: { ...GREY, 258: 16 }, parts: [shades([1, 255], [2, 0])] }], { littleEndian: false })],
  ['BigTIFF', tiff([{ fields: GREY, parts: [LEVELS] }], { big: true })],
  ['signed samples', one({ 258: 16, 339: 2 }, bytesOf(Int16Array.from(shades(-1000, 300))))],
  ['signed labels of 32 bits', one({ 258: 32, 339: 2 }, bytesOf(Int32Array.from(shades(0, 1))))],
  ['32 bits', one({ 258: 32 }, bytesOf(Uint32Array.from(shades(7, 8))))],
  ['floating point', one({ 258: 64, 339: 3 }, bytesOf(Float64Array.from(shades(-3e4, 2e3))))],
  ['a palette', one({ 258: 1, 262: 3, 320: [65535, 0, 65535, 0, 0, 65535] }, [0b00111000, 0b01100000, 0b00001000])],
  ['RGB', one({ 262: 2, 277: 3 }, shades([255, 0, 0], [0, 255, 0]))],
  ['RGB in planes', one({ 262: 2, 277: 3, 284: 2 }, shades(255, 0), shades(0, 255), shades(9, 9))],
  ['transparency', one({ 277: 2, 338: 2 }, shades([0, 255], [0, 0]))],
  ['strips', one({ 278: 2 }, LEVELS.slice(0, 10), LEVELS.slice(10))],
  ['tiles', one({ 322: 4, 323: 2 }, tile(0, 0), tile(4, 0), tile(0, 2), tile(4, 2))],
  ['rows from the bottom', one({ 274: 4 }, inRows(LEVELS).reverse().flat())],
  ['PackBits', one({ 259: 32773 }, [255, 200, 254, 40, 128, 2, 200, 40, 40, 251, 200, 0, 40])],
  ['Deflate', one({ 259: 8 }, deflateSync(Buffer.from(LEVELS)))],
  ['LZW', one({ 259: 5 }, lzw(LEVELS))],
  ['differences', one({ 259: 8, 262: 2, 277: 3, 317: 2 }, deflateSync(Buffer.from(inRows(shades([255, 0, 0], [0, 255, 0])).flatMap((row) => differences(row, 3)))))],
  ['differences in floating point', one({ 258: 32, 259: 8, 317: 3, 339: 3 }, deflateSync(Buffer.from(inRows(shades(-0.3, 7.7)).flatMap((row) => differences(highBytesFirst(row))))))],
])('%s', (_, file) => expect(poresOf(file)).toEqual(PORES));

test('LZW gives back what was packed, through every width of code', () => {
  const bytes = fc
    .nat(255)
    .chain((max) => fc.uint8Array({ max, minLength: 1, maxLength: 12_000, size: 'max' }));
  fc.assert(
    fc.property(bytes, (data) => {
      const unpacked = unpackLzw(Uint8Array.from(lzw(data)), data.length, expect.unreachable);
      expect(Buffer.compare(unpacked, data)).toBe(0);
    }),
  );
});

test('one slice of a stack, whose thumbnails do not count', () => {
  const other = { fields: GREY, parts: [shades(200, 40)] };
  const stack = tiff([
    { ...other, fields: { ...GREY, 254: 1 } },
    other,
    { fields: GREY, parts: [LEVELS] },
    other,
  ]);
  expect(poresOf(stack, { slice: 1 })).toEqual(PORES);
  const heard = listening();
  expect(poresOf(stack, heard)).toEqual(shades(1, 0));
  expect(heard.warnings).toEqual([expect.stringMatching(/first of 3 slices.*0 to 2/)]);
  expect(() => poresOf(stack, { slice: 3 })).toThrow(/slice is 3, .* from 0 to 2/);
});

test.each<[Buffer, RegExp]>([
  [one({}, LEVELS.slice(1)), /fewer pixels/],
  [one({ 278: 2 }, LEVELS.slice(0, 10)), /fewer pixels/],
  [one({ 259: 5 }, lzw(LEVELS.slice(1))), /fewer pixels/],
  [one({ 259: 8 }, deflateSync(Buffer.alloc(1e6))), /more pixels/],
  [one({}, LEVELS).subarray(0, -9), /cut off/],
  [Buffer.concat([one({}, LEVELS).subarray(0, -4), Buffer.from([23, 0, 0, 0])]), /in a circle/],
  [one({ 256: 1e5, 257: 1e5 }, LEVELS), /pixels, but the limit/],
  [one({ 259: 7 }, LEVELS), /compression is 7 \(JPEG\).*or as PNG/],
  [one({ 262: 5 }, LEVELS), /photometric is 5/],
  [one({ 258: 32, 339: 3 }, bytesOf(Float32Array.from(shades(NaN, 1)))), /NaN/],
])('refusal %#', (file, message) => expectRefusal(() => readImage(file, light), message));
