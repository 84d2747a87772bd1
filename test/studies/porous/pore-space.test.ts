import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { poreSizes } from '../../../src/studies/porous/pore-sizes.js';
import { poreSpace, randomPacking, rectangle, subtract } from '../../../src/index.js';
import type { Packing, Point } from '../../../src/index.js';
import { cell, disc, ring, tiltedSlit } from './media.js';

/** The ways in which chains of overlapping discs go round the cell, by a walk over their images. */
function solidWays({ grains, diameter }: Packing): Point[] {
  const placed = new Map<number, Point>();
  const ways: Point[] = [];
  const visit = (i: number, lap: Point): void => {
    const first = placed.get(i);
    if (first) return void ways.push([lap[0] - first[0], lap[1] - first[1]]);
    placed.set(i, lap);
    grains.forEach(({ x, y }, j) => {
      const [dx, dy] = [x - grains[i].x, y - grains[i].y];
      const [right, up] = [-Math.round(dx), -Math.round(dy)];
      if (Math.hypot(dx + right, dy + up) < diameter) visit(j, [lap[0] + right, lap[1] + up]);
    });
  };
  grains.forEach((_, i) => placed.has(i) || visit(i, [0, 0]));
  return ways.filter(([x, y]) => x !== 0 || y !== 0);
}

describe('poreSpace', () => {
  test('finds the fluid blocked just where chains of discs go round the cell', () => {
    const seen = new Set<string>();
    fc.assert(
      fc.property(fc.nat(), fc.integer({ min: 20, max: 50 }), (seed, percent) => {
        const packing = randomPacking({ porosity: percent / 100, count: 25, overlap: true, seed });
        const space = poreSpace(packing.shape);
        const ways = solidWays(packing);
        const sealed = ways.some(([x, y]) => x * ways[0][1] !== y * ways[0][0]);
        const kind = sealed ? 'sealed' : ways.length > 0 ? 'channel' : 'open';
        seen.add(kind);
        expect(space.direction ? 'channel' : space.connected ? 'open' : 'sealed').toBe(kind);
        if (space.direction) {
          expect(space.direction[0] * ways[0][1]).toBeCloseTo(space.direction[1] * ways[0][0], 12);
        }
        const inPockets = space.pockets.reduce((sum, { area }) => sum + area, 0);
        expect(space.connectedPorosity + inPockets).toBeCloseTo(percent / 100, 9);
      }),
      { numRuns: 25 },
    );
    expect(seen.size).toBe(3);
  });

  test.each<Point>([
    [0.5, 0.5],
    [0, 0],
    [0.95, 0.3],
  ])('takes out a pocket with an island in it, at (%f, %f)', (...center) => {
    const space = poreSpace(subtract(cell, ring(0.3, 0.2, center), disc(0.04, center)));
    expect(space.pockets).toHaveLength(1);
    expect(space.pockets[0].area).toBeCloseTo(Math.PI * (0.2 ** 2 - 0.04 ** 2), 12);
    expect(space.connectedPorosity).toBeCloseTo(1 - Math.PI * 0.3 ** 2, 12);
    expect(space.connected!.contains(center[0] + 0.1, center[1])).toBe(false);
    expect(space.connected!.contains(center[0] + 0.4, center[1])).toBe(true);
    expect(space.percolates).toEqual({ x: true, y: true });
  });

  test('is sealed by discs that touch, and open through the narrowest gap', () => {
    expect(poreSpace(subtract(cell, disc(0.5))).connected).toBeUndefined();
    expect(poreSpace(subtract(cell, disc(0.5 - 1e-8))).percolates).toEqual({ x: true, y: true });
  });

  test('gives the direction of a channel', () => {
    const [x, y] = poreSpace(tiltedSlit([2, -1], 0.2)).direction!;
    expect([x * Math.sqrt(5), y * Math.sqrt(5)]).toEqual([expect.closeTo(2), expect.closeTo(-1)]);
    const upright = rectangle({ min: [0, 0], max: [1, 3], periodic: { y: true } });
    expect(poreSpace(upright, { sampleArea: 6 })).toMatchObject({
      porosity: 0.5,
      direction: [0, 1],
      percolates: { x: false, y: true },
    });
  });

  test('refuses a closed box and a sample smaller than its fluid', () => {
    expect(() => poreSpace(disc(1))).toThrow(/no periodic side.*mirror/);
    expect(() => poreSpace(cell, { sampleArea: 0.5 })).toThrow(/sampleArea is 0.5/);
  });
});

test('poreSizes finds the throat that controls the flow, not the narrowest', () => {
  // Two discs all but touch, and act as one. The gaps between such pairs are 0.18 and 0.6 wide.
  const pairs = subtract(cell, disc(0.2, [0.29, 0.5]), disc(0.2, [0.71, 0.5]));
  for (const [directions, width] of [
    [2, 0.18],
    [1, 0.6],
  ]) {
    const { throat } = poreSizes(pairs, directions);
    expect(throat / width).toBeGreaterThan(0.85);
    expect(throat / width).toBeLessThan(1.01);
  }
});
