import { widestGap } from '../../nodes/extent.js';
import { hasSharpCorner } from '../../nodes/spacing-by-shape.js';
import { createSimulation } from '../../solver/setup/create.js';
import type { Simulation } from '../../solver/simulation.js';
import { ConvergenceError, type SteadyResult } from '../../steady/options.js';
import { steadySolve } from '../../steady/solve.js';
import { show } from '../../support/check.js';
import { breathe, finishInSlices } from '../../support/task.js';
import { createWarner } from '../../support/warn.js';
import { failureOf } from '../failure.js';
import {
  checkQuantity,
  checkReading,
  LONE,
  shaped,
  type Quantity,
  type Reading,
} from '../readings.js';
import { continueFlow } from './continue-flow.js';
import { firstSpacing } from './first-spacing.js';
import { HeldWarnings } from './held-warnings.js';
import { checkSetup, resolveTolerance } from './options.js';
import type { ToleranceOptions, ToleranceProgress, ToleranceSetup } from './options.js';
import type { ErrorOf, ToleranceSettings, ToleranceStage, ValueOf } from './options.js';
import { NEARLY_STEADY, Refinement, steadyToleranceFor, type Bar } from './refinement.js';
import { componentsOf } from './roughness.js';

/** What {@link solveToTolerance} finds: the result on the last cloud that it solved. */
export interface ToleranceResult<Result = number> extends ToleranceProgress<Result> {
  /** Whether every bar is within its tolerance. If not, a warning has said why. */
  readonly converged: boolean;
  /** False if the steady state is unstable in time, so that a real flow would leave it. */
  readonly stable: boolean;
}

/** After so many clouds in a row without a steady state, finer ones are not tried. */
const MOST_FAILURES = 4;

const isOfInstability = (message: string): boolean => message.includes('unstable in time');

/** In words, each bar that is over its tolerance. */
function shortfalls(bars: Map<string, Bar>, { tolerance, absolute }: ToleranceSettings): string[] {
  const floors = absolute([...bars.keys()]);
  return [...bars].flatMap(([name, { size, error }], i) => {
    const allowed = Math.max(tolerance * size, floors[i]);
    if (error <= allowed) return [];
    const hint =
      error > size / 2 && error < Infinity ? ' A value near 0 needs absoluteTolerance.' : '';
    const subject = name === LONE ? 'The bar' : `The bar on ${show(name)}`;
    return [`${subject} is ${show(error)}, but the tolerance allows ${show(allowed)}.${hint}`];
  });
}

/**
 * From a shape to a steady result with an error bar. It solves on a coarse cloud, places twice the
 * nodes where that solution needs them, and goes on until the bar is within the tolerance. At
 * `maxNodes` it warns, and gives the best result with its bar and `converged: false`.
 *
 * @param quantity - Reads the result from a solved flow: a number, a field, a list of fixed length,
 * or an object of several of those, which must then all meet their tolerance.
 * @throws ConvergenceError if no cloud has a steady state, the signal's reason, or what
 * `createSimulation` and `solveSteady` throw for a fault in the set-up.
 */
export async function solveToTolerance<
  Result extends Quantity | { [Name in keyof Result]: Quantity },
>(
  setup: ToleranceSetup,
  quantity: (flow: Simulation) => Result | Promise<Result>,
  options: ToleranceOptions<NoInfer<Result>> = {},
): Promise<ToleranceResult<Result>> {
  checkSetup(setup);
  checkQuantity(quantity);
  const settings = resolveTolerance(options);
  const { shape, ...physics } = setup;
  const { signal, onProgress } = options;
  const warn = createWarner(setup.onWarning);
  const refinement = new Refinement(shape, {
    ...settings,
    firstSpacing: firstSpacing(shape, physics, warn),
    isSingular: hasSharpCorner(shape),
  });
  const steadyOptions = {
    tolerance: steadyToleranceFor(settings.tolerance),
    maxSteps: settings.maxSteps,
    signal,
  };

  let best: { found: ToleranceProgress<Result>; unmet: string[]; held: HeldWarnings } | undefined;
  let first: Reading | undefined;
  let failures: { nodeCount: number; error: unknown; message: string }[] = [];
  let instability: string | undefined;
  while (best?.unmet.length !== 0 && refinement.canRefine && failures.length < MOST_FAILURES) {
    await breathe();
    signal?.throwIfAborted();
    const start = performance.now();
    const held = new HeldWarnings();
    const nodes = refinement.nextNodes(held.hear);
    const own = { ...physics, nodes, onWarning: held.hear };
    const flow = best ? continueFlow(best.found.flow, own) : createSimulation(own);
    let steady: SteadyResult;
    try {
      steady = await finishInSlices(steadySolve('solveToTolerance', flow, steadyOptions), signal);
    } catch (error) {
      if (error instanceof ConvergenceError && error.result.error <= NEARLY_STEADY) {
        steady = error.result;
      } else {
        failures.push({ nodeCount: nodes.count, error, ...failureOf(error) });
        continue;
      }
    }
    failures = [];
    // One cloud can miss a mode that barely grows, so the one before it has a say too.
    instability = [...held.messages, ...(best?.held.messages ?? [])].find(isOfInstability);

    const fields = componentsOf(flow.fields());
    const reading = checkReading(await quantity(flow), nodes, first);
    first ??= reading;
    // For the velocity, a Reynolds number of 1. A scalar has no such scale.
    const faint = fields.map((_, i) =>
      i === 0 ? flow.settings.viscosity / widestGap(nodes) : Infinity,
    );
    const bars = refinement.record({ nodes, reading, fields, faint, steadyError: steady.error });
    const stage: ToleranceStage<Result> = {
      nodeCount: nodes.count,
      steps: steady.steps,
      seconds: (performance.now() - start) / 1000,
      value: shaped(reading) as ValueOf<Result>,
      error: shaped([...bars].map(([name, { error }]) => [name, error])) as ErrorOf<Result>,
    };
    const found = { ...stage, flow, history: [...(best?.found.history ?? []), stage] };
    best = { found, unmet: shortfalls(bars, settings), held };
    onProgress?.(found);
  }

  const failed =
    `No steady state was found on ${failures.map(({ nodeCount }) => nodeCount).join(', ')} nodes. ` +
    'The flow may have none: follow it with runUntil. If it has one, raise maxSteps or maxNodes.';
  if (!best) {
    const { error, message } = failures.at(-1)!;
    const unsolved = { steps: 0, residual: Infinity, error: Infinity, converged: false };
    throw new ConvergenceError(
      `${failed} The last solve said: ${message}`,
      error instanceof ConvergenceError ? error.result : unsolved,
    );
  }
  const { found, unmet, held } = best;
  held.release(warn);
  if (instability) warn(instability);
  if (unmet.length > 0) {
    const budget = `A finer cloud would pass maxNodes, ${settings.maxNodes}. Raise that, or the tolerance.`;
    warn(
      `The tolerance was not met on ${found.nodeCount} nodes. ${unmet.join(' ')} ` +
        (failures.length > 0 ? failed : budget),
    );
  }
  return { ...found, converged: unmet.length === 0, stable: !instability };
}
