import { createSimulation, type Simulation } from 'meshless-lbm';
import {
  poiseuille,
  womersley,
  type NumericalOptions,
  type StandardFlow,
} from 'meshless-lbm/cases';
import { couette, hydrostatic } from '../exact-flows.js';
import { atMost, type Check, type Outcome, type Suite } from '../group.js';

const outcome = ({ nodes, steps }: Simulation, checks: Check[]): Outcome => ({
  nodes: nodes.count,
  steps,
  checks,
});

function solved<Quantities>(channel: StandardFlow<Quantities>, overrides: NumericalOptions) {
  const flow = createSimulation(channel.options(overrides));
  channel.solve(flow);
  return { flow, ...channel.measure(flow) };
}

export default async function exact({ options, runSeeds }: Suite): Promise<void> {
  await runSeeds('Poiseuille, driven by pressure', (seed) => {
    // A pressure gradient of −1.
    const [coarse, fine] = [30, 60].map((resolution) =>
      solved(poiseuille({ reynolds: 1 / 12, resolution, seed }), options),
    );
    return outcome(coarse.flow, [
      atMost('velocity error', Math.max(coarse.velocityError, fine.velocityError), 1e-5),
      atMost('wall shear error', Math.max(coarse.shearError, fine.shearError), 1e-5),
    ]);
  });
  await runSeeds('Womersley number 6', (seed) => {
    // The layer at each wall is 3.5 spacings thick.
    const [coarse, fine] = [30, 60].map((resolution) =>
      solved(womersley({ womersleyNumber: 6, resolution, seed }), {
        streamingDistance: 0.5 / resolution,
        ...options,
      }),
    );
    const usual = solved(womersley({ womersleyNumber: 6, seed }), options);
    return outcome(coarse.flow, [
      atMost('velocity error at δx = h', usual.velocityError, 0.01),
      atMost('velocity error', coarse.velocityError, 0.005),
      atMost('velocity error at h / 2, as a share', fine.velocityError / coarse.velocityError, 1),
    ]);
  });
  await runSeeds('Plane Couette', (seed) => {
    const { flow, velocity } = couette({ across: 30, seed, options });
    return outcome(flow, [atMost('velocity error', velocity, 1e-4)]);
  });
  await runSeeds('At rest under gravity', (seed) => {
    const { flow, pressure, current } = hydrostatic({ across: 30, seed, options });
    return outcome(flow, [
      atMost('pressure error', pressure, 1e-8),
      atMost('largest speed, in g L² / ν', current, 1e-10),
    ]);
  });
}
