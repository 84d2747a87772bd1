// Where nodes are coarse for the speed, viscosity no longer evens out the flow through an opening, and
// jets grow from node to node. A pressure against the speed's third differences holds them down.
import type { BoundaryContext } from '../plugins/boundary.js';
import type { Stations } from './stations.js';

/** The Reynolds number on the spacing up to which nothing is needed. */
const CALM_REYNOLDS = 5;

/** The pressure against a ripple from node to node, over ρ u times its height. */
const STRENGTH = 5;

/** Returns a function that takes that pressure, as a lattice density, off the stations' own. A parabola feels none. */
export function rippleDamping(
  { units, relaxationTime }: BoundaryContext,
  { count, curve, spacing }: Stations,
): (speed: Float64Array, densities: Float64Array) => void {
  const calm = spacing.map(
    (h) => (CALM_REYNOLDS * (relaxationTime - 0.5) * units.length) / (3 * h),
  );
  return (speed, densities) => {
    for (let i = 0; i + 3 < count; i++) {
      const excess = Math.max(Math.abs(speed[i + 1]), Math.abs(speed[i + 2])) - calm[i + 1];
      if (excess <= 0 || curve[i] !== curve[i + 3]) continue;
      const third = speed[i + 3] - speed[i] - 3 * (speed[i + 2] - speed[i + 1]);
      const density = ((3 * STRENGTH) / 64) * excess * third;
      densities[i] += density;
      densities[i + 1] -= 3 * density;
      densities[i + 2] += 3 * density;
      densities[i + 3] -= density;
    }
  };
}
