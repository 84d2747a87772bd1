import * as lbm from 'meshless-lbm';
import { cylinderArray } from 'meshless-lbm/cases';
import { expect, test } from 'vitest';
import { collisions, fail, velocityError } from '../flows.js';

const { createSimulation, generateNodes, pressureOutlet, rectangle, rotate, solveSteady } = lbm;

/** A channel of unit width, turned by an angle, whose exact flow has a peak speed of 1. */
function channel(angle, reynolds, across, seed, more = {}) {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const exact = (x, y) => {
    const depth = cos * y - sin * x;
    return [4 * depth * (1 - depth) * cos, 4 * depth * (1 - depth) * sin];
  };
  const shape = rotate(rectangle({ min: [0, 0], max: [3, 1] }), angle);
  const flow = createSimulation({
    nodes: generateNodes(shape, { spacing: 1 / across, seed }),
    viscosity: 1 / reynolds,
    boundaries: { left: pressureOutlet(24 / reynolds), right: pressureOutlet(0) },
    onWarning: fail,
    ...more,
  });
  solveSteady(flow, { tolerance: 1e-4 });
  return { flow, error: velocityError(flow, exact) };
}

test.each(collisions)(
  'a creeping parabola is exact at any angle and τ, with $name',
  (collision) => {
    for (const [angle, relaxationTime, seed] of [
      [0, 1.9, 1],
      [0.5, 0.7, 2],
      [1.1, 1.3, 3],
    ]) {
      const { error } = channel(angle, 0.01, 10, seed, { collision, relaxationTime });
      expect(error).toBeLessThan(1e-3);
    }
  },
);

test('plain reflection slips at a large τ', () => {
  const { error } = channel(0, 0.01, 10, 1, { relaxationTime: 1.9, wallRule: 'reflection' });
  expect(error).toBeGreaterThan(0.05);
});

test.each([
  [0, 1],
  [0, 2],
  [0.8, 3],
  [1.2, 4],
])('a channel between pressures at Re 100, turned by %f, has its flux', (angle, seed) => {
  const { flow } = channel(angle, 100, 20, seed, { referenceSpeed: 1 });
  expect(Math.abs(1.5 * lbm.boundaryFlux(flow, 'right') - 1)).toBeLessThan(0.01);
});

test("an array's drag under BGK is the published one, whatever τ", () => {
  const array = cylinderArray({ solidFraction: 0.3, resolution: 70 });
  for (const relaxationTime of [0.6, 1.9]) {
    const flow = createSimulation(array.options({ collision: lbm.bgk(), relaxationTime }));
    array.solve(flow);
    expect(Math.abs(array.measure(flow).drag / array.reference.values.drag - 1)).toBeLessThan(
      0.015,
    );
  }
});

test('an ambient pressure changes nothing but the pressure that is read', () => {
  const [gauge, absolute] = [0, 101_325].map((ambient) => {
    const boundaries = { left: pressureOutlet(ambient + 24), right: pressureOutlet(ambient) };
    return channel(0, 1, 10, 1, { boundaries }).flow.fields();
  });
  expect(lbm.relativeError(absolute.ux, gauge.ux)).toBeLessThan(1e-8);
  const relative = absolute.pressure.map((pressure) => pressure - 101_325);
  expect(lbm.relativeError(relative, gauge.pressure)).toBeLessThan(1e-8);
});

test('a pressure that swings at one end drives no mean flow', () => {
  const swing = lbm.unsteady((_x, _y, time) => 1.9 * Math.sin(2 * time));
  const flow = createSimulation({
    nodes: generateNodes(rectangle({ min: [0, 0], max: [1, 1] }), { spacing: 1 / 16 }),
    viscosity: 0.1,
    boundaries: { left: pressureOutlet(swing), right: pressureOutlet(0) },
    onWarning: fail,
  });
  const stride = Math.round(Math.PI / flow.timeStep / 12);
  flow.step(36 * stride);
  const speeds = Array.from(
    { length: 12 },
    () => (flow.step(stride), lbm.probe(flow, [0.5, 0.5]).ux),
  );
  expect(Math.max(...speeds)).toBeGreaterThan(0.8);
  expect(Math.abs(speeds.reduce((a, b) => a + b) / 12)).toBeLessThan(0.01);
});
