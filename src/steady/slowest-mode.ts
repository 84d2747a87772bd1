// What physics says of a flow's pace, so that a slow flow is not taken for a steady one.
import { widestGap } from '../nodes/extent.js';
import type { Simulation } from '../solver/simulation.js';

/** The steps in which diffusion damps the widest disturbance by a factor of e: the fluid's, then each scalar's. */
export function slowestDecaySteps(flow: Simulation): number[] {
  const { nodes, plugins, settings, timeStep } = flow;
  const { shape, period } = nodes;
  // With one opening the flux through the domain is fixed, so a disturbance must flow both ways.
  const openings = Object.values(plugins.boundaries).filter((boundary) => boundary.open).length;
  const fixedFlux = openings === 1 && !period.x && !period.y;
  const width = widestGap(nodes) / (fixedFlux ? 2 : 1);
  // Insulated walls damp nothing, so a quarter of a scalar's wave may span the whole domain.
  const { min = [0, 0], max = [period.x!, period.y!] } = shape?.bounds ?? {};
  const span = 2 * Math.max(max[0] - min[0], max[1] - min[1]);
  const decay = (halfWave: number, diffusivity: number): number =>
    (halfWave / Math.PI) ** 2 / diffusivity / timeStep;
  return [
    decay(width, settings.viscosity),
    ...Object.values(plugins.scalars).map(({ diffusivity }) => decay(span, diffusivity)),
  ];
}
