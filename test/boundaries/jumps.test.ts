import * as lbm from 'meshless-lbm';
import { expect, test } from 'vitest';
import { box } from '../flows.js';

const { createSimulation, generateNodes, movingWall, pressureOutlet, rectangle, velocityInlet } =
  lbm;

function cavity(shape, boundaries, steps = 60) {
  const nodes = generateNodes(shape, { spacing: 1 / 20 });
  const flow = createSimulation({ nodes, viscosity: 0.02, timeStep: 0.005, boundaries });
  flow.step(steps);
  return flow.fields().ux;
}

const oneName = rectangle({ min: [0, 0], max: [1, 1], name: 'wall' });
const lid = (_x, y) => [y > 1 - 1e-9 ? 1 : 0, 0];

test('a lid is the same by name, as a function of place, and as one of time', () => {
  const named = cavity(box(), { top: movingWall([1, 0]) });
  const ofTime = lbm.unsteady((x, y, _time, out) => out.set(lid(x, y)));
  for (const velocity of [lid, ofTime])
    expect(lbm.relativeError(cavity(oneName, { wall: movingWall(velocity) }), named)).toBeLessThan(
      1e-12,
    );
});

test('a jump that appears later is tapered too', () => {
  const late = lbm.unsteady((_x, _y, time, out) => out.set([time > 0.08 + 1e-9 ? 1 : 0, 0]));
  const named = cavity(box(), { top: movingWall([1, 0]) });
  expect(lbm.relativeError(cavity(box(), { top: movingWall(late) }, 76), named)).toBeLessThan(1e-9);
});

test.each([
  ['a plug', [1, 0], 1],
  ['a jet', (_x, y) => [y > 0.3 && y < 0.8 ? 2 : 0, 0], 1],
  ['two streams', (_x, y) => [y > 0.5 ? 1.5 : 0.5, 0], 1],
])('%s delivers its exact flux', (_, velocity, flux) => {
  for (const seed of [1, 2]) {
    const flow = createSimulation({
      nodes: generateNodes(rectangle({ min: [0, 0], max: [1.5, 1] }), { spacing: 1 / 25, seed }),
      viscosity: 0.1,
      boundaries: { left: velocityInlet(velocity), right: pressureOutlet(0) },
      onWarning() {},
    });
    lbm.solveSteady(flow);
    expect(Math.abs(lbm.boundaryFlux(flow, 'right') / flux - 1)).toBeLessThan(0.005);
  }
});

test('a stream between slip walls has no jump, and stays uniform', () => {
  const flow = createSimulation({
    nodes: generateNodes(box(), { spacing: 1 / 12 }),
    viscosity: 0.1,
    boundaries: {
      left: velocityInlet([1, 0]),
      right: pressureOutlet(0),
      top: lbm.freeSlip(),
      bottom: lbm.freeSlip(),
    },
    initial: () => ({ velocity: [1, 0] }),
  });
  flow.step(100);
  expect(Math.max(...flow.fields().ux.map((u) => Math.abs(u - 1)))).toBeLessThan(1e-9);
});

test('a short belt is the same as a function and by name', () => {
  const corners = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0.6, 1],
    [0.4, 1],
    [0, 1],
  ];
  const edgeNames = ['wall', 'wall', 'wall', 'belt', 'wall', 'wall'];
  const named = cavity(lbm.polygon(corners, { edgeNames }), { belt: movingWall([1, 0]) });
  const top = movingWall((x) => [Math.abs(x - 0.5) < 0.1 ? 1 : 0, 0]);
  expect(Math.max(...cavity(box(), { top })) / Math.max(...named)).toBeCloseTo(1, 1);
});
