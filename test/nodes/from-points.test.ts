import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rectangle, subtract, union } from '../../src/geometry/index.js';
import { nodesFromPoints } from '../../src/nodes/index.js';
import { annulus, box, disc, generate, integrate, regionAreas } from './helpers.js';

/** (n + 1)² points on the unit square, corners included. */
function mesh(n: number, stretch = (t: number) => t): { x: number[]; y: number[] } {
  const sites = Array.from({ length: (n + 1) ** 2 }, (_, i) => i);
  return {
    x: sites.map((i) => (i % (n + 1)) / n),
    y: sites.map((i) => stretch(Math.floor(i / (n + 1)) / n)),
  };
}

test('keeps the order, and tells corners from walls', () => {
  const points = mesh(10);
  const nodes = nodesFromPoints(points, box());
  expect([...nodes.x]).toEqual(points.x);
  expect([...nodes.corners]).toEqual([0, 10, 110, 120]);
  expect(nodes.boundary.count).toBe(36);
  expect(nodes.boundary.length.reduce((a, b) => a + b)).toBeCloseTo(4, 12);
  expect(integrate(nodes, (x, y) => x + y)).toBeCloseTo(1, 12);
});

test('a generated cloud comes back with its boundary, areas and spacing', () => {
  const made = generate(annulus(), 0.1);
  const nodes = nodesFromPoints({ x: made.x, y: made.y }, annulus());
  expect(nodes.boundary.node).toEqual(made.boundary.node);
  nodes.area.forEach((area, i) => expect(area / made.area[i]).toBeCloseTo(1, 1));
  nodes.spacing.forEach((spacing) => expect(Math.abs(spacing / 0.1 - 1)).toBeLessThan(0.07));
});

test('rounded coordinates are put back on the wall', () => {
  const made = generate(annulus(), 0.1);
  const [x, y] = [made.x, made.y].map((values) => values.map((value) => Number(value.toFixed(5))));
  const nodes = nodesFromPoints({ x, y }, annulus());
  expect(nodes.boundary.node).toEqual(made.boundary.node);
  for (const i of nodes.boundary.node) {
    expect(Math.abs(Math.hypot(nodes.x[i], nodes.y[i]) - 1.5)).toBeCloseTo(0.5, 12);
  }
  nodes.area.forEach((area, i) => expect(area / made.area[i]).toBeCloseTo(1, 1));
});

test('one close pair does not set the spacing', () => {
  const { x, y } = mesh(10);
  const { spacing } = nodesFromPoints({ x: [...x, 0.501], y: [...y, 0.5] }, box());
  expect(Math.min(...spacing)).toBeGreaterThan(0.085);
});

test('a stretched mesh and a re-entrant corner make one region', () => {
  const stretched = nodesFromPoints(
    mesh(20, (t) => t * t),
    box(),
  );
  expect(stretched.regionCount).toBe(1);
  expect(integrate(stretched, (_, y) => 6 * y * (1 - y))).toBeCloseTo(1, 2);
  const shape = subtract(box(), rectangle({ min: [0.5, 0.5], max: [2, 2] }));
  const { x, y } = mesh(10);
  const kept = (_: number, i: number) => shape.contains(x[i], y[i]);
  const bent = nodesFromPoints({ x: x.filter(kept), y: y.filter(kept) }, shape);
  expect([bent.regionCount, bent.corners.length]).toEqual([1, 6]);
});

test('bare points share out their hull or their periodic box, at any scale', () => {
  const sites = fc.uniqueArray(fc.noBias(fc.integer({ min: 1, max: 9998 })), {
    minLength: 20,
    maxLength: 60,
  });
  fc.assert(
    fc.property(sites, fc.constantFrom(1e-6, 1, 1e6), (list, size) => {
      const x = list.map((n) => (size * ((n % 100) + 0.5)) / 100);
      const y = list.map((n) => (size * (Math.floor(n / 100) + 0.5)) / 100);
      for (const nodes of [
        nodesFromPoints({ x, y, period: { x: size, y: size } }),
        nodesFromPoints({ x: [...x, 0, size, size, 0], y: [...y, 0, 0, size, size] }),
      ]) {
        expect([nodes.shape, nodes.boundary.count, nodes.regionCount]).toEqual([undefined, 0, 1]);
        expect(Math.min(...nodes.area)).toBeGreaterThan(0);
        expect(integrate(nodes, () => 1) / size ** 2).toBeCloseTo(1, 10);
      }
    }),
    { numRuns: 30 },
  );
});

test('bad input is refused with the node and its position', () => {
  const { x, y } = mesh(4);
  const withPoint = (px: number, py: number) => () =>
    nodesFromPoints({ x: [...x, px], y: [...y, py] }, box());
  expect(withPoint(0.25, 0)).toThrow(
    /Nodes 1 at \(0.25, 0\) and 25 at \(0.25, 0\) are duplicates\./,
  );
  expect(withPoint(1.5, 0.5)).toThrow(/Node 25 at \(1.5, 0.5\) is outside the shape, by 0.5/);
  expect(withPoint(NaN, 0)).toThrow(/x\[25\] is NaN/);
  expect(() => nodesFromPoints({ x, y }, box({ x: true }))).toThrow(/across a periodic side/);
  expect(() => nodesFromPoints({ x, y: [0] })).toThrow(/has 1 values, but must have 25/);
  expect(() => nodesFromPoints({ x, y, period: { x: 2 } }, box())).toThrow(/period in x is 2/);
  expect(() => nodesFromPoints({ x: [0, 1, 2], y: [0, 1, 2] })).toThrow(/collinear/);
});

test('a body of fluid without points takes no area from the others, even if it has holes', () => {
  const ring = subtract(disc(3, 0, 1), disc(3, 0, 0.5));
  for (const shape of [union(box(), ring), union(box(), ring, disc(3, 0, 0.2))]) {
    expect(regionAreas(nodesFromPoints(mesh(10), shape))).toEqual([expect.closeTo(1, 6)]);
  }
});

test('the centre of a polar grid has a round cell, however many spokes meet there', () => {
  const [x, y] = [Math.cos, Math.sin].map((part) => [
    0,
    ...[0.5, 1].flatMap((r) =>
      Array.from({ length: 256 }, (_, i) => r * part((i * Math.PI) / 128)),
    ),
  ]);
  const nodes = nodesFromPoints({ x, y }, disc(0, 0, 1));
  const ring = nodes.area.subarray(1, 257);
  expect(Math.max(...ring) / Math.min(...ring)).toBeCloseTo(1, 6);
  expect(integrate(nodes, (x) => x)).toBeCloseTo(0, 10);
});

test('points in smaller units than the shape are refused, as those in larger ones are', () => {
  const [x, y] = Object.values(mesh(10)).map((values) => values.map((value) => value / 100));
  expect(() => nodesFromPoints({ x, y }, box())).toThrow(/would stand for \d+% of the shape/);
});
