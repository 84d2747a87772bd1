// What a permeability will cost, and how far it has come.
import type { NodeSet } from '../../nodes/node-set.js';
import type { SteadyResult } from '../../steady/options.js';
import { smallest } from '../../support/arrays.js';
import type { WarningHandler } from '../../support/warn.js';

/** How far {@link permeability} has come. All but `finished` and `total` are of the solve under way. */
export interface PermeabilityProgress extends SteadyResult {
  /** The steady solves that are done, of `total`. Those on the coarser nodes come last. With `resultTolerance`, `total` grows with each cloud. */
  readonly finished: number;
  readonly total: number;
  readonly nodeCount: number;
  /** A guess at the steps that it will take, usually within a factor of 2. */
  readonly expectedSteps: number;
}

/** Measured on packings and pictures. Unguided: 7 to 12 steps for each finest spacing in the cell's length. */
const [GUIDED_STEPS, STEPS_PER_SPACING] = [130, 10];
/** For a node on one thread: a step with the acceleration's algebra, and the weights with a guide. */
const [STEP_SECONDS, GUIDE_SECONDS] = [150e-9, 250e-6];
const LONG_SECONDS = 60;

export function expectedSteps({ period, spacing }: NodeSet, guided: boolean): number {
  if (guided) return GUIDED_STEPS;
  return Math.round(
    (STEPS_PER_SPACING * Math.max(period.x ?? 0, period.y ?? 0)) / smallest(spacing),
  );
}

/** @param solves - How many solves on these nodes the whole work is worth. */
export function warnOfCost(
  nodes: NodeSet,
  solves: number,
  guided: boolean,
  warn: WarningHandler,
): void {
  const perNode = STEP_SECONDS * expectedSteps(nodes, guided) + (guided ? GUIDE_SECONDS : 0);
  const seconds = solves * nodes.count * perNode;
  if (seconds < LONG_SECONDS) return;
  warn(
    `The medium takes ${nodes.count} nodes, and roughly ${Math.round(seconds / 60)} min ` +
      'on one thread. Give onProgress to follow or stop it, or a pool to share it out. For a first ' +
      'look, pass { resolution: 6, checkSpacing: false }.',
  );
}
