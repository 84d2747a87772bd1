import {
  createSimulation,
  freeSlip,
  generateNodes,
  latticeNodes,
  pressureOutlet,
} from 'meshless-lbm';
import { rectangle, relativeError, velocityInlet, type Point } from 'meshless-lbm';
import { expect, test } from 'vitest';

const channel = rectangle({ min: [0, 0], max: [10, 14] });

test.each([generateNodes, latticeNodes])('an outlet lets a running flow pass (%#)', (fill) => {
  const flow = createSimulation({
    nodes: fill(channel, { spacing: 1 }),
    viscosity: 10,
    referenceSpeed: 5,
    boundaries: {
      left: velocityInlet([5, 0]),
      right: pressureOutlet(0),
      top: freeSlip(),
      bottom: freeSlip(),
    },
    initial: () => ({ velocity: [5, 0] }),
  });
  flow.step(10);
  expect(
    relativeError(
      flow.fields().ux,
      flow.nodes.x.map(() => 5),
    ),
  ).toBeLessThan(1e-9);
});

test.each([3, 6])('an outlet on coarse nodes stays smooth at low viscosity (seed %d)', (seed) => {
  const parabola = (_: number, y: number): Point => [(0.04 * y * (14 - y)) / 14 ** 2, 0];
  const flow = createSimulation({
    nodes: generateNodes(channel, { spacing: 1, seed }),
    viscosity: 1e-3,
    relaxationTime: 0.52,
    streamingDistance: 0.15,
    boundaries: { left: velocityInlet(parabola), right: pressureOutlet(0) },
    initial: (x, y) => ({ velocity: parabola(x, y) }),
  });
  flow.step(16_000);
  const exact = flow.nodes.y.map((y) => parabola(0, y)[0]);
  expect(relativeError(flow.fields().ux, exact)).toBeLessThan(0.01);
});
