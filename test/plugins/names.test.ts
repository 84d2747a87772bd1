// A flow knows a plugin by what it declares and does, whatever its name.
import * as lbm from 'meshless-lbm';
import { expect, test } from 'vitest';

const { rectangle } = lbm;

const nodes = lbm.generateNodes(
  lbm.subtract(
    rectangle({ min: [0, 0], max: [2, 1] }),
    rectangle({ min: [0.7, -1], max: [1.3, 0.4], name: 'step' }),
  ),
  { spacing: 0.08 },
);
const renamed = <Plugin>(plugin: Plugin, name = 'own'): Plugin => ({ ...plugin, name });

function fieldsWith(boundaries: Record<string, lbm.Boundary>) {
  const flow = lbm.createSimulation({
    nodes,
    viscosity: 0.1,
    boundaries: { left: lbm.flowRateInlet(0.3), right: lbm.pressureOutlet(), ...boundaries },
    onWarning() {},
  });
  flow.step(40);
  return flow.fields().ux;
}

test.each([
  ['at a sharp corner', 'step'],
  ['beside an outlet', 'top'],
])("a wall of one's own is a wall at rest %s", (_, name) => {
  expect(fieldsWith({ [name]: { name: 'own', bind: () => ({}) } })).toEqual(fieldsWith({}));
});

test('a wall that moves is none, though it declares no velocity and is called noSlip', () => {
  const { bind } = lbm.movingWall((x, y) => [y > 0.399 ? (x - 0.7) * (1.3 - x) : 0, 0]);
  const [usual, misnamed] = ['belt', 'noSlip'].map((name) => fieldsWith({ step: { name, bind } }));
  expect(misnamed).toEqual(usual);
});

function warningsOf(far: lbm.Boundary, forces: lbm.Forcing[]) {
  const warnings: string[] = [];
  lbm.createSimulation({
    nodes,
    viscosity: 0.1,
    referenceSpeed: 1,
    boundaries: { left: far, top: far, right: far },
    forces,
    onWarning: (message) => warnings.push(message),
  });
  return warnings;
}

const ownForce = (at: (x: number, ux: number) => number): lbm.Forcing => ({
  name: 'own',
  bind: ({ ay, moments }) => ({
    accelerate(start, end) {
      for (let node = start; node < end; node++) ay[node] += at(nodes.x[node], moments.ux[node]);
    },
  }),
});
const far = renamed(lbm.farField([1, 0]));
const rising = lbm.unsteady((_x, _y, time, out) => out.set([0, -time]));

test.each([
  ['a constant one', renamed(lbm.acceleration((x) => [0, -1 - x]))],
  ['one that rises from 0', renamed(lbm.acceleration(rising))],
  ['one that declares nothing', ownForce(() => -1e-5)],
])("a far field of one's own draws the warning of weight from any gravity: %s", (_, force) => {
  expect(warningsOf(far, [force])).toEqual([expect.stringContaining('hydrostatic')]);
});

test('a sponge is no weight, and an outlet is no far field', () => {
  expect(warningsOf(far, [ownForce((x, ux) => 1e-3 * x * (0.1 - ux))])).toEqual([]);
  const outlet = renamed(lbm.pressureOutlet(), 'farField');
  expect(warningsOf(outlet, [lbm.acceleration([0, -1])])).toEqual([]);
});
