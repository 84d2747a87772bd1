// What physics says of a flow's size and pace, so that a slow flow is not taken for a steady one.
import { moments } from '../../d2q9/moments.js';
import { SOUND_SPEED } from '../../d2q9/velocities.js';
import type { Simulation } from '../simulation.js';
import { addScaled, norm } from '../../linalg/vectors.js';

const SAMPLES = 2000;

/** The widest gap between walls; without walls, half the longest period. */
function widestGap({ nodes: { shape, period, x, y, count } }: Simulation): number {
  if (!shape?.curves.length) return Math.max(period.x ?? 0, period.y ?? 0) / 2;
  let width = 0;
  for (let node = 0; node < count; node += Math.ceil(count / SAMPLES)) {
    width = Math.max(width, 2 * (shape.nearestBoundary(x[node], y[node])?.distance ?? 0));
  }
  return width;
}

/** The steps in which diffusion damps the widest disturbance that fits by a factor of e. */
export function slowestDecaySteps(flow: Simulation): number {
  const { nodes, plugins, settings, timeStep } = flow;
  // With one opening the flux through the domain is fixed, so a disturbance must flow both ways.
  const openings = Object.values(plugins.boundaries).filter((boundary) => boundary.open).length;
  const fixedFlux = openings === 1 && !nodes.period.x && !nodes.period.y;
  const width = widestGap(flow) / (fixedFlux ? 2 : 1);
  return (width / Math.PI) ** 2 / settings.viscosity / timeStep;
}

/**
 * The norm that errors are relative to, in lattice units: the velocity's, unless the fluid is all
 * but at rest.
 */
export function sizeOf(flow: Simulation): number {
  // Not from fields(), whose warnings are for results and not for the states on the way to one.
  const { density, ux, uy } = moments(flow.snapshot().populations, flow.settings.equilibrium);
  const { x: ax, y: ay } = flow.acceleration();
  addScaled(ux, 0.5 / flow.units.acceleration, ax);
  addScaled(uy, 0.5 / flow.units.acceleration, ay);
  const mean = density.reduce((sum, value) => sum + value, 0) / density.length;
  const sound = SOUND_SPEED * norm(density.map((value) => value - mean));
  const rounding = 1e-9 * Math.sqrt(ux.length);
  return Math.max(Math.hypot(norm(ux), norm(uy)), 1e-3 * sound, rounding);
}
