import {
  checkCallback,
  checkFlag,
  checkInteger,
  checkOptions,
  checkPositive,
  show,
} from '../../support/check.js';
import { Anderson } from './anderson.js';
import { checkFlow } from '../check-flow.js';
import { UPKEEP_STEPS } from '../flow.js';
import { createMarch, type March } from './march.js';
import type { Simulation } from '../simulation.js';
import { sizeOf, slowestDecaySteps } from './slowest-mode.js';
import { isUnstable } from './stability.js';
import { difference, norm } from '../../linalg/vectors.js';
import { DivergenceError } from '../watch.js';

/** The options of {@link solveSteady}. */
export interface SteadyOptions {
  /** The most that the estimated distance from the steady state may be, relative to the flow and to each scalar's spread. Default: 1e-3. */
  readonly tolerance?: number;
  /** Default: 500,000. */
  readonly maxSteps?: number;
  /** Whether to use Anderson acceleration. Default: true. */
  readonly accelerate?: boolean;
  /** Return at `maxSteps`, with `converged: false`, instead of throwing. Default: false. */
  readonly allowPartial?: boolean;
  /** Called every few hundred steps. */
  readonly onProgress?: (progress: SteadyResult) => void;
}

/** How far a steady solve has come. */
export interface SteadyResult {
  /** The steps that this solve has taken. */
  readonly steps: number;
  /** The relative change in one step. It is small long before a slow flow has settled. */
  readonly residual: number;
  /** The estimated relative distance from the steady state, which `tolerance` bounds. */
  readonly error: number;
  readonly converged: boolean;
}

/** A steady solve ran out of steps. The flow holds its last state, and can be solved on. */
export class ConvergenceError extends Error {
  override readonly name = 'ConvergenceError';

  constructor(
    message: string,
    /** How far it came. */
    readonly result: SteadyResult,
  ) {
    super(message);
  }
}

/** Steps between two mixings: a whole number of rounds of upkeep, so that each is the same map. */
const INTERVAL = 12 * UPKEEP_STEPS;

/** How many past iterates are mixed, unless they would take more than `HISTORY_BYTES`. */
const DEPTH = 40;
const HISTORY_BYTES = 1_500_000_000;

/** A residual this many times the best so far means that the mixing has gone astray. */
const SETBACK = 10;

function checkSteady({ plugins }: Simulation): void {
  const changing = [
    ...Object.values(plugins.boundaries),
    ...plugins.forces,
    ...Object.values(plugins.scalars),
  ].find((plugin) => plugin.unsteady);
  if (changing) {
    throw new RangeError(
      `This flow's ${changing.name} changes with time, so it has no steady state. Use runUntil or step.`,
    );
  }
}

/** One accepted iterate: where it started, and how the march changed it, both as observed. */
interface Iterate {
  readonly start: Float64Array;
  readonly residual: Float64Array;
  /** How far the mixing then moved on from the march's outcome. */
  readonly leap: Float64Array;
}

/**
 * Marches and mixes until the steps run out. At each yield the flow holds a marched state. A mixture
 * that does harm is dropped, and the march goes on from the last good state.
 */
function* iterate(march: March, anderson: Anderson, maxSteps: number): Generator<Iterate> {
  let marched = march.read();
  let state = marched;
  let best = Infinity;
  while (march.steps + march.interval <= maxSteps) {
    const mixed = anderson.secants.length > 0;
    let outcome: Float64Array | undefined;
    try {
      outcome = march.apply(state);
    } catch (error) {
      if (!(mixed && error instanceof DivergenceError)) throw error;
    }
    const residual = outcome && march.observe(difference(outcome, state));
    if (!outcome || !residual || (mixed && norm(residual) > SETBACK * best)) {
      anderson.forget();
      best = Infinity;
      march.write((state = marched));
      continue;
    }
    best = Math.min(best, norm(residual));
    const start = march.observe(state);
    marched = outcome;
    state = anderson.next(outcome, residual);
    yield { start, residual, leap: march.observe(difference(state, outcome)) };
  }
}

function warnIfUnstable(flow: Simulation, march: March, anderson: Anderson): void {
  const steady = flow.snapshot();
  const size = Math.hypot(sizeOf(flow), ...march.scalars.map((each) => each.size(steady)));
  try {
    if (!isUnstable(march, anderson.secants, march.read(), size)) return;
  } finally {
    flow.restore(steady);
  }
  flow.warn(
    'The steady state found is unstable in time: a small disturbance grows, so a real flow would ' +
      'not stay in it. To see what it does instead, use runUntil or step.',
  );
}

/**
 * Takes a flow to its steady state, in far fewer steps than marching needs. The flow's `time`
 * moves on, but the way there is not its physical history. It warns if the state is unstable in time.
 *
 * @throws ConvergenceError at `maxSteps`, DivergenceError, or RangeError if the flow has an
 * unsteady boundary, force or scalar.
 */
export function solveSteady(flow: Simulation, options: SteadyOptions = {}): SteadyResult {
  checkFlow('solveSteady', flow);
  checkOptions('solveSteady', options, [
    'tolerance',
    'maxSteps',
    'accelerate',
    'allowPartial',
    'onProgress',
  ]);
  const tolerance = checkPositive('tolerance', options.tolerance ?? 1e-3);
  const maxSteps = checkInteger('maxSteps', options.maxSteps ?? 500_000, 1);
  const accelerate = checkFlag('accelerate', options.accelerate, true);
  const allowPartial = checkFlag('allowPartial', options.allowPartial);
  checkCallback('onProgress', options.onProgress);
  checkSteady(flow);

  const march = createMarch(flow, Math.min(INTERVAL, maxSteps));
  const depth = Math.min(DEPTH, Math.floor(HISTORY_BYTES / (1.5 * march.read().byteLength)));
  const anderson = new Anderson(accelerate ? depth : 0);
  // The distance that is left for a unit of residual: at least what diffusion implies, and at least
  // the most that two iterates have shown.
  const decaySteps = [slowestDecaySteps(flow), ...march.scalars.map((each) => each.decaySteps)];
  let amplification = 1;
  let result: SteadyResult = { steps: 0, residual: Infinity, error: Infinity, converged: false };
  let last: Iterate | undefined;
  for (const now of iterate(march, anderson, maxSteps)) {
    const response = last && norm(difference(now.residual, last.residual));
    if (last && response)
      amplification = Math.max(amplification, norm(difference(now.start, last.start)) / response);
    // The fluid and each scalar must settle by their own measure.
    const sizes = [sizeOf(flow), ...march.scalars.map((each) => each.size(flow.snapshot()))];
    const [changes, leaps] = [now.residual, now.leap].map((observed) =>
      march.split(observed).map((part, i) => norm(part) / sizes[i]),
    );
    const left = changes.map(
      (each, i) => each * Math.max(amplification, decaySteps[i] / march.interval),
    );
    const error = Math.max(...leaps, ...left);
    result = {
      steps: march.steps,
      residual: Math.max(...changes) / march.interval,
      error,
      converged: error <= tolerance,
    };
    options.onProgress?.(result);
    if (result.converged) {
      warnIfUnstable(flow, march, anderson);
      return { ...result, steps: march.steps };
    }
    last = now;
  }
  result = { ...result, steps: march.steps };
  if (allowPartial) return result;
  const floor =
    flow.settings.precision === 'mixed' ? " Mixed precision stalls near 1e-6; go on in 'f64'." : '';
  throw new ConvergenceError(
    `After ${result.steps} steps the flow is an estimated ${show(result.error)} from steady, but ` +
      `tolerance is ${show(tolerance)}. Raise maxSteps or tolerance. If the ` +
      `estimate has stopped falling, the flow may have no steady state: use runUntil.${floor}`,
    result,
  );
}
