import { show } from './check.js';

/**
 * Work on the nodes from `start` up to, but not including, `end`. A kernel writes only to those
 * nodes, so that ranges can run in any order, or on several threads, with the same result.
 */
export type Kernel = (start: number, end: number) => void;

/** What a worker needs to build the same kernel: a builder's name, and cloneable data. */
export interface Recipe {
  readonly builder: string;
  readonly data: unknown;
}

/** Makes the kernel that one thread runs. The caller is thread 0. */
export type Builder<Data> = (data: Data, thread: number) => Kernel;

/** Builds a kernel that a pool may rebuild on its workers. Arrays in `data` must be shared. */
export function portable<Data>(builder: string, build: Builder<Data>, data: Data): Kernel {
  return Object.assign(build(data, 0), { recipe: { builder, data } });
}

export function recipeOf(kernel: Kernel): Recipe | undefined {
  return (kernel as { recipe?: Recipe }).recipe;
}

function refuseRange(start: number, end: number, count: number): never {
  throw new RangeError(
    `A kernel got the range from ${show(start)} to ${show(end)}, but takes whole numbers that ` +
      `ascend from 0 to ${count}. Count nodes, not populations, as in (0, nodes.count).`,
  );
}

/** For kernels that users call. Past its last node, WebAssembly would write into the next array. */
export function withinNodes(count: number, kernel: Kernel): Kernel {
  return (start, end) => {
    const whole = Number.isInteger(start) && Number.isInteger(end);
    if (!whole || start < 0 || end < start || end > count) refuseRange(start, end, count);
    kernel(start, end);
  };
}
