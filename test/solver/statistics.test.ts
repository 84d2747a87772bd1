import fc from 'fast-check';
import { DivergenceError, generateNodes } from 'meshless-lbm';
import { expect, test } from 'vitest';
import { createStatistics } from '../../src/solver/guards/statistics.js';
import { createGuard } from '../../src/solver/guards/divergence.js';
import { schedule } from '../../src/support/pool.js';
import { torus } from '../flows.js';

const nodes = generateNodes(torus, { spacing: 1 / 28 });
const context = {
  nodes,
  equilibrium: 'incompressible',
  relaxationTime: 1,
  units: { time: 1, length: 1 / 28, speed: 1 },
  schedule: (kernels) => schedule(kernels, nodes.count),
};
const fluid = { twoPhase: false, needsDensity: false };

test.each([NaN, Infinity, 5, -5])('one population of %d is found at its node', (value) => {
  const property = fc.property(
    fc.nat(nodes.count - 1),
    fc.integer({ min: 1, max: 8 }),
    (node, k) => {
      // Every other node moves a little, so that each could displace the worst.
      const f = Float64Array.from(
        { length: 9 * nodes.count },
        (_, i) => (1 + 0.01 * Math.sin(i)) / 9,
      );
      const statistics = createStatistics(context, f, fluid);
      const watch = createGuard(context, {}, { fluid, plugins: {} }, false).check;
      watch(statistics(), 0);
      f[9 * node + k] = value;
      expect(() => watch(statistics(), 0)).toThrow(DivergenceError);
      expect(() => watch(statistics(), 0)).toThrow(`at node ${node} `);
    },
  );
  fc.assert(property, { numRuns: 20 });
});
