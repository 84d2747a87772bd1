import { expect, test } from 'vitest';
import { acceleration, createSimulation, DivergenceError, fixedValue } from 'meshless-lbm';
import { equilibriumPopulation, generateNodes, movingWall, runUntil } from 'meshless-lbm';
import { scalar, solveSteady, unsteady, type Forcing } from 'meshless-lbm';
import { box } from '../flows.js';

const base = { nodes: generateNodes(box(), { spacing: 1 / 12 }), viscosity: 0.05, timeStep: 0.005 };
const create = (options) => createSimulation({ ...base, ...options });

test("a cavity's steady solve does not depend on the unit of its scalar", () => {
  // Powers of two scale without rounding.
  const [small, large] = [2 ** -20, 2 ** 20].map((unit) => {
    const boundaries = { bottom: fixedValue(0), top: fixedValue(unit) };
    const flow = create({
      boundaries: { top: movingWall([1, 0]) },
      scalars: { heat: scalar({ diffusivity: 0.05, initial: unit / 2, boundaries }) },
    });
    return solveSteady(flow);
  });
  expect(large).toEqual(small);
});

test.each(['fields', 'acceleration', 'snapshot'])('%s refuses a force that is NaN', (read) => {
  const failing: Forcing = {
    name: 'failing',
    bind: ({ ay, clock }) => ({ accelerate: () => void (ay[7] += clock.time > 0 ? NaN : 0) }),
  };
  const flow = create({ forces: [failing] });
  const start = flow.snapshot();
  flow.step();
  expect(() => flow[read]()).toThrow(/The force diverged by step 1 .* at node 7 /);
  expect(() => flow.step()).toThrow(DivergenceError);
  flow.restore(start);
  expect(flow.snapshot()).toEqual(start);
});

test('a force that throws in a restore leaves no flow to be read', () => {
  const ending = unsteady((_x, _y, time, out) => void out.fill(time < 1 ? 0.1 : NaN));
  const flow = create({ forces: [acceleration(ending)] });
  expect(() => flow.restore({ ...flow.snapshot(), steps: 1000 })).toThrow(/must be finite/);
  expect(() => flow.fields()).toThrow(/must be finite/);
});

test('a plugin that would be ignored or misread is refused', () => {
  const plugin = (bound, rest = {}) => ({ name: 'own', bind: () => bound, ...rest });
  const accelerate = () => {};
  const refusals = [
    [{ boundaries: { top: plugin({ aply() {} }) } }, /'own' .* no apply function/],
    [{ boundaries: { top: plugin({ apply: 1 }) } }, /'own' .* no apply function/],
    [{ forces: [plugin(undefined)] }, /'own' .* no accelerate function/],
    [{ forces: [plugin({ accelerate, state: [0] })] }, /state of 'own' .* Float64Array/],
    [{ collision: plugin({ collide() {}, state: new Int32Array(1) }) }, /Float64Array/],
    [{ collision: plugin({ collide() {}, minRelaxationTime: NaN }) }, /minRelaxationTime/],
    [{ forces: [plugin({ accelerate }, { needs: { channel: 1 } })] }, /no option 'channel'/],
    [{ forces: [plugin({ accelerate }, { needs: { channels: -1 } })] }, /needs.channels is -1/],
  ] as const;
  for (const [options, message] of refusals) expect.soft(() => create(options)).toThrow(message);
});

test('a velocity with a missing part is not taken for zero', () => {
  const top = movingWall(() => [null, 0] as never);
  expect(() => create({ boundaries: { top } })).toThrow(/must be finite/);
});

test('callbacks and signals are checked before the first step', async () => {
  const flow = create({});
  expect(() => solveSteady(flow, { onProgress: true } as never)).toThrow(/onProgress is true/);
  await expect(runUntil(flow, 1, { onProgress: 1 } as never)).rejects.toThrow(/onProgress is 1/);
  const signal = new AbortController() as never;
  await expect(runUntil(flow, 1, { signal })).rejects.toThrow(/must be an AbortSignal/);
  expect(flow.steps).toBe(0);
});

test('there is no tenth direction', () => {
  expect(() => equilibriumPopulation(9, 1, 0, 0)).toThrow(/direction is 9, .* from 0 to 8/);
});
