import fc from 'fast-check';
import { expect, test } from 'vitest';
import { polygon, rectangle, subtract } from '../../src/geometry/index.js';
import { latticeNodes } from '../../src/nodes/index.js';
import { annulus, box, disc, integrate, regionAreas } from './helpers.js';

test('sites are at cell centres, each with its cell', () => {
  const nodes = latticeNodes(box({ x: true }), { spacing: 0.1 });
  expect(nodes.lattice).toMatchObject({ columns: 10, rows: 10, originX: 0.05, originY: 0.05 });
  expect([nodes.count, nodes.boundary.count, nodes.regionCount]).toEqual([100, 0, 1]);
  nodes.area.forEach((area) => expect(area).toBeCloseTo(0.01, 14));
});

test('an offset of 0 has sites on periodic sides, but not on walls', () => {
  const nodes = latticeNodes(box({ x: true }), { spacing: 0.1, offset: [0, 0] });
  expect([nodes.count, nodes.x[0], nodes.y[0]]).toEqual([90, 0, 0.1]);
  expect(nodes.area[0]).toBeCloseTo(0.015, 14);
});

test('the sites are exactly those inside curved walls', () => {
  const nodes = latticeNodes(annulus(), { spacing: 0.04 });
  const { columns, nodeAt, originX, originY } = nodes.lattice!;
  const expected = Array.from(nodeAt, (_, site) => [
    originX + 0.04 * (site % columns),
    originY + 0.04 * Math.floor(site / columns),
  ]).map(([x, y]) => (Math.abs(Math.hypot(x, y) - 1.5) < 0.5 ? [x, y] : undefined));
  expect(Array.from(nodeAt, (i) => (i < 0 ? undefined : [nodes.x[i], nodes.y[i]]))).toEqual(
    expected,
  );
  expect(integrate(nodes, () => 1)).toBeCloseTo(3 * Math.PI, 10);
  expect(nodes.regionCount).toBe(1);
});

test('a plate between two rows divides the regions', () => {
  const shape = subtract(box(), rectangle({ min: [-1, 0.31], max: [2, 0.32] }));
  const areas = regionAreas(latticeNodes(shape, { spacing: 0.1 }));
  expect(areas).toEqual([expect.closeTo(0.31, 12), expect.closeTo(0.68, 12)]);
});

test('a speck between the sites is taken from the area of its own region', () => {
  const tall = rectangle({ min: [0, 0], max: [1, 4], periodic: { x: true } });
  const plate = rectangle({ min: [-1, 0.99], max: [2, 1.01] });
  for (const x of [0.03, 0.53, 0.97]) {
    const shape = subtract(tall, plate, disc(x, 2.52, 0.005));
    expect(regionAreas(latticeNodes(shape, { spacing: 0.1 }))).toEqual([
      expect.closeTo(0.99, 8),
      expect.closeTo(2.99 - Math.PI * 0.005 ** 2, 8),
    ]);
  }
});

test('no cell in a wedge between discs outgrows its surroundings', () => {
  const share = fc.noBias(fc.integer({ min: 0, max: 9972 })).map((n) => n / 9973);
  fc.assert(
    fc.property(fc.array(fc.tuple(share, share), { minLength: 60, maxLength: 80 }), (centres) => {
      const shape = subtract(
        box({ x: true, y: true }),
        ...centres.map(([x, y]) => disc(x, y, 0.07)),
      );
      const { area } = latticeNodes(shape, { spacing: 0.02 });
      expect(Math.min(...area)).toBeGreaterThan(0);
      expect(Math.max(...area)).toBeLessThan(5 * 0.02 ** 2);
    }),
    { numRuns: 4 },
  );
});

test('bad input is refused with its cause', () => {
  expect(() => latticeNodes(box({ y: true }), { spacing: 0.3 })).toThrow(/period in y is 3.33/);
  expect(() => latticeNodes(box(), { spacing: 5 })).toThrow(/No site/);
  expect(() => latticeNodes(box(), { spacing: 1e-5 })).toThrow(/about 10000000000 nodes/);
  const sliver = polygon([
    [0, 0],
    [1e-5, 0],
    [1, 1],
  ]);
  expect(() => latticeNodes(sliver, { spacing: 2e-6 })).toThrow(/500000 by 500000 sites/);
});
