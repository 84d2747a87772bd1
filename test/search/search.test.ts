import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createNeighbours, createSearch, type Neighbours } from '../../src/search/index.js';
import type { Points } from '../../src/support/points.js';

type Row = [index: number, dx: number, dy: number];

const rows = ({ indices, dx, dy }: Neighbours): Row[] =>
  Array.from(indices, (index, j) => [index, dx[j] + 0, dy[j] + 0]);

const square = ([, dx, dy]: Row): number => dx * dx + dy * dy;

function bruteForce({ x, y, period }: Points, qx: number, qy: number, reach: number): Row[] {
  const images = (offset: number, length?: number): number[] => {
    if (!length) return [offset];
    const first = Math.ceil((-reach - offset) / length);
    const count = Math.floor((reach - offset) / length) - first + 1;
    return Array.from({ length: count }, (_, n) => offset + (first + n) * length);
  };
  const all: Row[] = [];
  for (let i = 0; i < x.length; i++) {
    for (const dx of images(x[i] - qx, period?.x)) {
      for (const dy of images(y[i] - qy, period?.y)) all.push([i, dx + 0, dy + 0]);
    }
  }
  return all
    .filter((row) => square(row) <= reach * reach)
    .sort((a, b) => square(a) - square(b) || a[0] - b[0] || a[1] - b[1] || a[2] - b[2]);
}

// Binary fractions make all arithmetic exact, and the coarse ones make many ties.
const coordinate = (range: number): fc.Arbitrary<number> =>
  fc.oneof(
    fc.integer({ min: -4 * range, max: 4 * range }).map((n) => n / 4),
    fc.integer({ min: -1024 * range, max: 1024 * range }).map((n) => n / 1024),
  );
const length = fc.constantFrom(undefined, 0.25, 1, 2, 5);
const clouds = fc
  .tuple(
    fc.array(fc.tuple(coordinate(1), coordinate(1)), { minLength: 1, maxLength: 150, size: 'max' }),
    fc.record({ x: length, y: length }, { noNullPrototype: true }),
  )
  .map(([pairs, period]) => ({ x: pairs.map((p) => p[0]), y: pairs.map((p) => p[1]), period }));

test('nearest equals brute force, periodic or not', () => {
  const sizes = fc.integer({ min: 1, max: 40 });
  fc.assert(
    fc.property(clouds, coordinate(3), coordinate(3), sizes, (points, x, y, size) => {
      const k = points.period.x || points.period.y ? size : Math.min(size, points.x.length);
      const found = rows(createSearch(points).nearest(x, y, k));
      const reach = 1.01 * Math.sqrt(square(found[k - 1]));
      expect(found).toEqual(bruteForce(points, x, y, reach).slice(0, k));
    }),
    { numRuns: 300 },
  );
});

test('within equals brute force, and includes its rim', () => {
  const radii = fc.constantFrom(0, 0.25, 0.5, 0.625);
  fc.assert(
    fc.property(clouds, coordinate(1), coordinate(1), radii, (points, x, y, radius) => {
      const found = rows(createSearch(points).within(x, y, radius));
      expect(found).toEqual(bruteForce(points, x, y, radius));
    }),
  );
});

test('bad input is refused with its cause', () => {
  expect(() => createSearch({ x: [0, 1], y: [0] })).toThrow(/has 1 values, but must have 2/);
  expect(() => createSearch({ x: [0, NaN], y: [0, 1] })).toThrow(/x\[1\] is NaN/);
  expect(() => createSearch({ x: [], y: [] })).toThrow(/empty/);
  expect(() => createSearch({ x: [0], y: [0], period: { x: 0 } })).toThrow(/period.x is 0/);
  const search = createSearch({ x: [0, 1], y: [0, 1] });
  expect(() => search.nearest(0, 0, 3)).toThrow(/only 2 points/);
  expect(() => search.nearest(NaN, 0, 1)).toThrow(/x is NaN/);
  expect(() => search.within(0, 0, -1)).toThrow(/radius is -1/);
  expect(() => search.nearestInto(0, 0, 2, createNeighbours(1))).toThrow(/no room/);
});

test('periodic, as a rectangle takes it, is not ignored on points', () => {
  const points = { x: [0.1, 0.9], y: [0, 0], periodic: { x: true } };
  expect(() => createSearch(points)).toThrow(/period: \{ x: 1 \}/);
});

test('offsets are not cut to whole numbers by the wrong kind of room', () => {
  const search = createSearch({ x: [0.1, 0.9], y: [0, 0] });
  for (const out of [undefined, { ...createNeighbours(2), dx: new Int32Array(2) }]) {
    expect(() => search.nearestInto(0, 0, 2, out as never)).toThrow(/createNeighbours\(2\)/);
  }
});
