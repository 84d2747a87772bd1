import { createSimulation } from 'meshless-lbm';
import { backwardStep } from 'meshless-lbm/cases';
import { near, type Suite } from '../group.js';

export default async function step({ options, runSeeds }: Suite): Promise<void> {
  for (const reynolds of [100, 400]) {
    await runSeeds(`Re ${reynolds}`, (seed) => {
      const channel = backwardStep({ reynolds, seed });
      const flow = createSimulation(channel.options(options));
      channel.solve(flow);
      const [found, published] = [channel.measure(flow), channel.reference!.values];
      const checks = [
        near('reattachment, in step heights', found.reattachment, published.reattachment, 0.02),
      ];
      return { nodes: flow.nodes.count, steps: flow.steps, checks };
    });
  }
}
