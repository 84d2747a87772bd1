import * as lbm from 'meshless-lbm';
import { readCheckpoint, restoreCheckpoint, saveCheckpoint } from 'meshless-lbm/io';
import { expect, test } from 'vitest';
import { carreauSlit, COUETTE, powerLawSlit, PUSH } from '../../validation/viscous-flows.js';
import { shearError, slitNodes, slitSpeed, speedError } from '../../validation/viscous-flows.js';

const nodes = slitNodes(16);
const lid = { top: lbm.movingWall([1, 0]) };

function create(options: Partial<lbm.FlowOptions>) {
  const warnings: string[] = [];
  const onWarning = (message: string) => warnings.push(message);
  return { flow: lbm.createSimulation({ nodes, viscosity: 0.1, onWarning, ...options }), warnings };
}

/** BGK as a user writes it. With a viscosity it varies τ itself, and may report that. */
function ownBgk(viscosity?: (x: number, y: number) => number, reports = false): lbm.Collision {
  return {
    name: 'own',
    bind({ before, after, relaxationTime, nodes, units }) {
      const taus = nodes!.y.map((y) =>
        viscosity ? 0.5 + (3 * viscosity(0, y)) / units!.diffusivity : relaxationTime,
      );
      return {
        relaxationTimes: reports ? taus : undefined,
        collide(start, end) {
          const f = before.slice(9 * start, 9 * end);
          const rest = lbm.equilibriumPopulations(lbm.moments(f));
          for (let i = 0; i < f.length; i++)
            after[9 * start + i] = f[i] + (rest[i] - f[i]) / taus[start + Math.floor(i / 9)];
        },
      };
    },
  };
}

test.each([lbm.bgk(), lbm.trt(), lbm.regularized(), ownBgk()])(
  'a power-law slit has its exact profile and wall shear with the collision $name',
  (collision) => {
    const slit = powerLawSlit(0.5);
    const forces = [lbm.acceleration([PUSH, 0])];
    const { flow } = create({ viscosity: slit.viscosity, forces, collision });
    lbm.solveSteady(flow, { tolerance: 1e-3 });
    expect(speedError(flow, (y) => slitSpeed(slit, y))).toBeLessThan(0.015);
    expect(shearError(flow, PUSH / 2)).toBeLessThan(0.015);
  },
);

test('a thickening fluid between cylinders bears the exact torque, with the compressible equilibrium', () => {
  const [outer, inner] = [2, 1].map((radius) =>
    lbm.circle({ center: [0, 0], radius, name: `r${radius}` }),
  );
  const index = 1.5;
  const { flow } = create({
    nodes: lbm.generateNodes(lbm.subtract(outer, inner), { spacing: 0.1 }),
    viscosity: lbm.powerLaw({ consistency: 1, index, min: 0.5, max: 2 }),
    boundaries: { r1: lbm.movingWall((x, y) => [-y, x]) },
    equilibrium: 'compressible',
    density: 3,
  });
  lbm.solveSteady(flow, { tolerance: 1e-4 });
  const shearRate = 2 / index / (1 - 2 ** (-2 / index));
  const torque = 3 * 2 * Math.PI * shearRate ** index;
  expect(lbm.boundaryForce(flow, 'r2').torque / torque).toBeCloseTo(1, 2);
});

const heat = lbm.scalar({
  diffusivity: 0.1,
  initial: 300,
  boundaries: { bottom: lbm.fixedValue(300), top: lbm.fixedValue(320) },
});

test.each<[string, Partial<lbm.FlowOptions>]>([
  ['place', { viscosity: COUETTE.viscosity }],
  ['a scalar', { scalars: { heat }, viscosity: (_x, _y, _, { heat }) => 0.1 + (heat - 300) / 100 }],
  ['a collision that reports it', { collision: ownBgk(COUETTE.viscosity, true) }],
])('Couette flow has its exact stress where the viscosity follows %s', (_, options) => {
  const { flow, warnings } = create({ boundaries: lid, relaxationTime: 0.7, ...options });
  lbm.solveSteady(flow, { tolerance: 1e-4 });
  expect(speedError(flow, COUETTE.speed)).toBeLessThan(0.005);
  expect(shearError(flow, COUETTE.stress)).toBeLessThan(0.005);
  const exact = nodes.y.map((y) => COUETTE.viscosity(0, y));
  expect(lbm.relativeError(flow.fields().viscosity!, exact)).toBeLessThan(1e-3);
  expect(warnings).toEqual([]);
});

test('a collision that varies τ in silence draws a warning, and one that reports it takes no law', () => {
  const warningsOf = (collision: lbm.Collision) => {
    const { flow, warnings } = create({ boundaries: lid, collision });
    flow.step(100);
    return warnings;
  };
  expect(warningsOf(ownBgk(COUETTE.viscosity))).toEqual([expect.stringMatching(/relaxationTimes/)]);
  expect(warningsOf(ownBgk())).toEqual([]);
  const both = { collision: ownBgk(COUETTE.viscosity, true), viscosity: COUETTE.viscosity };
  expect(() => create({ boundaries: lid, ...both })).toThrow(/only one may/);
});

test("Smagorinsky's viscosity in a simple shear is that of its formula, in any units", () => {
  for (const size of [1, 1e-3]) {
    const shape = lbm.rectangle({ min: [0, 0], max: [size, size], periodic: { x: true } });
    const { flow } = create({
      nodes: lbm.generateNodes(shape, { spacing: size / 10 }),
      viscosity: lbm.smagorinsky({ viscosity: 0.1 * size, constant: 3 }),
      boundaries: lid,
      streamingDistance: size / 20,
    });
    lbm.solveSteady(flow, { tolerance: 1e-4 });
    expect(shearError(flow, 0.1 + 0.3 ** 2)).toBeLessThan(0.002);
  }
});

test('a Carreau fluid starts to flow as a finite-difference solution does', () => {
  const [cells, time] = [32, 0.06];
  const stress = (rate: number) => rate * (0.25 + 3.75 * (1 + (20 * rate) ** 2) ** -0.3216);
  let u = new Float64Array(cells + 1);
  for (let step = 0; step < 600; step++) {
    u = u.map((each, i, all) => {
      if (i === 0 || i === cells) return 0;
      const net = stress(cells * (all[i + 1] - each)) - stress(cells * (each - all[i - 1]));
      return each + (time / 600) * (PUSH + cells * net);
    });
  }
  const forces = [lbm.acceleration([PUSH, 0])];
  const { flow } = create({ viscosity: carreauSlit().viscosity, forces, timeStep: time / 300 });
  flow.step(300);
  for (const i of [4, 8, 16])
    expect(Math.abs(lbm.probe(flow, [0.5, i / cells]).ux / u[i] - 1)).toBeLessThan(0.015);
});

test('the guide follows the viscosity, so a steady solve takes under 4 times the steps of a constant one', () => {
  const [varying, constant] = [powerLawSlit(1.5).viscosity, 1].map((viscosity) =>
    lbm.solveSteady(create({ viscosity, forces: [lbm.acceleration([PUSH, 0])] }).flow),
  );
  expect(varying.steps).toBeLessThan(4 * constant.steps);
});

const cross = (time: number) => (_x: number, _y: number, rate: number) =>
  0.1 + 0.2 / (1 + time * rate);
const law = (time: number) => lbm.carreau({ atRest: 0.3, atInfinity: 0.1, time, index: 0.5 });

test.each([law, cross])(
  'a run that is read, saved and resumed keeps its bits, and refuses another fluid',
  (make) => {
    const [whole, first, second] = [1, 2, 3].map(
      () => create({ viscosity: make(1), boundaries: lid }).flow,
    );
    whole.step(40);
    first.step(21);
    const bytes = saveCheckpoint(first);
    restoreCheckpoint(second, bytes);
    expect(second.fields().viscosity).toEqual(readCheckpoint(bytes).fields.viscosity);
    second.step(19);
    expect(second.snapshot()).toEqual(whole.snapshot());
    for (const viscosity of [make(2), first.settings.viscosity]) {
      const other = create({
        ...first.settings,
        viscosity,
        boundaries: lid,
        collision: first.plugins.collision,
      });
      expect(() => restoreCheckpoint(other.flow, bytes)).toThrow(/plugins\.viscosity/);
    }
  },
);

test('the clock holds the largest viscosity to τ = 2, and both ends of the range draw warnings', () => {
  const ranging = (min: number, max: number, clock = {}) =>
    create({
      viscosity: lbm.powerLaw({ consistency: 1, index: 0.5, min, max }),
      boundaries: lid,
      ...clock,
    });
  const { flow, warnings } = ranging(1, 30);
  expect(flow.relaxationTime).toBeCloseTo(0.5 + 1.5 / 30, 12);
  expect(warnings).toEqual([]);
  expect(ranging(1, 30, { relaxationTime: 1 }).warnings.join()).toMatch(
    /can reach 30\. The relaxation time is 15\.5/,
  );
  expect(ranging(1, 1000).warnings.join()).toMatch(/narrow the range to 1[45]\d times/);
  expect(ranging(1, 149).warnings).toEqual([]);
});

test('a viscosity that a source of heat drives out of its range warns, and throws once it is negative', () => {
  const { flow, warnings } = create({
    scalars: { heat: lbm.scalar({ diffusivity: 0.1, initial: 0, source: 1 }) },
    viscosity: (_x, _y, _, { heat }) => 0.1 * (1 - heat),
    timeStep: 0.003,
  });
  flow.step(330);
  flow.fields();
  expect(warnings.join()).toMatch(/the viscosity has come to 0\.001\b.*stable only from 0\.51/);
  expect(() => flow.step(10)).toThrow(/The viscosity is -?[\d.e-]+ at .* and heat 1/);
});

test.each<[() => unknown, RegExp]>([
  [
    () => lbm.powerLaw({ consistency: 1, index: 0.5 } as never),
    /min is undefined.*no bounds of its own/,
  ],
  [() => lbm.powerLaw({ consistency: 1, index: 0.5, min: 2, max: 1 }), /min is 2.*at most max, 1/],
  [() => lbm.carreau({ atRest: 1, atInfinity: 2, time: 1, index: 0.5 }), /use powerLaw/],
  [() => lbm.smagorinsky({ viscosity: 1, cs: 0.1 } as never), /no option 'cs'/],
  [() => create({ viscosity: (_x, _y, rate) => rate ** -0.1 }), /must level off/],
  [() => create({ viscosity: (_x, y) => y - 0.5 }), /The viscosity is -0\.\d+ at \(/],
  [() => create({ viscosity: (_x, _y, _, { typo }) => 1 + typo }), /The viscosity is NaN/],
  [() => create({ viscosity: lbm.unsteady(() => 1) as never }), /viscosity is an object.*carreau/],
  [
    () => create({ viscosity: () => 0.1, forces: [lbm.shanChen({ strength: -5 })] }),
    /with two phases it must be constant/,
  ],
])('a senseless viscosity is refused (%#)', (attempt, message) => {
  expect(attempt).toThrow(message);
});
