import { expect, test } from 'vitest';
import * as lbm from 'meshless-lbm';
import { box, fail } from '../flows.js';

const { acceleration, createSimulation, generateNodes, relativeError, solveSteady } = lbm;

/** A channel that takes 20,000 steps to come e times closer to its steady state. */
const nodes = lbm.latticeNodes(
  lbm.rectangle({ min: [0, 0], max: [0.1, 1], periodic: { x: true } }),
  { spacing: 1 / 40 },
);
const slow = (initial) =>
  createSimulation({
    nodes,
    viscosity: 1,
    relaxationTime: 0.524,
    forces: [acceleration([8, 0])],
    initial,
    onWarning: fail,
  });
const exact = nodes.y.map((y) => 4 * y * (1 - y));

test.each([{}, { guide: false }, { accelerate: false }])(
  'a slow flow that is nearly there does not pass for steady (%j)',
  (method) => {
    const flow = slow((_x, y) => ({ velocity: [0.97 * 4 * y * (1 - y), 0] }));
    const { error, converged } = solveSteady(flow, { tolerance: 5e-3, ...method });
    expect(converged && error <= 5e-3).toBe(true);
    // The lattice's own error is 6e-4.
    expect(relativeError(flow.fields().ux, exact)).toBeLessThan(5.7e-3);
  },
);

test('acceleration saves two thirds of the steps', () => {
  expect(3 * solveSteady(slow(), { guide: false }).steps).toBeLessThan(
    solveSteady(slow(), { accelerate: false }).steps,
  );
});

test('running out of steps throws or, on request, says so; the flow can be solved on', () => {
  const flow = slow();
  expect(() => solveSteady(flow, { maxSteps: 400, guide: false })).toThrow(lbm.ConvergenceError);
  expect(() => solveSteady(slow(), { maxSteps: 100, tolerance: 1e-9 })).toThrow(
    lbm.ConvergenceError,
  );
  expect(solveSteady(flow, { maxSteps: 50, allowPartial: true })).toMatchObject({
    converged: false,
    steps: 50,
  });
  solveSteady(flow);
  expect(relativeError(flow.fields().ux, exact)).toBeLessThan(2e-3);
});

test('a fluid at rest is steady at once', () => {
  const flow = createSimulation({
    nodes: generateNodes(box(), { spacing: 0.1 }),
    viscosity: 1,
    referenceSpeed: 1,
  });
  expect(solveSteady(flow).steps).toBeLessThan(200);
});

test('a switch that is neither true nor false is refused, as is what is no flow', () => {
  const flow = slow(undefined);
  expect(() => solveSteady(flow, { allowPartial: 'false' as never })).toThrow(/true or false/);
  expect(() => solveSteady(flow, { accelerate: 0 as never })).toThrow(/true or false/);
  expect(() => solveSteady(flow, { accelerate: false, guide: true })).toThrow(/Leave out one/);
  expect(() => solveSteady(flow, { guideMemory: 0 })).toThrow(/guideMemory is 0/);
  expect(() => solveSteady(flow, { signal: {} as never })).toThrow(/AbortSignal/);
  expect(() => solveSteady(nodes as never)).toThrow(/needs the result of createSimulation/);
});

test("a study's run can return the result whole", async () => {
  const run = (point) => solveSteady(slow(), point);
  const { done } = await lbm.runStudy({ name: 'channel', grid: { guide: [true] }, run });
  expect(done).toMatchObject([{ converged: true, method: 'guided', guideNodes: nodes.count }]);
});
