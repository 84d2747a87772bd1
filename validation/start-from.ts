import { createSimulation, transferFields } from 'meshless-lbm';
import type { Simulation, SimulationOptions } from 'meshless-lbm';

/** A new flow that starts from the fields of one on other nodes. */
export function startFrom(coarse: Simulation, options: SimulationOptions): Simulation {
  return createSimulation({ ...options, initial: transferFields(coarse, options.nodes) });
}
