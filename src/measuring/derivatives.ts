// Fields made of the velocity's derivatives, at the nodes.
import { checkFlow } from '../solver/check-flow.js';
import type { Fields, Simulation } from '../solver/simulation.js';
import { createCache } from './cache.js';
import { gradientAt, velocityGradient, type Gradient, type VelocityGradient } from './sampler.js';

/** The rate-of-strain tensor D = (∇u + ∇uᵀ) / 2 at each node, per unit time. */
export interface StrainRate {
  readonly xx: Float64Array;
  readonly xy: Float64Array;
  readonly yy: Float64Array;
  /** The shear rate √(2 D:D), which is |∂u/∂y| in a simple shear. */
  readonly magnitude: Float64Array;
}

const cachedGradient = createCache<Gradient>();

export function gradientAtNodes(flow: Simulation, fields: Fields): VelocityGradient {
  const matrices = cachedGradient(flow, '', (warn) => gradientAt(flow.nodes, flow.nodes, warn));
  return velocityGradient(matrices, fields);
}

/**
 * The vorticity ∂uy/∂x − ∂ux/∂y at each node, per unit time. Counter-clockwise is positive.
 *
 * @throws DivergenceError if the flow has blown up.
 */
export function vorticity(flow: Simulation): Float64Array {
  checkFlow('vorticity', flow);
  const { xy, yx } = gradientAtNodes(flow, flow.fields());
  return yx.map((value, node) => value - xy[node]);
}

/**
 * The rate of strain at each node. For the stress on a wall, {@link wallStress} is more accurate.
 *
 * @throws DivergenceError if the flow has blown up.
 */
export function strainRate(flow: Simulation): StrainRate {
  checkFlow('strainRate', flow);
  const { xx, xy, yx, yy } = gradientAtNodes(flow, flow.fields());
  const shear = xy.map((value, node) => (value + yx[node]) / 2);
  const magnitude = shear.map((value, i) =>
    Math.sqrt(2 * (xx[i] ** 2 + yy[i] ** 2) + 4 * value ** 2),
  );
  return { xx, xy: shear, yy, magnitude };
}
