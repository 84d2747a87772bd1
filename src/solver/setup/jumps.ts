// Finds where the imposed velocity jumps, along a curve or from one to the next, from its values alone.
import type { BoundaryPoint } from '../../geometry/shape.js';
import { shortestOffset } from '../../support/points.js';
import type { ImposedVelocity, Walls } from './imposed-velocity.js';

/** A change below this share of the top speed is no jump. */
const LEAST_JUMP = 0.02;

/** What lies beyond an end of a curve: another imposed velocity, a wall at rest, an opening or a mirror. */
export type Neighbour = ImposedVelocity | 'rest' | 'open' | BoundaryPoint;

/** The curve that ends where this one starts (`end` 0), or starts where it ends (`end` 1). */
export function neighbourOf(
  { nodes, boundaries }: Walls,
  all: readonly ImposedVelocity[],
  { curve, piece }: ImposedVelocity,
  end: number,
): Neighbour {
  const { curves, period } = nodes.shape!;
  const { x, y } = curves[curve].pointAt(end * curves[curve].length);
  const endOf = (index: number): BoundaryPoint =>
    curves[index].pointAt((1 - end) * curves[index].length);
  const next = curves.findIndex((_, index) => {
    const point = endOf(index);
    const [dx, dy] = [shortestOffset(point.x - x, period.x), shortestOffset(point.y - y, period.y)];
    return Math.hypot(dx, dy) < 1e-3 * piece;
  });
  const { open, mirror } = boundaries[curves[next]?.name] ?? {};
  if (next < 0 || open) return 'open';
  return mirror ? endOf(next) : (all.find((each) => each.curve === next) ?? 'rest');
}

/** Either side of a gap between samples: the velocity extrapolated to it, and its change over the last sample. */
const [own, other] = [new Float64Array(3), new Float64Array(3)];

/** @param from - The sample next to the gap. The next one lies `away` from it, unless the curve ends. */
function extrapolate(
  { ux, uy }: ImposedVelocity,
  from: number,
  away: number,
  side: Float64Array,
): void {
  const next = Math.max(0, Math.min(ux.length - 1, from + away));
  const dx = ux[from] - ux[next];
  const dy = uy[from] - uy[next];
  side[0] = ux[from] + dx / 2;
  side[1] = uy[from] + dy / 2;
  side[2] = Math.sqrt(dx * dx + dy * dy);
}

function lookBeyond(neighbour: Neighbour, away: number): void {
  if (neighbour === 'rest') other.fill(0);
  else if (neighbour === 'open') other.set(own);
  else if ('ux' in neighbour)
    extrapolate(neighbour, away > 0 ? 0 : neighbour.ux.length - 1, away, other);
  else {
    const across = own[0] * neighbour.normalX + own[1] * neighbour.normalY;
    other[0] = own[0] - across * neighbour.normalX;
    other[1] = own[1] - across * neighbour.normalY;
    other[2] = 0;
  }
}

/**
 * For each piece, the share of its velocity that is lost in a jump just before it (`away` 1) or just
 * after it (`away` −1). It is 0 on the slower side. Nothing is allocated, since unsteady flows repeat this.
 */
export function findJumps(
  imposed: ImposedVelocity,
  neighbour: Neighbour,
  away: number,
  lost: Float64Array,
): void {
  for (let i = 0; i < lost.length; i++) {
    extrapolate(imposed, i, away, own);
    if (i - away >= 0 && i - away < lost.length) extrapolate(imposed, i - away, -away, other);
    else lookBeyond(neighbour, -away);
    const jump = Math.sqrt((own[0] - other[0]) ** 2 + (own[1] - other[1]) ** 2);
    const kept = (own[0] * other[0] + own[1] * other[1]) / (own[0] ** 2 + own[1] ** 2);
    const isJump = jump > LEAST_JUMP * imposed.totals.topSpeed && jump > 2 * (own[2] + other[2]);
    lost[i] = isJump && kept < 1 ? 1 - Math.max(0, kept) : 0;
  }
}
