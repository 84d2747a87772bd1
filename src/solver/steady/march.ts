import { moments } from '../../d2q9/moments.js';
import { SOUND_SPEED } from '../../d2q9/velocities.js';
import { scalarNorms, type ScalarNorm } from './scalar-norm.js';
import type { Simulation } from '../simulation.js';
import { sizeOf } from './slowest-mode.js';

/** A flow as a map on flat vectors: its populations, the state of the fluid's plugins, and last the scalars'. */
export interface March {
  /** The steps in one application. */
  readonly interval: number;
  /** The steps taken through this map so far. */
  readonly steps: number;
  read(): Float64Array;
  write(state: Float64Array): void;
  /** Marches from a state, and leaves the flow at the outcome. */
  apply(state: Float64Array): Float64Array;
  /**
   * What matters of a state or of a difference of two, linearly: the momentum, the pressure as the
   * speed of its sound wave, the state of the fluid's plugins, and last each scalar's weighted values.
   */
  observe(state: Float64Array): Float64Array;
  readonly scalars: readonly ScalarNorm[];
  /** Cuts what was observed into the fluid's part and then each scalar's. */
  split(observed: Float64Array): Float64Array[];
}

/** A flow with scalars is marched for one interval, after which they show how large they are. */
export function createMarch(flow: Simulation, interval: number): March {
  const { count } = flow.nodes;
  let steps = Object.keys(flow.plugins.scalars).length > 0 ? interval : 0;
  flow.step(steps);
  const scalars = scalarNorms(flow, sizeOf(flow));
  let latest = flow.snapshot();
  const scalarRoles = scalars.map(({ role }) => role);
  const fluidRoles = Object.keys(latest.plugins).filter((role) => !scalarRoles.includes(role));
  const roles = [...fluidRoles, ...scalarRoles];
  const sizes = roles.map((role) => [role, latest.plugins[role].length] as const);
  const length = sizes.reduce((sum, [, size]) => sum + size, 9 * count);

  const scalarLength = scalars.reduce((sum, { role }) => sum + latest.plugins[role].length, 0);
  const fluidLength = length - scalarLength;
  const fluidObserved = fluidLength - 6 * count;

  function read(): Float64Array {
    latest = flow.snapshot();
    const state = new Float64Array(length);
    let at = 0;
    for (const part of [latest.populations, ...roles.map((role) => latest.plugins[role])]) {
      state.set(part, at);
      at += part.length;
    }
    return state;
  }

  function write(state: Float64Array): void {
    let at = 9 * count;
    const plugins = Object.fromEntries(
      sizes.map(([key, size]) => [key, state.subarray(at, (at += size))]),
    );
    flow.restore({ ...latest, populations: state.subarray(0, 9 * count), plugins });
  }

  return {
    interval,
    get steps() {
      return steps;
    },
    read,
    write,
    apply(state) {
      write(state);
      steps += interval;
      flow.step(interval);
      return read();
    },
    observe(state) {
      const { density, ux, uy } = moments(state.subarray(0, 9 * count));
      const observed = new Float64Array(fluidObserved + scalars.length * count);
      observed.set(ux);
      observed.set(uy, count);
      for (let node = 0; node < count; node++)
        observed[2 * count + node] = SOUND_SPEED * density[node];
      observed.set(state.subarray(9 * count, fluidLength), 3 * count);
      let [from, to] = [fluidLength, fluidObserved];
      for (const { role, weight } of scalars) {
        for (let node = 0; node < count; node++) observed[to++] = weight * state[from + node];
        from += latest.plugins[role].length;
      }
      return observed;
    },
    scalars,
    split: (observed) => [
      observed.subarray(0, fluidObserved),
      ...scalars.map((_, i) => observed.subarray(fluidObserved + i * count).subarray(0, count)),
    ],
  };
}
