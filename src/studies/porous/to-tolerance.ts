// Refines the nodes in the pores until the mean flows are within a tolerance.
import type { NodeSet } from '../../nodes/node-set.js';
import type { WarningHandler } from '../../support/warn.js';
import { HeldWarnings } from '../tolerance/held-warnings.js';
import { Refinement } from '../tolerance/refinement.js';
import type { CreepingFlow, Medium } from './creeping-flow.js';
import { MIN_RESOLUTION } from './options.js';
import { poreSpacing } from './spacing.js';
import { matters, percent } from './warnings.js';

interface Goal {
  readonly tolerance: number;
  readonly seed?: number;
  readonly maxNodes?: number;
}

interface Refined {
  readonly nodes: NodeSet;
  readonly flows: CreepingFlow[];
  /** The largest bar on a mean flow, as a share of it. */
  readonly error: number;
}

/** A medium takes more nodes than one body does. */
const BUDGET = 400_000;

/** @param flowsOn - Solves for each push on a cloud. */
export function refinePores(
  { pores, sizes }: Medium,
  { tolerance, seed = 1, maxNodes = BUDGET }: Goal,
  flowsOn: (nodes: NodeSet, onWarning: WarningHandler) => CreepingFlow[],
  warn: WarningHandler,
): Refined {
  const spacing = poreSpacing(pores, sizes, MIN_RESOLUTION);
  const settings = { firstSpacing: spacing, shapeSpacing: spacing, seed, maxNodes };
  for (const refinement = new Refinement(pores, settings); ;) {
    const held = new HeldWarnings();
    const nodes = refinement.nextNodes((message) => matters(message) && held.hear(message));
    const flows = flowsOn(nodes, held.hear);
    const bars = refinement.record({
      nodes,
      reading: new Map(flows.map(({ darcy }, push) => [`${push}`, Float64Array.from(darcy)])),
      fields: flows.map(({ ux, uy }) => [ux, uy]),
      steadyError: Math.max(...flows.map(({ steady }) => steady.error)),
    });
    const error = Math.max(...[...bars.values()].map((bar) => bar.error / bar.size));
    if (error > tolerance && refinement.canRefine) continue;
    held.release(warn);
    if (error > tolerance) {
      warn(
        `The tolerance was not met on ${nodes.count} nodes. The bar is ${percent(error)}, but a ` +
          `finer cloud would pass maxNodes, ${maxNodes}. Raise that, or resultTolerance.`,
      );
    }
    return { nodes, flows, error };
  }
}
