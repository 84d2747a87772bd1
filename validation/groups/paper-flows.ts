// The two flows of Strzelczyk and Matyka, against their exact solutions.
import { createSimulation, generateNodes, latticeNodes, solveSteady } from 'meshless-lbm';
import { transferFields, type Simulation, type SimulationOptions } from 'meshless-lbm';
import { annulus, taylorGreen, type FlowCase } from 'meshless-lbm/cases';
import { atMost, near, type Suite } from '../group.js';

/** The lattice's Taylor–Green error by sites across, from an independent Python implementation. */
const LATTICE_ERROR = {
  10: 6.922619e-2,
  20: 1.736818e-2,
  40: 4.33785e-3,
  80: 1.084549e-3,
  160: 2.723513e-4,
};

const PAPER_ANNULUS_BOUNDS = new Map([
  [10, 2.5e-2],
  [20, 4e-3],
  [40, 6e-4],
]);

export default async function paperFlows({ options, run, runSeeds }: Suite): Promise<void> {
  const [vortex, ring] = [taylorGreen(), annulus()];
  const solve = (problem: FlowCase, own: SimulationOptions) => {
    const flow = createSimulation({ ...own, ...options });
    problem.solve(flow);
    return { nodes: flow.nodes.count, steps: flow.steps, error: problem.error(flow) };
  };

  for (const [sites, reference] of Object.entries(LATTICE_ERROR)) {
    await run(`Taylor–Green, lattice, δx = 1/${sites}`, () => {
      const nodes = latticeNodes(vortex.shape, { spacing: 1 / Number(sites) });
      const result = solve(vortex, vortex.paperOptions(nodes));
      return { ...result, checks: [near('L2 error', result.error, reference, 1e-5)] };
    });
  }
  for (const across of [40, 160]) {
    await runSeeds(`Taylor–Green, h = 1/80, δx = 1/${across}`, (seed) => {
      const nodes = generateNodes(vortex.shape, { spacing: 1 / 80, seed });
      const result = solve(vortex, {
        ...vortex.paperOptions(nodes),
        streamingDistance: 1 / across,
      });
      const check =
        across === 40
          ? near('L2 error', result.error, LATTICE_ERROR[40], 0.01)
          : atMost('L2 error', result.error, 3.5e-4);
      return { ...result, checks: [check] };
    });
  }

  const ringNodes = (across: number, seed: number) =>
    generateNodes(ring.shape, { spacing: 1 / across, seed });
  // Each cloud starts from the result on the one before it.
  const coarser = new Map<number, Simulation>();
  for (const [across, bound] of PAPER_ANNULUS_BOUNDS) {
    await runSeeds(`Annulus, the paper's settings, h = 1/${across}`, (seed) => {
      const [nodes, start] = [ringNodes(across, seed), coarser.get(seed)];
      const initial = start && transferFields(start, nodes);
      const flow = createSimulation({ ...ring.paperOptions(nodes), initial, ...options });
      const { steps } = solveSteady(flow, { tolerance: bound / 20 });
      coarser.set(seed, flow);
      return { nodes: nodes.count, steps, checks: [atMost('L2 error', ring.error(flow), bound)] };
    });
  }
  await runSeeds('Annulus, default stencils, h = 1/20, δx = 1/40', (seed) => {
    const result = solve(ring, { ...ring.options(ringNodes(20, seed)), streamingDistance: 1 / 40 });
    return { ...result, checks: [atMost('L2 error', result.error, 8e-4)] };
  });
  await runSeeds("Steady solve of the annulus, the paper's settings, h = 1/10", (seed) => {
    const nodes = ringNodes(10, seed);
    const [accelerated, marched] = [0, 1].map(() =>
      createSimulation({ ...ring.paperOptions(nodes), ...options }),
    );
    const fast = solveSteady(accelerated, { tolerance: 1e-4 });
    const plain = solveSteady(marched, { tolerance: 1e-4, accelerate: false });
    const further = solveSteady(accelerated, { tolerance: 1e-6, guide: false });
    return {
      nodes: nodes.count,
      steps: fast.steps,
      checks: [
        atMost('steps to 1e-4, as a share of plain marching', fast.steps / plain.steps, 1 / 3),
        atMost('residual, solved on to 1e-6', further.residual, 1e-10),
      ],
    };
  });
}
