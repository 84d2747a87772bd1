// The flows that the benchmarks time.
import { createSimulation, generateNodes } from 'meshless-lbm';
import type { NodeSet, Simulation, SimulationOptions } from 'meshless-lbm';
import { taylorGreen } from 'meshless-lbm/cases';
import { CHECK_INTERVAL } from '../src/solver/step/step.js';
import { cpuTime, wallTime, type Contestant } from './timing.js';

/** Nodes in a square whose side is one spacing. */
const NODES_PER_SQUARE = 0.87;

/** About `count` nodes in the periodic unit square. */
export function periodicNodes(count: number): NodeSet {
  return generateNodes(taylorGreen().shape, { spacing: Math.sqrt(NODES_PER_SQUARE / count) });
}

/** A Taylor–Green vortex, with the default stencils and collision. */
export function vortex(nodes: NodeSet, options: Partial<SimulationOptions> = {}): Simulation {
  return createSimulation({ ...taylorGreen().options(nodes), ...options });
}

/** Enough steps for a turn of about 0.1 s, in whole check intervals. */
export function stepsPerTurn(nodes: NodeSet): number {
  return CHECK_INTERVAL * Math.ceil(8e4 / nodes.count);
}

/** Nanoseconds a node and step: CPU time on one thread, the clock's on more. */
export function stepping(flow: Simulation, threads = 1): Contestant {
  const steps = stepsPerTurn(flow.nodes);
  return () => {
    // During the others' turns the caches were emptied, and workers may have let the flow go.
    flow.step(threads === 1 ? 2 : CHECK_INTERVAL);
    return (threads === 1 ? cpuTime : wallTime)(() => flow.step(steps), steps * flow.nodes.count);
  };
}
