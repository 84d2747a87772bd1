import { describe, expect, test } from 'vitest';
import {
  ellipse,
  latticeNodes,
  permeability,
  randomPacking,
  rectangle,
  scale,
  subtract,
  type PermeabilityProgress,
  type Shape,
} from '../../../src/index.js';
import { cell, disc, ring, tiltedSlit } from './media.js';

/** A square array at a solid fraction of 0.3, and its permeability by Sangani and Acrivos. */
const RADIUS = Math.sqrt(0.3 / Math.PI);
const ARRAY = 1 / 102.9;
const array = subtract(cell, disc(RADIUS));

const quiet = { onWarning() {} };
const quick = { ...quiet, resolution: 10, checkSpacing: false };
const off = (value: number, exact: number) => Math.abs(value / exact - 1);

describe('permeability', () => {
  test('of a square array is the published one, within its own estimate and 0.5%', () => {
    const { tensor, porosity, convergence, warnings } = permeability(array, { resolution: 14 });
    expect(porosity).toBeCloseTo(0.7, 12);
    for (const value of [tensor.xx, tensor.yy]) {
      expect(off(value, ARRAY)).toBeLessThan(Math.min(0.005, convergence.spacingError! + 1e-4));
    }
    expect(Math.abs(tensor.xy)).toBeLessThan(0.002 * ARRAY);
    expect(convergence.reynolds).toBeLessThan(0.05);
    expect(warnings).toEqual([]);
  });

  test('meets a tolerance on its result, or says that the budget is too small', () => {
    const dense = subtract(cell, disc(Math.sqrt(0.5 / Math.PI)));
    const { tensor, convergence, warnings } = permeability(dense, {
      resultTolerance: 0.01,
      maxNodes: 2000,
    });
    expect(convergence.spacingError).toBeLessThan(0.01);
    for (const value of [tensor.xx, tensor.yy])
      expect(off(value, 1 / 532.55)).toBeLessThan(convergence.spacingError!);
    expect(warnings).toEqual([]);
    const short = permeability(dense, { ...quiet, resultTolerance: 1e-4, maxNodes: 1000 });
    expect(off(short.tensor.xx, 1 / 532.55)).toBeLessThan(short.convergence.spacingError!);
    expect(short.warnings).toEqual([expect.stringMatching(/not met.*maxNodes, 1000/)]);
    expect(() => permeability(dense, { resultTolerance: 0.01, resolution: 9 })).toThrow(
      /Leave out resolution/,
    );
  });

  test('of a tilted slit acts along it alone', () => {
    const { tensor, tortuosity, velocity } = permeability(tiltedSlit([2, -1], 0.4), {
      ...quick,
      resolution: 16,
    });
    const along = (0.8 * 0.4 ** 2 * (4 / 5)) / 12;
    expect(off(tensor.xx, 0.8 * along)).toBeLessThan(0.01);
    expect(off(tensor.xy, -0.4 * along)).toBeLessThan(0.01);
    expect(off(tensor.yx, -0.4 * along)).toBeLessThan(0.01);
    expect(off(tensor.yy, 0.2 * along)).toBeLessThan(0.01);
    expect(off(tortuosity.x!, Math.sqrt(5) / 2)).toBeLessThan(0.005);
    expect(off(tortuosity.y!, Math.sqrt(5))).toBeLessThan(0.005);
    expect(off(Math.max(...velocity.y!.uy), (0.2 * 1.5 * along) / 0.8)).toBeLessThan(0.02);
  });

  test.each([1e-6, 1e6])('scales with the square of a length of %d', (unit) => {
    const slit = rectangle({ min: [0, 0], max: [1, 1], periodic: { y: true } });
    const { tensor, tortuosity, warnings } = permeability(scale(slit, unit));
    expect(off(tensor.yy, unit ** 2 / 12)).toBeLessThan(0.002);
    expect([tensor.xx, tensor.xy, tortuosity.x, warnings]).toEqual([0, 0, undefined, []]);
  });

  test('is symmetric for overlapping squares', () => {
    const { shape } = randomPacking({ porosity: 0.7, count: 4, grain: 'square', overlap: true });
    const { xx, xy, yx, yy } = permeability(shape, quick).tensor;
    expect(Math.abs(xy - yx)).toBeLessThan(0.02 * Math.sqrt(xx * yy));
    expect(xx * yy).toBeGreaterThan(xy * yx);
  });

  test('is blind to a sealed pocket, whether or not the nodes fill it', () => {
    const hollow = subtract(cell, ring(RADIUS, 0.2));
    const lattice = (shape: Shape) => latticeNodes(shape, { spacing: 1 / 24 });
    const solid = permeability(array, { nodes: lattice }).tensor;
    for (const nodes of [lattice, lattice(hollow)]) {
      const { tensor, pockets, porosity } = permeability(hollow, { nodes });
      expect(off(tensor.xx, solid.xx)).toBeLessThan(5e-4);
      expect(pockets).toHaveLength(1);
      expect(porosity).toBeCloseTo(0.7 + Math.PI * 0.04, 12);
    }
  });

  test('is 0, with a warning, where the medium does not percolate', () => {
    const heard: string[] = [];
    const sealed = permeability(subtract(cell, disc(0.6)), { onWarning: (m) => heard.push(m) });
    expect(sealed.tensor).toEqual({ xx: 0, xy: 0, yx: 0, yy: 0 });
    expect(heard).toEqual([expect.stringMatching(/does not percolate along x or y/)]);
    expect(sealed.warnings).toEqual(heard);
    const layered = permeability(tiltedSlit([1, 0], 0.5), { ...quick, resolution: 20 });
    expect(layered.warnings).toEqual([expect.stringMatching(/does not percolate along y,/)]);
    expect(off(layered.tensor.xx, 0.5 ** 3 / 12)).toBeLessThan(0.01);
  });

  test('warns of a controlling throat that is not resolved, but not of one that is bypassed', () => {
    const nodes = latticeNodes(array, { spacing: 1 / 10 });
    expect(permeability(array, { ...quiet, nodes }).warnings[0]).toMatch(
      /throat that controls the flow.*is 3.\d spacings/,
    );
    const pair = subtract(cell, disc(0.15, [0.34, 0.5]), disc(0.15, [0.66, 0.5]));
    expect(permeability(pair, quick).warnings).toEqual([]);
  });

  test('warns if coarser nodes disagree', () => {
    const sharp = subtract(cell, rectangle({ min: [0.2, 0.48], max: [0.8, 0.52] }));
    expect(permeability(sharp, { ...quiet, resolution: 6 }).warnings).toContainEqual(
      expect.stringMatching(/changes by .* on coarser nodes/),
    );
  });

  test('passes on a warning of the nodes with a remedy that it has', () => {
    const blade = subtract(cell, ellipse({ center: [0.5, 0.5], radii: [0.3, 0.02] }));
    const onWarning = (message: string) => {
      throw new Error(message);
    };
    expect(() => permeability(blade, { resolution: 6, onWarning })).toThrow(
      /turns by .*\), so it acts as a sharp corner\. .*the permeability.*\. Raise resolution/,
    );
  });

  test('throws rather than return a flow that has not settled', () => {
    expect(() => permeability(array, { ...quick, maxSteps: 20 })).toThrow(
      /steady\. Raise maxSteps or tolerance\. /,
    );
  });

  test('tells the size of each solve before it starts, and how far it has come', () => {
    const heard: PermeabilityProgress[] = [];
    const onProgress = (progress: PermeabilityProgress) => heard.push(progress);
    const { shape } = randomPacking({ porosity: 0.7, count: 9, overlap: true });
    const { nodes } = permeability(shape, { ...quiet, resolution: 8, onProgress });
    const starts = heard.filter(({ steps }) => steps === 0);
    expect(starts.map(({ finished, total }) => `${finished}/${total}`)).toEqual([
      '0/4',
      '1/4',
      '2/4',
      '3/4',
    ]);
    expect(heard[0]).toMatchObject({ steps: 0, nodeCount: nodes!.count });
    expect(starts[2].nodeCount).toBeLessThan(nodes!.count);
    const ends = heard.filter(({ converged }) => converged);
    expect(ends).toHaveLength(4);
    expect(Math.abs(Math.log2(ends[0].steps / ends[0].expectedSteps))).toBeLessThan(1);
  });

  test('warns before long work, unless onProgress is there to tell of it and to stop it', () => {
    const duct = rectangle({ min: [0, 0], max: [160, 1], periodic: { x: true } });
    const shape = subtract(duct, disc(0.25));
    const stop = (heard: unknown) => {
      throw new Error(JSON.stringify(heard));
    };
    const costly = { resolution: 7, guide: false, onWarning: stop };
    expect(() => permeability(shape, costly)).toThrow(/takes \d+ nodes, and roughly \d+ min/);
    expect(() => permeability(shape, { ...costly, onProgress: stop })).toThrow(/"steps":0/);
  });

  test('refuses senseless input', () => {
    const nodes = latticeNodes(array, { spacing: 1 / 10 });
    const moved = subtract(cell, disc(RADIUS, [0.3, 0.5]));
    expect(() => permeability(cell)).toThrow(/no walls/);
    expect(() => permeability(array, { resolution: 0.01 })).toThrow(/not a length/);
    expect(() => permeability(array, { spacing: 1 } as never)).toThrow(/no option 'spacing'/);
    expect(() => permeability(array, { nodes, resolution: 20 })).toThrow(/has no effect/);
    expect(() => permeability(moved, { nodes })).toThrow(/not made on this medium/);
    for (const resolution of [undefined, 20]) {
      expect(() => permeability(array, { maxNodes: 50, resolution })).toThrow(
        /^The medium needs about \d+ nodes.*maxNodes is 50\. Lower resolution/,
      );
    }
  });
});
