import { trt } from '../../d2q9/two-rate.js';
import type { Shape } from '../../geometry/shape.js';
import type { NodeSet } from '../../nodes/node-set.js';
import type { Forcing } from '../../plugins/forcing.js';
import { createSimulation } from '../../solver/setup/create.js';
import type { Simulation, SimulationOptions } from '../../solver/simulation.js';
import { ConvergenceError, type SteadyOptions, type SteadyResult } from '../../steady/options.js';
import { steadySolve } from '../../steady/solve.js';
import { show } from '../../support/check.js';
import type { Point } from '../../support/points.js';
import { finish } from '../../support/task.js';
import { areaMean } from '../../measuring/mean.js';
import type { PoreSizes } from './pore-sizes.js';

/** A velocity at each node. */
export interface PoreVelocity {
  readonly ux: Float64Array;
  readonly uy: Float64Array;
}

/** The part of a medium that percolates, and how to solve for its flows. */
export interface Medium {
  readonly pores: Shape;
  readonly sizes: PoreSizes;
  readonly sampleArea: number;
  readonly simulation: Pick<SimulationOptions, 'pool' | 'precision' | 'onWarning'>;
  readonly steady: Pick<SteadyOptions, 'tolerance' | 'maxSteps' | 'guide' | 'guideMemory'>;
}

/** The steady flow under a unit push: pressure gradient over dynamic viscosity. */
export interface CreepingFlow extends PoreVelocity {
  /** The mean velocity over fluid and solid together. */
  readonly darcy: Point;
  /** The mean speed, likewise. */
  readonly speed: number;
  readonly reynolds: number;
  readonly steady: SteadyResult;
}

/** Inertia changes a permeability by less than the square of this. */
const REYNOLDS = 0.01;

/** Under TRT a steady flow barely depends on τ. This takes 0.6 of the steps that 1 does. */
const RELAXATION_TIME = 1.9;

/** Solves for the flow that a push along the unit vector `direction` drives. */
export type CreepingSolver = (
  direction: Point,
  onProgress: SteadyOptions['onProgress'],
) => CreepingFlow;

/** All pushes share one flow's weights, and one factorisation of its guide. */
export function createCreepingSolver(medium: Medium, nodes: NodeSet): CreepingSolver {
  const { pores, sizes } = medium;
  const { widest, throat } = sizes;
  // A slit flows at g w² / 12ν. Narrow throats need a harder push, to keep clear of rounding.
  const push = (12 * REYNOLDS) / (widest ** 2 * Math.max(throat, widest / 100));
  // A user's own nodes may fill the pockets too. Unpushed, those stay at rest.
  const isOpen = nodes.x.map((x, node) =>
    Number(nodes.shape === pores || pores.contains(x, nodes.y[node])),
  );
  const force = new Float64Array(2);
  const pushing: Forcing = {
    name: 'push',
    bind: ({ units, ax, ay }) => ({
      accelerate(start, end) {
        const [x, y] = [force[0] / units.acceleration, force[1] / units.acceleration];
        for (let node = start; node < end; node++) {
          ax[node] += isOpen[node] * x;
          ay[node] += isOpen[node] * y;
        }
      },
    }),
  };
  const flow = createSimulation({
    nodes,
    viscosity: 1,
    relaxationTime: RELAXATION_TIME,
    collision: trt(),
    forces: [pushing],
    ...medium.simulation,
  });
  const [rest, shared] = [flow.snapshot(), {}];
  return (direction, onProgress) => {
    force.set(direction.map((part) => push * part));
    flow.restore(rest);
    const options = { ...medium.steady, onProgress, allowPartial: true };
    return measure(medium, flow, push, finish(steadySolve('permeability', flow, options, shared)));
  };
}

function measure(
  { pores, sizes, sampleArea }: Medium,
  flow: Simulation,
  push: number,
  steady: SteadyResult,
): CreepingFlow {
  const { nodes } = flow;
  if (!steady.converged) {
    throw new ConvergenceError(
      `After ${steady.steps} steps the flow in the pores is an estimated ${show(steady.error)} from ` +
        'steady. Raise maxSteps or tolerance. If the estimate has stopped falling, try another ' +
        "resolution or seed, in the precision 'f64'.",
      steady,
    );
  }

  const fields = flow.fields();
  const [ux, uy] = [fields.ux, fields.uy].map((values) => values.map((u) => u / push));
  const fluidArea = nodes.area.reduce((sum, area) => sum + area, 0);
  const overSample = (values: Float64Array): number =>
    (areaMean(nodes, values) * fluidArea) / sampleArea;
  const speed = overSample(ux.map((u, node) => Math.hypot(u, uy[node])));
  const reynolds = ((push * speed * sampleArea) / pores.area) * sizes.widest;
  return { ux, uy, darcy: [overSample(ux), overSample(uy)], speed, reynolds, steady };
}
