// Where the spacing changes fast, a node's nearest neighbours crowd on the fine side. Streaming on such
// lopsided stencils amplifies sound, at any degree.
import { shortestOffset } from '../support/points.js';
import type { Stencils } from './contracts.js';
import type { StencilBuffer } from './stencil.js';

/** The ratio of the spacings within a stencil from which it is lopsided: a growth of about 0.12. */
const LOPSIDED = 2;

/** A candidate's distance counts in its own spacing to this power. */
const POWER = 0.8;

export function isLopsided({ members, size }: StencilBuffer, spacing: Float64Array): boolean {
  let [finest, coarsest] = [Infinity, 0];
  for (let j = 0; j < size; j++) {
    finest = Math.min(finest, spacing[members[j]]);
    coarsest = Math.max(coarsest, spacing[members[j]]);
  }
  return coarsest > LOPSIDED * finest;
}

/** Of a stencil's members, keeps the `size` that lie the fewest spacings away. They stay in their order. */
export function keepBalanced(stencil: StencilBuffer, size: number, spacing: Float64Array): void {
  const { members, dx, dy } = stencil;
  const cost = Array.from(
    { length: stencil.size },
    (_, j) => Math.hypot(dx[j], dy[j]) / spacing[members[j]] ** POWER,
  );
  const kept = [...cost.keys()].sort((a, b) => cost[a] - cost[b]).slice(0, size);
  kept
    .sort((a, b) => a - b)
    .forEach((from, j) => ([members[j], dx[j], dy[j]] = [members[from], dx[from], dy[from]]));
  stencil.size = kept.length;
}

/** A little over the growth of spacing that `generateNodes` allows, and the growth that is harmless on any cloud. */
const [STEEP, GENTLE] = [0.215, 0.1];

/** A cloud that is steep anywhere is unstable above degree 2, balanced or not, wherever its growth is not gentle. */
export function lowerIfSteep(
  { x, y, period, width, members, sizes, degrees }: Stencils,
  spacing: Float64Array,
): void {
  const growth = x.map((_, node) => {
    let steepest = 0;
    for (let j = 1; j < sizes[node] && degrees[node] > 2; j++) {
      const other = members[node * width + j];
      const rise = Math.abs(spacing[other] - spacing[node]);
      if (rise < GENTLE * spacing[node]) continue;
      const dx = shortestOffset(x[other] - x[node], period.x);
      const dy = shortestOffset(y[other] - y[node], period.y);
      steepest = Math.max(steepest, rise / Math.sqrt(dx * dx + dy * dy));
    }
    return steepest;
  });
  // A few nodes of an uneven cloud are steep by chance.
  if (growth.filter((each) => each > STEEP).length < 0.02 * growth.length) return;
  for (let node = 0; node < growth.length; node++) if (growth[node] > GENTLE) degrees[node] = 2;
}
