import * as lbm from 'meshless-lbm';
import { expect, test } from 'vitest';
import { box, fail } from '../flows.js';

const { createSimulation, generateNodes, pressureOutlet, rectangle, solveSteady, unsteady } = lbm;
const nodes = generateNodes(box(), { spacing: 1 / 16 });
const latticeSpeed = (flow) => Math.max(...flow.fields().ux) / flow.units.speed;

test.each([
  [
    'an inlet',
    {
      boundaries: {
        left: lbm.velocityInlet((_, y) => [4 * y * (1 - y), 0]),
        right: pressureOutlet(0),
      },
    },
  ],
  ['a lid', { boundaries: { top: lbm.movingWall([1, 0]) } }],
  ['two pressures', { boundaries: { left: pressureOutlet(0.24), right: pressureOutlet(0) } }],
  [
    'a force',
    {
      nodes: generateNodes(box({ x: true }), { spacing: 1 / 16 }),
      forces: [lbm.acceleration([0.24, 0])],
    },
  ],
])('with no clock, %s gives one that is neither too fast nor wasteful', (_, options) => {
  const flow = createSimulation({ nodes, viscosity: 0.03, onWarning() {}, ...options });
  solveSteady(flow);
  expect(latticeSpeed(flow)).toBeGreaterThan(0.05);
  expect(latticeSpeed(flow)).toBeLessThan(0.12);
});

test('a flow that nothing drives needs a clock', () => {
  expect(() => createSimulation({ nodes, viscosity: 1 })).toThrow(
    /^Nothing seems to drive.*Give it an inlet.*referenceSpeed/,
  );
});

const inlet = (left) => ({ boundaries: { left, right: pressureOutlet(0) } });
const [number, pair] = [(_x, y) => y, (_x, y) => [y, 0]] as never[];

test.each([
  [inlet(lbm.velocityInlet(number)), /^The velocity on 'left'.*return a pair/],
  [inlet(lbm.velocityInlet(unsteady(pair))), /^The velocity on 'left'.*write out\[0\]/],
  [inlet(lbm.flowRateInlet(() => NaN)), /^The rate on 'left'/],
  [inlet(pressureOutlet(pair)), /^The pressure on 'left'.*return a number/],
  [{ boundaries: { top: lbm.movingWall(number) } }, /^The velocity on 'top'.*return a pair/],
  [{ forces: [lbm.acceleration(number)] }, /^The acceleration.*return a pair/],
  [inlet(lbm.velocityInlet((y) => [y * (1 - y), 0])), /^Nothing seems to drive.*'left' gives 0/],
  [inlet(lbm.flowRateInlet(0)), /^Nothing seems to drive.*Give it an inlet/],
  [
    { forces: [lbm.acceleration(unsteady((_x, _y, time, out) => out.set([time, 0])))] },
    /^Nothing tells how fast/,
  ],
])('with no speed to go by, the cause is named first: %#', (options, message) => {
  expect(() => createSimulation({ nodes, viscosity: 1, ...options })).toThrow(message);
});

test('water starts through a long slit, under a pressure that would crush the fluid at τ = 1', () => {
  const flow = createSimulation({
    nodes: generateNodes(rectangle({ min: [0, 0], max: [3e-3, 1e-4] }), { spacing: 1e-4 / 6 }),
    viscosity: 1e-6,
    density: 1000,
    referenceSpeed: 0.015,
    boundaries: { left: pressureOutlet(36), right: pressureOutlet(0) },
    onWarning: fail,
  });
  expect(36 / flow.units.pressure).toBeCloseTo(0.1, 9);
  flow.step(2500);
  expect(lbm.boundaryFlux(flow, 'right') / 1e-6).toBeCloseTo(1, 1.7);
});

test('a pulsing inlet gets a clock at which the outlet follows it, or a warning', () => {
  const beat = unsteady((_x, y, time, out) => out.set([6 * y * (1 - y) * Math.sin(20 * time), 0]));
  const options = {
    nodes,
    viscosity: 1,
    boundaries: { left: lbm.velocityInlet(beat), right: pressureOutlet(0) },
  };
  const flow = createSimulation({ ...options, referenceSpeed: 1.5, onWarning: fail });
  flow.step(Math.round((2.25 * 2 * Math.PI) / 20 / flow.timeStep));
  expect(Math.abs(lbm.boundaryFlux(flow, 'right') - 1)).toBeLessThan(0.03);

  const quick = lbm.velocityInlet(unsteady((x, y, time, out) => beat.at(x, y, 25 * time, out)));
  const hurried = {
    ...options,
    boundaries: { ...options.boundaries, left: quick },
    onWarning: fail,
  };
  expect(() => createSimulation(hurried)).toThrow(
    /swing with a period of about 0\.01.*nodes [23]\.\d times/,
  );
  const finer = generateNodes(box(), { spacing: 1 / 50 });
  expect(() => createSimulation({ ...hurried, nodes: finer })).not.toThrow();
});

test('a function that keeps state is not called ahead under a given step, and is named otherwise', () => {
  const withCursor = (clock) => {
    let latest = 0;
    const left = pressureOutlet(unsteady((_x, _y, time) => (latest = Math.max(latest, time))));
    const boundaries = { left, right: pressureOutlet(0) };
    const flow = createSimulation({ nodes, viscosity: 0.1, boundaries, onWarning: fail, ...clock });
    return latest / flow.timeStep;
  };
  expect(withCursor({ timeStep: 0.005 })).toBe(1);
  expect(() => withCursor({ referenceSpeed: 1 })).toThrow(/'left' keeps state/);
});

test('a series that ends does not trouble the look ahead', () => {
  const measured = unsteady((_x, _y, time) => [1, 1.1, 1.2][Math.floor(time)]);
  const boundaries = { left: pressureOutlet(measured), right: pressureOutlet(0) };
  expect(() => createSimulation({ nodes, viscosity: 0.1, boundaries }).step(10)).not.toThrow();
});

test('a pressure that is known only afterwards warns a run, and leaves a steady state right', () => {
  const options = {
    nodes: generateNodes(rectangle({ min: [0, 0], max: [30, 1] }), { spacing: 1 / 6 }),
    viscosity: 1,
    boundaries: {
      left: lbm.velocityInlet((_, y) => [10 * y * (1 - y), 0]),
      right: pressureOutlet(0),
    },
  };
  const steady = createSimulation({ ...options, onWarning: fail });
  solveSteady(steady);
  expect(600 / steady.units.pressure).toBeGreaterThan(0.5);
  expect(lbm.probe(steady, [0, 0.5]).pressure / 600).toBeCloseTo(1, 2);

  const warnings = [];
  createSimulation({ ...options, onWarning: (text) => warnings.push(text) }).step(1500);
  expect(warnings).toEqual([expect.stringMatching(/compresses the method's fluid/)]);
  const timeStep = Number(/at most ([\d.e-]+),/.exec(warnings[0])[1]);
  createSimulation({ ...options, timeStep, onWarning: fail }).step(3000);
});

test('the default collision follows τ', () => {
  const names = [0.55, 0.6].map(
    (relaxationTime) =>
      createSimulation({ nodes, viscosity: 1, relaxationTime }).plugins.collision.name,
  );
  expect(names).toEqual(['regularized', 'bgk']);
});
