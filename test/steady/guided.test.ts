import { describe, expect, test } from 'vitest';
import * as lbm from 'meshless-lbm';
import { createPool } from 'meshless-lbm/threads';
import { box, failUnlessCoarse, largestDifference, torus } from '../flows.js';
import { distance, FLOWS, pastPost, pushed } from './flows.js';

const { createSimulation, solveSteady, solveSteadyAsync } = lbm;

function solved(options, steady = {}) {
  const flow = createSimulation({ onWarning: failUnlessCoarse, ...options });
  return { flow, ...solveSteady(flow, steady) };
}

const exactly = (options) => solved(options, { guide: false, tolerance: 1e-9 }).flow;

test.each(Object.keys(FLOWS))(
  '%s: the error bounds the distance from an unguided solve',
  (name) => {
    const options = FLOWS[name]();
    const reference = exactly(options);
    for (const tolerance of [1e-2, 1e-5]) {
      const { flow, method, steps, error } = solved(options, { tolerance });
      expect({ method, quick: steps < 500 }).toEqual({ method: 'guided', quick: true });
      expect(distance(flow, reference)).toBeLessThan(error + 1e-9);
    }
  },
);

test('threads give the same bits, and mixed precision the same answer', async () => {
  const pool = await createPool({ threads: 2 });
  const [one, two, mixed] = [{}, { pool }, { precision: 'mixed' }].map((more) =>
    solved(pastPost(more), { tolerance: 1e-5 }),
  );
  pool.dispose();
  expect(two.flow.fields()).toEqual(one.flow.fields());
  expect(mixed.method).toBe('guided');
  expect(distance(mixed.flow, one.flow)).toBeLessThan(2e-5);
});

test('a flow without walls keeps its mean velocity', () => {
  const wave = (y) => 0.1 * Math.sin(2 * Math.PI * y);
  const { flow, method } = solved({
    nodes: lbm.latticeNodes(torus, { spacing: 1 / 32 }),
    viscosity: 0.05,
    referenceSpeed: 0.5,
    forces: [lbm.acceleration((_, y) => [0.05 * 4 * Math.PI ** 2 * wave(y), 0])],
    initial: () => ({ velocity: [0.2, 0] }),
  });
  expect(method).toBe('guided');
  const exact = flow.nodes.y.map((y) => 0.2 + wave(y));
  expect(largestDifference(flow.fields().ux, exact)).toBeLessThan(1e-3);
});

test('what keeps growing is not called steady', () => {
  const nodes = lbm.generateNodes(torus, { spacing: 0.1 });
  const base = {
    nodes,
    viscosity: 0.01,
    referenceSpeed: 1,
    initial: () => ({ velocity: [0.5, 0] }),
  };
  const warming = lbm.scalar({
    diffusivity: 0.01,
    initial: 0,
    source: (x) => 0.1 + Math.sin(2 * Math.PI * x),
  });
  for (const more of [{ forces: [lbm.acceleration([1e-3, 0])] }, { scalars: { warming } }])
    expect(
      solved({ ...base, ...more, onWarning() {} }, { maxSteps: 1500, allowPartial: true })
        .converged,
    ).toBe(false);
});

test('a start near the answer is kept, and a poor one is not', () => {
  const options = pastPost();
  const first = solved(options, { tolerance: 1e-5 });
  expect(solveSteady(first.flow, { tolerance: 1e-4 }).steps).toBeLessThan(50);
  const near = solved({ ...options, initial: first.flow.fields() }, { tolerance: 1e-2 });
  expect(near.steps).toBeLessThan(solved(options, { tolerance: 1e-2 }).steps);
  const poor = solved({ ...options, initial: () => ({ velocity: [-0.5, 0.3] }) });
  expect(poor.method).toBe('guided');
  expect(distance(poor.flow, first.flow)).toBeLessThan(1e-3);
});

test('past its memory, the guide has a coarser cloud and the same answer', () => {
  const options = pushed({ nodes: lbm.generateNodes(pushed().nodes.shape, { spacing: 0.02 }) });
  const [whole, coarse] = [1e9, 2e6].map((guideMemory) =>
    solved(options, { guideMemory, tolerance: 1e-5 }),
  );
  expect(coarse).toMatchObject({ method: 'guided' });
  expect(coarse.guideBytes).toBeLessThan(2e6);
  expect(coarse.guideNodes).toBeLessThan(whole.guideNodes / 3);
  expect(distance(coarse.flow, whole.flow)).toBeLessThan(2e-5);
  expect(solved(pastPost(), { guideMemory: 2e4 }).method).toBe('accelerated');
  expect(solved(pushed(), { guideMemory: 1 }).method).toBe('accelerated');
});

describe("a user's own", () => {
  test('wrapper, which has only the public members', () => {
    const options = pastPost();
    const inner = createSimulation(options);
    const hidden = ['openings', 'crossings'];
    const wrapper = new Proxy(inner, {
      get: (flow, key) =>
        hidden.includes(key)
          ? undefined
          : typeof flow[key] === 'function'
            ? flow[key].bind(flow)
            : flow[key],
    });
    const { error } = solveSteady(wrapper);
    expect(distance(inner, exactly(options))).toBeLessThan(error);
  });

  test('collision, whose viscosity is not the one that the guide is told', () => {
    const thick = {
      name: 'thick',
      bind: (context) =>
        lbm.bgk().bind({ ...context, relaxationTime: 0.5 + 3 * (context.relaxationTime - 0.5) }),
    };
    const options = pushed({ collision: thick });
    const { flow, error } = solved(options);
    expect(distance(flow, exactly(options))).toBeLessThan(error);
  });

  test('force, which couples all nodes and so misleads the guide', () => {
    const governor = {
      name: 'governor',
      bind: ({ moments, ax, nodes, units }) => {
        let push = 0;
        return {
          prepare: () => void (push = 0.01 * (0.2 / units.speed - lbm.areaMean(nodes, moments.ux))),
          accelerate(start, end) {
            for (let node = start; node < end; node++) ax[node] += push;
          },
        };
      },
    };
    const options = pushed({ forces: [governor] });
    const { flow, error } = solved(options);
    expect(distance(flow, exactly(options))).toBeLessThan(error);
  });
});

test('of two stable states, it finds the one that the start leads to', () => {
  const push = (u) => 0.02 + (0.4 * u ** 4) / (u ** 4 + 0.3 ** 4);
  const fan = {
    name: 'fan',
    bind: ({ moments, ax, units }) => ({
      accelerate(start, end) {
        for (let node = start; node < end; node++)
          ax[node] += push(moments.ux[node] * units.speed) / units.acceleration;
      },
    }),
  };
  const nodes = lbm.generateNodes(box({ x: true }), { spacing: 1 / 14 });
  for (const peak of [0, 0.6, 1, 1.3]) {
    const initial = (_, y) => ({ velocity: [4 * peak * y * (1 - y), 0] });
    const options = { nodes, viscosity: 0.05, referenceSpeed: 1.3, forces: [fan], initial };
    const marched = createSimulation(options);
    marched.step(4000);
    expect(distance(solved(options).flow, marched)).toBeLessThan(1e-3);
  }
});

test('a cloud that is finer than its flow needs gets a thinner guide', () => {
  const options = pastPost({
    nodes: lbm.generateNodes(pastPost().nodes.shape, { spacing: 0.024 }),
  });
  const [loose, tight] = [1e-3, 1e-6].map((tolerance) => solved(options, { tolerance }));
  expect(loose.guideNodes).toBeLessThan(options.nodes.count / 2);
  expect([loose.method, tight.method, loose.steps < 500]).toEqual(['guided', 'guided', true]);
  expect(distance(loose.flow, tight.flow)).toBeLessThan(loose.error);
});

test('two phases are left to the unguided solve', () => {
  const flow = createSimulation({
    nodes: lbm.latticeNodes(torus, { spacing: 1 / 16 }),
    viscosity: 1,
    forces: [lbm.shanChen({ strength: -5 })],
    initial: () => ({ velocity: [0, 0], density: 1 }),
    onWarning: () => {},
  });
  expect(solveSteady(flow)).toMatchObject({ method: 'accelerated', converged: true });
});

test('a flow that is too fast still warns of it', () => {
  const warnings = [];
  solved({
    nodes: lbm.generateNodes(box({ x: true }), { spacing: 0.06 }),
    viscosity: 0.02,
    referenceSpeed: 0.45,
    forces: [lbm.acceleration([0.16, 0])],
    onWarning: (text) => warnings.push(text),
  });
  expect(warnings).toEqual([expect.stringMatching(/is Mach 0\.[34]/)]);
});

describe('the awaitable form', () => {
  test('gives the same bits, and lets timers run meanwhile', async () => {
    const options = pastPost();
    const flow = createSimulation(options);
    let ticks = 0;
    const timer = setInterval(() => ticks++, 1);
    const result = await solveSteadyAsync(flow, { tolerance: 1e-8 });
    clearInterval(timer);
    const { flow: other, ...expected } = solved(options, { tolerance: 1e-8 });
    expect([result, flow.fields()]).toEqual([expected, other.fields()]);
    expect(ticks).toBeGreaterThan(0);
  });

  test('stops at a signal, and the flow can be solved on', async () => {
    const options = pastPost();
    const flow = createSimulation(options);
    const controller = new AbortController();
    const onProgress = ({ steps }) => steps > 50 && controller.abort(new Error('Enough.'));
    await expect(solveSteadyAsync(flow, { signal: controller.signal, onProgress })).rejects.toThrow(
      'Enough.',
    );
    expect(flow.steps).toBe(64);
    const { error } = await solveSteadyAsync(flow);
    expect(distance(flow, exactly(options))).toBeLessThan(error);
  });
});
