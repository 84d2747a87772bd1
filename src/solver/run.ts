import { checkCallback, checkFinite, checkOptions, show } from '../support/check.js';
import { breathe, checkSignal, SLICE } from '../support/task.js';
import { checkFlow } from './check-flow.js';
import type { Simulation } from './simulation.js';

/** The options of {@link runUntil}. */
export interface RunOptions {
  /** Stops the run between two steps; the promise then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called about every 20 ms and at the end, with the share of the run that is done. */
  readonly onProgress?: (progress: { readonly fraction: number }) => void;
}

/**
 * Steps a flow to the step nearest a physical time, without holding the thread for long.
 * Whether it ends or is aborted, the flow is left after a whole step, and can go on.
 *
 * @throws RangeError if the time has passed, DivergenceError, or the signal's reason.
 */
export async function runUntil(
  flow: Simulation,
  time: number,
  options: RunOptions = {},
): Promise<void> {
  checkFlow('runUntil', flow);
  checkOptions('runUntil', options, ['signal', 'onProgress']);
  const { signal, onProgress } = options;
  checkCallback('onProgress', onProgress);
  checkSignal(signal);
  const first = flow.steps;
  const last = Math.round(checkFinite('time', time) / flow.timeStep);
  if (last < first) {
    throw new RangeError(
      `time is ${show(time)}, but the flow is at ${show(flow.time)} already. ` +
        'Give the time to reach, not a duration.',
    );
  }
  do {
    signal?.throwIfAborted();
    const until = performance.now() + SLICE;
    while (flow.steps < last && performance.now() < until) flow.step();
    onProgress?.({ fraction: last === first ? 1 : (flow.steps - first) / (last - first) });
    await breathe();
  } while (flow.steps < last);
}
