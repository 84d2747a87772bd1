import fc from 'fast-check';
import { Matrix, SingularValueDecomposition, solve } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import * as lbm from 'meshless-lbm';
import { createFactoriser } from '../../src/linalg/lu.js';
import { analyse } from '../../src/linalg/symbolic.js';
import { seededIntegers } from '../../src/support/random.js';
import { finish } from '../../src/support/task.js';
import { box, holed, largest, largestDifference, torus } from '../flows.js';

const { factorSparse, generateNodes, laplacianMatrix, multiply } = lbm;

/** @param rows - For each row, its pairs of column and value. */
function sparse(rows) {
  const rowStart = new Int32Array(rows.length + 1);
  rows.forEach((row, i) => (rowStart[i + 1] = rowStart[i] + row.length));
  const [columnIndex, values] = [Int32Array, Float64Array].map((type, part) =>
    type.from(rows.flat(), (entry) => entry[part]),
  );
  return { rows: rows.length, columns: rows.length, rowStart, columnIndex, values };
}

const rowsOf = ({ rows, rowStart, columnIndex, values }) =>
  Array.from({ length: rows }, (_, i) =>
    Array.from(values.subarray(rowStart[i], rowStart[i + 1]), (value, j) => [
      columnIndex[rowStart[i] + j],
      value,
    ]),
  );

function dense(rows) {
  const matrix = Matrix.zeros(rows.length, rows.length);
  rows.forEach((row, i) => row.forEach(([j, value]) => matrix.set(i, j, matrix.get(i, j) + value)));
  return matrix;
}

const uniform = (seed) => {
  const next = seededIntegers(seed);
  return () => (next() >>> 0) / 2 ** 32;
};

/** Each row has a strong entry, off the diagonal if `shuffled`, and weak ones near it. Parts do not touch. */
function randomRows({ seed, size, parts, reach, shuffled }) {
  const random = uniform(seed);
  const order = Array.from({ length: size }, (_, i) => [shuffled ? random() : 0, i])
    .sort(([a], [b]) => a - b)
    .map(([, i]) => i);
  return order.map((own) => {
    const others = [0, 1, 2].map(() => own + parts * Math.round((2 * random() - 1) * reach));
    const weak = others.filter((j) => j >= 0 && j < size).map((j) => [j, 2 * random() - 1]);
    return [[own, 1.5 + random()], ...weak];
  });
}

const anyRows = fc
  .record({
    seed: fc.nat(),
    size: fc.integer({ min: 1, max: 160 }),
    parts: fc.integer({ min: 1, max: 4 }),
    reach: fc.constantFrom(1, 5, 100),
    shuffled: fc.boolean(),
  })
  .map(randomRows);

describe('against a dense solve', () => {
  test('any pattern, with zeros on the diagonal and separate parts', () => {
    fc.assert(
      fc.property(anyRows, fc.boolean(), (rows, withPoints) => {
        const random = uniform(rows.length);
        const [b, x, y] = [0, 1, 2].map(() => rows.map(random));
        const expected = solve(dense(rows), Matrix.columnVector(b)).to1DArray();
        const found = factorSparse(sparse(rows), withPoints ? { points: { x, y } } : {}).solve(b);
        const { condition } = new SingularValueDecomposition(dense(rows));
        expect(largestDifference(found, expected)).toBeLessThan(
          1e-14 * condition * largest(expected),
        );
      }),
      { numRuns: 60 },
    );
  });

  test.each([
    [Float64Array, true, 1e-10],
    [Float64Array, false, 1e-10],
    [Float32Array, true, 2e-3],
    [Float32Array, false, 2e-3],
  ])('blocks in %o, with SIMD: %s', (type, simd, tolerance) => {
    fc.assert(
      fc.property(anyRows, fc.integer({ min: 1, max: 3 }), (rows, block) => {
        // Each entry becomes its value times one block, whose own diagonal is zero.
        const inner = (i, j) => (j === (i + 1) % block ? 1 + i : i === j ? 0 : 0.2);
        const matrix = sparse(rows);
        const places = Array.from({ length: block }, (_, i) => i);
        const pattern = new Matrix(places.map((i) => places.map((j) => inner(i, j))));
        const values = [...matrix.values].flatMap((value) =>
          pattern.to1DArray().map((each) => value * each),
        );
        const whole = dense(rows).kroneckerProduct(pattern);
        const b = Array.from({ length: whole.rows }, uniform(3));
        const factor = createFactoriser(finish(analyse(matrix, block)), type, simd);
        const x = [...finish(factor(values))(b)];
        const residual = largestDifference(whole.mmul(Matrix.columnVector(x)).to1DArray(), b);
        expect(residual).toBeLessThan(tolerance * (1 + largest(x)));
      }),
      { numRuns: 15 },
    );
  });
});

test('the scale of rows and of unknowns does not matter', () => {
  const rows = randomRows({ seed: 1, size: 300, parts: 1, reach: 5, shuffled: true });
  const random = uniform(2);
  const [left, right] = [60, 2].map((decades) =>
    rows.map(() => 10 ** (decades * (2 * random() - 1))),
  );
  const scaled = sparse(
    rows.map((row, i) => row.map(([j, value]) => [j, left[i] * value * right[j]])),
  );
  const x = factorSparse(scaled).solve(
    multiply(
      scaled,
      right.map((scale) => 1 / scale),
    ),
  );
  expect(largest(x.map((value, j) => value * right[j] - 1))).toBeLessThan(1e-9);
});

describe('on clouds', () => {
  test.each([1, 2, 3])('a Neumann boundary gives a polynomial back (seed %i)', (seed) => {
    const shape = lbm.subtract(
      box(),
      lbm.circle({ center: [0.4, 0.5], radius: 0.2, name: 'hole' }),
    );
    const nodes = generateNodes(shape, { spacing: 0.025, seed });
    const { x, y, boundary } = nodes;
    const [rows, dx, dy] = [
      laplacianMatrix(nodes),
      ...Object.values(lbm.gradientMatrices(nodes)),
    ].map(rowsOf);
    const exact = x.map((_, i) => x[i] ** 3 + y[i] ** 2);
    const b = x.map((value) => 6 * value + 2);
    boundary.node.forEach((node, i) => {
      const [nx, ny] = [boundary.normalX[i], boundary.normalY[i]];
      const onHole = shape.curves[boundary.curve[i]].name === 'hole';
      rows[node] = onHole
        ? dx[node].map(([j, value], k) => [j, nx * value + ny * dy[node][k][1]])
        : [[node, 1]];
      b[node] = onHole ? 3 * x[node] ** 2 * nx + 2 * y[node] * ny : exact[node];
    });
    expect(largestDifference(factorSparse(sparse(rows)).solve(b), exact)).toBeLessThan(1e-9);
  });

  test('a periodic Laplacian is singular, until a multiplier fixes its mean', () => {
    const nodes = generateNodes(torus, { spacing: 0.025 });
    const laplacian = laplacianMatrix(nodes);
    expect(() => factorSparse(laplacian, { points: nodes })).toThrow(/singular.*Fix one value/);
    const rows = rowsOf(laplacian).map((row) => [...row, [nodes.count, 1]]);
    rows.push(Array.from(nodes.area, (area, node) => [node, area]));
    const wave = nodes.x.map((x, i) => Math.sin(2 * Math.PI * (x + nodes.y[i])));
    const found = factorSparse(sparse(rows)).solve([
      ...wave.map((value) => -8 * Math.PI ** 2 * value),
      0,
    ]);
    expect(largestDifference(wave, found)).toBeLessThan(1e-3);
  });

  test('the factors grow little faster than the cloud, with or without points', () => {
    for (const withPoints of [true, false]) {
      const [small, large] = [0.02, 0.01].map((spacing) => {
        const nodes = generateNodes(holed, { spacing });
        const matrix = laplacianMatrix(nodes, nodes, { size: 12, degree: 2 });
        return finish(analyse(matrix, 1, withPoints ? nodes : undefined)).factorSize;
      });
      // N log N gives about 5, and a band 8.
      expect(large / small).toBeLessThan(6);
    }
  });
});

describe('refusals', () => {
  const good = () => sparse([[[1, 2]], [[0, 4]]]);

  test('a singular matrix, however it is hidden', () => {
    fc.assert(
      fc.property(anyRows, fc.nat(), (rows, pick) => {
        const at = pick % rows.length;
        const others = rows.filter((_, i) => i !== at).slice(0, pick % 4);
        rows[at] = others.flatMap((row, i) => row.map(([j, value]) => [j, value / (3 + i)]));
        expect(() => factorSparse(sparse(rows))).toThrow(/singular/);
      }),
      { numRuns: 40 },
    );
  });

  test('a matrix whose factors would not fit', () => {
    const random = uniform(1);
    const size = 90_000;
    const rows = Array.from({ length: size }, (_, i) => [
      [i, 9],
      ...[0, 1, 2].map(() => [Math.floor(size * random()), 1]),
    ]);
    expect(() => factorSparse(sparse(rows))).toThrow(/need at least .* GiB.*fewer nodes/);
  });

  test.each([
    [{ columns: 3 }, /must be square/],
    [{ values: Float64Array.of(1, NaN) }, /values\[1\] is NaN/],
    [{ columnIndex: Int32Array.of(1, 2) }, /columnIndex\[1\] is 2/],
    [{ rowStart: Int32Array.of(0, 3, 2) }, /must rise/],
  ])('a malformed matrix: %j', (change, message) => {
    expect(() => factorSparse({ ...good(), ...change })).toThrow(message);
  });

  test('wrong points or a wrong right side', () => {
    expect(() => factorSparse(good(), { points: { x: [0], y: [0] } })).toThrow(/points.x has 1/);
    expect(() => factorSparse(good()).solve([1])).toThrow(/b has 1 values/);
    expect(() => factorSparse(good()).solve([1, Infinity])).toThrow(/b\[1\] is Infinity/);
  });

  test('but no edit after the factoring, nor an empty matrix or a right side of zeros', () => {
    const matrix = good();
    const factors = factorSparse(matrix);
    matrix.values.fill(0);
    expect([...factors.solve([2, 2])]).toEqual([0.5, 1]);
    expect(largest(factors.solve([0, 0]))).toBe(0);
    expect(factorSparse(sparse([])).solve([])).toHaveLength(0);
  });
});
