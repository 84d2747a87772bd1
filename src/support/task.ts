// Long work is written once, as a generator that yields wherever it can pause.
import { show } from './check.js';

export type Task<Result> = Generator<void, Result, void>;

/** How long the thread is held at a time, in milliseconds. */
export const SLICE = 20;

/** Runs a task without a pause. */
export function finish<Result>(task: Task<Result>): Result {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
  }
}

/** Lets timers, input and signals through, without the 4 ms that nested timeouts wait. */
export function breathe(): Promise<void> {
  return new Promise((resolve) => {
    const { setImmediate } = globalThis as { setImmediate?: (task: () => void) => unknown };
    if (setImmediate) return void setImmediate(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(undefined);
  });
}

export function checkSignal(signal: AbortSignal | undefined): void {
  if (signal !== undefined && typeof signal?.throwIfAborted !== 'function') {
    throw new TypeError(
      `signal is ${show(signal)}, but must be an AbortSignal, such as controller.signal.`,
    );
  }
}

/** Runs a task a slice at a time. If it is aborted, its `finally` blocks run. */
export async function finishInSlices<Result>(
  task: Task<Result>,
  signal?: AbortSignal,
): Promise<Result> {
  try {
    for (let until = performance.now() + SLICE; ;) {
      signal?.throwIfAborted();
      const step = task.next();
      if (step.done) return step.value;
      if (performance.now() < until) continue;
      await breathe();
      until = performance.now() + SLICE;
    }
  } finally {
    task.return(undefined as Result);
  }
}
