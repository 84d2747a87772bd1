// Two flows that the method should get right to rounding, or nearly, at unit viscosity and τ = 1.
import { acceleration, areaMean, circle, createSimulation, generateNodes } from 'meshless-lbm';
import { movingWall, rectangle, relativeError, solveSteady, subtract } from 'meshless-lbm';
import type { Shape, Simulation, SimulationOptions } from 'meshless-lbm';
import type { SharedOptions } from './group.js';

export interface Resolution {
  /** Spacings from wall to wall. */
  readonly across: number;
  readonly seed: number;
  readonly options?: SharedOptions;
}

function channelFlow(
  shape: Shape,
  { across, seed, options }: Resolution,
  rest: Partial<SimulationOptions>,
): Simulation {
  const nodes = generateNodes(shape, { spacing: 1 / across, seed });
  return createSimulation({ nodes, viscosity: 1, relaxationTime: 1, ...rest, ...options });
}

export function couette(resolution: Resolution) {
  const endless = rectangle({ min: [0, 0], max: [0.5, 1], periodic: { x: true } });
  const flow = channelFlow(endless, resolution, { boundaries: { top: movingWall([1, 0]) } });
  solveSteady(flow, { tolerance: 1e-6 });
  const { ux, uy } = flow.fields();
  const { y, area } = flow.nodes;
  const velocity = relativeError([...ux, ...uy], [...y, ...y.map(() => 0)], [...area, ...area]);
  return { flow, velocity };
}

/** A closed box with a cylinder in it, under a slanted gravity of unit size. It starts at one pressure. */
export function hydrostatic(resolution: Resolution) {
  const box = rectangle({ min: [0, 0], max: [1, 1] });
  const shape = subtract(box, circle({ center: [0.45, 0.55], radius: 0.2, name: 'cylinder' }));
  const flow = channelFlow(shape, resolution, { forces: [acceleration([0.6, -0.8])] });
  // Viscosity damps the slowest wave by 10⁻¹² in this time.
  flow.step(Math.round(2 / flow.timeStep));
  const { ux, uy, pressure } = flow.fields();
  const { nodes } = flow;
  const centred = (values: Float64Array): Float64Array => {
    const mean = areaMean(nodes, values);
    return values.map((value) => value - mean);
  };
  const exact = nodes.x.map((x, i) => 0.6 * x - 0.8 * nodes.y[i]);
  return {
    flow,
    pressure: relativeError(centred(pressure), centred(exact)),
    current: Math.max(...ux.map((u, i) => Math.hypot(u, uy[i]))),
  };
}
