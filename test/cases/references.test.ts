// The standard flows on coarse nodes, against published and exact values, with bounds to match.
import { boundaryFlux, createSimulation, latticeNodes, solveSteady } from 'meshless-lbm';
import { backwardStep, cylinderArray, dfgCylinder, dfgShedding } from 'meshless-lbm/cases';
import { heatedCavity, lidDrivenCavity, poiseuille, womersley } from 'meshless-lbm/cases';
import { expect, test } from 'vitest';

const off = (value: number, reference: number): number => Math.abs(value / reference - 1);

function solved(standard, overrides = {}) {
  const flow = createSimulation(standard.options(overrides));
  standard.solve(flow);
  return flow;
}

test('the steady cylinder has its drag and pressure drop, and keeps its volume', () => {
  const channel = dfgCylinder({ resolution: { near: 0.006, far: 0.035 } });
  const flow = createSimulation(channel.options());
  solveSteady(flow, { tolerance: 1e-2 });
  const { drag, pressureDrop } = channel.measure(flow);
  expect(off(drag, 5.5795)).toBeLessThan(0.02);
  expect(off(pressureDrop, 0.11752)).toBeLessThan(0.05);
  expect(off(boundaryFlux(flow, 'right'), 0.2 * 0.41)).toBeLessThan(0.005);
  expect(channel.inflowSpeed(0.205)).toBeCloseTo(0.3, 12);
});

test('the cylinder sheds at its Strouhal number', () => {
  const channel = dfgShedding({ resolution: { near: 0.006, far: 0.03, over: 0.4 } });
  const flow = createSimulation(channel.options({ referenceSpeed: 2.2 }));
  flow.step(Math.round(1.25 / flow.timeStep));
  const { strouhal, largestDrag } = channel.measure(flow);
  expect(off(strouhal, 0.30184)).toBeLessThan(0.04);
  expect(channel.coefficients(flow).drag).toBeLessThanOrEqual(largestDrag);
  expect(off(channel.coefficients(flow).drag, 3.2)).toBeLessThan(0.1);
});

test('the cavity at Re 100 has its centreline velocities', () => {
  const cavity = lidDrivenCavity({ resolution: { near: 1 / 50, far: 1 / 20 } });
  const flow = solved(cavity, { referenceSpeed: 2 / 3 });
  expect(cavity.centrelineError(flow)).toBeLessThan(0.02);
  const { ux, uy } = cavity.measure(flow);
  expect(Math.abs(ux[cavity.stations.y.indexOf(0.4531)] + 0.2109)).toBeLessThan(0.02);
  expect(Math.abs(uy[cavity.stations.x.indexOf(0.8047)] + 0.24533)).toBeLessThan(0.02);
});

test('a square array has its drag, on scattered nodes and on the lattice', () => {
  const cell = cylinderArray({ solidFraction: 0.3, resolution: 45 });
  expect(off(cell.measure(solved(cell)).drag, 102.9)).toBeLessThan(0.01);
  const nodes = latticeNodes(cell.shape, { spacing: 1 / 45 });
  expect(off(cell.measure(solved(cell, { nodes })).drag, 102.9)).toBeLessThan(0.02);
});

test('the flow behind a step reattaches in its place', () => {
  const channel = backwardStep({ resolution: { near: 1 / 18, far: 1 / 6 } });
  expect(off(channel.measure(solved(channel)).reattachment, 2.922)).toBeLessThan(0.06);
});

test('the heated cavity has its heat flux and its speeds', () => {
  const cavity = heatedCavity({ rayleigh: 1e3, resolution: 20 });
  const found = cavity.measure(solved(cavity));
  const published = { nusseltHot: 1.118, nusseltCold: 1.118, largestUx: 3.649, largestUy: 3.697 };
  expect(cavity.reference!.values).toEqual(published);
  for (const [name, value] of Object.entries(published))
    expect(off(found[name], value), name).toBeLessThan(0.03);
});

test.each([1 / 12, 10])('Poiseuille flow at Re %d is the parabola', (reynolds) => {
  const channel = poiseuille({ reynolds, resolution: 15 });
  const { meanSpeed, velocityError, shearError } = channel.measure(solved(channel));
  expect(off(meanSpeed, reynolds)).toBeLessThan(0.04);
  expect(Math.max(velocityError, shearError)).toBeLessThan(0.04);
  expect(channel.exactVelocity(1, 0.5)[0]).toBeCloseTo(1.5 * reynolds, 12);
});

test('Womersley flow keeps to its exact solution through the fifth period', () => {
  const channel = womersley({ womersleyNumber: 6, resolution: 15 });
  const flow = solved(channel, { streamingDistance: 1 / 30 });
  expect(channel.measure(flow).velocityError).toBeLessThan(0.02);
  expect((flow.time * 144) / (2 * Math.PI)).toBeCloseTo(4 + 7 / 8, 2);
});

test("Womersley's solution is the parabola when slow, and a plug that lags when fast", () => {
  const slow = womersley({ womersleyNumber: 0.05 }).exactVelocity;
  expect(slow(0, 0.25, 0)[0]).toBeCloseTo((0.25 * 0.75) / 2, 6);
  const omega = 80 ** 2;
  const fast = womersley({ womersleyNumber: 40 }).exactVelocity;
  expect(omega * fast(0, 0.5, 1)[0]).toBeCloseTo(Math.sin(omega), 9);
});
