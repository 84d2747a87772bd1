// Release 1.0.0 saved each file after 1,000 steps, with its own ux of 100 steps later as a note.
import { readFileSync } from 'node:fs';
import { createSimulation, regularized, relativeError } from 'meshless-lbm';
import { readCheckpoint, restoreCheckpoint, saveCheckpoint } from 'meshless-lbm/io';
import { describe, expect, test } from 'vitest';
import { PROGRAMS } from './release-1.0-flows.js';

const fileOf = (name) => readFileSync(new URL(`release-1.0-${name}.ckpt`, import.meta.url));

describe.each([
  // The lid is now tapered over a sixth of its length at each end.
  ['cavity', 0.3],
  // Eight spacings across leave either release's outlets about a percent off.
  ['channel', 0.02],
  ['post', 1e-12],
])('the %s', (name, tolerance) => {
  const bytes = fileOf(name);
  const { fields, notes, time, settings } = readCheckpoint(bytes);

  test('resumes in the program that saved it, and again from its next checkpoint', () => {
    const flow = createSimulation(PROGRAMS[name]());
    restoreCheckpoint(flow, bytes);
    expect([flow.steps, flow.time, flow.timeStep]).toEqual([1000, time, settings.timeStep]);
    expect(flow.plugins.collision.name).toBe('bgk');
    for (const key of ['ux', 'uy', 'pressure', 'density'] as const)
      expect(relativeError(flow.fields()[key], fields[key])).toBeLessThan(1e-12);
    flow.step(50);
    const again = createSimulation(PROGRAMS[name]());
    restoreCheckpoint(again, saveCheckpoint(flow));
    for (const each of [flow, again]) each.step(50);
    expect(again.snapshot()).toEqual(flow.snapshot());
    expect(relativeError(flow.fields().ux, notes.later)).toBeLessThan(tolerance);
  });

  test("resumes through a user's wrapper", () => {
    const flow = createSimulation(PROGRAMS[name]());
    const { nodes, settings, plugins, warn } = flow;
    const [fields, restore] = [() => flow.fields(), (snapshot) => flow.restore(snapshot)];
    restoreCheckpoint({ nodes, settings, plugins, warn, fields, restore }, bytes);
    expect(flow.time).toBe(time);
  });
});

test.each([
  ['cavity', { collision: regularized() }, /other plugins.*bgk/],
  ['cavity', { wallRule: 'multi-reflection' }, /settings.wallRule/],
  ['cavity', { referenceSpeed: 2 }, /settings.timeStep/],
  ['channel', { pressureLevel: 'mean' }, /settings.pressureLevel/],
])('what a program chose itself is not overruled: %s, %o', (name, choice, message) => {
  const flow = createSimulation({ ...PROGRAMS[name](), ...choice });
  const { settings } = flow;
  expect(() => restoreCheckpoint(flow, fileOf(name))).toThrow(message);
  expect([flow.settings, flow.steps]).toEqual([settings, 0]);
});
