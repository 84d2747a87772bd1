import type { Plugins, SimulationOptions } from '../simulation.js';

/** What the substance is like, in lattice units. */
export interface Fluid {
  /** Whether a force separates it into liquid and vapour. A pressure then does not tell the density. */
  readonly twoPhase: boolean;
  /** Whether the density must stay above 0, as inertia or to carry a scalar. Otherwise it is only the pressure. */
  readonly needsDensity: boolean;
  /** The pressure over cs² at a density. */
  readonly pressure: (density: number) => number;
}

export function fluidOf(
  { forces, scalars }: Pick<Plugins, 'forces' | 'scalars'>,
  { equilibrium }: Pick<SimulationOptions, 'equilibrium'>,
): Fluid {
  const own = forces.find((force) => force.equationOfState)?.equationOfState;
  const twoPhase = own !== undefined;
  return {
    twoPhase,
    needsDensity: twoPhase || equilibrium === 'compressible' || Object.keys(scalars).length > 0,
    pressure: own ?? ((density) => density - 1),
  };
}
