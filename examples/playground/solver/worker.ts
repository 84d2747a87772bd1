// The worker's side: answers each request. A scene that fails to load leaves the old run as it was.
import type { Reply, Request } from './protocol.js';
import { startRun, type Run } from './run.js';

let run: Run | undefined;
let solving: AbortController | undefined;

async function answer(request: Request): Promise<void> {
  if (request.type === 'load') {
    run = startRun(request.scene, request.keepFlow ? run?.flow : undefined);
    const { nodes, relaxationTime } = run.flow;
    postMessage({ value: { nodeCount: nodes.count, relaxationTime } } satisfies Reply);
  } else if (request.type === 'settle') {
    solving = new AbortController();
    const value = await run!.settle(solving.signal, (progress) =>
      postMessage({ progress } satisfies Reply),
    );
    postMessage({ value } satisfies Reply);
  } else if (request.type === 'stop') {
    solving?.abort();
  } else {
    const frame = run!.frame(request.duration, request.look);
    postMessage({ value: frame } satisfies Reply, { transfer: [frame.image] });
  }
}

onmessage = async ({ data }: MessageEvent<Request>) => {
  try {
    await answer(data);
  } catch (error) {
    postMessage({ error: (error as Error).message } satisfies Reply);
  }
};
