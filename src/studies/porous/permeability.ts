import type { Shape } from '../../geometry/shape.js';
import { generateNodes } from '../../nodes/generate.js';
import type { NodeSet } from '../../nodes/node-set.js';
import type { SteadyResult } from '../../steady/options.js';
import type { Point } from '../../support/points.js';
import { TOO_FEW } from '../../solver/guards/resolution.js';
import { createWarner, type WarningHandler } from '../../support/warn.js';
import { expectedSteps, warnOfCost } from './cost.js';
import {
  createCreepingSolver,
  type CreepingSolver,
  type CreepingFlow,
  type Medium,
  type PoreVelocity,
} from './creeping-flow.js';
import {
  matters,
  warnOfChange,
  warnOfErrors,
  warnOfThroat,
  withinMaxNodes,
  withOwnRemedy,
  type PermeabilityConvergence,
} from './warnings.js';
import { ownNodes, resolveOptions, type PermeabilityOptions } from './options.js';
import { poreSizes } from './pore-sizes.js';
import { poreSpace, type PoreSpace } from './pore-space.js';
import { defaultResolution, poreSpacing } from './spacing.js';
import { changeBetween, refinePores } from './refine.js';

/**
 * K in Darcy's law, q = −K ∇p / μ, in units of length squared. `xy` is the mean flow along x under a
 * push along y. Both `xy` and `yx` are measured, not assumed equal.
 */
export interface PermeabilityTensor {
  readonly xx: number;
  readonly xy: number;
  readonly yx: number;
  readonly yy: number;
}

/** What {@link permeability} finds. An entry for an axis is absent unless the medium percolates along it. */
export interface Permeability extends PoreSpace {
  readonly tensor: PermeabilityTensor;
  /** Under a push along each axis: the mean speed over the mean velocity along that axis. */
  readonly tortuosity: { readonly x?: number; readonly y?: number };
  /** The nodes of `velocity`; absent if nothing percolates. */
  readonly nodes?: NodeSet;
  /** The velocity under a push along each axis, for −∇p / μ = 1. Creeping flows scale and add. */
  readonly velocity: { readonly x?: PoreVelocity; readonly y?: PoreVelocity };
  readonly convergence: PermeabilityConvergence;
  /**
   * All that this call sent to `onWarning`. If it is empty, the solve found no doubt. The warnings of
   * the reader that made the shape, such as that a picture does not tile, are not among them.
   */
  readonly warnings: readonly string[];
}

type Solution = Omit<Permeability, keyof PoreSpace | 'warnings'>;

const COARSER = 1.5;

const UNSOLVED: SteadyResult = { steps: 0, residual: Infinity, error: Infinity, converged: false };

const NO_FLOW: Solution = {
  tensor: { xx: 0, xy: 0, yx: 0, yy: 0 },
  tortuosity: {},
  velocity: {},
  convergence: { steps: 0, steadyError: 0, asymmetry: 0, reynolds: 0 },
};

/** The flows under a push along x and along y. Only its part along a channel moves the fluid. */
function alongAxes(
  flows: readonly CreepingFlow[],
  direction?: Point,
): (CreepingFlow | undefined)[] {
  if (!direction) return [...flows];
  const [{ ux, uy, darcy, speed }] = flows;
  return direction.map((part) =>
    part === 0
      ? undefined
      : {
          ...flows[0],
          ux: ux.map((u) => part * u),
          uy: uy.map((u) => part * u),
          darcy: [part * darcy[0], part * darcy[1]],
          speed: Math.abs(part) * speed,
        },
  );
}

function summarise(flows: readonly CreepingFlow[], direction?: Point): Solution {
  const [x, y] = alongAxes(flows, direction);
  const [xx, yy] = [x?.darcy[0] ?? 0, y?.darcy[1] ?? 0];
  // Along a blocked axis there is no mean flow, whatever the push.
  const [xy, yx] = x && y ? [y.darcy[0], x.darcy[1]] : [0, 0];
  return {
    tensor: { xx, xy, yx, yy },
    tortuosity: { ...(x && { x: x.speed / xx }), ...(y && { y: y.speed / yy }) },
    velocity: { ...(x && { x: { ux: x.ux, uy: x.uy } }), ...(y && { y: { ux: y.ux, uy: y.uy } }) },
    convergence: {
      steps: flows.reduce((sum, { steady }) => sum + steady.steps, 0),
      steadyError: Math.max(...flows.map(({ steady }) => steady.error)),
      asymmetry: x && y ? Math.abs(xy - yx) / Math.sqrt(Math.abs(xx * yy)) : 0,
      reynolds: Math.max(...flows.map(({ reynolds }) => reynolds)),
    },
  };
}

function solve(
  shape: Shape,
  space: PoreSpace,
  settings: PermeabilityOptions,
  warn: WarningHandler,
): Solution {
  const { connected: pores, direction, porosity } = space;
  if (!pores) return NO_FLOW;
  const { seed, maxNodes, pool, precision, checkSpacing, onProgress } = settings;
  const pushes: Point[] = direction
    ? [direction]
    : [
        [1, 0],
        [0, 1],
      ];
  const sizes = poreSizes(pores, pushes.length);
  const simulation = { pool, precision };
  const { tolerance, maxSteps, guide, guideMemory } = settings;
  const steady = { tolerance, maxSteps, guide, guideMemory };
  const medium: Medium = { pores, sizes, sampleArea: shape.area / porosity, simulation, steady };
  const cloud = (across: number, onWarning: WarningHandler): NodeSet =>
    withinMaxNodes(() =>
      generateNodes(pores, {
        spacing: poreSpacing(pores, sizes, across),
        seed,
        maxNodes,
        onWarning,
      }),
    );
  let [finished, steps] = [0, 0];
  const flowsOn = (nodes: NodeSet, hear = warn): CreepingFlow[] => {
    // Throats and a second cloud judge the nodes better than the flow's own check.
    const onWarning = (text: string): void => void (text.startsWith(TOO_FEW) || hear(text));
    const total = Math.max((checkSpacing ? 2 : 1) * pushes.length, finished + pushes.length);
    const own = { ...medium, simulation: { ...simulation, onWarning } };
    let solver: CreepingSolver | undefined;
    return pushes.map((push) => {
      const stage = {
        finished: finished++,
        total,
        nodeCount: nodes.count,
        expectedSteps: expectedSteps(nodes, guide ?? true),
      };
      const report = (progress: SteadyResult): void => onProgress?.({ ...stage, ...progress });
      report(UNSOLVED);
      const flow = (solver ??= createCreepingSolver(own, nodes))(push, report);
      steps += flow.steady.steps;
      return flow;
    });
  };
  const solveOn = (nodes: NodeSet): [Solution, CreepingFlow[]] => {
    warnOfThroat(sizes, nodes, warn);
    const flows = flowsOn(nodes);
    return [{ ...summarise(flows, direction), nodes }, flows];
  };
  const withError = (solution: Solution, spacingError: number): Solution => ({
    ...solution,
    convergence: { ...solution.convergence, steps, spacingError },
  });
  if (settings.nodes) return solveOn(ownNodes(settings.nodes, shape, pores))[0];
  if (settings.resultTolerance !== undefined) {
    const goal = { tolerance: settings.resultTolerance, seed, maxNodes };
    const { nodes, flows, error } = refinePores(medium, goal, flowsOn, (text) =>
      warn(withOwnRemedy(text)),
    );
    warnOfThroat(sizes, nodes, warn);
    return withError({ ...summarise(flows, direction), nodes }, error);
  }

  const resolution =
    settings.resolution ?? withinMaxNodes(() => defaultResolution(pores, sizes, maxNodes));
  const nodes = cloud(resolution, (text) => matters(text) && warn(withOwnRemedy(text)));
  if (!onProgress)
    warnOfCost(nodes, pushes.length * (checkSpacing ? 1 + COARSER ** -3 : 1), guide ?? true, warn);
  const [solution, flows] = solveOn(nodes);
  if (!checkSpacing) return solution;

  const ignore = (): void => {};
  const coarse = cloud(resolution / COARSER, ignore);
  const spacingError = changeBetween(
    { nodes: coarse, flows: flowsOn(coarse, ignore) },
    { nodes, flows },
  );
  warnOfChange(spacingError, warn);
  return withError(solution, spacingError);
}

/**
 * The porosity, permeability tensor and hydraulic tortuosity of a periodic medium, from its creeping
 * flows along x and y. They depend on the geometry alone, so it asks for no fluid and no force.
 * Sealed pockets are left out of the solve, and a medium that does not percolate has a tensor of 0.
 *
 * It holds the thread, for seconds with a few grains and for minutes with hundreds: see the options
 * `onProgress` and `resolution`.
 *
 * @param shape - The fluid, periodic on one axis or both. All its boundaries are no-slip walls.
 * @throws ConvergenceError at `maxSteps`, and RangeError for a shape with no periodic side or no
 * wall, or one that needs more than `maxNodes`.
 */
export function permeability(shape: Shape, options: PermeabilityOptions = {}): Permeability {
  const settings = resolveOptions(options);
  const space = poreSpace(shape, { sampleArea: options.sampleArea });
  if (shape.curves.length === 0) {
    throw new RangeError(
      'The medium has no walls, so its permeability is infinite. Subtract the grains from the cell.',
    );
  }
  const warnings: string[] = [];
  const tell = createWarner(options.onWarning);
  const warn = createWarner((message) => {
    warnings.push(message);
    tell(message);
  });
  const blocked = (['x', 'y'] as const).filter(
    (axis) => shape.period[axis] && !space.percolates[axis],
  );
  if (blocked.length > 0) {
    warn(
      `The medium does not percolate along ${blocked.join(' or ')}, so its permeability that way ` +
        'is 0. If it should, check that the shape is the fluid and not the solid.',
    );
  }
  const solution = solve(shape, space, settings, warn);
  warnOfErrors(solution.convergence, warn);
  return { ...space, ...solution, warnings };
}
