import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { areaMean, buoyancy, circle, createSimulation, DivergenceError } from '../../src/index.js';
import { fixedFlux, fixedValue, freeSlip, generateNodes, latticeNodes } from '../../src/index.js';
import { movingWall, pressureOutlet, rectangle, scalar, scalarFlux } from '../../src/index.js';
import { solveSteady, subtract, unsteady, velocityInlet } from '../../src/index.js';
import type { NodeSet, ScalarOptions, Simulation, SimulationOptions } from '../../src/index.js';
import { readCheckpoint, restoreCheckpoint, saveCheckpoint, toVtu } from '../../src/io/index.js';
import { failUnlessCoarse } from '../flows.js';

const { cos, exp, PI } = Math;
const square = rectangle({ min: [0, 0], max: [1, 1] });
const cloud = generateNodes(square, { spacing: 1 / 14 });
const torus = generateNodes(
  rectangle({ min: [0, 0], max: [1, 1], periodic: { x: true, y: true } }),
  { spacing: 1 / 20 },
);
const sides = { left: freeSlip(), right: freeSlip(), bottom: freeSlip(), top: freeSlip() };

function carrying(
  nodes: NodeSet,
  own: Partial<ScalarOptions>,
  options: Partial<SimulationOptions> = {},
): Simulation {
  return createSimulation({
    nodes,
    viscosity: 0.1,
    referenceSpeed: 1,
    scalars: { heat: scalar({ diffusivity: 0.1, initial: 0, ...own }) },
    onWarning: failUnlessCoarse,
    ...options,
  });
}

function worstError(flow: Simulation, exact: (x: number, y: number) => number): number {
  const { x, y } = flow.nodes;
  return Math.max(
    ...flow.fields().scalars.heat.map((value, i) => Math.abs(value - exact(x[i], y[i]))),
  );
}

function convecting(
  zero: number,
  unit: number,
  options: Partial<SimulationOptions> = {},
): Simulation {
  const boundaries = {
    left: fixedValue(zero + unit),
    right: fixedValue(zero),
    top: fixedFlux(0.02 * unit),
  };
  const lift = buoyancy({
    scalar: 'heat',
    gravity: [0, -1],
    expansion: 20 / unit,
    reference: zero + unit / 2,
  });
  return carrying(cloud, { initial: zero + unit / 2, boundaries }, { forces: [lift], ...options });
}

describe('exact solutions', () => {
  const grids = { cloud, lattice: latticeNodes(square, { spacing: 1 / 12 }) };
  for (const [grid, nodes] of Object.entries(grids)) {
    for (const [kind, boundaries] of Object.entries({ walls: {}, mirrors: sides })) {
      test(`a slope along and across ${kind} stays as it is on a ${grid}`, () => {
        const plane = (x: number, y: number) => 2 * x + 3 * y;
        const conditions = {
          left: fixedValue(plane),
          right: fixedFlux(0.2),
          bottom: fixedFlux(-0.3),
          top: fixedValue(plane),
        };
        const flow = carrying(nodes, { initial: plane, boundaries: conditions }, { boundaries });
        solveSteady(flow, { tolerance: 1e-5 });
        expect(worstError(flow, plane)).toBeLessThan(0.01);
        expect(scalarFlux(flow, 'heat', 'left')).toBeCloseTo(0.2, 2);
        expect(scalarFlux(flow, 'heat', 'top')).toBeCloseTo(-0.3, 2);
        expect(scalarFlux(flow, 'heat', 'right')).toBeCloseTo(-0.2, 9);
      });
    }
  }

  test.each(['incompressible', 'compressible'] as const)(
    'diffusion does not depend on the speed (%s)',
    (equilibrium) => {
      const decay = (speed: number): number => {
        const initial = () => ({ velocity: [speed, 0] as const });
        const flow = carrying(
          torus,
          { diffusivity: 0.02, initial: (x) => cos(2 * PI * x) },
          { viscosity: 0.02, initial, equilibrium },
        );
        flow.step(150);
        const amplitude = Math.sqrt(
          2 *
            areaMean(
              torus,
              flow.fields().scalars.heat.map((value) => value ** 2),
            ),
        );
        return -Math.log(amplitude) / (4 * PI * PI * flow.time);
      };
      // The usual linear equilibrium would lose 3 u² of the diffusivity: 7% at this speed.
      expect(decay(1.5) / decay(0)).toBeCloseTo(1, 2);
      expect(decay(0) / 0.02).toBeCloseTo(1, 1);
    },
  );

  test('a source heats a slab into a parabola, and leaves through its faces', () => {
    const flow = carrying(cloud, {
      source: 0.8,
      boundaries: { left: fixedValue(0), right: fixedValue(0) },
    });
    solveSteady(flow);
    expect(worstError(flow, (x) => 4 * x * (1 - x))).toBeLessThan(0.01);
    expect(scalarFlux(flow, 'heat', 'left')).toBeCloseTo(0.4, 2);
  });

  test('a value that changes in time is followed, and its flux counts what is stored', () => {
    const exact = (x: number, _y: number, time: number) => exp(x + 0.1 * time);
    const boundaries = {
      left: fixedValue(unsteady(exact)),
      right: fixedFlux(unsteady((x, y, time) => 0.1 * exact(x, y, time))),
    };
    const flow = carrying(cloud, { initial: (x) => exp(x), boundaries });
    flow.step(500);
    expect(worstError(flow, (x, y) => exact(x, y, flow.time))).toBeLessThan(0.01);
    expect(scalarFlux(flow, 'heat', 'left') / (0.1 * exact(0, 0, flow.time))).toBeCloseTo(1, 2);
    expect(() => solveSteady(flow)).toThrow(/scalar changes with time/);
  });

  test('what an inlet and a source bring leaves through the outlet', () => {
    const boundaries = { ...sides, left: velocityInlet([1, 0]), right: pressureOutlet(0) };
    const flow = carrying(
      cloud,
      { diffusivity: 0.25, initial: 300, source: 1, boundaries: { left: fixedValue(300) } },
      { boundaries },
    );
    solveSteady(flow, { tolerance: 1e-5 });
    const exact = (x: number) => 300 + x - 0.25 * (exp(4 * (x - 1)) - exp(-4));
    expect(worstError(flow, exact)).toBeLessThan(0.02);
    expect(scalarFlux(flow, 'heat', 'left')).toBeCloseTo(-300 + 0.25, 1);
    expect(scalarFlux(flow, 'heat', 'right')).toBeCloseTo(exact(1), 1);
  });
});

describe('laws', () => {
  const stirred = { boundaries: { top: movingWall([1, 0]) } };

  test('a uniform scalar stays uniform in any flow', () => {
    const boundaries = {
      left: velocityInlet((_x, y) => [y, 0]),
      right: pressureOutlet(0),
      top: movingWall([1, 0]),
    };
    const flow = carrying(
      cloud,
      { initial: 300, boundaries: { left: fixedValue(300) } },
      { boundaries },
    );
    flow.step(100);
    expect(worstError(flow, () => 300)).toBeLessThan(1e-10);
  });

  test('a closed domain keeps its scalar, but for sources and fluxes', () => {
    const initial = (x: number, y: number) => exp(-20 * ((x - 0.4) ** 2 + (y - 0.7) ** 2));
    for (const [source, flux] of [
      [0, 0],
      [0.5, -0.2],
    ]) {
      const flow = carrying(
        cloud,
        { initial, source, boundaries: { left: fixedFlux(flux) } },
        stirred,
      );
      const before = areaMean(cloud, flow.fields().scalars.heat);
      flow.step(208);
      expect(areaMean(cloud, flow.fields().scalars.heat)).toBeCloseTo(
        before + (source + flux) * flow.time,
        9,
      );
    }
  });

  test.each([
    ['f64', 1e-9],
    ['mixed', 1e-5],
  ] as const)('the unit and the zero change nothing in %s', (precision, tolerance) => {
    const run = (zero: number, unit: number) => {
      const flow = convecting(zero, unit, { precision });
      flow.step(100);
      const { uy, scalars } = flow.fields();
      return [...uy, ...scalars.heat.map((value) => (value - zero) / unit)];
    };
    const plain = run(0, 1);
    expect(Math.max(...plain.slice(0, cloud.count))).toBeGreaterThan(0.1);
    const law = fc.property(
      fc.integer({ min: -3000, max: 3000 }),
      fc.integer({ min: -12, max: 12 }),
      (zero, power) => {
        const values = run(zero * 10 ** power, 10 ** power);
        expect(Math.max(...values.map((value, i) => Math.abs(value - plain[i])))).toBeLessThan(
          tolerance,
        );
      },
    );
    fc.assert(law, { numRuns: 4 });
  });

  test('a steady solve takes the same steps in any unit', () => {
    const [plain, kelvin, tiny] = [
      [0, 1],
      [300, 1],
      [0, 1e-9],
    ].map(([zero, unit]) => solveSteady(convecting(zero, unit)).steps);
    expect([kelvin, tiny]).toEqual([plain, plain]);
  });

  test('a steady solve waits for a scalar that is far slower than the flow', () => {
    const slow = {
      diffusivity: 0.01,
      initial: 1000,
      boundaries: { left: fixedValue(1000), right: fixedValue(1001) },
    };
    const flow = carrying(cloud, slow, { onWarning: () => {} });
    solveSteady(flow, { tolerance: 0.01, accelerate: false });
    expect(worstError(flow, (x) => 1000 + x)).toBeLessThan(0.01);
  });

  test('an insulated body with sharp corners is stable', () => {
    const shape = subtract(
      square,
      rectangle({ min: [0.2, 0.2], max: [0.42, 0.42], name: 'block' }),
      circle({ center: [0.68, 0.68], radius: 0.11, name: 'rod' }),
    );
    const flow = carrying(
      generateNodes(shape, { spacing: 1 / 20 }),
      { diffusivity: 0.02, initial: (x) => x },
      { streamingDistance: 1 / 60 },
    );
    flow.step(2000);
    expect(worstError(flow, () => 0.5)).toBeLessThan(0.5);
  });
});

test('a run resumes from a checkpoint bit for bit, and its scalars go into files', () => {
  const [first, second] = [convecting(300, 5), convecting(300, 5)];
  first.step(37);
  const bytes = saveCheckpoint(first);
  expect(readCheckpoint(bytes).fields).toEqual(first.fields());
  restoreCheckpoint(second, bytes);
  for (const flow of [first, second]) flow.step(40);
  expect(second.fields()).toEqual(first.fields());
  expect(() => restoreCheckpoint(convecting(300, 6), bytes)).toThrow(/other plugins/);
  const text = toVtu(cloud, first.fields());
  expect(text).toContain(
    `Name="scalars.heat" format="ascii">\n${first.fields().scalars.heat[0]}\n`,
  );
});

describe('guards', () => {
  test('the diffusivity limits the time step as the viscosity does', () => {
    const flow = carrying(cloud, { diffusivity: 2 });
    expect((3 * 2) / flow.units.diffusivity).toBeCloseTo(0.5, 12);
  });

  test('a scalar that blows up is named', () => {
    const flow = carrying(cloud, { initial: (x) => x });
    const snapshot = flow.snapshot();
    snapshot.plugins['scalars.heat'][40] = 1e6;
    flow.restore(snapshot);
    expect(() => flow.step(16)).toThrow(DivergenceError);
    expect(() => flow.fields()).toThrow(/The scalar 'heat' diverged/);
  });

  test('a front that the nodes cannot resolve is warned of', () => {
    const warnings: string[] = [];
    const options = {
      initial: () => ({ velocity: [1, 0] as const }),
      onWarning: (message: string) => warnings.push(message),
    };
    const flow = carrying(torus, { diffusivity: 2e-4, initial: (x) => Math.round(x) }, options);
    flow.step(20);
    flow.fields();
    expect(warnings).toEqual([
      expect.stringMatching(/relaxation time of 'heat'/),
      expect.stringMatching(/can only lie between 0 and 1/),
    ]);
  });

  const through = (left: ReturnType<typeof freeSlip>) => ({
    boundaries: { left, right: pressureOutlet(0) },
  });
  const lift = buoyancy({ scalar: 'salt', gravity: [0, -1], expansion: 1, reference: 0 });
  const heat = scalar({ diffusivity: 1, initial: 0 });
  test.each<[RegExp, () => unknown]>([
    [/diffusivity is 0/, () => carrying(cloud, { diffusivity: 0 })],
    [/initial value is undefined/, () => scalar({ diffusivity: 1 } as never)],
    [/has 2 values/, () => carrying(cloud, { initial: [1, 2] })],
    [/no option 'sources'/, () => carrying(cloud, { sources: 1 } as never)],
    [
      /must come from fixedValue/,
      () => carrying(cloud, { boundaries: { left: freeSlip() as never } }),
    ],
    [/no boundary named 'lid'/, () => carrying(cloud, { boundaries: { lid: fixedValue(1) } })],
    [/may enter through 'left',/, () => carrying(cloud, {}, through(velocityInlet([1, 0])))],
    [/may enter through .*'right'/, () => carrying(cloud, {}, through(pressureOutlet(0.1)))],
    [/must name each scalar/, () => carrying(cloud, {}, { scalars: heat as never })],
    [/named 'pressure'/, () => carrying(cloud, {}, { scalars: { pressure: heat } })],
    [/reads the scalar 'salt'/, () => carrying(cloud, {}, { forces: [lift] })],
    [/no scalar named 'salt'/, () => scalarFlux(carrying(cloud, {}), 'salt', 'left')],
  ])('refuses: %s', (message, run) => expect(run).toThrow(message));
});
