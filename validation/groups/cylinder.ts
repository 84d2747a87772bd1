import { solveSteady, transferFields, type Simulation } from 'meshless-lbm';
import { coefficients, cylinderFlow, cylinderNodes, pressureDrop } from '../flows/cylinder.js';
import { STEADY, STEADY_PEAK } from '../flows/cylinder.js';
import { atMost, between, near, type Suite } from '../group.js';

export default async function cylinder({ options, runSeeds }: Suite): Promise<void> {
  const coarse = new Map<number, Simulation>();

  await runSeeds('2D-1 with the defaults, from rest', (seed) => {
    const nodes = cylinderNodes({ near: 0.002, far: 0.015, over: 0.3 }, seed);
    const flow = cylinderFlow(STEADY_PEAK, { nodes, referenceSpeed: 0.3, ...options });
    const { steps } = solveSteady(flow);
    coarse.set(seed, flow);
    const checks = [
      near('Cd', coefficients(flow, STEADY_PEAK).drag, STEADY.drag.reference, 0.003),
      atMost('nodes', nodes.count, 9000),
      atMost('steps', steps, 500),
    ];
    return { nodes: nodes.count, steps, checks };
  });

  await runSeeds('2D-1 on finer nodes, from that result', (seed) => {
    const nodes = cylinderNodes({ near: 0.0009, far: 0.012, over: 0.42 }, seed);
    const initial = transferFields(coarse.get(seed)!, nodes);
    const flow = cylinderFlow(STEADY_PEAK, { nodes, initial, referenceSpeed: 0.3, ...options });
    const { steps } = solveSteady(flow);
    const { drag, lift } = coefficients(flow, STEADY_PEAK);
    const { drag: cd, lift: cl, pressureDrop: dp } = STEADY;
    const checks = [
      between('Cd', drag, cd.interval, cd.reference),
      between('Cl', lift, cl.interval, cl.reference),
      between('Δp', pressureDrop(flow), dp.interval, dp.reference),
      atMost('nodes', nodes.count, 25_000),
    ];
    return { nodes: nodes.count, steps, checks };
  });
}
