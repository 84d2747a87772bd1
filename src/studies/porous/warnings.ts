// What may be wrong with a permeability.
import type { NodeSet } from '../../nodes/node-set.js';
import { createSearch } from '../../search/search.js';
import { showPoint } from '../../support/check.js';
import type { WarningHandler } from '../../support/warn.js';
import type { PoreSizes } from './pore-sizes.js';

/** How far a permeability can be trusted. Errors are shares: 0.01 is 1%. */
export interface PermeabilityConvergence {
  /** The steps of all solves together. */
  readonly steps: number;
  /** The estimated distance from the steady state, for the worst solve. */
  readonly steadyError: number;
  /**
   * How much the mean flow changes on nodes 1.5 times as far apart, which estimates the error of the
   * spacing. With `resultTolerance` it is the whole error bar. Absent with your own nodes, or with `checkSpacing: false`.
   */
  readonly spacingError?: number;
  /** `|xy − yx|` over the geometric mean of `xx` and `yy`. It is 0 for the exact flow. */
  readonly asymmetry: number;
  /** Mean speed times widest pore over viscosity, in the faster of the flows that were solved. */
  readonly reynolds: number;
}

const MAX_ERROR = 0.02;
const MAX_REYNOLDS = 0.3;
/** The fewest spacings across the controlling throat that give a few per cent. */
const MIN_ACROSS = 5;

const REFINE = 'Raise resolution, lower resultTolerance, or give finer nodes.';

export const percent = (share: number): string => `${Number((100 * share).toPrecision(2))}%`;

export function warnOfThroat(sizes: PoreSizes, nodes: NodeSet, warn: WarningHandler): void {
  const { throat, throatAt } = sizes;
  if (!throatAt) {
    return warn(
      'The medium percolates, in one direction at least, only through a gap too narrow to measure. ' +
        'The permeability that way is close to 0, and its value is not resolved.',
    );
  }
  const across = throat / nodes.spacing[createSearch(nodes).nearest(...throatAt, 1).indices[0]];
  if (across >= MIN_ACROSS) return;
  warn(
    `The throat that controls the flow, at ${showPoint(...throatAt)}, is ${across.toFixed(1)} ` +
      `spacings wide, but needs at least ${MIN_ACROSS}. ${REFINE}`,
  );
}

export function warnOfChange(spacingError: number, warn: WarningHandler): void {
  if (spacingError <= MAX_ERROR) return;
  warn(
    `The permeability changes by ${percent(spacingError)} on coarser nodes, and may be off by ` +
      `as much. ${REFINE}`,
  );
}

export function warnOfErrors(convergence: PermeabilityConvergence, warn: WarningHandler): void {
  const { asymmetry, reynolds } = convergence;
  if (asymmetry > MAX_ERROR) {
    warn(
      `The permeability tensor is ${percent(asymmetry)} from the symmetry that it must have. ${REFINE}`,
    );
  }
  if (reynolds > MAX_REYNOLDS) {
    warn(
      `The flow reached a Reynolds number of ${reynolds.toPrecision(2)}, so inertia may have ` +
        'lowered the permeability. Check that the nodes resolve every grain.',
    );
  }
}

/** Nodes report every narrow gap and short wall, but in pores only the controlling throat matters. */
export function matters(warning: string): boolean {
  return !/^The (narrowest gap|boundary .* has detail)/.test(warning);
}

/** Whoever asks for a permeability sets a resolution and no spacing, and reads no force. */
export function withOwnRemedy(warning: string): string {
  return warning
    .replace(/Refine it with spacingNear.*$/, REFINE)
    .replace(
      'so forces on it will be wrong.',
      'so it acts as a sharp corner. That moves the permeability little, or by a few per cent at the tip of a thin grain.',
    );
}

/** Likewise for the error of too many nodes. */
export function withinMaxNodes<Result>(makeNodes: () => Result): Result {
  try {
    return makeNodes();
  } catch (error) {
    const [need] = /needs .* maxNodes is \d+/.exec((error as Error).message) ?? [];
    if (!need) throw error;
    throw new RangeError(
      `The medium ${need}. Lower resolution, crop the medium, or raise maxNodes.`,
      { cause: error },
    );
  }
}
