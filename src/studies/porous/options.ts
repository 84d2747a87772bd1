import type { Shape } from '../../geometry/shape.js';
import { checkNodeSet } from '../../nodes/checks.js';
import type { NodeSet } from '../../nodes/node-set.js';
import type { SimulationOptions } from '../../solver/simulation.js';
import type { SteadyOptions } from '../../steady/options.js';
import { checkFinite, checkFlag, checkInteger, checkOptions, show } from '../../support/check.js';
import { checkTolerance, LEAST_BUDGET } from '../tolerance/options.js';
import { steadyToleranceFor } from '../tolerance/refinement.js';
import type { PermeabilityProgress } from './cost.js';
import type { PoreSpaceOptions } from './pore-space.js';

/** The options of {@link permeability}. Those of {@link solveSteady} go to each steady solve. */
export interface PermeabilityOptions
  extends
    PoreSpaceOptions,
    Pick<SimulationOptions, 'pool' | 'precision' | 'onWarning'>,
    Pick<SteadyOptions, 'tolerance' | 'maxSteps'> {
  /** As in {@link SteadyOptions}. Default: true. */
  readonly guide?: boolean;
  /** As in {@link SteadyOptions}. Default: 1e9. */
  readonly guideMemory?: number;
  /**
   * Refines the nodes, as `solveToTolerance` does, until the bar on the mean flow under each push is
   * within this share of it. It takes the place of `resolution` and `checkSpacing`.
   */
  readonly resultTolerance?: number;
  /**
   * The spacings across the throats that carry the flow, at least 6. The cost grows as its cube.
   * Default: 14, or up to 42 for a medium so simple that this takes only about 5,000 nodes.
   */
  readonly resolution?: number;
  /** Whether to estimate the error by solving on coarser nodes too, for a third more time. Default: true. */
  readonly checkSpacing?: boolean;
  /** Picks the cloud. Default: 1. */
  readonly seed?: number;
  /** A medium that needs more nodes is refused. Default: 4,000,000. With `resultTolerance` it is the budget, by default 400,000. */
  readonly maxNodes?: number;
  /**
   * Your own nodes in place of the five options above: a cloud or lattice on the shape, or a function
   * that makes one on the shape without its pockets.
   */
  readonly nodes?: NodeSet | ((pores: Shape) => NodeSet);
  /**
   * Called before each solve, with its size and `steps: 0`, and then after each round of steps. Throw
   * from it to stop the work. Without it, a medium that will take over a minute gives a warning.
   */
  readonly onProgress?: (progress: PermeabilityProgress) => void;
}

const CLOUD_OPTIONS = [
  'resultTolerance',
  'resolution',
  'checkSpacing',
  'seed',
  'maxNodes',
] as const;
/** The coarser nodes of the check then still have 4 spacings across a throat. */
export const MIN_RESOLUTION = 6;

export function resolveOptions(options: PermeabilityOptions): PermeabilityOptions {
  checkOptions('permeability', options, [
    ...CLOUD_OPTIONS,
    ...['nodes', 'sampleArea', 'tolerance', 'maxSteps', 'guide', 'guideMemory', 'onProgress'],
    ...['pool', 'precision', 'onWarning'],
  ]);
  const { nodes, checkSpacing = nodes === undefined, maxNodes } = options;
  if (nodes !== undefined && typeof nodes !== 'function') checkNodeSet(nodes);
  const unused = nodes && CLOUD_OPTIONS.find((name) => options[name] !== undefined);
  if (unused) {
    throw new TypeError(`${unused} has no effect on nodes of your own. Leave out one of the two.`);
  }
  checkFlag('checkSpacing', checkSpacing);
  if (maxNodes !== undefined) checkInteger('maxNodes', maxNodes, 1);
  const { resolution } = options;
  if (resolution !== undefined && checkFinite('resolution', resolution) < MIN_RESOLUTION) {
    throw new RangeError(
      `resolution is ${show(resolution)}, but must be at least ${MIN_RESOLUTION}. ` +
        'It is a number of spacings across a throat, not a length.',
    );
  }
  if (options.resultTolerance === undefined) return { ...options, checkSpacing };

  const resultTolerance = checkTolerance('resultTolerance', options.resultTolerance);
  if ((resolution ?? options.checkSpacing) !== undefined) {
    throw new TypeError(
      'resultTolerance chooses the nodes and checks them. Leave out resolution and checkSpacing.',
    );
  }
  if (maxNodes !== undefined) checkInteger('maxNodes', maxNodes, LEAST_BUDGET);
  if (options.seed !== undefined) checkInteger('seed', options.seed, 0, 2 ** 32 - 1);
  return { ...options, tolerance: options.tolerance ?? steadyToleranceFor(resultTolerance) };
}

/** Whether two shapes have the same periods and area, and walls in the same places, and so are all but surely one. */
function isSame(a: Shape, b: Shape): boolean {
  const [first, second] = [a, b].map(({ area, period, curves }) => [
    area,
    period.x ?? 0,
    period.y ?? 0,
    curves.reduce((sum, curve) => sum + curve.length, 0),
  ]);
  const walls = a.curves.map((curve) => curve.pointAt(curve.length / 2));
  return (
    first.every((value, i) => Math.abs(value - second[i]) <= 1e-9 * value) &&
    walls.every(({ x, y }) => b.nearestBoundary(x, y, 1e-6 * Math.sqrt(a.area)))
  );
}

/** The user's nodes, which must fill the medium, with or without its pockets. */
export function ownNodes(
  given: NonNullable<PermeabilityOptions['nodes']>,
  shape: Shape,
  pores: Shape,
): NodeSet {
  const nodes = typeof given === 'function' ? given(pores) : given;
  checkNodeSet(nodes);
  if (nodes.shape && (isSame(nodes.shape, pores) || isSame(nodes.shape, shape))) return nodes;
  throw new RangeError(
    'The nodes were not made on this medium. Pass its shape to generateNodes, latticeNodes or ' +
      'nodesFromPoints.',
  );
}
