import {
  checkCallback,
  checkFlag,
  checkInteger,
  checkOptions,
  checkPositive,
} from '../support/check.js';
import { checkSignal } from '../support/task.js';

/** The options of {@link solveSteady}. */
export interface SteadyOptions {
  /** The most that the estimated distance from the steady state may be, relative to the flow and to each scalar's spread. Default: 1e-3. */
  readonly tolerance?: number;
  /** If the guide gives way, the solve without it gets as many again. Default: 500,000. */
  readonly maxSteps?: number;
  /** With `false` the flow is only marched: no guide, and no Anderson acceleration. Default: true. */
  readonly accelerate?: boolean;
  /** Whether to steer the steps by a sparse direct solve of a simpler flow. Default: true. */
  readonly guide?: boolean;
  /** The most bytes that the guide's factors may take. Past it, the guide has a coarser cloud. Default: 1e9. */
  readonly guideMemory?: number;
  /** Return at `maxSteps`, with `converged: false`, instead of throwing. Default: false. */
  readonly allowPartial?: boolean;
  /** Called after each round of steps, while the flow holds a state that can be read or saved. */
  readonly onProgress?: (progress: SteadyResult) => void;
  /** Stops the solve, which then throws the signal's reason. The flow can be solved on. */
  readonly signal?: AbortSignal;
}

/** How far a steady solve has come. It is flat, so that a study's run can return it. */
export interface SteadyResult {
  /** The steps that this solve has taken. */
  readonly steps: number;
  /** The relative change in one step. It is small long before a slow flow has settled. */
  readonly residual: number;
  /** The estimated relative distance from the steady state, which `tolerance` bounds. */
  readonly error: number;
  readonly converged: boolean;
  /** What ran last. A guide that does not help gives way to `'accelerated'`. */
  readonly method?: 'guided' | 'accelerated' | 'marched';
  /** If a guide was built: its nodes, the bytes of its factors, and how often it was factored. */
  readonly guideNodes?: number;
  readonly guideBytes?: number;
  readonly factorisations?: number;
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

export type SteadySettings = Required<Omit<SteadyOptions, 'onProgress' | 'signal'>> & SteadyOptions;

export function resolveSteady(caller: string, options: SteadyOptions): SteadySettings {
  checkOptions(caller, options, [
    ...['tolerance', 'maxSteps', 'accelerate', 'guide', 'guideMemory'],
    ...['allowPartial', 'onProgress', 'signal'],
  ]);
  checkCallback('onProgress', options.onProgress);
  checkSignal(options.signal);
  const accelerate = checkFlag('accelerate', options.accelerate, true);
  const guide = checkFlag('guide', options.guide, accelerate);
  if (guide && !accelerate) {
    throw new TypeError(
      'guide is true, but accelerate: false only marches. Leave out one of the two.',
    );
  }
  return {
    ...options,
    tolerance: checkPositive('tolerance', options.tolerance ?? 1e-3),
    maxSteps: checkInteger('maxSteps', options.maxSteps ?? 500_000, 1),
    accelerate,
    guide,
    guideMemory: checkPositive('guideMemory', options.guideMemory ?? 1e9),
    allowPartial: checkFlag('allowPartial', options.allowPartial),
  };
}
