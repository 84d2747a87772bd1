import { createSimulation, solveSteady } from 'meshless-lbm';
import { lidDrivenCavity } from 'meshless-lbm/cases';
import { atMost, type Suite } from '../group.js';
import { startFrom } from '../start-from.js';

export default async function cavity({ options, runSeeds }: Suite): Promise<void> {
  // A lattice speed of 0.15 saves a third of the steps, and only the lid itself is so fast.
  const common = { referenceSpeed: 2 / 3, ...options };

  await runSeeds('Re 100, against Ghia et al.', (seed) => {
    const box = lidDrivenCavity({ reynolds: 100, seed });
    const flow = createSimulation(box.options(common));
    box.solve(flow);
    const checks = [atMost('largest centreline error', box.centrelineError(flow), 0.012)];
    return { nodes: flow.nodes.count, steps: flow.steps, checks };
  });
  await runSeeds('Re 1000, against Botella and Peyret', (seed) => {
    const resolution = { near: 1 / 90, far: 1 / 30 };
    const coarse = createSimulation(
      lidDrivenCavity({ reynolds: 1000, resolution, seed }).options(common),
    );
    solveSteady(coarse, { tolerance: 0.1 });
    const box = lidDrivenCavity({ reynolds: 1000, seed });
    const flow = startFrom(coarse, box.options(common));
    solveSteady(flow, { tolerance: 1e-2 });
    return {
      nodes: flow.nodes.count,
      steps: coarse.steps + flow.steps,
      checks: [
        atMost('largest centreline error', box.centrelineError(flow), 0.008),
        atMost('nodes', flow.nodes.count, 10_000),
      ],
    };
  });
}
