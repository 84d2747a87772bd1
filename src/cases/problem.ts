// Tells the flows of one standard problem from those of another, which its reference does not fit.
import type { Shape } from '../geometry/shape.js';
import { checkFlow } from '../solver/check-flow.js';
import type { Simulation, SimulationOptions } from '../solver/simulation.js';
import { show } from '../support/check.js';
import { checkNodesFill } from './guard.js';

export interface Problem {
  /** With its parameter, so that two problems never share a name. */
  readonly name: string;
  readonly shape: Shape;
  readonly physics: Omit<SimulationOptions, 'nodes'>;
}

/** Problems may differ in nothing but a plugin's own numbers, which a flow does not show. */
const problemOfPlugin = new WeakMap<object, string>();

function drivesOf({
  boundaries = {},
  forces = [],
}: Pick<SimulationOptions, 'boundaries' | 'forces'>): object[] {
  return [...Object.values(boundaries), ...forces];
}

export function register({ name, physics }: Problem): void {
  for (const plugin of drivesOf(physics)) problemOfPlugin.set(plugin, name);
}

export function checkFlowOf(problem: Problem, caller: string, flow: Simulation): void {
  checkFlow(caller, flow);
  const refuse = (found: string, wanted: string): never => {
    throw new RangeError(
      `${caller} got a flow of ${found}, but needs one of ${wanted}. ` +
        "Make the flow from this case's options().",
    );
  };
  for (const plugin of drivesOf(flow.plugins)) {
    const name = problemOfPlugin.get(plugin) ?? problem.name;
    if (name !== problem.name) refuse(name, problem.name);
  }
  for (const key of ['viscosity', 'density'] as const) {
    const [found, wanted] = [flow.settings[key], problem.physics[key] ?? 1];
    if (found !== wanted) refuse(`${key} ${show(found)}`, `${key} ${show(wanted)}`);
  }
  checkNodesFill(flow.nodes, problem.shape);
}
