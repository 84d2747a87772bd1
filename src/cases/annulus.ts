import { relativeError } from '../measuring/norms.js';
import { acceleration } from '../forcing/acceleration.js';
import { circle, subtract } from '../geometry/index.js';
import type { NodeSet } from '../nodes/node-set.js';
import type { SimulationOptions } from '../solver/simulation.js';
import { solveSteady } from '../steady/solve.js';
import type { Point } from '../support/points.js';
import type { FlowCase } from './case.js';
import { checkNoOptions, guarded } from './guard.js';

const INNER = 1;
const OUTER = 2;
const VISCOSITY = 1;

/** The paper's 1e-6 in lattice units, at its δx = 1/160 and τ = 1: 1e-6 δx / (δx² / 6)². */
const DRIVE = 147.456;

function exactSpeed(r: number): number {
  const alpha = (INNER ** 2 + INNER * OUTER + OUTER ** 2) / (INNER + OUTER);
  const beta = (INNER * OUTER) ** 2 / (INNER + OUTER);
  return (-DRIVE / (3 * VISCOSITY)) * (r * r - alpha * r + beta / r);
}

/** A vector of this size that points counter-clockwise round the origin. */
function around(x: number, y: number, size: number): Point {
  const r = Math.hypot(x, y);
  return [(-size * y) / r, (size * x) / r];
}

function options(nodes: NodeSet): SimulationOptions {
  return {
    nodes,
    viscosity: VISCOSITY,
    relaxationTime: 1,
    forces: [acceleration((x, y) => around(x, y, DRIVE))],
  };
}

/**
 * Flow round a channel between circles of radii 1 (`'inner'`) and 2 (`'outer'`), driven by a constant
 * tangential force, at unit viscosity and a peak speed of about 18. It is measured in its steady
 * state, by the error of the speed.
 *
 * The paper's settings are τ = 1, δx = 1/160, the compressible equilibrium, He's force term, plain reflection, and
 * stencils of 15 nodes and degree 2 around the node nearest each departure point.
 */
export function annulus(): FlowCase;
export function annulus(...surplus: unknown[]): FlowCase {
  checkNoOptions('annulus', surplus, 'For another channel, use createSimulation.');
  const channel: FlowCase = {
    shape: subtract(
      circle({ center: [0, 0], radius: OUTER, name: 'outer' }),
      circle({ center: [0, 0], radius: INNER, name: 'inner' }),
    ),
    options,
    paperOptions: (nodes) => ({
      ...options(nodes),
      equilibrium: 'compressible',
      forceScheme: 'he',
      wallRule: 'reflection',
      ...(!nodes.lattice && {
        streamingDistance: 1 / 160,
        stencil: { size: 15, degree: 2, rule: 'nearest' },
      }),
    }),
    exactVelocity: (x, y) => around(x, y, exactSpeed(Math.hypot(x, y))),
    solve: (flow) => void solveSteady(flow, { tolerance: 1e-5 }),
    error(flow) {
      const { x, y } = flow.nodes;
      const { ux, uy } = flow.fields();
      return relativeError(
        ux.map((u, i) => Math.hypot(u, uy[i])),
        x.map((_, i) => exactSpeed(Math.hypot(x[i], y[i]))),
      );
    },
  };
  return guarded(channel, VISCOSITY);
}
