// The page's side: the worker as asynchronous functions. Call one at a time.
import type { SteadyResult } from 'meshless-lbm';
import type { Scene } from '../scene.js';
import type { Frame, Loaded, Look, Reply, Request } from './protocol.js';

export interface Solver {
  load(scene: Scene, keepFlow: boolean): Promise<Loaded>;
  frame(duration: number, look: Look): Promise<Frame>;
  /** Solves for the steady state. It gives nothing if `stop` comes first. */
  settle(onProgress: (progress: SteadyResult) => void): Promise<SteadyResult | undefined>;
  stop(): void;
}

export function createSolver(): Solver {
  const worker = new Worker(new URL('worker.js', import.meta.url), { type: 'module' });
  const broken = new Promise<Error>((resolve) => {
    worker.onerror = () => resolve(new Error('The solver did not start. Reload the page.'));
  });
  const ask = <Value>(request: Request, onProgress?: (progress: SteadyResult) => void) =>
    new Promise<Value>((resolve, reject) => {
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if ('progress' in data) onProgress?.(data.progress);
        else if ('error' in data) reject(new Error(data.error));
        else resolve(data.value as Value);
      };
      if (request.type === 'load') void broken.then(reject);
      worker.postMessage(request);
    });
  return {
    load: (scene, keepFlow) => ask({ type: 'load', scene, keepFlow }),
    frame: (duration, look) => ask({ type: 'frame', duration, look }),
    settle: (onProgress) => ask({ type: 'settle' }, onProgress),
    stop: () => worker.postMessage({ type: 'stop' } satisfies Request),
  };
}
