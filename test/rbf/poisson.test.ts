import { circle, generateNodes, parametricCurve, subtract } from 'meshless-lbm';
import { expect, test, vi } from 'vitest';

const printing = vi.spyOn(console, 'log').mockImplementation(() => {});
const { poissonError } = await import('../../examples/poisson.js');
printing.mockRestore();

const trefoil = parametricCurve(
  (t) => {
    const radius = 0.7 + 0.12 * Math.cos(6 * Math.PI * t);
    return [radius * Math.cos(2 * Math.PI * t), radius * Math.sin(2 * Math.PI * t)];
  },
  { name: 'rim' },
);
const shape = subtract(trefoil, circle({ center: [0.1, 0.05], radius: 0.2 }));

test.each([1, 2, 3, 4, 5])(
  "the example's ghost nodes keep the Laplacian's order, seed %i",
  (seed) => {
    const [coarse, fine] = [0.08, 0.02].map((spacing) =>
      poissonError(generateNodes(shape, { spacing, seed, onWarning() {} }), 'rim'),
    );
    expect(Math.log(coarse / fine) / Math.log(4)).toBeGreaterThan(3);
    // (k h)^4, for the solution's wave number √13.
    expect(fine).toBeLessThan(13 ** 2 * 0.02 ** 4);
  },
);
