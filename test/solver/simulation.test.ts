import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as lbm from 'meshless-lbm';
import {
  box,
  clouds,
  collisions,
  equilibria,
  fail,
  holed,
  largestDifference,
  torus,
  velocityError,
} from '../flows.js';

const { acceleration, areaMean, createSimulation, generateNodes, movingWall, runUntil } = lbm;
const nodes = generateNodes(box(), { spacing: 1 / 12 });
const cavity = {
  nodes,
  viscosity: 0.05,
  referenceSpeed: 1,
  boundaries: { top: movingWall([1, 0]) },
  onWarning: fail,
};

describe.each(collisions)('under $name', (collision) => {
  test.each(equilibria)('a closed %s flow keeps its mass at every step', (equilibrium) => {
    const flow = createSimulation({ ...cavity, collision, equilibrium, density: 3 });
    for (const count of [1, 20, 300]) {
      flow.step(count);
      expect(areaMean(nodes, flow.fields().density)).toBeCloseTo(3, 13);
    }
    expect(flow.massCorrection).not.toBe(0);
  });

  test.each(Object.entries(clouds))(
    'a shear wave decays at the given viscosity on %s nodes',
    (_, makeNodes) => {
      const wave = (x, y, time) =>
        Math.sin(2 * Math.PI * (x + y)) * Math.exp(-8 * Math.PI ** 2 * 0.02 * time);
      const exact = (time) => (x, y) => [wave(x, y, time), -wave(x, y, time)];
      const initial = (x, y) => ({ velocity: exact(0)(x, y) });
      const flow = createSimulation({
        nodes: makeNodes(torus, { spacing: 1 / 32 }),
        viscosity: 0.02,
        referenceSpeed: 1.5,
        collision,
        initial,
      });
      flow.step(300);
      expect(velocityError(flow, exact(flow.time))).toBeLessThan(0.01);
    },
  );

  test.each(['guo', 'he'])(
    'a uniform force accelerates exactly by the %s scheme',
    (forceScheme) => {
      const flow = createSimulation({
        nodes: generateNodes(torus, { spacing: 0.1 }),
        viscosity: 0.1,
        referenceSpeed: 1,
        collision,
        forceScheme,
        forces: [acceleration([1, 0]), acceleration(() => [0, -2])],
      });
      flow.step(25);
      expect(velocityError(flow, () => [flow.time, -2 * flow.time])).toBeLessThan(1e-12);
      expect(flow.acceleration().y[3]).toBeCloseTo(-2, 12);
    },
  );
});

test('the result does not depend on the units', () => {
  const run = (length, speed, density) => {
    const flow = createSimulation({
      nodes: generateNodes(lbm.scale(holed, length), { spacing: length / 14 }),
      viscosity: 0.05 * speed * length,
      density,
      referenceSpeed: speed,
      boundaries: { top: movingWall([speed, 0]) },
      forces: [acceleration([0, -(speed ** 2) / length])],
    });
    flow.step(60);
    const { ux, pressure } = flow.fields();
    return [...ux.map((u) => u / speed), ...pressure.map((p) => p / density / speed ** 2)];
  };
  const reference = run(1, 1, 1);
  const magnitude = fc.integer({ min: -6, max: 6 }).map((power) => 10 ** power);
  const property = fc.property(magnitude, magnitude, magnitude, (length, speed, density) => {
    expect(largestDifference(run(length, speed, density), reference)).toBeLessThan(1e-6);
  });
  fc.assert(property, { numRuns: 6 });
});

test('each separate region keeps its own mass', () => {
  const two = generateNodes(lbm.union(box(), lbm.circle({ center: [2, 0.5], radius: 0.5 })), {
    spacing: 1 / 12,
  });
  const flow = createSimulation({
    ...cavity,
    nodes: two,
    initial: (x) => ({ velocity: [0, 0], pressure: x > 1.2 ? 1 : 0 }),
  });
  flow.step(200);
  const { pressure } = flow.fields();
  expect(
    largestDifference(
      pressure.filter((_, i) => two.x[i] > 1.2),
      pressure.map(() => 1),
    ),
  ).toBeLessThan(1e-10);
});

test('the three clocks agree, and creeping flow stops at τ = 1', () => {
  const flow = createSimulation(cavity);
  expect(flow.timeStep).toBeCloseTo(0.1 / 12, 15);
  expect(flow.relaxationTime).toBeCloseTo(0.5 + 3 * 0.05 * 0.1 * 12, 13);
  const byTau = createSimulation({ nodes, viscosity: 0.05, relaxationTime: flow.relaxationTime });
  expect(byTau.timeStep).toBeCloseTo(flow.timeStep, 15);
  expect(createSimulation({ nodes, ...flow.settings }).settings).toEqual(flow.settings);
  expect(createSimulation({ ...cavity, viscosity: 100 }).relaxationTime).toBeCloseTo(1, 13);
});

test('reading, restoring and splitting a run change no bit', async () => {
  const options = {
    ...cavity,
    boundaries: { left: lbm.velocityInlet([0.5, 0]), right: lbm.pressureOutlet(0) },
  };
  for (const each of [cavity, options]) {
    const [whole, split, restored] = [0, 1, 2].map(() => createSimulation(each));
    whole.step(50);
    split.step(21);
    split.fields();
    restored.restore(split.snapshot());
    restored.step(29);
    await runUntil(split, whole.time);
    expect(split.snapshot()).toEqual(whole.snapshot());
    expect(restored.snapshot()).toEqual(whole.snapshot());
  }
});

test('a snapshot that does not fit leaves the flow as it was', () => {
  const flow = createSimulation(cavity);
  flow.step(5);
  const before = flow.snapshot();
  expect(() => flow.restore({ ...before, populations: new Float64Array(9) })).toThrow(
    /has 9 values/,
  );
  expect(() => flow.restore({ ...before, populations: before.populations.map(() => NaN) })).toThrow(
    /NaN/,
  );
  expect(flow.snapshot()).toEqual(before);
});

test('an aborted run leaves a flow that goes on', async () => {
  const flow = createSimulation(cavity);
  const controller = new AbortController();
  const run = runUntil(flow, 1e9, {
    signal: controller.signal,
    onProgress: () => controller.abort(),
  });
  await expect(run).rejects.toThrow(/abort/i);
  const [twin, fractions] = [createSimulation(cavity), []];
  await runUntil(flow, flow.time + 3 * flow.timeStep, {
    onProgress: ({ fraction }) => fractions.push(fraction),
  });
  twin.step(flow.steps);
  expect(flow.fields()).toEqual(twin.fields());
  expect(fractions.at(-1)).toBe(1);
  await expect(runUntil(flow, 0)).rejects.toThrow(/not a duration/);
});

test('a flow that blows up says when, where and what to change, and can be restored', () => {
  const flow = createSimulation({
    ...cavity,
    viscosity: 1e-7,
    referenceSpeed: 0.2,
    onWarning: () => {},
  });
  const start = flow.snapshot();
  expect(() => flow.step(5000)).toThrow(
    /diverged by step \d+ .* at node \d+ \(.*To steady it: refine/,
  );
  expect(() => flow.fields()).toThrow(lbm.DivergenceError);
  flow.restore(start);
  expect(velocityError(flow, () => [0, 0])).toBe(0);
});

test.each([
  [{ referenceSpeed: 0.3, viscosity: 0.02 }, /speed 1 is Mach 0.577/],
  [
    { streamingDistance: 1.5 / 12, stencil: { rule: 'shared' } },
    /shared stencils are stable only up to 1/,
  ],
  [{ streamingDistance: 2 / 12, viscosity: 0.01 }, /unstable at walls/],
  [{ streamingDistance: 0.001 }, /So short a one/],
  [{ viscosity: 0.002, collision: lbm.trt() }, /trt is known to be stable only from/],
  [
    { referenceSpeed: undefined, relaxationTime: 3, viscosity: 10 },
    /relaxation time is 3, but above 2/,
  ],
])('%o warns before the first step', (options, message) => {
  const warnings = [];
  createSimulation({ ...cavity, ...options, onWarning: (text) => warnings.push(text) });
  expect(warnings).toEqual([expect.stringMatching(message)]);
});

test('a flow that speeds up past Mach 0.3 warns once', () => {
  const warnings = [];
  const flow = createSimulation({
    nodes: generateNodes(box({ x: true }), { spacing: 0.1 }),
    viscosity: 0.1,
    referenceSpeed: 1,
    forces: [acceleration([2, 0])],
    onWarning: (text) => warnings.push(text),
  });
  flow.step(1500);
  expect(warnings).toEqual([expect.stringMatching(/Mach/)]);
});

test.each([
  [{ viscocity: 1 }, /no option 'viscocity'.*'viscosity'/],
  [{ viscosity: NaN }, /viscosity is NaN/],
  [
    { referenceSpeed: undefined, relaxationTime: 0.5 },
    /relaxationTime is 0.5, but must be above 0.5/,
  ],
  [{ timeStep: 1 }, /Only one of/],
  [{ wallRule: 'bounce' }, /wallRule is 'bounce'/],
  [{ pressureLevel: NaN }, /pressureLevel is NaN/],
  [{ boundaries: { lid: lbm.noSlip() } }, /no boundary named 'lid'.*'top'/],
  [{ boundaries: { top: lbm.noSlip } }, /'top' is a function, but must be a plugin/],
  [{ forces: [lbm.noSlip()] }, /'noSlip' is given as a force/],
  [{ boundaries: { top: acceleration([0, 1]) } }, /'acceleration' is given as a boundary/],
  [{ collision: 'bgk' }, /collision is 'bgk'/],
  [{ stencil: { size: 10, degree: 4 } }, /15/],
  [
    { nodes: generateNodes(box(), { spacing: 0.34, onWarning: () => {} }) },
    /cloud has only \d+ nodes/,
  ],
  [{ nodes: { x: [0], y: [0] } }, /generateNodes/],
  [{ bounceBack: 'staircase' }, /only to the standard lattice/],
  [{ initial: () => ({ velocity: [NaN, 0] }) }, /initial, at node 0 \(.*NaN/],
  [
    { equilibrium: 'compressible', initial: () => ({ velocity: [0, 0], pressure: -1e9 }) },
    /density is zero/,
  ],
  [{ initial: { ux: [0], uy: [0], pressure: [0] } }, /initial.ux has 1 values/],
])('bad options %# are refused', (options, message) => {
  expect(() => createSimulation({ ...cavity, ...options })).toThrow(message);
});
