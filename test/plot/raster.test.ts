import fc from 'fast-check';
import { convertIndexedToRgb, decode } from 'fast-png';
import { expect, test } from 'vitest';
import { regularRing } from '../../src/plot/render/marks.js';
import { encodePng } from '../../src/plot/render/palette.js';
import { dashesOf, fillRings, strokeRings } from '../../src/plot/render/raster.js';
import type { Point } from '../../src/support/points.js';

function inkedArea(rings: Point[][]): number {
  const data = new Uint8ClampedArray(4 * 40 * 40);
  fillRings({ columns: 40, rows: 40, data }, rings, [255, 0, 0], 1);
  return data.reduce((sum, byte) => sum + byte, 0) / 255;
}

test('the ink of a polygon is its area, once however often it overlaps', () => {
  const within = (min: number, max: number) => fc.double({ min, max, noNaN: true });
  const sides = fc.integer({ min: 3, max: 12 });
  fc.assert(
    fc.property(within(15, 25), within(5, 14), sides, within(0, 1), (at, radius, n, turn) => {
      const ring = regularRing(at, at, radius, n, turn);
      const area = (n / 2) * radius ** 2 * Math.sin((2 * Math.PI) / n);
      // A level edge can be half a scan line off, a sixteenth of a pixel, at top and bottom.
      expect(Math.abs(inkedArea([ring, ring]) - area)).toBeLessThan((2 * 2 * radius) / 16);
    }),
  );
});

test('holes stay empty, and what lies off the raster is cut', () => {
  const hole = regularRing(20, 20, 10, 4).reverse();
  expect(inkedArea([regularRing(20, 20, 1e3, 4), hole])).toBeCloseTo(1600 - 200, 0);
});

test('a line covers its length times its width, and dashes carry on round bends', () => {
  const line: Point[] = [
    [5, 5],
    [5, 8],
    [5, 35],
  ];
  const ends = 2 * Math.SQRT2; // two halves of an octagon
  expect(inkedArea(strokeRings(line, 2))).toBeCloseTo(60 + ends, 1);
  const spans = dashesOf(line).map((dash) => [dash[0][1], dash.at(-1)![1]].map(Math.round).join());
  expect(spans).toEqual(['5,10', '14,19', '23,28', '32,35']);
});

test('a PNG of up to 256 colours is exact, transparency included', () => {
  const pixels = Array.from({ length: 256 }, (_, i) => (i === 9 ? [0, 0, 0, 0] : [i, 7, 9, 255]));
  const png = encodePng({ columns: 16, rows: 16, data: Uint8ClampedArray.from(pixels.flat()) });
  expect([...convertIndexedToRgb(decode(png))]).toEqual(pixels.flat());
});
