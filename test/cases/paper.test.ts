import { expect, test } from 'vitest';
import { createSimulation, generateNodes, latticeNodes, solveSteady } from 'meshless-lbm';
import { annulus, taylorGreen } from 'meshless-lbm/cases';
import { fail } from '../flows.js';

const [vortex, channel] = [taylorGreen(), annulus()];

function errorOf(flowCase, options) {
  const flow = createSimulation({ onWarning: fail, ...options });
  flowCase.solve(flow);
  return flowCase.error(flow);
}

// From an independent implementation of the standard method.
const LATTICE_ERRORS = {
  10: 6.922619e-2,
  20: 1.736818e-2,
  40: 4.33785e-3,
  80: 1.084549e-3,
  160: 2.723513e-4,
};

test.each(Object.entries(LATTICE_ERRORS))(
  'the lattice vortex at 1/%s has the known error',
  (size, error) => {
    const nodes = latticeNodes(vortex.shape, { spacing: 1 / Number(size) });
    expect(errorOf(vortex, vortex.paperOptions(nodes)) / error).toBeCloseTo(1, 5);
  },
);

test('the meshless vortex meets the lattice at a long streaming distance, and beats it at a short one', () => {
  const options = vortex.paperOptions(generateNodes(vortex.shape, { spacing: 1 / 80 }));
  const long = errorOf(vortex, { ...options, streamingDistance: 1 / 40 });
  expect(Math.abs(long / LATTICE_ERRORS[40] - 1)).toBeLessThan(0.01);
  expect(options.nodes.count).toBeLessThan(80 * 80);
  expect(errorOf(vortex, { ...options, streamingDistance: 1 / 160 })).toBeLessThan(3.5e-4);
});

test("the annulus with the paper's settings reaches the paper's residual", () => {
  const flow = createSimulation({
    ...channel.paperOptions(generateNodes(channel.shape, { spacing: 0.1 })),
    onWarning: fail,
  });
  expect(solveSteady(flow, { tolerance: 1e-6, guide: false }).residual).toBeLessThan(1e-10);
  expect(channel.error(flow)).toBeLessThan(2.5e-2);
});

test('the annulus with default stencils', () => {
  const nodes = generateNodes(channel.shape, { spacing: 1 / 20 });
  expect(errorOf(channel, { ...channel.options(nodes), streamingDistance: 1 / 40 })).toBeLessThan(
    8e-4,
  );
});

test('on the lattice, interpolated walls converge at second order and beat the staircase', () => {
  const error = (size, bounceBack) =>
    errorOf(channel, {
      ...channel.options(latticeNodes(channel.shape, { spacing: 1 / size })),
      relaxationTime: 0.8,
      bounceBack,
    });
  const fine = error(24, 'interpolated');
  expect(error(12, 'interpolated') / fine).toBeGreaterThan(3);
  expect(error(24, 'staircase')).toBeGreaterThan(2 * fine);
});
