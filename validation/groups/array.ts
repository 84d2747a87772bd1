import { bgk, boundaryForce, createSimulation } from 'meshless-lbm';
import { cylinderArray, type NumericalOptions } from 'meshless-lbm/cases';
import { atMost, near, type Suite } from '../group.js';

export default async function array({ options, runSeeds }: Suite): Promise<void> {
  for (const solidFraction of [0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6]) {
    await runSeeds(`Solid fraction ${solidFraction}`, (seed) => {
      const cell = cylinderArray({ solidFraction, seed });
      const solved = (overrides?: NumericalOptions) => {
        const flow = createSimulation(cell.options({ ...overrides, ...options }));
        cell.solve(flow);
        return flow;
      };
      const flow = solved();
      const { nodes } = flow;
      const others = [0.6, 1.5].map((relaxationTime) =>
        solved({ nodes, relaxationTime, initial: flow.fields() }),
      );
      const drags = [flow, ...others].map((each) => cell.measure(each).drag);
      const change = Math.max(...drags) / Math.min(...drags) - 1;
      return {
        nodes: nodes.count,
        steps: others.reduce((sum, other) => sum + other.steps, flow.steps),
        checks: [
          near('drag at τ = 1', drags[0], cell.reference!.values.drag, 0.005),
          atMost('its change for τ from 0.6 to 1.5', change, 0.005),
          near('wall force', boundaryForce(flow, 'cylinder').x, 1 - solidFraction, 0.01),
        ],
      };
    });
  }
  await runSeeds('BGK, solid fraction 0.3', (seed) => {
    const cell = cylinderArray({ solidFraction: 0.3, seed });
    const flows = [0.6, 1, 1.5, 1.9].map((relaxationTime) =>
      createSimulation(cell.options({ collision: bgk(), relaxationTime, ...options })),
    );
    const drags = flows.map((flow) => (cell.solve(flow), cell.measure(flow).drag));
    const change = Math.max(...drags) / Math.min(...drags) - 1;
    const steps = flows.reduce((sum, flow) => sum + flow.steps, 0);
    const checks = [atMost('change of drag for τ from 0.6 to 1.9', change, 0.015)];
    return { nodes: flows[0].nodes.count, steps, checks };
  });
}
