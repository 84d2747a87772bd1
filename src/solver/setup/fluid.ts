import type { Plugins } from '../simulation.js';

/** What the substance is like, in lattice units. */
export interface Fluid {
  /** Whether a force separates it into liquid and vapour. A pressure then does not tell the density. */
  readonly twoPhase: boolean;
  /** The pressure over cs² at a density. */
  readonly pressure: (density: number) => number;
}

export function fluidOf({ forces }: Plugins): Fluid {
  const own = forces.find((force) => force.equationOfState)?.equationOfState;
  return { twoPhase: own !== undefined, pressure: own ?? ((density) => density - 1) };
}
