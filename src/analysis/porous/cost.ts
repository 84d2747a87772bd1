// What a permeability will cost, and how far it has come.
import type { NodeSet } from '../../nodes/node-set.js';
import type { SteadyResult } from '../../solver/steady/solve.js';
import type { WarningHandler } from '../../support/warn.js';

/** How far {@link permeability} has come. All but `finished` and `total` are of the solve under way. */
export interface PermeabilityProgress extends SteadyResult {
  /** The steady solves that are done, of `total`. Those on the coarser nodes come last. */
  readonly finished: number;
  readonly total: number;
  readonly nodeCount: number;
  /** A guess at the steps that it will take, usually within a factor of 2. */
  readonly expectedSteps: number;
}

/** Measured on packings and pictures: 7 to 12 steps for each finest spacing in the cell's length. */
const STEPS_PER_SPACING = 10;
/** For a node and a step on one thread, with the acceleration's algebra. */
const SECONDS = 150e-9;
const LONG_SECONDS = 60;

export function expectedSteps({ period, spacing }: NodeSet): number {
  const finest = spacing.reduce((least, each) => Math.min(least, each));
  return Math.round((STEPS_PER_SPACING * Math.max(period.x ?? 0, period.y ?? 0)) / finest);
}

/** @param solves - How many solves on these nodes the whole work is worth. */
export function warnOfCost(nodes: NodeSet, solves: number, warn: WarningHandler): void {
  const seconds = SECONDS * solves * nodes.count * expectedSteps(nodes);
  if (seconds < LONG_SECONDS) return;
  warn(
    `The medium takes ${nodes.count} nodes, and roughly ${Math.round(seconds / 60)} min ` +
      'on one thread. Give onProgress to follow or stop it, or a pool to share it out. For a first ' +
      'look, pass { resolution: 6, checkSpacing: false }.',
  );
}
