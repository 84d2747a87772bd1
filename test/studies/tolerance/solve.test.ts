import { describe, expect, test } from 'vitest';
import {
  acceleration,
  areaMean,
  boundaryForce,
  circle,
  ConvergenceError,
  fixedValue,
  freeSlip,
  movingWall,
  pressureOutlet,
  rectangle,
  scalar,
  scalarFlux,
  solveToTolerance,
  subtract,
  unsteady,
  velocityInlet,
  type Forcing,
  type Simulation,
  type ToleranceProgress,
  type ToleranceSetup,
} from '../../../src/index.js';
import { createPool } from '../../../src/threads/index.js';

const ring = subtract(
  circle({ center: [0, 0], radius: 2, name: 'outer' }),
  circle({ center: [0, 0], radius: 1, name: 'inner' }),
);
const couette = {
  shape: ring,
  viscosity: 0.1,
  boundaries: { inner: movingWall((x, y) => [-y, x]) },
};
const TORQUE = (-1.6 * Math.PI) / 3;
const torque = (flow: Simulation) => boundaryForce(flow, 'inner').torque;

/** The fewest nodes that hold three clouds. */
const small = { maxNodes: 1200 };

function listening<Setup>(setup: Setup) {
  const heard: string[] = [];
  return { heard, setup: { ...setup, onWarning: (message: string) => void heard.push(message) } };
}

describe('solveToTolerance', () => {
  test('covers the exact torque, force, field and heat flow of a heated Couette flow', async () => {
    const boundaries = { inner: fixedValue(1), outer: fixedValue(0) };
    const scalars = { heat: scalar({ diffusivity: 0.1, initial: 0, boundaries }) };
    const { heard, setup } = listening({ ...couette, scalars });
    const reports: ToleranceProgress<unknown>[] = [];
    const { value, error, flow, history, converged, stable } = await solveToTolerance(
      setup,
      (solved) => ({
        ...boundaryForce(solved, 'inner'),
        ux: solved.fields().ux,
        heat: -scalarFlux(solved, 'heat', 'inner'),
      }),
      {
        absoluteTolerance: { x: 0.01, y: 0.01 },
        onProgress: (progress) => reports.push(progress as never),
      },
    );
    expect([converged, stable, heard]).toEqual([true, true, []]);
    for (const [name, exact] of [
      ['torque', TORQUE],
      ['heat', (0.2 * Math.PI) / Math.LN2],
    ] as const) {
      expect(Math.abs(value[name] - exact)).toBeLessThan(error[name]);
      expect(error[name]).toBeLessThan(0.01 * Math.abs(exact));
    }
    expect(Math.hypot(value.x, value.y)).toBeLessThan(Math.hypot(error.x, error.y));
    const { x, y } = flow.nodes;
    const squares = value.ux.map(
      (u, i) => (u + (y[i] * (4 / (x[i] ** 2 + y[i] ** 2) - 1)) / 3) ** 2,
    );
    expect(Math.sqrt(areaMean(flow.nodes, squares))).toBeLessThan(error.ux);

    expect(history.slice(0, 2).map((stage) => stage.error.torque)).toEqual([Infinity, Infinity]);
    expect(history.at(-1)).toMatchObject({ nodeCount: flow.nodes.count, value, error });
    expect(reports.map(({ flow }) => flow.nodes.count)).toEqual(history.map((s) => s.nodeCount));
  });

  test('at the budget gives the best result with a bar that holds, and says so; on threads', async () => {
    const pool = await createPool({ threads: 2 });
    const { heard, setup } = listening({ ...couette, pool });
    const found = await solveToTolerance(setup, torque, { ...small, tolerance: 1e-4 });
    pool.dispose();
    expect(found.converged).toBe(false);
    expect(found.nodeCount).toBeLessThanOrEqual(1200);
    expect(Math.abs(found.value - TORQUE)).toBeLessThan(found.error);
    expect(found.error).toBeLessThan(0.05 * Math.abs(TORQUE));
    expect(heard).toEqual([expect.stringMatching(/^The tolerance was not met.*maxNodes, 1200/)]);
  });

  test('reports a steady state that is unstable in time', async () => {
    // Vortices shed from this cylinder above a Reynolds number of about 48.
    const cylinder = circle({ center: [2, 2], radius: 0.5, name: 'cylinder' });
    const { heard, setup } = listening({
      shape: subtract(rectangle({ min: [0, 0], max: [8, 4.1] }), cylinder),
      viscosity: 1 / 70,
      boundaries: {
        left: velocityInlet((_, y) => [(6 * y * (4.1 - y)) / 4.1 ** 2, 0]),
        right: pressureOutlet(0),
      },
    });
    const drag = (flow: Simulation) => boundaryForce(flow, 'cylinder').x;
    const { stable } = await solveToTolerance(setup, drag, { tolerance: 0.5, maxNodes: 1000 });
    expect(stable).toBe(false);
    expect(heard).toContainEqual(expect.stringMatching(/unstable in time/));
  });

  test('does not take the stray currents of a fluid at rest for a flow that has not converged', async () => {
    const setup = { shape: ring, viscosity: 1, forces: [acceleration([0, -1])] };
    const lift = (flow: Simulation) => boundaryForce(flow, 'inner').y;
    const { value, converged } = await solveToTolerance(setup, lift, small);
    expect(converged).toBe(true);
    expect(value).toBeCloseTo(Math.PI, 3);
  });

  test('throws if no cloud settles', async () => {
    const failing = solveToTolerance(couette, torque, { ...small, maxSteps: 16 });
    await expect(failing).rejects.toThrow(ConvergenceError);
    await expect(failing).rejects.toThrow(/^No steady state was found on \d+, \d+, \d+ nodes/);
  });

  test("passes on the last cloud's warnings alone, and later ones of its flow", async () => {
    const talkative: Forcing = {
      name: 'talkative',
      bind({ nodes, warn }) {
        warn(`On ${nodes.count} nodes.`);
        return { accelerate() {} };
      },
    };
    const { heard, setup } = listening({ ...couette, forces: [talkative] });
    const { flow } = await solveToTolerance(setup, torque, { ...small, tolerance: 0.1 });
    flow.warn('Later.');
    expect(heard).toEqual([`On ${flow.nodes.count} nodes.`, 'Later.']);
  });

  describe('before its first solve', () => {
    async function heardOf(given: ToleranceSetup): Promise<string[]> {
      const { heard, setup } = listening(given);
      const signal = AbortSignal.abort(new Error('Stopped.'));
      await expect(solveToTolerance(setup, torque, { signal })).rejects.toThrow('Stopped.');
      return heard;
    }
    const stream = (floor: number, viscosity: number): ToleranceSetup => ({
      shape: subtract(
        rectangle({ min: [-20, floor], max: [20, 20] }),
        circle({ center: [0, 0], radius: 0.5 }),
      ),
      viscosity,
      referenceSpeed: 1,
      boundaries: {
        left: velocityInlet([1, 0]),
        right: pressureOutlet(0),
        top: freeSlip(),
        bottom: freeSlip(),
      },
    });

    test('warns of a Reynolds number far beyond steady flow', async () => {
      expect(await heardOf(stream(-20, 1e-5))).toEqual([
        expect.stringMatching(/^The Reynolds number is about 100000, .*units.*runUntil/),
      ]);
    });

    test('does not warn of a validated one, however much room a body or half a body has', async () => {
      const cavity = {
        shape: rectangle({ min: [0, 0], max: [1, 1] }),
        boundaries: { top: movingWall([1, 0]) },
      };
      expect(await heardOf({ ...cavity, viscosity: 1 / 5000 })).toEqual([]);
      expect(await heardOf(stream(-20, 1 / 6700))).toEqual([]);
      expect(await heardOf(stream(0, 1 / 6700))).toEqual([]);
    });
  });

  test('stops at a signal', async () => {
    const controller = new AbortController();
    let clouds = 0;
    const onProgress = () => controller.abort(new Error(`Stopped after ${++clouds}.`));
    await expect(
      solveToTolerance(couette, torque, { signal: controller.signal, onProgress }),
    ).rejects.toThrow('Stopped after 1.');
  });

  test.each([
    [{ shape: undefined }, {}, /shape is undefined/],
    [{ nodes: {} }, {}, /has nodes, .*use estimateError/],
    [{ timeStep: 0.1 }, {}, /has timeStep/],
    [{ tolerance: 0.1 }, {}, /has tolerance, but solveToTolerance takes that in its third/],
    [{ spacing: 1 }, {}, /solveToTolerance has no option 'spacing'.* are 'shape', 'viscosity'/],
    [{ initial: { ux: [] } }, {}, /initial has values at nodes/],
    [{ viscosity: -1 }, {}, /viscosity is -1/],
    [{ boundaries: { lid: movingWall([1, 0]) } }, {}, /'lid'/],
    [
      { boundaries: { inner: movingWall(unsteady((x, y, _, out) => out.set([-y, x]))) } },
      {},
      /no steady state/,
    ],
    [{}, { tolerance: 5 }, /0\.01 is 1%/],
    [{}, { maxNodes: 50 }, /maxNodes is 50/],
    [{}, { spacing: 1 }, /no option 'spacing'/],
    [{}, { ...small, absoluteTolerance: { lift: 1 } }, /names 'lift', .*Give a number/],
  ])('refuses %j with %j', async (setup, options, message) => {
    await expect(
      solveToTolerance({ ...couette, ...setup } as never, torque, options as never),
    ).rejects.toThrow(message);
  });
});
