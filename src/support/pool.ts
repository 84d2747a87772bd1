import { allocate, isShared } from './arrays.js';
import { allocateBeside } from './wasm.js';
import type { Kernel } from './kernel.js';

/** Threads that share out the nodes. `createPool` of `meshless-lbm/threads` makes one. */
export interface Pool {
  /** The number of threads, the caller's included. */
  readonly threads: number;
  /**
   * Prepares a pass over `count` nodes, in which the kernels run in order on one block of nodes
   * after another. The returned function runs the pass, and returns when all nodes are done.
   * Only the built-in kernels run on other threads, and only on arrays that were made with a pool.
   *
   * @throws unless it gets an array of functions and a whole number.
   */
  schedule(kernels: readonly Kernel[], count: number): () => void;
}

export const MAX_THREADS = 256;

/** Few enough nodes that what one kernel read or wrote is still cached for the next. */
export const BLOCK_NODES = 256;

export function runBlocks(kernels: readonly Kernel[], start: number, end: number): void {
  for (let first = start; first < end; first += BLOCK_NODES) {
    const last = Math.min(end, first + BLOCK_NODES);
    for (let i = 0; i < kernels.length; i++) kernels[i](first, last);
  }
}

/** A pass over all nodes: on the pool if there is one, otherwise on the calling thread. */
export function schedule(kernels: readonly Kernel[], count: number, pool?: Pool): () => void {
  return pool ? pool.schedule(kernels, count) : () => runBlocks(kernels, 0, count);
}

export function checkPool(pool: Pool | undefined): void {
  if (pool !== undefined && typeof pool?.schedule !== 'function') {
    throw new TypeError(
      "pool must be the result of `await createPool()` from 'meshless-lbm/threads'.",
    );
  }
}

/** A zeroed array that the threads which see `other` see too, in its WebAssembly memory if that has room. */
export function allocateLike(other: Float64Array, length: number): Float64Array {
  return allocateBeside(other, length) ?? allocate(Float64Array, length, isShared(other));
}
