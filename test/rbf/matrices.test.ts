import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { multiply, multiplyInto } from '../../src/linalg/index.js';
import {
  gradientMatrices,
  interpolationMatrix,
  laplacianMatrix,
  stencilOf,
} from '../../src/rbf/index.js';
import { resolveStencilOptions } from '../../src/rbf/options.js';
import { grid, largestGap, sample, type TestCloud } from './clouds.js';

const seeds = fc.integer({ min: 1, max: 1e6 });
const targets = grid(4, 4, 0.4, 99);

describe('laws', () => {
  test('polynomials and their derivatives are reproduced up to the degree', () => {
    const cases = fc.record({
      seed: seeds,
      degree: fc.integer({ min: 0, max: 6 }),
      smoothness: fc.integer({ min: 1, max: 3 }),
      jitter: fc.constantFrom(0, 0.1, 0.35),
      angle: fc.double({ min: 0, max: 6.3, noNaN: true }),
    });
    fc.assert(
      fc.property(cases, ({ seed, degree, smoothness, jitter, angle }) => {
        const nodes = grid(11, 11, jitter, seed);
        const options = { degree, power: 2 * Math.min(degree, smoothness) + 1 };
        // A power of a tilted plane holds every monomial up to the degree.
        const [a, b] = [0.5 * Math.cos(angle), 0.5 * Math.sin(angle)];
        const ridge = (factor: number, n: number) => (x: number, y: number) =>
          factor * (0.3 + a * x + b * y) ** n;
        const values = sample(nodes, ridge(1, degree));
        const error = (matrix: Parameters<typeof multiply>[0], factor: number, n: number) =>
          largestGap(multiply(matrix, values), sample(targets, ridge(factor, n)));
        expect(error(interpolationMatrix(nodes, targets, options), 1, degree)).toBeLessThan(1e-12);
        if (degree < 1) return;
        const gradient = gradientMatrices(nodes, targets, options);
        expect(error(gradient.x, a * degree, degree - 1)).toBeLessThan(1e-10);
        expect(error(gradient.y, b * degree, degree - 1)).toBeLessThan(1e-10);
        if (degree < 2) return;
        const laplacian = laplacianMatrix(nodes, targets, options);
        expect(error(laplacian, 0.25 * degree * (degree - 1), degree - 2)).toBeLessThan(1e-8);
      }),
    );
  });

  test('rows sum to 1, with their columns in rising order', () => {
    fc.assert(
      fc.property(seeds, fc.integer({ min: 1, max: 40 }), (seed, size) => {
        const nodes = grid(8, 8, 0.3, seed);
        const matrix = interpolationMatrix(nodes, grid(20, 20, 0.4, seed), { size });
        const sums = multiply(matrix, new Float64Array(64).fill(1));
        expect(largestGap(sums, new Float64Array(400).fill(1))).toBeLessThan(1e-12);
        const row = [...matrix.columnIndex.subarray(matrix.rowStart[5], matrix.rowStart[6])];
        expect(row).toHaveLength(size);
        expect(row).toEqual([...new Set(row)].sort((a, b) => a - b));
      }),
      { numRuns: 20 },
    );
  });

  test.each([1, 2, 3, 4, 5, 6])(
    'degree %i converges at the next order, across periods',
    (degree) => {
      const wave = (x: number, y: number) => Math.sin(2 * Math.PI * x) * Math.cos(2 * Math.PI * y);
      const probes = grid(17, 17, 0.5, 5);
      const [coarse, fine] = [32, 64].map((n) => {
        const nodes = { ...grid(n, n, 0.3), period: { x: 1, y: 1 } };
        const values = multiply(
          interpolationMatrix(nodes, probes, { degree }),
          sample(nodes, wave),
        );
        return Math.hypot(...sample(probes, wave).map((exact, i) => exact - values[i]));
      });
      expect(Math.log2(coarse / fine)).toBeGreaterThan(degree + 0.7);
    },
  );

  test('weights follow scaling from 1e-6 to 1e6, and ignore large shifts', () => {
    const decades = fc.double({ min: -6, max: 6, noNaN: true });
    fc.assert(
      fc.property(seeds, decades, fc.constantFrom(0, 1e3, -1e6), (seed, decade, shift) => {
        const scale = 10 ** decade;
        const move = ({ x, y }: TestCloud) => ({
          x: x.map((v) => (v + shift) * scale),
          y: y.map((v) => (v - shift) * scale),
        });
        const nodes = grid(8, 8, 0.3, seed);
        [interpolationMatrix, laplacianMatrix].forEach((build, i) => {
          const [before, after] = [build(nodes, targets), build(move(nodes), move(targets))];
          const restored = after.values.map((weight) => weight * scale ** (2 * i));
          // A shift rounds the coordinates themselves, by its own size times 1e-16.
          const tolerance = (1e-11 + 1e-13 * Math.abs(shift)) * Math.max(...before.values);
          expect(after.columnIndex).toEqual(before.columnIndex);
          expect(largestGap(restored, before.values)).toBeLessThan(tolerance);
        });
      }),
      { numRuns: 25 },
    );
  });

  test.each([1, 2, 3])('a periodic box %i nodes wide equals its copies side by side', (rows) => {
    const narrow = { ...grid(20, rows, 0.3), period: { x: 1, y: rows / 20 } };
    const copies = Array.from({ length: 9 }, (_, copy) => copy * narrow.period.y);
    const wide = {
      x: copies.flatMap(() => [...narrow.x]),
      y: copies.flatMap((shift) => [...narrow.y].map((y) => y + shift)),
      period: { x: 1, y: 9 * narrow.period.y },
    };
    const values = [...sample(narrow, (x, y) => Math.sin(9 * x + 40 * y))];
    const matrix = interpolationMatrix(narrow, targets);
    const expected = multiply(
      interpolationMatrix(wide, targets),
      copies.flatMap(() => values),
    );
    expect(matrix.values.length).toBeLessThan(25 * matrix.rows);
    expect(largestGap(multiply(matrix, values), expected)).toBeLessThan(1e-12);
  });

  test('a stretched grid keeps its degree by reaching further', () => {
    const square = grid(9, 30);
    const nodes = { x: square.x, y: square.y.map((y) => y / 3) };
    const slope = multiply(
      gradientMatrices(nodes).x,
      sample(nodes, (x) => x ** 4),
    );
    expect(
      largestGap(
        slope,
        sample(nodes, (x) => 4 * x ** 3),
      ),
    ).toBeLessThan(1e-10);
  });

  test('plain points are read afresh after an edit, and no targets give no rows', () => {
    const nodes = grid(8, 8, 0.3);
    const before = stencilOf(nodes, 0);
    nodes.x.forEach((x, i) => (nodes.x[i] = -x));
    expect(stencilOf(nodes, 0).dx[1]).toBe(-before.dx[1]);
    expect(interpolationMatrix(nodes, { x: [], y: [] }).rows).toBe(0);
  });
});

describe('options', () => {
  test.each([
    [{}, { size: 25, degree: 4, power: 3 }],
    [{ size: 21 }, { size: 21, degree: 3, power: 3 }],
    [{ size: 15 }, { size: 15, degree: 2, power: 3 }],
    [{ degree: 6 }, { size: 56, degree: 6, power: 3 }],
    [{ degree: 0 }, { size: 25, degree: 0, power: 1 }],
  ])('%o is completed to %o', (given, completed) => {
    expect(resolveStencilOptions(given)).toEqual(completed);
  });

  test.each([
    [{ size: 10, degree: 4 }, /size is 10, but degree 4 needs at least 15/],
    [{ size: 100 }, /size is 100, but the cloud has only 64 nodes/],
    [{ size: 2.5 }, /size is 2.5/],
    [{ degree: NaN }, /degree is NaN/],
    [{ power: 4 }, /power is 4/],
    [{ power: 7, degree: 2 }, /r\^7 is well posed only from degree 3/],
    [{ order: 2 }, /no option 'order'.*'size', 'degree'/],
    [{ nearBoundary: { power: 3 } }, /nearBoundary has no option 'power'/],
  ])('%o is refused', (options, message) => {
    expect(() => interpolationMatrix(grid(8, 8), targets, options as object)).toThrow(message);
  });

  test('a derivative that would not converge is refused', () => {
    expect(() => laplacianMatrix(grid(8, 8), targets, { degree: 1 })).toThrow(/degree 2/);
    expect(() => gradientMatrices(grid(8, 8), targets, { power: 1 })).toThrow(/power 3/);
  });
});

describe('bad input', () => {
  const nodes = grid(8, 8, 0.3);
  const plus = (x: number, y: number) => ({ x: [...nodes.x, x], y: [...nodes.y, y] });
  const steps = Array.from({ length: 40 }, (_, i) => (2 * Math.PI * i) / 40);

  test.each([0, 1e-12, 1e-7])('points %d apart are named as duplicates', (gap) => {
    const doubled = plus(nodes.x[27] + gap, nodes.y[27]);
    expect(() => laplacianMatrix(doubled)).toThrow(
      /duplicate points: node (27|64) at \(.*node (27|64)/,
    );
  });

  test('so are duplicates across a periodic side', () => {
    const doubled = { ...plus(nodes.x[8] + 1, nodes.y[8]), period: { x: 1 } };
    expect(() => laplacianMatrix(doubled)).toThrow(/duplicate.*across a periodic side/);
  });

  test('collinear and co-circular nodes are named', () => {
    const line = { x: steps, y: steps.map((x) => 0.3 * x + 1) };
    const ring = { x: steps.map(Math.cos), y: steps.map(Math.sin) };
    expect(() => laplacianMatrix(line)).toThrow(/node 0 at \(0, 1\).*collinear/);
    expect(() => laplacianMatrix(ring)).toThrow(/node 0 at \(1, 0\).*co-circular/);
    expect(() => laplacianMatrix(grid(20, 3))).toThrow(/too few rows/);
  });

  test('targets must be finite, paired and by the cloud', () => {
    const at = (x: number[], y: number[]) => () => interpolationMatrix(nodes, { x, y });
    expect(at([NaN], [0])).toThrow(/targets.x\[0\] is NaN/);
    expect(at([0.5, 0.5], [0.5])).toThrow(/targets.y has 1 values, but must have 2/);
    expect(at([0.5, 3], [0.5, 0.5])).toThrow(/Target 1 at \(3, 0.5\) is far outside/);
    expect(() => stencilOf(nodes, 64)).toThrow(/node is 64/);
  });

  test('an argument in the wrong place is named', () => {
    const { x } = nodes;
    const pair = gradientMatrices(nodes) as never;
    expect(() => laplacianMatrix(nodes, { degree: 3 } as never)).toThrow(/Options come after/);
    expect(() => interpolationMatrix(nodes, [[0, 1]] as never)).toThrow(/is \[\[0, 1]], .*x and y/);
    expect(() => multiply(pair, x)).toThrow(/one sparse matrix.*gradientMatrices\(nodes\).x/);
    expect(() => multiplyInto(pair, x, new Float64Array(64))).toThrow(/one sparse matrix/);
    expect(() => multiply(x as never, laplacianMatrix(nodes) as never)).toThrow(
      /before the values/,
    );
  });

  test('products check their arrays', () => {
    const matrix = laplacianMatrix(nodes);
    const long = new Float64Array(128);
    expect(() => multiply(matrix, [1, 2])).toThrow(/2 values, but must have 64/);
    expect(() => multiplyInto(matrix, nodes.x, long)).toThrow(/64 and 128 entries/);
    expect(() => multiplyInto(matrix, long.subarray(0, 64), long.subarray(1, 65))).toThrow(
      /overlaps/,
    );
  });
});

test("a product refuses a user's matrix that does not hold together, and an integer out", () => {
  const matrix = {
    rows: 2,
    columns: 2,
    rowStart: Int32Array.of(0, 1, 2),
    columnIndex: Int32Array.of(0, 1),
    values: Float64Array.of(0.5, 0.25),
  };
  const times = (changes: object) => () => multiply({ ...matrix, ...changes }, [1, 2]);
  expect([...times({})()]).toEqual([0.5, 0.5]);
  expect(times({ rowStart: Int32Array.of(0, 1) })).toThrow(/rowStart has 2 entries/);
  expect(times({ rowStart: Int32Array.of(0, 1, 1) })).toThrow(/rowStart runs from 0 to 1/);
  expect(times({ columnIndex: Int32Array.of(1, 2) })).toThrow(/Row 1 of the product is NaN/);
  expect(() => multiplyInto(matrix, [1, 2], new Int32Array(2) as never)).toThrow(/Float64Array/);
});
