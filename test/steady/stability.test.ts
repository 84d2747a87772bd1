import { describe, expect, test } from 'vitest';
import * as lbm from 'meshless-lbm';
import { openCylinder } from '../../bench/steady-flows.js';
import { box, fail, isCoarse, largest } from '../flows.js';
import { heated } from './flows.js';

const UNSTABLE = [expect.stringMatching(/unstable in time/)];

function solved(options, steady = {}) {
  const warnings = [];
  const flow = lbm.createSimulation({
    ...options,
    onWarning: (text) => isCoarse(text) || warnings.push(text),
  });
  return { flow, warnings, ...lbm.solveSteady(flow, steady) };
}

// Vortices shed from this cylinder above a Reynolds number of about 48.
test.each([
  [35, true, []],
  [70, true, UNSTABLE],
  [35, false, []],
  [70, false, UNSTABLE],
])(
  'the wake at Re %i warns only if it is unstable in time (guide: %s)',
  (reynolds, guide, expected) => {
    const cylinder = lbm.circle({ center: [0.2, 0.2], radius: 0.05 });
    const channel = lbm.subtract(lbm.rectangle({ min: [0, 0], max: [1.2, 0.41] }), cylinder);
    const options = {
      nodes: lbm.generateNodes(channel, {
        spacing: lbm.spacingNear(cylinder, { near: 0.008, far: 0.022, over: 0.3 }),
      }),
      viscosity: 0.02 / reynolds,
      referenceSpeed: 0.3,
      boundaries: {
        left: lbm.velocityInlet((_x, y) => [(1.2 * y * (0.41 - y)) / 0.41 ** 2, 0]),
        right: lbm.pressureOutlet(0),
      },
    };
    const { flow, warnings } = solved(options, { guide });
    expect(warnings).toEqual(expected);
    const found = flow.fields().ux;
    flow.step(200);
    expect(lbm.relativeError(flow.fields().ux, found)).toBeLessThan(1e-3);
  },
);

test('an open stream is stable at Re 40, at no cost in steps, and unstable at Re 60', () => {
  const [calm, shedding] = [40, 60].map((reynolds) => solved(openCylinder(reynolds)(1)));
  expect([calm.warnings, shedding.warnings]).toEqual([[], UNSTABLE]);
  expect(calm.steps).toBeLessThan(2000);
});

// Between rigid plates, a layer heated from below turns over from Ra 1708, in rolls about 2 heights long.
describe('a layer heated from below', () => {
  const layer = lbm.rectangle({ min: [0, 0], max: [2, 1], periodic: { x: true } });
  const boundaries = { bottom: lbm.fixedValue(1), top: lbm.fixedValue(0) };
  const tilted = (x, y) => 1 - y + 0.2 * Math.sin(Math.PI * x) * Math.sin(Math.PI * y);
  const at = (rayleigh) => heated(rayleigh, boundaries, tilted, layer);
  const hasRolls = (flow) => largest(flow.fields().uy) > 1;

  test.each([
    [1200, false],
    [4000, true],
  ])('at Ra %i has rolls: %s', (rayleigh, rolls) => {
    const heard = [];
    const { flow, warnings } = solved(at(rayleigh), {
      onProgress: ({ converged }) => heard.push(converged),
    });
    expect([warnings, hasRolls(flow)]).toEqual([[], rolls]);
    expect(heard.indexOf(true)).toBe(heard.length - 1);
  });

  test('keeps the seed of its rolls when a solve is stopped, and gets there in short calls', () => {
    const flow = lbm.createSimulation(at(4000));
    const before = flow.fields();
    const onProgress = () => fail('Stop.');
    expect(() => lbm.solveSteady(flow, { onProgress })).toThrow('Stop.');
    expect(flow.fields()).toEqual(before);
    const short = { maxSteps: 600, allowPartial: true, tolerance: 1e-2 };
    const calls = [0, 1, 2, 3, 4, 5].findIndex(() => lbm.solveSteady(flow, short).converged);
    expect([calls >= 0, hasRolls(flow)]).toEqual([true, true]);
  });
});

test('a steady state on nodes far too coarse says so, and finer ones cure that', () => {
  const [coarse, fine] = [20, 60].map((across) => {
    const nodes = lbm.generateNodes(box(), { spacing: 1 / across });
    const boundaries = { top: lbm.movingWall([1, 0]) };
    const options = { nodes, viscosity: 1 / 1500, referenceSpeed: 1, boundaries };
    const { warnings } = solved({ ...options, collision: lbm.regularized() }, { maxSteps: 10_000 });
    return warnings.filter((text) => /jumps from node to node.*Refine/.test(text)).length;
  });
  expect([coarse, fine]).toEqual([1, 0]);
});
