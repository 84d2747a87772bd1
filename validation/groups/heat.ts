// A scalar against exact solutions, and natural convection against de Vahl Davis.
import { circle, createSimulation, fixedFlux, fixedValue, generateNodes } from 'meshless-lbm';
import { rectangle, relativeError, scalar, solveSteady, subtract } from 'meshless-lbm';
import type { NodeSet, Simulation } from 'meshless-lbm';
import { heatedCavity } from 'meshless-lbm/cases';
import { atLeast, atMost, near, type Outcome, type SharedOptions, type Suite } from '../group.js';

type Field = (x: number, y: number) => number;

/** `share` bounds the Nusselt number. */
const CAVITIES = [
  { rayleigh: 1e3, share: 0.01 },
  { rayleigh: 1e4, share: 0.01 },
  { rayleigh: 1e5, share: 0.01 },
  { rayleigh: 1e6, share: 0.02 },
];

function errorOf(flow: Simulation, exact: Field): number {
  const { x, y } = flow.nodes;
  return relativeError(
    flow.fields().scalars.value,
    x.map((_, i) => exact(x[i], y[i])),
  );
}

/** The order between the coarsest and the finest of runs whose spacing halves. */
function convergence(runs: readonly { flow: Simulation; error: number }[]): Outcome {
  const [coarse, fine] = [runs[0], runs[runs.length - 1]];
  const order = Math.log2(coarse.error / fine.error) / (runs.length - 1);
  return {
    nodes: fine.flow.nodes.count,
    steps: runs.reduce((sum, { flow }) => sum + flow.steps, 0),
    checks: [atLeast('order', order, 2), atMost('L2 error, finest', fine.error, 2e-3)],
  };
}

function driftingGaussian(nodes: NodeSet, options: SharedOptions) {
  const [diffusivity, velocity, variance] = [0.02, [0.8, 0.4], 0.01] as const;
  const exact = (time: number): Field => {
    const spread = variance + 2 * diffusivity * time;
    const images = (offset: number) =>
      [-2, -1, 0, 1, 2].reduce((sum, k) => sum + Math.exp(-((offset + k) ** 2) / (2 * spread)), 0);
    return (x, y) =>
      (images(x - 0.3 - velocity[0] * time) * images(y - 0.4 - velocity[1] * time)) / spread;
  };
  const flow = createSimulation({
    nodes,
    viscosity: diffusivity,
    relaxationTime: 0.7,
    initial: () => ({ velocity }),
    scalars: { value: scalar({ diffusivity, initial: exact(0) }) },
    ...options,
  });
  flow.step(Math.round(0.4 / flow.timeStep));
  return { flow, error: errorOf(flow, exact(flow.time)) };
}

/** Between circles of radii 1 and 2. Each solution holds on the outer one. */
const RINGS = {
  'fixed values': {
    exact: (x: number, y: number) => Math.log(2 / Math.hypot(x, y)),
    inner: fixedValue(Math.LN2),
  },
  'a fixed flux': {
    exact: (x: number, y: number) => Math.log(2 / Math.hypot(x, y)),
    inner: fixedFlux(1),
  },
  'an insulated core': {
    exact: (x: number, y: number) => x + x / (x * x + y * y),
    inner: fixedFlux(0),
  },
};

function convection(
  { rayleigh, share }: (typeof CAVITIES)[number],
  seed: number,
  options: SharedOptions,
): Outcome {
  const cavity = heatedCavity({ rayleigh, seed });
  const flow = createSimulation(cavity.options(options));
  const { steps } = solveSteady(flow, { tolerance: share / 2 });
  const [found, published] = [cavity.measure(flow), cavity.reference!.values];
  return {
    nodes: flow.nodes.count,
    steps,
    checks: [
      near('Nusselt number, hot wall', found.nusseltHot, published.nusseltHot, share),
      near('Nusselt number, cold wall', found.nusseltCold, published.nusseltCold, share),
      near('largest upward speed', found.largestUy, published.largestUy, 0.02),
    ],
  };
}

export default async function heat({ options, runSeeds }: Suite): Promise<void> {
  const box = rectangle({ min: [0, 0], max: [1, 1], periodic: { x: true, y: true } });
  await runSeeds('Drifting Gaussian, h = 1/20 to 1/80', (seed) =>
    convergence(
      [20, 40, 80].map((across) =>
        driftingGaussian(generateNodes(box, { spacing: 1 / across, seed }), options),
      ),
    ),
  );

  const ring = subtract(
    circle({ center: [0, 0], radius: 2, name: 'outer' }),
    circle({ center: [0, 0], radius: 1, name: 'inner' }),
  );
  for (const [name, { exact, inner }] of Object.entries(RINGS)) {
    await runSeeds(`Conduction in an annulus with ${name}, h = 1/5 to 1/20`, (seed) => {
      const boundaries = { inner, outer: fixedValue(exact) };
      const runs = [5, 10, 20].map((across) => {
        const flow = createSimulation({
          nodes: generateNodes(ring, { spacing: 1 / across, seed }),
          viscosity: 1,
          relaxationTime: 1,
          scalars: { value: scalar({ diffusivity: 1, initial: 0, boundaries }) },
          ...options,
        });
        solveSteady(flow, { tolerance: 1e-5 });
        return { flow, error: errorOf(flow, exact) };
      });
      return convergence(runs);
    });
  }

  for (const cavity of CAVITIES) {
    await runSeeds(
      `Heated cavity, Ra ${cavity.rayleigh.toExponential().replace('+', '')}`,
      (seed) => convection(cavity, seed, options),
    );
  }
}
