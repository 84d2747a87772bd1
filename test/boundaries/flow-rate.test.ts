import { expect, test } from 'vitest';
import * as lbm from 'meshless-lbm';
import { restoreCheckpoint, saveCheckpoint } from 'meshless-lbm/io';
import { fail, velocityError } from '../flows.js';

const { boundaryFlux, circle, createSimulation, flowRateInlet, freeSlip, generateNodes } = lbm;
const { polygon, pressureOutlet, rectangle, rotate, solveSteady, subtract } = lbm;

function create(shape, boundaries, { spacing = 0.1, seed = 1, ...options } = {}) {
  const nodes = generateNodes(shape, { spacing, seed });
  return createSimulation({ nodes, viscosity: 1, boundaries, onWarning: fail, ...options });
}

function steady(...given) {
  const flow = create(...given);
  solveSteady(flow, { tolerance: 1e-4 });
  return flow;
}

const channel = rectangle({ min: [0, 0], max: [1.5, 1] });

test('an inlet that cuts a channel obliquely feeds it its parabola', () => {
  // prettier-ignore
  const shape = polygon([[0, 0], [2, 0], [2, 1], [0.5, 1]], { edgeNames: ['wall', 'out', 'wall', 'in'] });
  const flow = steady(shape, { in: flowRateInlet(0.5), out: pressureOutlet() });
  for (const y of [0, 0.3, 1]) {
    const [ux, uy] = flow.plugins.boundaries.in.velocity(y / 2, y);
    expect(Math.hypot(ux - 3 * y * (1 - y), uy)).toBeLessThan(1e-12);
  }
  expect(boundaryFlux(flow, 'out')).toBeCloseTo(0.5, 2);
});

test('between mirrors the flow is even, and a negative rate leaves', () => {
  const sides = { top: freeSlip(), bottom: freeSlip() };
  const flow = steady(channel, { ...sides, left: pressureOutlet(), right: flowRateInlet(-2) });
  expect(velocityError(flow, () => [2, 0])).toBeLessThan(1e-4);
});

test('a well gives the flow of a source', () => {
  const [inner, outer] = [0.5, 1].map((radius) =>
    circle({ center: [0, 0], radius, name: radius < 1 ? 'well' : 'rim' }),
  );
  const boundaries = { well: flowRateInlet(2 * Math.PI), rim: pressureOutlet() };
  const flow = steady(subtract(outer, inner), boundaries, { spacing: 0.06 });
  const source = (x, y) => [x / (x * x + y * y), y / (x * x + y * y)];
  expect(velocityError(flow, source)).toBeLessThan(0.01);
});

test('two openings of one name share the rate', () => {
  const shape = lbm.rename(channel, { left: 'in', right: 'in' });
  const flow = steady(shape, { in: flowRateInlet(1), top: pressureOutlet() }, { onWarning() {} });
  expect(boundaryFlux(flow, 'in')).toBeCloseTo(-1, 2);
});

test.each([1, 2, 3, 4])('what enters a T junction leaves it, on seed %i', (seed) => {
  // prettier-ignore
  const tee = polygon(
    [[0, -0.5], [1.5, -0.5], [1.5, -2], [2.5, -2], [2.5, 2], [1.5, 2], [1.5, 0.5], [0, 0.5]],
    { edgeNames: [, , 'out', , 'out', , , 'in'] }, // eslint-disable-line no-sparse-arrays
  );
  const boundaries = { in: flowRateInlet(1), out: pressureOutlet() };
  const flow = steady(rotate(tee, seed - 1), boundaries, { seed, onWarning() {} });
  expect(Math.abs(boundaryFlux(flow, 'out') - 1)).toBeLessThan(0.003);
});

test('a pulse is delivered, and a checkpoint knows it from another', () => {
  const pulsing = (swing) =>
    create(rotate(channel, 1), {
      left: flowRateInlet((time) => 1 + swing * Math.sin(4 * time)),
      right: pressureOutlet(),
    });
  const flow = pulsing(0.5);
  for (let turn = 0; turn < 3; turn++) {
    flow.step(Math.round(0.3 / flow.timeStep));
    expect(-boundaryFlux(flow, 'left')).toBeCloseTo(1 + 0.5 * Math.sin(4 * flow.time), 2);
  }
  const saved = saveCheckpoint(flow);
  expect(restoreCheckpoint(pulsing(0.5), saved).steps).toBe(flow.steps);
  const other = createSimulation({
    ...{ nodes: flow.nodes, viscosity: 1, timeStep: flow.timeStep },
    boundaries: { left: flowRateInlet((time) => 1 + time), right: pressureOutlet() },
  });
  expect(() => restoreCheckpoint(other, saved)).toThrow(/rate/);
});

test('a plugin that wraps the inlet gets its profile, though it declares no velocity', () => {
  const inlet = flowRateInlet(1);
  const left = { name: 'own', permeable: true, bind: (context) => inlet.bind(context) };
  const flow = steady(
    channel,
    { left, right: pressureOutlet() },
    { referenceSpeed: 1.5, onWarning() {} },
  );
  const { x, y } = flow.nodes;
  const middle = x.findIndex((each, i) => each < 1e-9 && Math.abs(y[i] - 0.5) < 0.06);
  expect(flow.fields().ux[middle]).toBeCloseTo(6 * y[middle] * (1 - y[middle]), 1);
});

test('senseless rates are refused', () => {
  expect(() => flowRateInlet(NaN)).toThrow(/rate of flowRateInlet is NaN/);
  expect(() => flowRateInlet((x, y) => x + y)).toThrow(/\(time\) => rate/);
  expect(() => flowRateInlet(lbm.unsteady((time) => time))).toThrow(/\(time\) => rate/);
  const boundaries = { left: flowRateInlet(() => NaN), right: pressureOutlet() };
  expect(() => create(channel, boundaries, { referenceSpeed: 1 })).toThrow(/rate on 'left' is NaN/);
  expect(() => create(channel, { left: flowRateInlet(1) })).toThrow(/no way out/);
});
