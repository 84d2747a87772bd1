import { createSimulation, generateNodes, solveSteady, streamFunction } from 'meshless-lbm';
import { lidDrivenCavity } from 'meshless-lbm/cases';
import { atMost, type Suite } from '../group.js';
import { startFrom } from '../start-from.js';

/** The main vortex's ψ: C. H. Marchi, R. Suero and L. K. Araki (2009) at Re 400, and Botella and Peyret at 1000. */
const VORTICES = [
  { reynolds: 400, psi: -0.11399, spacing: byLid, clouds: 30, bound: 0.006, mostNodes: 4000 },
  { reynolds: 1000, psi: -0.11894, spacing: byWalls, clouds: 5, bound: 0.005, mostNodes: 9000 },
];

/** Finest along the lid, and then along the wall that it drives the fluid against. */
function byLid(x: number, y: number): number {
  return Math.min(2.8, 1 + 10 * (1 - y), 1.5 + 10 * (1 - x)) / 153;
}

function byWalls(x: number, y: number): number {
  return Math.min(3, 1 + 10 * Math.min(x, y, 1 - x, 1 - y)) / 185;
}

export default async function cavity({ options, run, runSeeds }: Suite): Promise<void> {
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
  for (const { reynolds, psi, spacing, clouds, bound, mostNodes } of VORTICES) {
    await run(`Re ${reynolds}, the main vortex on ${clouds} clouds`, () => {
      const box = lidDrivenCavity({ reynolds });
      let [nodes, steps, worst] = [0, 0, 0];
      for (let seed = 1; seed <= clouds; seed++) {
        const cloud = generateNodes(box.setup.shape, { spacing, seed });
        const flow = createSimulation(box.options({ nodes: cloud, ...options }));
        steps += solveSteady(flow).steps;
        nodes = Math.max(nodes, cloud.count);
        worst = Math.max(worst, Math.abs(Math.min(...streamFunction(flow)) / psi - 1));
      }
      const checks = [
        atMost('largest error of ψ', worst, bound),
        atMost('nodes', nodes, mostNodes),
      ];
      return { nodes, steps, checks };
    });
  }
}
