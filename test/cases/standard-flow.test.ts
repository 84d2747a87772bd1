// What all standard flows have in common: their options, and what they refuse.
import { createSimulation, generateNodes, regularized } from 'meshless-lbm';
import * as cases from 'meshless-lbm/cases';
import { describe, expect, test } from 'vitest';

const { backwardStep, cylinderArray, dfgCylinder, heatedCavity, lidDrivenCavity } = cases;
const quiet = { onWarning: () => {} };

/** Each flow's parameter, a second value of it, and a coarse resolution. */
const FLOWS = [
  ['dfgCylinder', 'reynolds', 21, 10],
  ['dfgShedding', 'reynolds', 90, 10],
  ['lidDrivenCavity', 'reynolds', 400, 30],
  ['backwardStep', 'reynolds', 150, 10],
  ['cylinderArray', 'solidFraction', 0.301, 24],
  ['poiseuille', 'reynolds', 2, 10],
  ['womersley', 'womersleyNumber', 5, 15],
  ['heatedCavity', 'rayleigh', 2e4, 14],
] as const;

describe.each(FLOWS)('%s', (name, parameter, other, resolution) => {
  const make = cases[name] as (options?: object) => cases.StandardFlow<unknown>;

  test('has a reference only where one is published or exact', () => {
    expect(make().reference!.source).toMatch(/\d{4}|exact/);
    const exact = name === 'poiseuille' || name === 'womersley';
    expect('reference' in make({ [parameter]: other })).toBe(exact);
  });

  test('refuses to measure a flow of another parameter', () => {
    const flow = createSimulation(make({ [parameter]: other, resolution }).options(quiet));
    expect(() => make().measure(flow)).toThrow(new RegExp(`flow of ${name} at .*${other}, but`));
    expect(() => make().solve(flow)).toThrow(RangeError);
  });

  test('refuses bad input at once', () => {
    for (const value of [0, -1, NaN, '20'])
      expect(() => make({ [parameter]: value })).toThrow(`${parameter} is`);
    expect(() => make({ spacing: 0.1 })).toThrow(`${name} has no option 'spacing'`);
    expect(() => make({ resolution: 0.01 })).toThrow('it counts spacings');
    expect(() => make({ resolution: { near: 0.1 } })).toThrow('resolution.far is undefined');
    expect(() => make({ resolution: { near: 0.2, far: 0.1 } })).toThrow('Swap them');
    expect(() => make({ seed: 0.5 })).toThrow('seed is 0.5');
  });
});

test('twice the resolution gives about four times the nodes, and a seed picks the cloud', () => {
  const nodes = (resolution, seed?) => lidDrivenCavity({ resolution, seed }).options().nodes;
  expect(nodes(120).count / nodes(60).count).toBeGreaterThan(3.4);
  expect(nodes(120).count / nodes(60).count).toBeLessThan(4.4);
  expect(nodes(40, 1).x).toEqual(nodes(40).x);
  expect(nodes(40, 2).x).not.toEqual(nodes(40).x);
});

test("overrides replace the flow's own collision and clock, unless they are undefined", () => {
  const cell = cylinderArray({ resolution: 24 });
  const collision = regularized();
  const flow = createSimulation(cell.options({ collision, timeStep: 2e-4, ...quiet }));
  expect(flow.plugins.collision).toBe(collision);
  expect(flow.timeStep).toBe(2e-4);
  const usual = createSimulation(cell.options({ collision: undefined, timeStep: undefined }));
  expect(usual.plugins.collision.name).toBe('trt');
  expect(usual.relaxationTime).toBeCloseTo(1, 12);
});

test('setup is the same problem without nodes', () => {
  const cavity = heatedCavity({ rayleigh: 1e3, resolution: 14 });
  const { shape, ...physics } = cavity.setup;
  const nodes = generateNodes(shape, { spacing: 1 / 14 });
  const flows = [{ ...physics, nodes }, cavity.options({ nodes })].map(createSimulation);
  for (const flow of flows) flow.step(20);
  expect(cavity.measure(flows[0]).largestUy).toBeGreaterThan(0);
  expect(cavity.measure(flows[0])).toEqual(cavity.measure(flows[1]));
});

test('a problem cannot be changed by accident', () => {
  const cavity = lidDrivenCavity({ resolution: 30 });
  const options = cavity.options();
  expect(() => cavity.options({ viscosity: 1 } as never)).toThrow('part of the problem');
  expect(() => cavity.options(options.nodes as never)).toThrow('options({ nodes })');
  expect(() => dfgCylinder().options({ nodes: options.nodes })).toThrow('do not fill');
  for (const key of ['viscosity', 'density']) {
    const flow = createSimulation({ ...options, [key]: 2, ...quiet });
    expect(() => cavity.measure(flow)).toThrow(`a flow of ${key} 2`);
  }
  (cavity.reference!.values.ux as number[]).fill(7);
  expect(lidDrivenCavity().reference!.values.ux[0]).toBe(0);
});

test('what does not exist is an error', () => {
  const cavity = lidDrivenCavity({ reynolds: 50, resolution: 30 });
  expect(() => cavity.centrelineError(createSimulation(cavity.options()))).toThrow('100 or 1000');
  const step = backwardStep({ resolution: 10 });
  const atRest = () => ({ velocity: [0, 0] as const });
  const flow = createSimulation(step.options({ initial: atRest, ...quiet }));
  expect(() => step.measure(flow)).toThrow('nothing reattaches');
  expect(() => cylinderArray({ solidFraction: 0.8 })).toThrow('cylinders touch');
  expect(() => cases.womersley({ womersleyNumber: 600 })).toThrow('at most 400');
});
