// Files that would exhaust time or memory are refused by a count, before the work is done.
import { expect, test } from 'vitest';
import { polygon } from 'meshless-lbm';
import { readDxf, readGeoJson, readImage, readOutline, readSvg } from 'meshless-lbm/io';
import { seededIntegers } from '../../../src/support/random.js';
import { dxf, listening, png, pngHeader, record, section, svg } from './samples.js';

const MANY = 1_100_000;

/** The regular star polygon of radius 1 that joins each of its points to the one `step` further. */
const star = (count: number, step: number): string =>
  Array.from({ length: count }, (_, i) => (2 * Math.PI * i * step) / count)
    .map((angle) => `${Math.cos(angle)},${Math.sin(angle)}`)
    .join(' ');

function noise(side: number): Buffer {
  const random = seededIntegers(1);
  const rows = new Uint8Array(side * (side / 8 + 1)).map((_, i) =>
    i % (side / 8 + 1) ? random() : 0,
  );
  return png(pngHeader(side, side, 1), rows);
}

const EMPTY_BLOCK = section('BLOCKS', record('BLOCK', 2, 'a'), record('ENDBLK'));

// prettier-ignore
test.each<[string, () => unknown, string]>([
  ['a long path', () => readSvg(svg(`<path d="M0 0${'h1v1'.repeat(MANY)}"/>`)), 'outline points'],
  ['a polygon in SVG', () => readSvg(svg(`<polygon points="${'1,2 '.repeat(MANY)}"/>`)), 'outline points'],
  ['a polygon in columns', () => readOutline('1 2\n'.repeat(MANY)), 'outline points'],
  ['a polygon in GeoJSON', () => readGeoJson(`{"coordinates":[[${'[1,2],'.repeat(MANY)}[1,2]]]}`), 'outline points'],
  ['a polygon', () => polygon(Array(MANY).fill([1, 2])), 'points'],
  ['a picture of noise', () => readImage(noise(1600), listening()), 'outline points'],
  ['a star', () => readSvg(svg(`<polygon points="${star(2001, 1000)}"/>`)), 'cross'],
  ['an array of blocks', () => readDxf(dxf([record('INSERT', 2, 'a', 10, 0, 20, 0, 70, 3e4, 71, 3e4)], EMPTY_BLOCK)), 'entities'],
])('%s meets its limit', (_, read, unit) => expect(read).toThrow(new RegExp(`${unit}.*limit`)));

test('a star within the limit has its exact area', () => {
  const [count, step] = [401, 50];
  const shape = readSvg(svg(`<polygon points="${star(count, step)}"/>`), { clip: false });
  const notch = Math.cos((Math.PI * step) / count) / Math.cos((Math.PI * (step - 1)) / count);
  expect(shape.area).toBeCloseTo(count * notch * Math.sin(Math.PI / count), 12);
});
