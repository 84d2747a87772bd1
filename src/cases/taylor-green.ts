import { relativeError } from '../measuring/norms.js';
import { rectangle } from '../geometry/primitives.js';
import type { NodeSet } from '../nodes/node-set.js';
import type { SimulationOptions } from '../solver/simulation.js';
import { checkFinite } from '../support/check.js';
import type { Point } from '../support/points.js';
import type { FlowCase } from './case.js';
import { checkNoOptions, guarded } from './guard.js';
import { stepTo } from './step-to.js';

const VISCOSITY = 1;
const WAVE_NUMBER = 6.283185307179586;

function exactVelocity(x: number, y: number, time: number): Point {
  checkFinite('time', time, 'The vortex decays, so give exactVelocity(x, y, time).');
  const amplitude = Math.exp(-2 * VISCOSITY * WAVE_NUMBER ** 2 * time);
  const [kx, ky] = [WAVE_NUMBER * x, WAVE_NUMBER * y];
  return [amplitude * Math.cos(kx) * Math.sin(ky), -amplitude * Math.sin(kx) * Math.cos(ky)];
}

function options(nodes: NodeSet): SimulationOptions {
  return {
    nodes,
    viscosity: VISCOSITY,
    relaxationTime: 0.8,
    initial: (x, y) => ({ velocity: exactVelocity(x, y, 0) }),
  };
}

/**
 * The Taylor–Green vortex in a periodic unit square, with unit speed and viscosity. It is measured
 * at `endTime`, when it has decayed to a tenth, by the error of the x velocity.
 *
 * The paper's settings are τ = 0.8, the compressible equilibrium, and stencils of 25 nodes and
 * degree 4 around the node nearest each departure point.
 */
export function taylorGreen(): FlowCase & { readonly endTime: number };
export function taylorGreen(...surplus: unknown[]): FlowCase & { readonly endTime: number } {
  checkNoOptions('taylorGreen', surplus, 'For another vortex, use createSimulation.');
  const endTime = Math.LN10 / (2 * VISCOSITY * WAVE_NUMBER ** 2);
  const vortex: FlowCase = {
    shape: rectangle({ min: [0, 0], max: [1, 1], periodic: { x: true, y: true } }),
    options,
    paperOptions: (nodes) => ({
      ...options(nodes),
      equilibrium: 'compressible',
      stencil: nodes.lattice ? undefined : { size: 25, degree: 4, rule: 'nearest' },
    }),
    exactVelocity,
    solve: (flow) => stepTo(flow, endTime),
    error(flow) {
      const { x, y } = flow.nodes;
      return relativeError(
        flow.fields().ux,
        x.map((_, i) => exactVelocity(x[i], y[i], flow.time)[0]),
      );
    },
  };
  return { ...guarded(vortex, VISCOSITY), endTime };
}
