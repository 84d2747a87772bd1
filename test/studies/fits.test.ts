import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fitErrorModel, observedOrder } from 'meshless-lbm';
import { studentFactor } from '../../src/studies/regression.js';

const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });

test.each([
  [1, 12.706],
  [2, 4.303],
  [3, 3.182],
  [4, 2.776],
  [9, 2.262],
  [30, 2.042],
])("Student's factor for %i degrees of freedom is the tables' %f", (freedom, factor) => {
  expect(studentFactor(freedom)).toBeCloseTo(factor, 3);
});

describe('observedOrder', () => {
  test('recovers any power law, at any scale', () => {
    fc.assert(
      fc.property(between(-3, 6), between(-6, 6), (order, decades) => {
        const sizes = [1, 0.25, 0.5, 0.1].map((size) => size * 10 ** decades);
        const fit = observedOrder(
          sizes,
          sizes.map((size) => 3 * size ** order),
        );
        for (const found of [fit.order, ...fit.pairwise]) expect(found).toBeCloseTo(order, 8);
        expect(fit.constant).toBeCloseTo(3, 6);
        expect(fit.uncertainty).toBeLessThan(1e-8);
      }),
    );
  });

  test('has the textbook interval', () => {
    // Logarithms (0, 0), (1, 1), (2, 3): slope 3/2, squared misfit 1/6, spread of x 2.
    const fit = observedOrder([0, 1, 2].map(Math.exp), [0, 1, 3].map(Math.exp));
    expect(fit.order).toBeCloseTo(1.5, 12);
    expect(fit.uncertainty).toBeCloseTo(12.7062 * Math.sqrt(1 / 12), 4);
    expect(fit.pairwise.map(Math.round)).toEqual([2, 1]);
    expect(observedOrder([1, 2], [1, 4]).uncertainty).toBe(Infinity);
  });

  test('refuses what has no order', () => {
    expect(() => observedOrder([1, 1], [1, 2])).toThrow(/2 distinct sizes/);
    expect(() => observedOrder([1, 2], [1, 0])).toThrow(/errors\[1\] is 0/);
    expect(() => observedOrder([1, 2], [1])).toThrow(/must have 2/);
  });
});

describe('fitErrorModel', () => {
  const samples = (error: (h: number, dx: number) => number, unit = 1) =>
    [10, 20, 40, 80, 160].flatMap((n) =>
      [10, 40, 160].map((m) => ({
        spacing: unit / n,
        streamingDistance: unit / m,
        error: error(1 / n, 1 / m),
      })),
    );

  test('recovers both terms and both powers, in any unit of length', () => {
    fc.assert(
      fc.property(between(2.5, 5), between(0.3, 1.5), between(-6, 6), (m, n, decades) => {
        const [law, unit] = [
          (h: number, dx: number) => 7 * dx ** 2 + (40 * h ** m) / dx ** n,
          10 ** decades,
        ];
        const model = fitErrorModel(samples(law, unit));
        expect(model.spacingPower).toBeCloseTo(m, 4);
        expect(model.distancePower).toBeCloseTo(n, 4);
        expect((model.lbm * unit ** 2) / 7).toBeCloseTo(1, 4);
        expect(model.predict(unit / 33, unit / 77) / law(1 / 33, 1 / 77)).toBeCloseTo(1, 4);
        expect(() => model.predict(unit, -unit)).toThrow(/streamingDistance is -/);
      }),
      { numRuns: 15 },
    );
  });

  test('holds given powers, and shows when they are wrong', () => {
    const runs = samples((h, dx) => 7 * dx ** 2 + (40 * h ** 3) / dx);
    const right = fitErrorModel(runs, { spacingPower: 3, distancePower: 1 });
    expect(right.interpolation).toBeCloseTo(40, 6);
    expect(right.uncertainty.spacingPower).toBe(0);
    expect(fitErrorModel(runs, { spacingPower: 5, distancePower: 1 }).worst).toBeGreaterThan(2);
  });

  test('a term that the runs do not show is not claimed', () => {
    const model = fitErrorModel(
      samples((h, dx) => 7 * dx ** 2 * (1 + 0.01 * Math.sin(1 / h + 1 / dx))),
    );
    expect(model.lbm).toBeCloseTo(7, 0);
    expect(model.uncertainty.interpolation).toBeGreaterThan(model.interpolation);
  });

  test('refuses too few runs', () => {
    const runs = samples((h, dx) => h + dx);
    expect(() => fitErrorModel(runs.slice(0, 4))).toThrow(/4 unknowns/);
    expect(() => fitErrorModel(runs.filter((run) => run.streamingDistance === 0.1))).toThrow(
      /1 streaming/,
    );
  });
});
