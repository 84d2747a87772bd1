import fc from 'fast-check';
import { boundaryForce, createSimulation, generateNodes, runUntilSettled } from 'meshless-lbm';
import type { SettleOptions, Simulation, Uncertain } from 'meshless-lbm';
import { womersley } from 'meshless-lbm/cases';
import { describe, expect, test } from 'vitest';
import { seededIntegers } from '../../../src/support/random.js';
import { box, fail } from '../../flows.js';

const { cos, exp, PI, sin, sqrt } = Math;
const TURN = 2 * PI;
const between = (min: number, max: number) =>
  fc.noBias(fc.integer({ min: 0, max: 1e6 })).map((i) => min + ((max - min) * i) / 1e6);

/** A stand-in for a flow, with 30 steps in unit time and one node. */
function clock(speedAt: (time: number) => number = () => 1) {
  const flow = {
    nodes: { count: 1, x: [0], y: [0] },
    settings: { streamingDistance: 1 },
    timeStep: 1 / 30,
    time: 0,
    warnings: [] as string[],
    step: () => (flow.time += flow.timeStep),
    fields: () => ({ ux: [speedAt(flow.time)], uy: [0], scalars: {} }),
    warn: (message: string) => flow.warnings.push(message),
  };
  return flow as typeof flow & Simulation;
}

function follow(signal: (time: number) => number, options: Partial<SettleOptions> = {}) {
  const all = { maxTime: 300, interval: 1 / 30, ...options };
  return runUntilSettled(clock(), ({ time }) => signal(time), all);
}

const covers = ({ value, error }: Uncertain, exact: number) => Math.abs(value - exact) <= error;

describe('signals of known statistics', () => {
  test('the errors of a periodic signal with a transient cover its true statistics', async () => {
    const draws = fc.record({
      mean: between(-5, 5),
      frequency: between(0.5, 1.1),
      overtone: between(0, 0.4),
      phase: between(0, TURN),
      decay: between(0.5, 8),
    });
    for (const { mean, frequency, overtone, phase, decay } of fc.sample(draws, {
      seed: 1,
      numRuns: 12,
    })) {
      const wave = (angle: number) => sin(angle) + overtone * cos(2 * angle + phase);
      const { statistics: found } = await follow((t) => {
        const left = exp(-t / decay);
        return mean + 2 * left + (1 - left) * wave(TURN * frequency * t + 3 * left);
      });
      const cycle = Array.from({ length: 20_000 }, (_, i) => wave((TURN * i) / 20_000));
      const [min, max] = [Math.min(...cycle), Math.max(...cycle)];
      const exact = {
        ...{ mean, frequency, min: mean + min, max: mean + max },
        ...{ amplitude: (max - min) / 2, deviation: sqrt((1 + overtone ** 2) / 2) },
      };
      expect(found.behaviour).toBe('periodic');
      for (const [name, value] of Object.entries(exact)) {
        expect(covers(found[name], value), name).toBe(true);
        expect(found[name].error).toBeLessThan(0.0101 * (Math.abs(mean) + 1.4));
      }
    }
  });

  test('peaks that alternate are periodic, and the higher one is the largest value', async () => {
    const { statistics } = await follow((t) => cos(TURN * t) + 0.2 * cos(PI * t));
    expect(statistics.behaviour).toBe('periodic');
    expect(covers(statistics.max, 1.2) && covers(statistics.frequency, 1)).toBe(true);
  });

  test('the error of a noisy mean covers it nine times in ten, and is not idle', async () => {
    const misses: number[] = [];
    for (let seed = 0; seed < 10; seed++) {
      const draw = seededIntegers(seed);
      let noise = 5;
      const { statistics } = await follow(() => 2 + (noise = 0.8 * noise + draw() / 2 ** 33), {
        tolerance: 0.05,
        maxTime: 2000,
      });
      expect(statistics.behaviour).toBe('irregular');
      misses.push(Math.abs(statistics.mean.value - 2) / statistics.mean.error);
    }
    expect(misses.filter((miss) => miss > 1).length).toBeLessThanOrEqual(1);
    expect(Math.max(...misses)).toBeGreaterThan(0.3);
  });

  test.each([
    ['creeps', (t: number) => 3 - exp(-t / 20)],
    ['rings', (t: number) => 3 + exp(-t / 10) * sin(TURN * t)],
    ['is constant', () => 3],
  ])('a signal that %s is steady at its limit', async (_, signal) => {
    const { statistics } = await follow(signal);
    expect(statistics.behaviour).toBe('steady');
    expect(Math.abs(statistics.mean.value - 3)).toBeLessThanOrEqual(statistics.mean.error + 1e-14);
    expect(statistics.frequency.value).toBe(0);
  });

  test('a drift counts for twice maxTime, but not past three times', async () => {
    const rate = 2e-5;
    const options = { minTime: 100, maxTime: 100 };
    const { settled, statistics } = await follow((t) => rate * t + sin(TURN * t), options);
    expect(settled).toBe(true);
    expect(statistics.mean.error).toBeGreaterThan(rate * (200 - 100));
    expect(statistics.mean.error).toBeLessThan(rate * (300 - 100));
  });

  test('a quantity that dies away settles by its absolute tolerance', async () => {
    const { settled, statistics } = await follow((t) => exp(-t / 9), { absoluteTolerance: 1e-3 });
    expect(settled && covers(statistics.mean, 0)).toBe(true);
  });
});

describe('what is not settled', () => {
  test.each([
    ['a faint instability', (t: number) => 1 + 1e-7 * exp(t / 1000) * sin(TURN * t)],
    ['an instability under a transient', (t) => 1 + exp(-t) + 1e-5 * exp(t / 50) * sin(TURN * t)],
    ['a slow growth', (t: number) => exp(t / 5000) * sin(TURN * t)],
    ['a slow drift', (t: number) => 1 + 1e-4 * t],
    ['a drift under a wave', (t: number) => 1e-4 * t + sin(TURN * t)],
    ['a gliding frequency', (t: number) => sin(TURN * t * (1 + 1e-4 * t))],
  ])('%s', async (_, signal) => {
    const flow = clock();
    const options = { maxTime: 100, interval: 1 / 30 };
    const result = await runUntilSettled(flow, ({ time }) => ({ lift: signal(time) }), options);
    expect([result.settled, result.statistics.lift.behaviour]).toEqual([false, 'unsettled']);
    expect(flow.time).toBeCloseTo(100);
    expect(flow.warnings).toEqual([expect.stringContaining("'lift' had not settled")]);
  });

  test('a beat, at any phase', async () => {
    for (const period of [150]) {
      for (let phase = 0; phase < TURN; phase += 0.6) {
        const beat = (t: number) => sin(TURN * t) + 0.1 * sin(TURN * (1 + 1 / period) * t + phase);
        expect((await follow(beat, { maxTime: 100 })).settled).toBe(false);
      }
    }
  });

  test('a beat that has come round many times is irregular, with its full swing', async () => {
    const { statistics } = await follow((t) => sin(TURN * t) + 0.3 * sin(TURN * 1.0731 * t), {
      maxTime: 1000,
    });
    expect(statistics.behaviour).toBe('irregular');
    expect(statistics.max.value).toBeCloseTo(1.3, 2);
    expect(covers(statistics.mean, 0)).toBe(true);
  });

  test('a steady quantity in a flow whose disturbance grows', async () => {
    const flow = clock((t) => 1 + 1e-6 * exp(t / 20));
    expect((await runUntilSettled(flow, () => 1, { maxTime: 50 })).settled).toBe(false);
    expect(flow.warnings[0]).toContain('the flow is still changing');
  });

  test('a signal that has not arrived before minTime', async () => {
    const { statistics } = await follow((t) => (t < 9 ? 0 : 1), { minTime: 10 });
    expect(statistics.mean.value).toBeCloseTo(1);
  });
});

test('a pulsing channel, from rest, has the exact amplitude and frequency', async () => {
  const channel = womersley({ womersleyNumber: 3, resolution: 20 });
  const flow = createSimulation(channel.options({ initial: undefined, onWarning: fail }));
  const wall = (flow: Simulation) => ({ drag: boundaryForce(flow, 'bottom').x });
  const { statistics, times, samples } = await runUntilSettled(flow, wall, { maxTime: 10 });
  // The shear's amplitude is |tanh(k / 2) / k|, with k² = i ω and ω = 36. The wall is 0.5 long.
  const twice = sqrt(18);
  const exact = (0.5 / 6) * sqrt((Math.cosh(twice) - cos(twice)) / (Math.cosh(twice) + cos(twice)));
  const { behaviour, amplitude, frequency, mean } = statistics.drag;
  expect(behaviour).toBe('periodic');
  expect(Math.abs(amplitude.value / exact - 1)).toBeLessThan(0.01);
  expect(covers(frequency, 36 / TURN)).toBe(true);
  expect(Math.abs(mean.value)).toBeLessThan(0.01 * exact);
  expect([times.at(-1), samples.drag.at(-1)]).toEqual([flow.time, wall(flow).drag]);
  expect(flow.time).toBeLessThan(3);
});

test('progress is reported, and a signal stops the run', async () => {
  const controller = new AbortController();
  const seen: number[] = [];
  const run = follow((t) => t, {
    signal: controller.signal,
    onProgress: ({ times }) => seen.push(times.length) === 3 && controller.abort('enough'),
  });
  await expect(run).rejects.toBe('enough');
  expect(seen).toHaveLength(3);
});

test.each([
  [() => 1, {}, 'maxTime is undefined'],
  [() => 1, { maxTime: 1e-3 }, 'Give a later time'],
  [() => 1, { maxTime: 99, minTime: 100 }, 'at most maxTime'],
  [() => 1, { maxTime: 99, tolerance: 5 }, 'below 1'],
  [() => ({ a: 1 }), { maxTime: 99, absoluteTolerance: { b: 1 } }, "names 'b'"],
  [() => [1, 2], { maxTime: 99 }, 'Return a number, or an object of numbers'],
  [() => NaN, { maxTime: 99 }, 'finite'],
])('bad input is refused before any step: %#', async (quantity, options, message) => {
  const nodes = generateNodes(box(), { spacing: 0.1 });
  const flow = createSimulation({ nodes, viscosity: 1, relaxationTime: 1 });
  await expect(runUntilSettled(flow, quantity as never, options as never)).rejects.toThrow(message);
  expect(flow.steps).toBe(0);
});
