// What the tests run in a process of its own: node child.js TASK FILE. It prints when it may be stopped.
import { writeSync } from 'node:fs';
import { createSimulation, runUntil } from 'meshless-lbm';
import {
  readCheckpointFile,
  restoreCheckpointFile,
  runResumable,
  saveCheckpointFile,
} from 'meshless-lbm/node';
import { channelPlugins } from '../io/checkpoint/flows.js';

const [task, file] = process.argv.slice(2);
const { nodes, settings } = readCheckpointFile(file);
const flow = createSimulation({ nodes, ...settings, ...channelPlugins() });
const say = (text: string): void => void writeSync(1, `${text}\n`);

function stepForEver(keep: () => void): never {
  flow.step(5);
  keep();
  say('ready');
  for (;;) flow.step();
}

const tasks: Record<string, () => unknown> = {
  continue() {
    restoreCheckpointFile(flow, file);
    flow.step(50);
    saveCheckpointFile(flow, file);
  },
  write() {
    restoreCheckpointFile(flow, file);
    const notes = new Float64Array(2e6);
    for (;;) saveCheckpointFile(flow, file, { notes });
  },
  synchronous: () => runResumable(flow, file, ({ keep }) => stepForEver(keep), { every: 1e6 }),
  asynchronous: () =>
    runResumable(
      flow,
      file,
      async ({ keep }) => {
        await runUntil(flow, flow.time + 5 * flow.timeStep, { onProgress: keep });
        say('ready');
        await runUntil(flow, 1e9, { onProgress: keep });
      },
      { every: 1e6 },
    ),
  async listening() {
    process.on('SIGINT', () => say('heard'));
    await (tasks.synchronous() as Promise<never>).catch(() => say('rejected'));
  },
};
await tasks[task]();
