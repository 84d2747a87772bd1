import { expect, test } from 'vitest';
import * as lbm from 'meshless-lbm';
import { restoreCheckpoint, saveCheckpoint } from 'meshless-lbm/io';
import { largest, velocityError } from '../flows.js';

const { circle, createSimulation, farField, generateNodes, rectangle, subtract } = lbm;

const outlines = {
  box: rectangle({ min: [-8, -8], max: [8, 8], name: 'far' }),
  circle: circle({ center: [0, 0], radius: 8, name: 'far' }),
};
const streams = [
  ['box', 0],
  ['box', 0.7],
  ['circle', 2],
];

function stream(outline, angle, initial) {
  const velocity = [Math.cos(angle), Math.sin(angle)];
  const flow = createSimulation({
    nodes: generateNodes(outlines[outline], { spacing: 1 }),
    viscosity: 0.03,
    streamingDistance: 0.3,
    boundaries: { far: farField(velocity, 101_325) },
    initial: initial && ((x, y) => initial(x, y, velocity, Math.exp(-(x * x + y * y) / 6))),
    onWarning() {},
  });
  const until = (time) => flow.step(Math.round((time - flow.time) / flow.timeStep));
  return { flow, velocity, until };
}

test.each(streams)('a fluid at rest in a %s takes on the stream at the angle %s', (...given) => {
  const { flow, velocity } = stream(...given);
  lbm.solveSteady(flow, { tolerance: 1e-4 });
  expect(velocityError(flow, () => velocity)).toBeLessThan(1e-3);
  expect(largest(flow.fields().pressure.map((p) => p - 101_325))).toBeLessThan(2e-3);
});

test.each(streams)('an eddy leaves a %s at the angle %s, with no sheet on the edge', (...given) => {
  const { flow, velocity, until } = stream(...given, (x, y, [ux, uy], bump) => ({
    velocity: [ux - 0.1 * y * bump, uy + 0.1 * x * bump],
  }));
  for (let time = 4; time < 14; time++) {
    until(time);
    // An eddy of this profile only spreads. Its peak is 0.2 at the start, and an edge that did not follow it would err by as much.
    const [{ x, y }, width] = [flow.nodes, 6 + 0.12 * flow.time];
    const errors = lbm.vorticity(flow).map((found, node) => {
      const r = Math.hypot(x[node] - velocity[0] * time, y[node] - velocity[1] * time) ** 2 / width;
      return found - 0.2 * (6 / width) ** 2 * (1 - r) * Math.exp(-r);
    });
    expect(largest(errors)).toBeLessThan(0.1);
  }
  until(45);
  expect(velocityError(flow, () => velocity)).toBeLessThan(2e-3);
});

test.each(streams)('sound leaves a %s at the angle %s', (...given) => {
  const { flow, until } = stream(...given, (_x, _y, velocity, bump) => ({
    velocity,
    pressure: 101_325 + 0.1 * bump,
  }));
  // After two crossings, less than a twentieth of the pulse's height is left.
  until((32 * Math.sqrt(3)) / flow.units.speed);
  expect(largest(flow.fields().pressure.map((p) => p - 101_325))).toBeLessThan(0.005);
});

test('a stream that is no pair of numbers is refused', () => {
  expect(() => farField(1)).toThrow(/velocity of farField is 1/);
  expect(() => farField([1, 0], NaN)).toThrow(/pressure of farField is NaN/);
});

test('it warns where it feeds a cascade, and not as an outlet or around an open stream', () => {
  const far = farField([0.6, 0.8]);
  function warnings(periodic, boundaries) {
    const nodes = generateNodes(rectangle({ min: [0, 0], max: [8, 8], periodic }), { spacing: 1 });
    const heard = [];
    createSimulation({ nodes, viscosity: 1, boundaries, onWarning: (each) => heard.push(each) });
    return heard.join();
  }
  expect(warnings({ y: true }, { left: far, right: far })).toMatch(/on 'left'.*velocityInlet/);
  expect(warnings({ y: true }, { left: lbm.velocityInlet([0.6, 0.8]), right: far })).toBe('');
  expect(warnings({}, { left: far, right: far, top: far, bottom: far })).toBe('');
});

function graded(options) {
  const body = circle({ center: [0, 0], radius: 0.5, name: 'body' });
  return createSimulation({
    nodes: generateNodes(subtract(outlines.circle, body), {
      spacing: (x, y) => Math.min(1.5, 0.03 + 0.12 * Math.hypot(x, y)),
    }),
    viscosity: 0.01,
    boundaries: { far: farField([1, 0]) },
    onWarning() {},
    ...options,
  });
}

test('a checkpoint from without the filter resumes without it', () => {
  const [plain, usual] = [graded({ filterFrom: Infinity }), graded()];
  expect(plain.settings.filterFrom).toBeUndefined();
  expect(usual.settings.filterFrom).toBeGreaterThan(0);
  plain.step(20);
  restoreCheckpoint(usual, saveCheckpoint(plain));
  for (const flow of [plain, usual]) flow.step(20);
  expect(usual.fields()).toEqual(plain.fields());
});
