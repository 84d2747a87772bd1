import { checkInteger, checkOptions } from '../support/check.js';
import { MAX_THREADS } from '../support/pool.js';
import { findPlatform } from './platform.js';
import { WorkerPool, type ThreadPool } from './pool.js';
import { source } from './worker.generated.js';

/** The options of {@link createPool}. */
export interface PoolOptions {
  /** The number of threads, the caller's included, from 1 to 256. Default: one for each core. */
  readonly threads?: number;
}

/** In milliseconds. A block takes less than one, so a worker that holds it this long is dead. */
const PATIENCE = 15000;

/**
 * Starts threads that share out a flow's set-up and steps: pass the result as the `pool` option.
 * Results are the same bits with any number of threads. Idle workers sleep, and do not keep the
 * process alive.
 *
 * @throws for an unknown or senseless option, in a page that is not cross-origin isolated, or if a
 * worker does not start.
 */
export async function createPool(options: PoolOptions = {}): Promise<ThreadPool> {
  checkOptions('createPool', options, ['threads']);
  const platform = await findPlatform();
  const { threads = Math.min(platform.cores, MAX_THREADS) } = options;
  const pool = new WorkerPool(PATIENCE);
  await pool.start(platform, source, checkInteger('threads', threads, 1, MAX_THREADS));
  return pool;
}
