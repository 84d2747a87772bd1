// A case is one fixed problem. Measured against its exact solution, any other gives a wrong error.
import type { Shape } from '../geometry/shape.js';
import { checkNodeSet } from '../nodes/checks.js';
import type { NodeSet } from '../nodes/node-set.js';
import { checkFlow } from '../solver/check-flow.js';
import type { Simulation } from '../solver/simulation.js';
import { show } from '../support/check.js';
import type { FlowCase } from './case.js';

/** Lets a mesh's polygon stand for a circle. */
const SLACK = 0.02;

/** JavaScript drops a surplus argument without a word. The index that `map` adds is no option. */
export function checkNoOptions(caller: string, surplus: unknown[], remedy: string): void {
  if (typeof surplus[0] === 'object') throw new TypeError(`${caller} takes no options. ${remedy}`);
}

function fills({ period, shape: filled }: NodeSet, shape: Shape): boolean {
  if (period.x !== shape.period.x || period.y !== shape.period.y) return false;
  if (!filled) return Boolean(period.x && period.y);
  const inPlace = (['x', 'y'] as const).every(
    (name, axis) =>
      period[name] ||
      Math.abs(filled.bounds.min[axis] - shape.bounds.min[axis]) <= SLACK * Math.sqrt(shape.area),
  );
  return inPlace && Math.abs(filled.area / shape.area - 1) <= SLACK;
}

export function checkNodesFill(nodes: NodeSet, shape: Shape): void {
  checkNodeSet(nodes);
  if (fills(nodes, shape)) return;
  throw new RangeError(
    "The nodes do not fill this case's shape, so its reference does not hold on them. " +
      'Make them on its own shape.',
  );
}

/** The same case, refusing nodes and flows of another problem, and options that it would ignore. */
export function guarded(flowCase: FlowCase, viscosity: number): FlowCase {
  const checkOwnFlow = (caller: string, flow: Simulation): void => {
    checkFlow(caller, flow);
    checkNodesFill(flow.nodes, flowCase.shape);
    if (flow.settings.viscosity === viscosity) return;
    throw new RangeError(
      `The flow's viscosity is ${show(flow.settings.viscosity)}, but this case's exact solution ` +
        `is for ${viscosity}. Keep that, and vary relaxationTime or streamingDistance.`,
    );
  };
  const optionsBy =
    (name: 'options' | 'paperOptions'): FlowCase['options'] =>
    (nodes, ...surplus: unknown[]) => {
      checkNoOptions(name, surplus, `Add yours to its result: { ...${name}(nodes), collision }.`);
      checkNodesFill(nodes, flowCase.shape);
      return flowCase[name](nodes);
    };
  return {
    ...flowCase,
    options: optionsBy('options'),
    paperOptions: optionsBy('paperOptions'),
    solve(flow, ...surplus: unknown[]) {
      checkNoOptions('solve', surplus, 'Use solveSteady or runUntil in its place.');
      checkOwnFlow('solve', flow);
      flowCase.solve(flow);
    },
    error(flow) {
      checkOwnFlow('error', flow);
      return flowCase.error(flow);
    },
  };
}
