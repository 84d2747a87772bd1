import { allocate, isShared } from '../support/arrays.js';
import { checkInteger, show } from '../support/check.js';
import { recipeOf, type Kernel } from '../support/kernel.js';
import { runBlocks, type Pool } from '../support/pool.js';
import { countBlocks, createLedger, FAILED, openLedger, runBlock, WANTED, work } from './ledger.js';
import type { Platform, Thread } from './platform.js';
import { BELL, BOARD_LENGTH, CURRENT, MAIL, SLEEPERS, type PassMessage } from './protocol.js';
import { awaitBlocks, mayBlock } from './wait.js';

/** A pool of worker threads. Any number of flows can use one. */
export interface ThreadPool extends Pool {
  /** Ends the workers. Flows that use the pool go on, on the calling thread, with the same bits. */
  dispose(): void;
}

/** Whether a worker that is posted this value gets the same memory, and not a copy to write into. */
function isAllShared(value: unknown): boolean {
  if (ArrayBuffer.isView(value)) return value.byteLength === 0 || isShared(value);
  if (typeof value !== 'object' || value === null) return typeof value !== 'function';
  return Object.values(value).every(isAllShared);
}

export class WorkerPool implements ThreadPool {
  readonly #board = allocate(Int32Array, BOARD_LENGTH, true);
  readonly #blocking = mayBlock();
  readonly #patience: number;
  #workers: Thread[] = [];
  #builderNames: readonly string[] = [];
  #passes = 0;
  /** Why a worker died, until a pass has said so. */
  #death?: string;

  /** @param patience - Milliseconds after which a worker that holds a block counts as dead. */
  constructor(patience: number) {
    this.#patience = patience;
  }

  get threads(): number {
    return this.#workers.length + 1;
  }

  async start(platform: Platform, source: string, threads: number): Promise<void> {
    const startOne = (): Promise<void> =>
      new Promise((resolve, reject) => {
        const worker = platform.start(source, {
          ready: (builderNames) => {
            this.#builderNames = builderNames;
            resolve();
          },
          died: (reason) => {
            if (this.#workers.length > 0) this.#death = reason;
            this.dispose();
            reject(new Error(`A worker thread did not start: ${reason}. Use fewer, or no pool.`));
          },
        });
        worker.post({ board: this.#board, thread: this.#workers.push(worker) });
      });
    try {
      await Promise.all(Array.from({ length: threads - 1 }, startOne));
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  dispose(): void {
    for (const worker of this.#workers.splice(0)) worker.stop();
  }

  schedule(kernels: readonly Kernel[], count: number): () => void {
    if (!Array.isArray(kernels) || kernels.some((kernel) => typeof kernel !== 'function')) {
      throw new TypeError(
        `kernels is ${show(kernels)}, but must be an array of functions, such as [collide].`,
      );
    }
    checkInteger('count', count, 0);
    // Each run of kernels that workers can rebuild is shared out; the others stay on this thread.
    const portable = kernels.map((kernel) => this.#isPortable(kernel));
    const stages: (() => void)[] = [];
    for (let first = 0, end = 1; first < kernels.length; end++) {
      if (portable[end] === portable[first]) continue;
      const run = kernels.slice(first, end);
      stages.push(portable[first] ? this.#share(run, count) : () => runBlocks(run, 0, count));
      first = end;
    }
    return () => {
      for (let i = 0; i < stages.length; i++) stages[i]();
    };
  }

  #isPortable(kernel: Kernel): boolean {
    const recipe = recipeOf(kernel);
    return !!recipe && this.#builderNames.includes(recipe.builder) && isAllShared(recipe.data);
  }

  #share(kernels: readonly Kernel[], count: number): () => void {
    const recipes = kernels.map((kernel) => recipeOf(kernel)!);
    const pass = { id: ++this.#passes, recipes, count, ledger: createLedger(this.threads) };
    return () => this.#run(kernels, pass);
  }

  #run(kernels: readonly Kernel[], pass: PassMessage): void {
    const { id, count, ledger } = pass;
    const board = this.#board;
    const blocks = countBlocks(count);
    if (this.#death !== undefined) this.#mourn(this.#death);
    if (this.#workers.length === 0 || blocks < 2) return runBlocks(kernels, 0, count);

    if (Atomics.exchange(ledger, WANTED, 0) === 1) this.#post(pass);
    openLedger(ledger, blocks);
    Atomics.store(board, CURRENT, id);
    Atomics.add(board, BELL, 1);
    if (Atomics.load(board, SLEEPERS) > 0) Atomics.notify(board, BELL);
    work(ledger, 0, kernels, count);
    if (!awaitBlocks(ledger, this.#blocking, this.#patience)) {
      this.#mourn(`no answer in ${this.#patience / 1000} s`);
    }
    if (ledger[FAILED] < blocks) {
      runBlock(kernels, ledger[FAILED], count);
      this.#mourn('a kernel failed once, and not when it was tried again');
    }
  }

  #post(pass: PassMessage): void {
    Atomics.add(this.#board, MAIL, 1);
    for (const worker of this.#workers) worker.post(pass);
  }

  #mourn(reason: string): never {
    this.#death = undefined;
    this.dispose();
    throw new Error(
      `A worker thread died: ${reason}. The pool now runs on the calling thread alone. ` +
        'Restore the flow from a snapshot or checkpoint, and check that there is enough memory.',
    );
  }
}
