// Channels between pressure boundaries, steady and pulsing, against their exact flows.
import * as lbm from 'meshless-lbm';
import { womersley } from 'meshless-lbm/cases';
import { atMost, type Suite } from '../group.js';

const { createSimulation, generateNodes, pressureOutlet, rectangle } = lbm;

const CLOUDS = 20;
const PHASES = 16;

export default async function channels({ options, run, runSeeds }: Suite): Promise<void> {
  for (const reynolds of [1, 10, 100]) {
    await run(`Steady, Re ${reynolds}`, () => {
      let [nodes, steps, worst] = [0, 0, 0];
      for (let seed = 1; seed <= CLOUDS; seed++) {
        const angle = ((seed - 1) * Math.PI) / 2 / CLOUDS;
        const shape = lbm.rotate(rectangle({ min: [0, 0], max: [3, 1] }), angle);
        const flow = createSimulation({
          nodes: generateNodes(shape, { spacing: 1 / 20, seed }),
          viscosity: 1 / reynolds,
          referenceSpeed: 1,
          boundaries: { left: pressureOutlet(24 / reynolds), right: pressureOutlet(0) },
          ...options,
        });
        steps += lbm.solveSteady(flow).steps;
        nodes = flow.nodes.count;
        worst = Math.max(worst, Math.abs(1.5 * lbm.boundaryFlux(flow, 'right') - 1));
      }
      return { nodes, steps, checks: [atMost(`largest flux error of ${CLOUDS}`, worst, 0.01)] };
    });
  }

  const { exactVelocity } = womersley({ womersleyNumber: 6 });
  const omega = 144;
  await runSeeds('Womersley number 6, by pressure at one end', (seed) => {
    const nodes = generateNodes(rectangle({ min: [0, 0], max: [2, 1] }), { spacing: 1 / 30, seed });
    const swing = lbm.unsteady(
      (_x: number, _y: number, time: number) => 2 * Math.cos(omega * time),
    );
    const flow = createSimulation({
      nodes,
      viscosity: 1,
      boundaries: { left: pressureOutlet(swing), right: pressureOutlet(0) },
      initial: (x, y) => ({ velocity: exactVelocity(x, y, 0), pressure: 2 - x }),
      ...options,
    });
    const [found, exact]: number[][] = [[], []];
    let mean = 0;
    for (let phase = 0; phase < PHASES; phase++) {
      const time = ((4 + phase / PHASES) * 2 * Math.PI) / omega;
      flow.step(Math.round(time / flow.timeStep) - flow.steps);
      const { ux, uy } = flow.fields();
      found.push(...ux, ...uy);
      exact.push(...nodes.y.map((y) => exactVelocity(0, y, flow.time)[0]), ...uy.map(() => 0));
      mean += lbm.areaMean(nodes, ux) / PHASES;
    }
    const checks = [
      atMost('velocity error', lbm.relativeError(found, exact), 0.01),
      atMost('mean flow, over the amplitude', Math.abs(mean) * omega, 0.01),
    ];
    return { nodes: nodes.count, steps: flow.steps, checks };
  });
}
