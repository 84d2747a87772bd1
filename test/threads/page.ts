// What scripts/check-browser-threads.ts runs on a page's main thread.
import { runUntil } from 'meshless-lbm';
import { createPool } from 'meshless-lbm/threads';
import { resetKernel } from '../../src/solver/step/forces.js';
import { allocate } from '../../src/support/arrays.js';
import { portable } from '../../src/support/kernel.js';
import { flowNames, makeFlow } from './flows.js';

/** Whether each flow ends with the same bits on a pool as without. */
export async function compareFlows(): Promise<Record<string, boolean>> {
  const pool = await createPool({ threads: 3 });
  const same: Record<string, boolean> = {};
  for (const name of flowNames) {
    const flows = [makeFlow(name), makeFlow(name, { pool })];
    for (const flow of flows) await runUntil(flow, 200 * flow.timeStep);
    const [alone, pooled] = flows.map((flow) => flow.snapshot().populations);
    same[name] = alone.every((value, i) => value === pooled[i]);
  }
  pool.dispose();
  return same;
}

/** Only the workers' kernel writes to `to`, which so shows what they did. */
export async function shareOfWorkers(): Promise<number> {
  const pool = await createPool({ threads: 2 });
  const count = 4e6;
  const values = allocate(Float64Array, 2 * count, true).fill(1, count);
  const to = values.subarray(0, count);
  const elsewhere = resetKernel({ values: new Float64Array(2 * count) });
  const pass = pool.schedule([portable('reset', () => elsewhere, { values })], count);
  for (let i = 0; i < 200 && !to.includes(1); i++) {
    await new Promise((resolve) => setTimeout(resolve, 10));
    pass();
  }
  pool.dispose();
  return to.reduce((sum, value) => sum + value) / count;
}
