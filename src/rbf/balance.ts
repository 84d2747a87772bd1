// Where the spacing changes fast, a node's nearest neighbours crowd on the fine side. Streaming on such
// lopsided stencils amplifies sound, at any degree.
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
