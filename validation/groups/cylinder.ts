import { createSimulation, type Simulation } from 'meshless-lbm';
import { dfgCylinder, type CylinderQuantities } from 'meshless-lbm/cases';
import { atMost, between, near, type Suite } from '../group.js';
import { startFrom } from '../start-from.js';

export default async function cylinder({ options, runSeeds }: Suite): Promise<void> {
  const { values, intervals } = dfgCylinder().reference!;
  const coarse = new Map<number, Simulation>();

  await runSeeds('2D-1 on few nodes', (seed) => {
    const channel = dfgCylinder({ resolution: { near: 0.0027, far: 0.024, over: 0.33 }, seed });
    const flow = createSimulation(channel.options(options));
    channel.solve(flow);
    const { nodes, steps } = flow;
    const checks = [
      near('Cd', channel.measure(flow).drag, values.drag, 0.001),
      atMost('nodes', nodes.count, 4500),
    ];
    return { nodes: nodes.count, steps, checks };
  });

  await runSeeds('2D-1 with the defaults, from rest', (seed) => {
    const channel = dfgCylinder({ seed });
    const flow = createSimulation(channel.options(options));
    channel.solve(flow);
    coarse.set(seed, flow);
    const { nodes, steps } = flow;
    const { drag, pressureDrop } = channel.measure(flow);
    const checks = [
      near('Cd', drag, values.drag, 0.0005),
      near('Δp', pressureDrop, values.pressureDrop, 0.003),
      atMost('nodes', nodes.count, 8100),
      atMost('steps', steps, 500),
    ];
    return { nodes: nodes.count, steps, checks };
  });

  await runSeeds('2D-1 on finer nodes, from that result', (seed) => {
    const channel = dfgCylinder({ resolution: { near: 0.0009, far: 0.012, over: 0.42 }, seed });
    const flow = startFrom(coarse.get(seed)!, channel.options(options));
    channel.solve(flow);
    const { nodes, steps } = flow;
    const found = channel.measure(flow);
    const inInterval = (label: string, name: keyof CylinderQuantities) =>
      between(label, found[name], intervals![name], values[name]);
    const checks = [
      inInterval('Cd', 'drag'),
      inInterval('Cl', 'lift'),
      inInterval('Δp', 'pressureDrop'),
      atMost('nodes', nodes.count, 25_000),
    ];
    return { nodes: nodes.count, steps, checks };
  });
}
