import { momentsKernel } from '../../d2q9/moments.js';
import type { FieldContext } from '../../plugins/context.js';
import type { BoundForcing, Forcing, ForcingContext } from '../../plugins/forcing.js';
import type { Channel } from '../../streaming/streaming.js';
import { portable, type Kernel } from '../../support/kernel.js';
import { allocateLike } from '../../support/pool.js';
import { memoryOf } from '../../support/wasm.js';
import { checkBound } from '../setup/plugins.js';

export interface ForceStage {
  /** Their `state` is that from before the last update, from which an update can be repeated. */
  readonly bound: readonly BoundForcing[];
  /** The total acceleration at each node, in lattice units. */
  readonly ax: Float64Array;
  readonly ay: Float64Array;
  /** Brings the acceleration up to date with the populations and the clock. A repeat changes nothing. */
  update(): void;
  /** Accepts what the last update did to the forces' state. It is called once a step. */
  acceptState(): void;
}

/** Copies the second half of `values`, the constant part of an acceleration, over the first. */
export function resetKernel({ values }: { values: Float64Array }): Kernel {
  const half = values.length / 2;
  return (start, end) => void values.copyWithin(start, half + start, half + end);
}

/** Binds the forces, if any, and adds up the constant ones once. The populations must be filled. */
export function bindForces(
  forces: readonly Forcing[],
  context: FieldContext,
  populations: Float64Array,
  scalars: ForcingContext['scalars'],
  spare: Channel[],
): ForceStage | undefined {
  if (forces.length === 0) return undefined;
  const { count } = context.nodes;
  const components = [0, 1].map(() => allocateLike(populations, 2 * count));
  const [ax, ay] = components.map((values) => values.subarray(0, count));
  const [density, ux, uy] = [0, 1, 2].map(() => allocateLike(populations, count));
  const compressible = context.equilibrium === 'compressible';
  const moments = { density, ux, uy };
  const memory = memoryOf(populations, density, ux, uy);
  const data = { f: populations, compressible, into: moments, memory };
  const measure = portable('moments', momentsKernel, data);
  // They cost a pass over the populations, so they are kept only once a force has asked for them.
  let momentsWanted = false;

  const bound = forces.map((force) =>
    force.bind({
      ...context,
      scalars,
      get moments() {
        if (!momentsWanted) measure(0, count);
        momentsWanted = true;
        return moments;
      },
      ax,
      ay,
      channels: spare.splice(0, force.needs?.channels ?? 0),
    }),
  );
  const preparations: (() => void)[] = [];
  const changing: Kernel[] = [];
  bound.forEach((force, i) => {
    const { prepare, accelerate, constant } = checkBound(forces[i], 'a force', 'accelerate', force);
    if (constant) {
      prepare?.();
      accelerate(0, count);
    } else {
      if (prepare) preparations.push(prepare);
      changing.push(accelerate);
    }
  });
  // Only a constant force's description outlives this call; its arrays can go.
  const kept = bound.map((force) =>
    force.constant
      ? { ...force, accelerate: doNothing }
      : { ...force, state: force.state?.slice() },
  );
  if (changing.length === 0)
    return { bound: kept, ax, ay, update: doNothing, acceptState: doNothing };
  const states = bound.flatMap(({ state, constant }, i) =>
    state && !constant ? [{ live: state, accepted: kept[i].state! }] : [],
  );

  const resets = components.map((values) => {
    values.copyWithin(count, 0, count);
    return portable('reset', resetKernel, { values });
  });
  const measureAll = context.schedule([measure]);
  const passes =
    preparations.length === 0
      ? [context.schedule([...resets, ...changing])]
      : [context.schedule(resets), ...preparations, context.schedule(changing)];
  return {
    bound: kept,
    ax,
    ay,
    update() {
      if (momentsWanted) measureAll();
      for (let i = 0; i < states.length; i++) states[i].live.set(states[i].accepted);
      for (let i = 0; i < passes.length; i++) passes[i]();
    },
    acceptState() {
      for (let i = 0; i < states.length; i++) states[i].accepted.set(states[i].live);
    },
  };
}

function doNothing(): void {}
