import { equilibriumPopulation, oddPart, type Equilibrium } from '../d2q9/equilibrium.js';
import { allocateMoments, type Moments } from '../d2q9/moments.js';
import { EX, EY, WEIGHTS } from '../d2q9/velocities.js';
import type { NodeSet } from '../nodes/node-set.js';
import type { Units } from '../plugins/units.js';
import {
  checkFinite,
  checkOptions,
  checkPair,
  checkPositive,
  checkValues,
  show,
  showPoint,
} from '../support/check.js';
import type { Fields, InitialValue, SimulationOptions } from './simulation.js';

function latticeDensity({ pressure, density }: InitialValue, units: Units, ideal: boolean): number {
  if (density === undefined && !ideal) {
    throw new TypeError(
      'The density is missing, but with two phases a pressure does not say which one is meant. ' +
        'Give the density.',
    );
  }
  if (density === undefined) return 1 + checkFinite('pressure', pressure ?? 0) / units.pressure;
  if (pressure !== undefined) throw new TypeError('Give the pressure or the density, not both.');
  return checkPositive('density', density) / units.density;
}

/**
 * The `initial` option at each node, in lattice units.
 *
 * @param ideal - Whether the pressure tells the density.
 */
export function initialMoments(
  initial: SimulationOptions['initial'],
  nodes: NodeSet,
  units: Units,
  ideal: boolean,
): Moments {
  const moments = allocateMoments(nodes.count);
  moments.density.fill(1);
  if (initial === undefined && ideal) return moments;
  if (initial === undefined) {
    throw new TypeError(
      'initial is missing, but a flow of two phases must be told where they are. ' +
        'Give (x, y) => ({ velocity, density }).',
    );
  }
  // Between flows with different clocks it is the pressure that carries over.
  const arrays = initial as Fields;
  const given = ideal ? 'pressure' : 'density';
  if (typeof initial !== 'function') {
    for (const key of ['ux', 'uy', given] as const)
      checkValues(`initial.${key}`, arrays?.[key], nodes.count);
  }
  for (let node = 0; node < nodes.count; node++) {
    const [x, y] = [nodes.x[node], nodes.y[node]];
    const value: InitialValue =
      typeof initial === 'function'
        ? initial(x, y)
        : { velocity: [arrays.ux[node], arrays.uy[node]], [given]: arrays[given][node] };
    try {
      checkOptions('The initial value', value, ['velocity', 'pressure', 'density']);
      const [ux, uy] = checkPair('velocity', value.velocity);
      moments.ux[node] = ux / units.speed;
      moments.uy[node] = uy / units.speed;
      moments.density[node] = latticeDensity(value, units, ideal);
      if (moments.density[node] <= 0) {
        throw new RangeError(
          `pressure is ${show(value.pressure)}, but must be above ${show(-units.pressure)}, where ` +
            'the density is zero. Measure pressure from its mean, or shorten the time step.',
        );
      }
    } catch (error) {
      (error as Error).message =
        `initial, at node ${node} ${showPoint(x, y)}: ${(error as Error).message}`;
      throw error;
    }
  }
  return moments;
}

/** Sets `f` to equilibrium, such that with half a step of the acceleration it has these moments. */
export function fillEquilibrium(
  f: Float64Array,
  { density, ux, uy }: Moments,
  equilibrium: Equilibrium,
  force?: { ax: Float64Array; ay: Float64Array },
): void {
  for (let node = 0; node < density.length; node++) {
    const inertia = equilibrium === 'compressible' ? density[node] : 1;
    for (let k = 0; k < 9; k++) {
      const push = force ? EX[k] * force.ax[node] + EY[k] * force.ay[node] : 0;
      f[9 * node + k] =
        equilibriumPopulation(k, density[node], ux[node], uy[node], equilibrium) -
        WEIGHTS[k] * oddPart(inertia, push / 2);
    }
  }
}
