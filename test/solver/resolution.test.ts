import * as lbm from 'meshless-lbm';
import { expect, test } from 'vitest';
import { box, fail } from '../flows.js';

function cavity(spacing, seed, warnings) {
  return lbm.createSimulation({
    nodes: lbm.generateNodes(box(), { spacing, seed }),
    viscosity: 0.01,
    boundaries: { top: lbm.movingWall([1, 0]) },
    onWarning: (text) => warnings.push(text),
  });
}

/** The main vortex at Re 100 has ψ = −0.1034 (Ghia, Ghia and Shin, 1982). */
const off = (flow) => Math.abs(Math.min(...lbm.streamFunction(flow)) / -0.1034 - 1);

test.each([1, 2])(
  'a coarse cavity is warned of, and the spacing named is enough (seed %i)',
  (seed) => {
    const warnings = [];
    const coarse = cavity(1 / 14, seed, warnings);
    lbm.solveSteady(coarse);
    expect(warnings).toEqual([expect.stringMatching(/too few for this flow.*needs a spacing of/)]);
    const { resolved, position, spacing } = lbm.checkResolution(coarse);
    expect(resolved).toBe(false);
    expect(position[1]).toBeGreaterThan(0.8);

    const fine = cavity(spacing, seed, warnings);
    lbm.solveSteady(fine);
    expect(warnings).toHaveLength(1);
    expect(lbm.checkResolution(fine).resolved).toBe(true);
    expect(off(fine)).toBeLessThan(0.02);
  },
);

test('a flow that is only stepped is checked when it is read, once', () => {
  const warnings = [];
  const flow = cavity(1 / 14, 1, warnings);
  for (let i = 0; i < 8; i++) {
    flow.step(400);
    lbm.boundaryForce(flow, 'top');
    expect(warnings).toHaveLength(i < 2 ? 0 : 1);
  }
});

test.each([
  ['rest under gravity', { forces: [lbm.acceleration([0, -1])] }],
  [
    'a uniform stream',
    {
      boundaries: { top: lbm.freeSlip(), bottom: lbm.freeSlip() },
      initial: () => ({ velocity: [1, 0] }),
    },
  ],
  ['a parabola', { forces: [lbm.acceleration([0.8, 0])] }],
])('%s needs no more than a few nodes', (_, options) => {
  const nodes = lbm.generateNodes(box({ x: true }), { spacing: 1 / 8 });
  const flow = lbm.createSimulation({
    nodes,
    viscosity: 0.1,
    referenceSpeed: 1,
    onWarning: fail,
    ...options,
  });
  flow.step(3000);
  expect(lbm.checkResolution(flow).error).toBeLessThan(0.01);
});
