import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { randomPacking, type RandomPackingOptions } from '../../src/index.js';

const packings = fc.record({
  porosity: fc.double({ min: 0.45, max: 0.95, noNaN: true }),
  count: fc.integer({ min: 8, max: 20 }),
  grain: fc.constantFrom('disc' as const, 'square' as const),
  seed: fc.nat(1000),
});

describe('randomPacking', () => {
  test('has exactly its porosity, in any units', () => {
    fc.assert(
      fc.property(
        packings,
        fc.boolean(),
        fc.integer({ min: -6, max: 6 }),
        (own, overlap, power) => {
          const unit = 10 ** power;
          const { shape, grains } = randomPacking({ ...own, overlap, size: [1.5 * unit, unit] });
          expect(shape.area / (1.5 * unit * unit)).toBeCloseTo(own.porosity, 9);
          expect(shape.period).toEqual({ x: 1.5 * unit, y: unit });
          expect(shape.boundaryNames).toEqual(['grains']);
          expect(grains).toHaveLength(own.count);
          expect(grains.some(({ x, y }) => shape.contains(x, y))).toBe(false);
        },
      ),
      { numRuns: 10 },
    );
  });

  test('leaves separate grains whole, and their gap clear', () => {
    fc.assert(
      fc.property(packings, (own) => {
        const { shape, diameter } = randomPacking({ ...own, gap: 0.1 });
        const perimeter = shape.curves.reduce((sum, curve) => sum + curve.length, 0);
        expect(perimeter).toBeCloseTo(own.count * diameter * (own.grain === 'disc' ? Math.PI : 4));
        for (const curve of shape.curves) {
          for (let part = 0.01; part < 1; part += 0.02) {
            const { x, y, normalX, normalY } = curve.pointAt(part * curve.length);
            const reach = -0.0999 * diameter;
            expect(shape.castRay(x, y, reach * normalX, reach * normalY)).toBeUndefined();
          }
        }
      }),
      { numRuns: 10 },
    );
  });

  test('sizes overlapping discs as the Poisson law expects', () => {
    const { diameter } = randomPacking({ porosity: 0.6, count: 200, overlap: true });
    expect(Math.exp((-200 * Math.PI * diameter ** 2) / 4)).toBeCloseTo(0.6, 1);
  });

  test('packs tighter than placing discs one by one can, and packs a lone one', () => {
    expect(randomPacking({ porosity: 0.35, count: 30 }).shape.curves).toHaveLength(30);
    expect(randomPacking({ porosity: 0.5, count: 1 }).diameter).toBeCloseTo(Math.sqrt(2 / Math.PI));
  });

  test('depends on its seed alone', () => {
    const grainsOf = (seed: number) => randomPacking({ porosity: 0.7, count: 10, seed }).grains;
    expect(grainsOf(3)).toEqual(grainsOf(3));
    expect(grainsOf(3)).not.toEqual(grainsOf(4));
  });

  test.each([
    [{ porosity: 60 }, /porosity is 60.*not a percentage/],
    [{ porosity: 0.1 }, /do not fit.*overlap: true/],
    [{ porosity: 0.2, count: 1 }, /do not fit/],
    [{ count: 2.5 }, /count is 2.5/],
    [{ grain: 'sphere' }, /grain is 'sphere'/],
    [{ gap: 0.1, overlap: true }, /keep no gap/],
    [{ overlap: 'no' }, /overlap is 'no'/],
    [{ size: [1, 0] }, /size\[1\] is 0/],
    [{ radius: 1 }, /no option 'radius'/],
  ])('refuses %j', (change, message) => {
    const options = { porosity: 0.6, count: 10, ...change } as RandomPackingOptions;
    expect(() => randomPacking(options)).toThrow(message);
  });
});
