import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { bgk, generateNodes, rectangle, type Collision, type Pool } from 'meshless-lbm';
import { createPool } from 'meshless-lbm/threads';
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { findStencils } from '../../src/rbf/stencils.js';
import { findDepartures } from '../../src/streaming/departures.js';
import { streamKernel } from '../../src/streaming/kernels.js';
import { createStorage, laneStart } from '../../src/streaming/storage.js';
import { computeWeights } from '../../src/streaming/weights.js';
import { allocate } from '../../src/support/arrays.js';
import { portable } from '../../src/support/kernel.js';
import { builders } from '../../src/threads/builders.js';
import { findPlatform } from '../../src/threads/platform.js';
import { WorkerPool } from '../../src/threads/pool.js';
import { flowNames, makeFlow } from './flows.js';
import { visit } from './rigged-worker.js';
import { riggedPool, withWorkers } from './rigged.js';

const pools = [await riggedPool(2), await riggedPool(5)];
afterAll(() => pools.forEach((pool) => pool.dispose()));

/** Past the first check and mass correction. */
const STEPS = 20;

function run(...args: Parameters<typeof makeFlow>) {
  const flow = makeFlow(...args);
  flow.step(STEPS);
  return flow.snapshot();
}

function visiting(count: number, bad?: number[]) {
  const visits = allocate(Int32Array, count, true);
  return { visits, kernel: portable('visit', visit, { visits, bad }) };
}

test('workers know every builder in the source, by its name', () => {
  const calls = readdirSync('src', { recursive: true, encoding: 'utf8' })
    .filter((file) => /(?<!\.generated)\.ts$/.test(file))
    .flatMap((file) => [
      ...readFileSync(`src/${file}`, 'utf8').matchAll(/\bportable\(\s*([^,]+),\s*(\w+)/g),
    ])
    .map(([, name, builder]) => [name.slice(1, -1), builder]);
  const known = Object.entries(builders).map(([name, builder]) => [name, builder.name]);
  expect(new Set(calls.map(String))).toEqual(new Set(known.map(String)));
});

describe('results are the same bits on any number of threads', () => {
  test.each(flowNames)('%s', (name) => {
    const alone = run(name);
    for (const pool of pools.map((each) => withWorkers(each))) {
      expect(run(name, { pool })).toEqual(alone);
      expect(pool.joined).toBeGreaterThan(2 * STEPS);
    }
  });

  test("with a consumer's collision between built-in kernels", () => {
    const collision: Collision = {
      name: 'own',
      bind(context) {
        const { collide } = bgk().bind(context);
        return { collide: (start, end) => collide(start, end) };
      },
    };
    const pool = withWorkers(pools[0]);
    expect(run('force, TRT, mixed', { collision, pool })).toEqual(
      run('force, TRT, mixed', { collision: bgk() }),
    );
  });

  test('when the pool is disposed of halfway', async () => {
    const pool = await createPool({ threads: 3 });
    const flow = makeFlow('inlet and outlet', { pool });
    expect(pool.threads).toBe(3);
    flow.step(STEPS / 2);
    pool.dispose();
    flow.step(STEPS / 2);
    expect(pool.threads).toBe(1);
    expect(flow.snapshot()).toEqual(run('inlet and outlet'));
  });
});

function sharedStorage(sizes: { nodes: number; records: number; mostRecords: number }) {
  const rest = { links: 0, remainders: 0, channels: 1, width: 25, shared: true };
  return createStorage({ ...sizes, ...rest, rule: 'shared', precision: 'f64' }, 'wasm');
}

test('kernels reach addresses above 2 GiB, on workers too', () => {
  // Only the first nodes are used, so the rest of the memory is never touched.
  const count = 1024;
  const layout = { nodes: 2.2e6, records: count, mostRecords: 256 };
  const storage = sharedStorage(layout);
  const {
    memory,
    tables,
    channels: [arrays],
  } = storage;
  const expected = Float64Array.from({ length: 9 * count }, (_, i) => i);
  arrays.source.set(expected);
  for (let node = 0; node < count; node++) {
    tables.recordNodes[node] = node;
    tables.firstRecord[(node >> 8) + 1] = node + 1;
    tables.members[25 * node] = 8 * (node % 256);
    for (let lane = 0; lane < 8; lane++) tables.weights[laneStart(tables, node, lane)] = 1;
  }
  const pool = withWorkers(pools[0]);
  pool.schedule([portable('stream', streamKernel, { memory, tables, arrays })], count)();
  expect(arrays.source.byteOffset).toBeGreaterThan(2 ** 31);
  expect(pool.joined).toBe(1);
  expect(arrays.target.slice(0, 9 * count)).toEqual(expected);
});

test('every pass visits every node once', () => {
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 5000 }), fc.constantFrom(...pools), (count, pool) => {
      const { visits, kernel } = visiting(count);
      const pass = pool.schedule([kernel], count);
      for (let i = 0; i < 40; i++) pass();
      expect(visits.every((value) => value === 40)).toBe(true);
    }),
  );
});

test('workers take up a pass again after they have let it go', async () => {
  const pool = withWorkers(pools[0]);
  const pass = pool.schedule([visiting(1000).kernel], 1000);
  pass();
  await new Promise((resolve) => setTimeout(resolve, 2500));
  pass();
  expect(pool.joined).toBe(2);
});

test('a kernel whose arrays workers cannot see stays on the calling thread', () => {
  const visits = new Int32Array(2000);
  withWorkers(pools[0]).schedule([portable('visit', visit, { visits })], visits.length)();
  expect(visits).toEqual(new Int32Array(2000).fill(1));
});

describe('errors', () => {
  test('the first one reaches the caller, whichever thread met it, and the pool goes on', () => {
    for (const pool of pools.map((each) => withWorkers(each))) {
      const pass = pool.schedule([visiting(4096, [4000, 2048]).kernel], 4096);
      expect(pass).toThrow(new RangeError('Node 2048 is bad.'));
      pool.schedule([visiting(4096).kernel], 4096)();
      expect(pool.joined).toBe(1);
    }
  });

  test('a degenerate stencil reads as it does on one thread', () => {
    const box = rectangle({ min: [0, 0], max: [1, 1], periodic: { x: true, y: true } });
    const nodes = generateNodes(box, { spacing: 1 / 30 });
    const { count } = nodes;
    // Half the cloud is flattened onto a line after its stencils are chosen.
    const stencils = { ...findStencils(nodes), y: nodes.y.map((y, i) => (i < 400 ? y : 0.5)) };
    const departures = findDepartures(nodes, [], 0.01, 'shared', true);
    const { tables } = sharedStorage({ nodes: count, records: 0, mostRecords: 0 });
    const messageOf = (pool?: Pool) => {
      try {
        computeWeights(stencils, departures, tables, pool);
      } catch (error) {
        return String(error);
      }
    };
    expect(messageOf()).toMatch(/The stencil of node \d+ at/);
    expect(messageOf(withWorkers(pools[0]))).toBe(messageOf());
  });

  test.each([
    ['exit', /worker thread died: no answer/],
    ['throw', /worker thread died: a kernel failed/],
  ] as const)(
    'a worker that does %s in a pass gives an error, not a hang',
    async (fate, message) => {
      const pool = await riggedPool(2, fate === 'exit' ? 200 : undefined);
      const { visits, kernel } = visiting(1000);
      const later = pool.schedule([kernel], 1000);
      expect(withWorkers(pool, fate).schedule([], 1000)).toThrow(message);
      later();
      expect(visits).toEqual(new Int32Array(1000).fill(1));
    },
  );

  test('a worker that dies while idle is reported once', async () => {
    const pool = new WorkerPool(1000);
    const dying = "var lbmWorker = { listen: (port) => port.postMessage(['visit']) }";
    await pool.start(await findPlatform(), dying, 2);
    const pass = pool.schedule([visiting(1000).kernel], 1000);
    await vi.waitUntil(() => pool.threads === 1, { timeout: 30000 });
    expect(pass).toThrow(/worker thread died: exit code 0/);
    expect(pass).not.toThrow();
  });

  test('a worker that cannot start is refused with the cause', async () => {
    const starting = new WorkerPool(1000).start(await findPlatform(), 'throw Error("No.")', 3);
    await expect(starting).rejects.toThrow(/did not start: Error: No\./);
  });

  test('senseless options are refused', async () => {
    for (const threads of [0, 1.5, NaN, 257, '2']) {
      await expect(createPool({ threads } as never)).rejects.toThrow(/threads is .* from 1 to 256/);
    }
    await expect(createPool({ workers: 2 } as never)).rejects.toThrow(/no option 'workers'/);
    const pending = createPool({ threads: 1 });
    onTestFinished(async () => (await pending).dispose());
    expect(() => makeFlow('lattice', { pool: pending as never })).toThrow(/await createPool/);
  });
});
