import { runInNewContext } from 'node:vm';

/** What a shell reports for a process that Ctrl-C ended. */
const EXIT_ON_SIGINT = 130;

/**
 * Runs a task, and calls `onInterrupt` on Ctrl-C. The process then ends, as it would have, unless
 * it has a SIGINT listener of its own.
 *
 * A listener waits for the event loop, which a synchronous solve holds for minutes. So the task
 * starts under `breakOnSigint`, which stops it wherever it is: `onInterrupt` must not read its state.
 */
export async function withInterrupt<Result>(
  task: () => Result | Promise<Result>,
  onInterrupt: () => void,
): Promise<Result> {
  const listener = (): void => {
    onInterrupt();
    if (process.listenerCount('SIGINT') === 1) process.exit(EXIT_ON_SIGINT);
  };
  // First in line, since another listener may end the process.
  process.prependListener('SIGINT', listener);
  try {
    return await runInNewContext('task()', { task }, { breakOnSigint: true, displayErrors: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException)?.code === 'ERR_SCRIPT_EXECUTION_INTERRUPTED') {
      process.emit('SIGINT', 'SIGINT');
    }
    throw error;
  } finally {
    process.off('SIGINT', listener);
  }
}
