import type { Simulation } from '../solver/simulation.js';

/** Advances to the step nearest `time`, unless the flow is past it. */
export function stepTo(flow: Simulation, time: number): void {
  flow.step(Math.max(0, Math.round(time / flow.timeStep) - flow.steps));
}
