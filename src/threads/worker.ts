// The program of a worker thread. scripts/build-worker.js bundles it into worker.generated.ts.
import type { Kernel } from '../support/kernel.js';
import { builders } from './builders.js';
import { WANTED, work } from './ledger.js';
import { BELL, CURRENT, MAIL, SLEEPERS, SPINS } from './protocol.js';
import type { Greeting, PassMessage } from './protocol.js';

interface Port {
  onmessage: ((event: { data: Greeting | PassMessage }) => void) | null;
  postMessage(builderNames: string[]): void;
}

interface HeldPass {
  readonly kernels: readonly Kernel[];
  readonly count: number;
  readonly ledger: Int32Array;
  used: boolean;
}

/**
 * A pass that has not run for this many milliseconds is let go, and posted again if it is needed.
 * Finalizers could not do this: they never run while the caller is in a synchronous loop.
 */
const KEEP = 1000;

/** Sweeps that provoke a collection after a pass is let go. One does not always free its memory. */
const COLLECTIONS = 4;

/** A busy worker looks at the clock once in so many passes. */
const PASSES_PER_SWEEP = 64;

/**
 * Engines do not count shared memory as a reason to collect garbage, and a worker makes none of its
 * own. Private buffers do count, and take no physical memory while they are untouched.
 */
function provokeCollection(): void {
  try {
    Array.from({ length: 6 }, () => new ArrayBuffer(2 ** 26 + 1));
  } catch {
    // An engine that finds no room has collected on the way.
  }
}

class Server {
  private readonly passes = new Map<number, HeldPass>();
  private received = 0;
  private collectionsOwed = 0;
  private sweptAt = performance.now();

  constructor(
    private readonly board: Int32Array,
    private readonly thread: number,
  ) {}

  receive({ id, recipes, count, ledger }: PassMessage): void {
    this.received++;
    const kernels = recipes.map(({ builder, data }) =>
      builders[builder](data as never, this.thread),
    );
    this.passes.set(id, { kernels, count, ledger, used: true });
  }

  /** Takes part in passes until there is a message to read. */
  serve(): void {
    const { board } = this;
    for (let round = 0; ; round = (round + 1) % PASSES_PER_SWEEP) {
      const bell = Atomics.load(board, BELL);
      if (Atomics.load(board, MAIL) !== this.received) return;
      this.join(Atomics.load(board, CURRENT));
      if (round === 0) this.sweep();
      this.awaitNews(bell);
    }
  }

  private join(id: number): void {
    const pass = this.passes.get(id);
    if (!pass) return;
    pass.used = true;
    work(pass.ledger, this.thread, pass.kernels, pass.count);
  }

  private awaitNews(bell: number): void {
    const { board } = this;
    for (let spin = 0; spin < SPINS; spin++) if (Atomics.load(board, BELL) !== bell) return;
    Atomics.add(board, SLEEPERS, 1);
    while (Atomics.wait(board, BELL, bell, this.patience()) === 'timed-out') this.sweep();
    Atomics.sub(board, SLEEPERS, 1);
  }

  private patience(): number {
    return this.passes.size > 0 || this.collectionsOwed > 0 ? KEEP : Infinity;
  }

  private sweep(): void {
    if (performance.now() - this.sweptAt < KEEP) return;
    if (this.dropUnused()) this.collectionsOwed = COLLECTIONS;
    if (this.collectionsOwed > 0) {
      this.collectionsOwed--;
      provokeCollection();
    }
    this.sweptAt = performance.now();
  }

  private dropUnused(): boolean {
    const before = this.passes.size;
    for (const [id, pass] of this.passes) {
      if (!pass.used) {
        this.passes.delete(id);
        Atomics.store(pass.ledger, WANTED, 1);
      }
      pass.used = false;
    }
    return this.passes.size < before;
  }
}

export function listen(port: Port): void {
  let server: Server;
  port.onmessage = ({ data }) => {
    if ('board' in data) {
      server = new Server(data.board, data.thread);
      port.postMessage(Object.keys(builders));
    } else {
      server.receive(data);
    }
    // From a task of its own, since this one would keep the message alive.
    setTimeout(serve);
  };
  const serve = (): void => server.serve();
}
