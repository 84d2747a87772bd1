import type { Shape } from '../geometry/shape.js';
import type { NodeSet } from '../nodes/node-set.js';
import type { Simulation, SimulationOptions } from '../solver/simulation.js';
import type { Point } from '../support/points.js';

/**
 * A flow with an exact solution, as the paper sets it up. The problem is fixed: its methods throw a
 * RangeError for nodes that do not fill `shape`, and for a flow of another viscosity.
 */
export interface FlowCase {
  readonly shape: Shape;
  /**
   * The physical problem on these nodes, with the paper's τ and the library's defaults otherwise.
   * Add options of your own to the result: `{ ...options(nodes), collision }`.
   */
  options(nodes: NodeSet): SimulationOptions;
  /** The same with all of the paper's numerical settings. On `latticeNodes`, the standard method. */
  paperOptions(nodes: NodeSet): SimulationOptions;
  /** The exact solution. A steady one ignores `time`. */
  exactVelocity(x: number, y: number, time: number): Point;
  /** Takes a flow to where the paper measures it. */
  solve(flow: Simulation): void;
  /** The paper's relative L2 error of the flow as it now is. */
  error(flow: Simulation): number;
}
