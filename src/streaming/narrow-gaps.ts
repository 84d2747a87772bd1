// Between walls with no node between them, as in the tip of a wedge, polynomials extrapolate and
// the flow blows up. There a mean of the nearest nodes is stable, if only of first order.
import type { NodeSet } from '../nodes/node-set.js';
import type { Stencils } from '../rbf/contracts.js';
import { createStencilSolver } from '../rbf/stencil-solver.js';
import { slotOf, type Departures } from './departures.js';
import type { Misses } from './streaming.js';

/** In spacings. */
const NARROW_GAP = 2;
const NARROW_SIZE = 4;

/** Lowers the stencil of each boundary node that faces another boundary close by to degree 0. */
export function lowerInNarrowGaps(
  { shape, boundary, x, y, spacing }: NodeSet,
  stencils: Stencils,
): void {
  boundary.node.forEach((node, i) => {
    const reach = -NARROW_GAP * spacing[node];
    if (!shape?.castRay(x[node], y[node], reach * boundary.normalX[i], reach * boundary.normalY[i]))
      return;
    stencils.sizes[node] = Math.min(NARROW_SIZE, stencils.sizes[node]);
    stencils.degrees[node] = 0;
  });
}

/** By how much each row of degree 0 misses its departure point: its weights centre elsewhere. */
export function findMisses(
  stencils: Stencils,
  { firstRow, rows, dx, dy }: Departures,
  distance: number,
): Misses {
  const { x, y, period, width, members, images, sizes, degrees } = stencils;
  const solver = createStencilSolver(stencils);
  const [slots, gapX, gapY]: number[][] = [[], [], []];
  for (let donor = degrees.indexOf(0); donor >= 0; donor = degrees.indexOf(0, donor + 1)) {
    solver.factor(donor);
    for (const row of rows.subarray(firstRow[donor], firstRow[donor + 1])) {
      const weights = solver.solve('value', dx.subarray(row), dy.subarray(row), 1);
      let [missX, missY] = [dx[row], dy[row]];
      for (let j = 0, at = donor * width; j < sizes[donor]; j++, at++) {
        missX -= weights[8 * j] * (x[members[at]] - x[donor] + images[2 * at] * (period.x ?? 0));
        missY -=
          weights[8 * j] * (y[members[at]] - y[donor] + images[2 * at + 1] * (period.y ?? 0));
      }
      slots.push(slotOf(row));
      gapX.push(missX / distance);
      gapY.push(missY / distance);
    }
  }
  return {
    slot: Int32Array.from(slots),
    gapX: Float64Array.from(gapX),
    gapY: Float64Array.from(gapY),
  };
}
