// How a steady solve measures a flow and each scalar, whatever the scalar's unit and zero.
import { densityAt, momentumXAt, momentumYAt, moments } from '../d2q9/moments.js';
import { SOUND_SPEED } from '../d2q9/velocities.js';
import { addScaled, difference, norm } from '../linalg/vectors.js';
import type { Simulation } from '../solver/simulation.js';
import type { FlowMap } from './state.js';

/** A scalar that settles to one value is measured against this share of its first spread. */
const LEAST_SPREAD = 0.01;

/** Beside a fluid at rest a scalar weighs like this lattice speed, well above the fluid's rounding. */
const LEAST_SPEED = 1e-5;

/** The norm of the velocity in lattice units, unless the fluid is all but at rest. */
function fluidSize(flow: Simulation, populations: Float64Array): number {
  // Not from fields(), whose warnings are for results and not for the states on the way to one.
  const { density, ux, uy } = moments(populations, flow.settings.equilibrium);
  if (flow.plugins.forces.length > 0) {
    const { x: ax, y: ay } = flow.acceleration();
    addScaled(ux, 0.5 / flow.units.acceleration, ax);
    addScaled(uy, 0.5 / flow.units.acceleration, ay);
  }
  const sound = SOUND_SPEED * departure(density).spread;
  return Math.max(Math.hypot(norm(ux), norm(uy)), 1e-3 * sound, 1e-9 * Math.sqrt(ux.length));
}

function departure(values: Float64Array): { mean: number; spread: number } {
  let [mean, squares] = [0, 0];
  for (let i = 0; i < values.length; i++) mean += values[i];
  mean /= values.length;
  for (let i = 0; i < values.length; i++) squares += (values[i] - mean) ** 2;
  return { mean, spread: Math.sqrt(squares) };
}

/** The norm of a scalar's departure from its mean, or of its rounding if it is uniform. */
function spreadOf(values: Float64Array): number {
  const { mean, spread } = departure(values);
  return Math.max(spread, 1e-7 * Math.abs(mean) * Math.sqrt(values.length));
}

export interface Norm {
  /**
   * What matters of a state or of a difference of two, linearly: the momentum, the pressure as the
   * speed of its sound wave, the state of the fluid's plugins, and last each scalar's weighted values.
   */
  observe(state: Float64Array): Float64Array;
  /** What the fluid's errors and then each scalar's are relative to, for the state that the flow holds. */
  sizes(state: Float64Array): number[];
  /** The norms of those parts of what was observed, over their sizes. */
  relative(observed: Float64Array, sizes: readonly number[]): number[];
}

/** @param samples - States that show how large the scalars are. The flow holds the last. */
export function createNorm(map: FlowMap, samples: readonly Float64Array[]): Norm {
  const { flow, fluidLength } = map;
  const { count } = flow.nodes;
  const fluidObserved = fluidLength - 6 * count;
  const firstSize = fluidSize(flow, map.populations(samples[samples.length - 1]));
  const scalars = map.scalarRoles.map((_, i) => {
    const all = samples.map((state) => map.scalars(state)[i]);
    const first =
      Math.max(
        ...all.map((values) => Math.max(spreadOf(values), norm(difference(values, all[0])) / 10)),
      ) || 1;
    return { first, weight: Math.max(firstSize, LEAST_SPEED * Math.sqrt(count)) / first };
  });
  return {
    observe(state) {
      const observed = new Float64Array(fluidObserved + scalars.length * count);
      for (let node = 0; node < count; node++) {
        observed[node] = momentumXAt(state, 9 * node);
        observed[count + node] = momentumYAt(state, 9 * node);
        observed[2 * count + node] = SOUND_SPEED * densityAt(state, 9 * node);
      }
      observed.set(state.subarray(9 * count, fluidLength), 3 * count);
      map.scalars(state).forEach((values, i) => {
        const start = fluidObserved + i * count;
        addScaled(observed.subarray(start, start + count), scalars[i].weight, values);
      });
      return observed;
    },
    sizes: (state) => [
      fluidSize(flow, map.populations(state)),
      ...map
        .scalars(state)
        .map(
          (values, i) =>
            scalars[i].weight * Math.max(spreadOf(values), LEAST_SPREAD * scalars[i].first),
        ),
    ],
    relative: (observed, sizes) =>
      sizes.map((size, i) => {
        const end = fluidObserved + i * count;
        return norm(observed.subarray(i === 0 ? 0 : end - count, end)) / size;
      }),
  };
}
