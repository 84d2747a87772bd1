import { createSimulation } from 'meshless-lbm';
import { dfgShedding } from 'meshless-lbm/cases';
import { near, type Suite } from '../group.js';
import { startFrom } from '../start-from.js';

export default async function shedding({ seeds: [seed], options, run }: Suite): Promise<void> {
  await run(`2D-2, seed ${seed}`, () => {
    const resolution = { near: 0.004, far: 0.022, over: 0.4 };
    const coarse = createSimulation(dfgShedding({ resolution, seed }).options(options));
    coarse.step(Math.round(2 / coarse.timeStep));
    const channel = dfgShedding({ seed });
    const flow = startFrom(coarse, channel.options(options));
    flow.step(Math.round(1.5 / flow.timeStep));
    const { strouhal, largestDrag, largestLift } = channel.measure(flow);
    const { values } = channel.reference!;
    const checks = [
      near('Strouhal number', strouhal, values.strouhal, 0.015),
      near('largest Cd', largestDrag, values.largestDrag, 0.015),
      near('largest Cl', largestLift, values.largestLift, 0.03),
    ];
    return { nodes: flow.nodes.count, steps: coarse.steps + flow.steps, checks };
  });
}
