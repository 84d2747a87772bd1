// Does the error bar cover the true error? Flows with known answers, on clouds from far too coarse up.
import {
  estimateError,
  generateNodes,
  relativeError,
  acceleration,
  areaMean,
  boundaryForce,
  movingWall,
  pressureOutlet,
  probe,
  rectangle,
  velocityInlet,
} from 'meshless-lbm';
import type { ErrorBar, NodeSet, Point, Shape, Simulation, SimulationOptions } from 'meshless-lbm';
import { annulus, cylinderArray, taylorGreen } from 'meshless-lbm/cases';
import { atLeast, atMost, type Check, type Outcome, type Suite } from '../group.js';

/** A flow with a known field and a known number. */
interface Known {
  readonly shape: Shape;
  /** Nodes to a unit length, from far too few to enough. */
  readonly across: readonly number[];
  readonly time?: number;
  options(nodes: NodeSet): SimulationOptions;
  /** The exact x velocity. */
  readonly ux?: (x: number, y: number) => number;
  readonly number: { readonly exact: number; of(flow: Simulation): number };
}

const meanUx = (flow: Simulation): number => areaMean(flow.nodes, flow.fields().ux);
const channel = rectangle({ min: [0, 0], max: [1, 1], periodic: { x: true } });
const parabola = (y: number): number => 4 * y * (1 - y);

function vortex(): Known {
  const { shape, options, endTime, exactVelocity } = taylorGreen();
  return {
    shape,
    across: [12, 16, 24, 32, 48],
    time: endTime,
    options,
    ux: (x, y) => exactVelocity(x, y, endTime)[0],
    number: {
      exact: 0.1 ** 2 / 4,
      of: (flow) =>
        areaMean(
          flow.nodes,
          flow.fields().ux.map((u) => u * u),
        ),
    },
  };
}

function drivenRing(): Known {
  const { shape, options, exactVelocity } = annulus();
  return {
    shape,
    across: [6, 8, 11, 15],
    options: (nodes) => ({ ...options(nodes), relaxationTime: undefined, referenceSpeed: 19 }),
    ux: (x, y) => exactVelocity(x, y, 0)[0],
    number: { exact: exactVelocity(1.5, 0, 0)[1], of: (flow) => probe(flow, [1.5, 0]).uy },
  };
}

/** The inner cylinder turns at a rate of 1 inside one of twice its radius. */
function couette(): Known {
  const viscosity = 0.1;
  return {
    shape: annulus().shape,
    across: [6, 8, 11, 15],
    options: (nodes) => ({
      nodes,
      viscosity,
      referenceSpeed: 1,
      boundaries: { inner: movingWall((x, y) => [-y, x]) },
    }),
    ux: (x, y) => (-y * (4 / (x * x + y * y) - 1)) / 3,
    number: {
      exact: (-16 * Math.PI * viscosity) / 3,
      of: (flow) => boundaryForce(flow, 'inner').torque,
    },
  };
}

function inletChannel(): Known {
  const viscosity = 0.1;
  return {
    shape: rectangle({ min: [0, 0], max: [2, 1] }),
    across: [10, 14, 20],
    options: (nodes) => ({
      nodes,
      viscosity,
      referenceSpeed: 1,
      boundaries: { left: velocityInlet((_, y) => [parabola(y), 0]), right: pressureOutlet(0) },
    }),
    ux: (_, y) => parabola(y),
    number: {
      exact: 8 * viscosity,
      of: (flow) => probe(flow, [0.5, 0.5]).pressure - probe(flow, [1.5, 0.5]).pressure,
    },
  };
}

/** Poiseuille flow, while it starts from rest: the parabola less its decaying sine modes. */
function startUp(): Known {
  const [viscosity, time] = [0.1, 0.5];
  const left = (shape: (k: number) => number): number =>
    [1, 3, 5, 7, 9]
      .map((n) => n * Math.PI)
      .reduce((sum, k) => sum + (32 / k ** 3) * Math.exp(-viscosity * k * k * time) * shape(k), 0);
  return {
    shape: channel,
    across: [8, 12, 18, 28],
    time,
    options: (nodes) => ({
      nodes,
      viscosity,
      referenceSpeed: 1,
      forces: [acceleration([8 * viscosity, 0])],
    }),
    ux: (_, y) => parabola(y) - left((k) => Math.sin(k * y)),
    number: { exact: 2 / 3 - left((k) => 2 / k), of: meanUx },
  };
}

/** Kovasznay's wake at Re 20, with its own velocity on every side. */
function kovasznay(): Known {
  const [viscosity, k] = [1 / 20, 2 * Math.PI];
  const rate = 0.5 / viscosity - Math.hypot(0.5 / viscosity, k);
  const velocity = (x: number, y: number): Point => [
    1 - Math.exp(rate * x) * Math.cos(k * y),
    (rate / k) * Math.exp(rate * x) * Math.sin(k * y),
  ];
  return {
    shape: rectangle({ min: [0, 0], max: [1, 1], periodic: { y: true } }),
    across: [12, 18, 28],
    options: (nodes) => ({
      nodes,
      viscosity,
      referenceSpeed: 2,
      boundaries: { left: velocityInlet(velocity), right: velocityInlet(velocity) },
    }),
    ux: (x, y) => velocity(x, y)[0],
    number: {
      exact: (Math.exp(0.5 * rate) - Math.exp(1.5 * rate)) / 2,
      of: (flow) => probe(flow, [0.75, 0.5]).pressure - probe(flow, [0.25, 0.5]).pressure,
    },
  };
}

function squareArray(solidFraction: number): Known {
  const { shape, options, reference, measure } = cylinderArray({ solidFraction });
  return {
    shape,
    across: [16, 24, 36],
    options: (nodes) => options({ nodes }),
    number: { exact: reference!.values.drag, of: (flow) => measure(flow).drag },
  };
}

/** An error bar over the true error: at least 1 where it covers it. */
interface Ratios {
  readonly value: number;
  readonly extrapolated: number;
  readonly tooCoarse: boolean;
}

function ratios<Value>(bar: ErrorBar<Value>, trueError: (found: Value) => number): Ratios {
  return {
    value: bar.error / trueError(bar.value),
    extrapolated: bar.extrapolatedError / trueError(bar.extrapolated),
    tooCoarse: bar.tooCoarse,
  };
}

async function trial(known: Known, setup: SimulationOptions) {
  const { nodes } = setup;
  const { number, ux } = await estimateError(
    setup,
    (flow) => ({ number: known.number.of(flow), ux: flow.fields().ux }),
    { time: known.time },
  );
  const found = [ratios(number, (value) => Math.abs(value - known.number.exact))];
  const exact = known.ux;
  if (exact) {
    const squares = (field: Float64Array) =>
      field.map((u, i) => (u - exact(nodes.x[i], nodes.y[i])) ** 2);
    found.push(ratios(ux, (field) => Math.sqrt(areaMean(nodes, squares(field)))));
  }
  return { found, steps: ux.runs.reduce((sum, run) => sum + run.steps, 0) };
}

/** An infinite bar covers nothing here, and counts against the median. */
function coverage(what: string, all: number[]): Check[] {
  const covered = all.filter((ratio) => ratio >= 1 && ratio < Infinity).length;
  const median = all.toSorted((a, b) => a - b)[Math.floor(all.length / 2)];
  return [
    atLeast(`${what}: covered, of ${all.length}`, covered, Math.ceil(0.9 * all.length)),
    atMost(`${what}: median bar / true error`, median, 5),
  ];
}

export default async function errorBars({ seeds, options, run, runSeeds }: Suite): Promise<void> {
  await runSeeds('Taylor–Green, extrapolated from δx = 1/40 and 1/80', async (seed) => {
    const { shape, endTime, exactVelocity, options: problem } = taylorGreen();
    const nodes = generateNodes(shape, { spacing: 1 / 80, seed });
    const setup = { ...problem(nodes), ...options, streamingDistance: 1 / 40 };
    const bar = await estimateError(setup, (flow) => flow.fields().ux, { time: endTime });
    const exact = nodes.x.map((x, i) => exactVelocity(x, nodes.y[i], endTime)[0]);
    return {
      nodes: nodes.count,
      steps: bar.runs.reduce((sum, { steps }) => sum + steps, 0),
      checks: [
        atMost('L2 error', relativeError(bar.extrapolated, exact), 6e-5),
        atMost('nodes', nodes.count, 6000),
      ],
    };
  });

  const flows = [
    vortex(),
    drivenRing(),
    couette(),
    inletChannel(),
    startUp(),
    kovasznay(),
    squareArray(0.1),
    squareArray(0.3),
    squareArray(0.5),
  ];
  await run(`Error bars on ${flows.length} flows`, async (): Promise<Outcome> => {
    const all: Ratios[] = [];
    let [most, steps, trials] = [0, 0, 0];
    for (const known of flows) {
      for (const across of known.across) {
        // The default streaming distance, and a shorter one.
        for (const spacings of [1, 0.7]) {
          const seed = seeds[trials++ % seeds.length];
          const nodes = generateNodes(known.shape, {
            spacing: 1 / across,
            seed,
            onWarning: () => {},
          });
          const setup = {
            ...known.options(nodes),
            ...options,
            streamingDistance: spacings / across,
          };
          const result = await trial(known, setup);
          all.push(...result.found);
          most = Math.max(most, nodes.count);
          steps += result.steps;
        }
      }
    }
    const fine = all.filter(({ tooCoarse }) => !tooCoarse).map(({ extrapolated }) => extrapolated);
    const checks = [
      atLeast('set-ups', trials, 30),
      ...coverage(
        'values',
        all.map(({ value }) => value),
      ),
      ...coverage('extrapolations not called too coarse', fine),
    ];
    return { nodes: most, steps, checks };
  });
}
