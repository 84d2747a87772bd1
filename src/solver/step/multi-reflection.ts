// What plain reflection misses: the pressure gradient, and the curvature of the velocity. After
// I. Ginzburg and D. d'Humières, for scattered nodes. docs/method.md derives it.
import { dampingOf } from '../../d2q9/collision.js';
import { evenPart, oddPart } from '../../d2q9/equilibrium.js';
import { EX, EY, WEIGHTS } from '../../d2q9/velocities.js';
import type { SparseMatrix } from '../../linalg/sparse.js';
import type { Context } from '../setup/context.js';
import type { WallRule } from '../simulation.js';
import type { FlowState } from './step.js';
import { linkDerivatives, wallPoints } from './wall-stencils.js';

export interface WallTerm {
  /** What to add to the population reflected along each cut link. */
  readonly values: Float64Array;
  /** Finds them from the populations before and after collision, so it runs before streaming. */
  update(): void;
}

/** The damping that bears the whole term at δx = h. */
const DAMPING = 0.1;

/** In spacings. On shorter links the term, which goes with their square, is not worth its time. */
const SHORT = 0.2;

/** The term fades between these Reynolds numbers of a link, on the speed at the wall. */
const [FADING, FADED] = [6, 17];

/** The share of the term that each link gets. */
function sharesOf(context: Context, rule: WallRule, oddRelaxationTime: number): Float64Array {
  const { nodes, links, boundaries, units, relaxationTime } = context;
  const damping = dampingOf(relaxationTime, oddRelaxationTime);
  const inGaps = new Set(links.misses.slot);
  return Float64Array.from(links.node, (node, link) => {
    const { name, length, closed } = nodes.shape!.curves[links.curve[link]];
    const { mirror, open, imposedPressure } = boundaries[name] ?? {};
    if (mirror || inGaps.has(links.slot[link]) || (open && imposedPressure === undefined)) return 0;
    const pace = Math.min(1, units.length / nodes.spacing[node]);
    const share = Math.min(1, damping / (DAMPING * pace ** 3));
    if (!open) return rule === 'reflection' || pace < SHORT ? 0 : share;
    // A pressure boundary reads its own nodes, whose density is right only with the whole term. Its corners bear least.
    const toCorner = closed ? Infinity : Math.min(links.along[link], length - links.along[link]);
    return toCorner < 2 * nodes.spacing[node] ? share ** 2 : 1;
  });
}

/** Per node: the odd non-equilibrium part of f₁ and f₂ before collision, the same after it, and the momentum. */
const MOMENTS = 6;

function readMoments(
  read: Int32Array,
  { populations, collided }: FlowState,
  out: Float64Array,
): void {
  for (let i = 0; i < read.length; i++) {
    for (let side = 0, at = 9 * read[i], to = MOMENTS * i; side < 4; side += 2) {
      const f = side === 0 ? populations : collided;
      const rising = f[at + 5] - f[at + 7];
      const falling = f[at + 8] - f[at + 6];
      const x = f[at + 1] - f[at + 3];
      const y = f[at + 2] - f[at + 4];
      out[to + side] = (x - 2 * (rising + falling)) / 6;
      out[to + side + 1] = (y - 2 * (rising - falling)) / 6;
      out[to + 4] = x + rising + falling;
      out[to + 5] = y + rising - falling;
    }
  }
}

/** The same moments at each inner point, with the momentum relative to the wall's. */
function interpolate(
  { rows, rowStart, columnIndex, values }: SparseMatrix,
  moments: Float64Array,
  viscosity: number,
  out: Float64Array,
): void {
  for (let row = 0, to = 0; row < rows; row += 2, to += MOMENTS) {
    let beforeX = 0,
      beforeY = 0,
      afterX = 0,
      afterY = 0,
      jx = 0,
      jy = 0;
    for (let j = rowStart[row]; j < rowStart[row + 1]; j++) {
      const at = MOMENTS * columnIndex[j];
      beforeX += values[j] * moments[at];
      beforeY += values[j] * moments[at + 1];
      afterX += values[j] * moments[at + 2];
      afterY += values[j] * moments[at + 3];
      jx += values[j] * moments[at + 4];
      jy += values[j] * moments[at + 5];
    }
    let wallX = 0;
    let wallY = 0;
    for (let j = rowStart[row + 1]; j < rowStart[row + 2]; j++) {
      wallX += values[j] * moments[MOMENTS * columnIndex[j] + 4];
      wallY += values[j] * moments[MOMENTS * columnIndex[j] + 5];
    }
    const past = (Math.sqrt(wallX * wallX + wallY * wallY) / viscosity - FADING) / (FADED - FADING);
    const share = Math.max(0, Math.min(1, 1 - past));
    out[to] = share * beforeX;
    out[to + 1] = share * beforeY;
    out[to + 2] = share * afterX;
    out[to + 3] = share * afterY;
    out[to + 4] = jx - wallX;
    out[to + 5] = jy - wallY;
  }
}

/** The nodes that some matrices read. Their columns are renumbered as places in that list. */
function gatherColumns(matrices: readonly SparseMatrix[]): Int32Array {
  const read = Int32Array.from(
    new Set(matrices.flatMap(({ columnIndex }) => [...columnIndex])),
  ).sort();
  const placeOf = new Map(Array.from(read, (node, place) => [node, place]));
  for (const { columnIndex } of matrices)
    columnIndex.set(columnIndex.map((node) => placeOf.get(node)!));
  return read;
}

/** @param oddRelaxationTime - That of the populations' odd part. */
export function multiReflection(
  context: Context,
  state: FlowState,
  rule: WallRule,
  oddRelaxationTime: number,
): WallTerm | undefined {
  const { links } = context;
  const shares = sharesOf(context, rule, oddRelaxationTime);
  const chosen = links.node.map((_, link) => link).filter((link) => shares[link] > 0);
  if (chosen.length === 0) return undefined;
  const points = wallPoints(context, chosen);
  /** For each link: on the odd part before and after collision, and on the inner point's own inertia. */
  const factors = new Float64Array(3 * chosen.length);
  const curved: { link: number; slope: number; bend: number }[] = [];
  chosen.forEach((link, i) => {
    const [k, share] = [links.direction[link], shares[link]];
    // In links from the wall: where the population would set out without it, and where it does.
    const [beyond, within] = [1 - links.fraction[link], links.reach[link]];
    const span = beyond + within;
    const sign = k < 5 ? share : -share / 2;
    const inward = -(EX[k] * links.normalX[link] + EY[k] * links.normalY[link]);
    const inertial =
      (2 * (span + 2 * oddRelaxationTime - 2) * inward) /
      Math.max(0.5, points.depth[points.pointOf[i]]);
    factors.set([sign * span, sign * (2 - span), share * WEIGHTS[k] * inertial], 3 * i);
    const [slope, bend] = [within - beyond, (beyond ** 2 + within ** 2 - span) / 2];
    if (Math.abs(slope) + Math.abs(bend) > 1e-6)
      curved.push({ link, slope: share * slope, bend: share * bend });
  });
  const derivatives = linkDerivatives(context, curved);
  const curvedLinks = Int32Array.from(curved, ({ link }) => link);
  const relayed = chosen.filter((link) => links.relay[link] >= 0);
  const read = gatherColumns([points.values, derivatives]);
  const [atNodes, atPoints] = [read, points.depth].map(
    ({ length }) => new Float64Array(MOMENTS * length),
  );
  const values = new Float64Array(links.count);
  const { direction, relay } = links;
  const { pointOf } = points;
  const viscosity = (context.relaxationTime - 0.5) / 3;

  function update(): void {
    readMoments(read, state, atNodes);
    interpolate(points.values, atNodes, viscosity, atPoints);
    for (let i = 0; i < chosen.length; i++) {
      const ex = EX[direction[chosen[i]]];
      const ey = EY[direction[chosen[i]]];
      const at = MOMENTS * pointOf[i];
      const jx = atPoints[at + 4];
      const jy = atPoints[at + 5];
      values[chosen[i]] =
        factors[3 * i] * (ex * atPoints[at] + ey * atPoints[at + 1]) +
        factors[3 * i + 1] * (ex * atPoints[at + 2] + ey * atPoints[at + 3]) +
        factors[3 * i + 2] * evenPart(0, 1, ex * jx + ey * jy, jx * jx + jy * jy);
    }
    const { rowStart, columnIndex, values: weights } = derivatives;
    for (let i = 0; i < curvedLinks.length; i++) {
      const k = direction[curvedLinks[i]];
      let jx = 0,
        jy = 0;
      for (let j = rowStart[i]; j < rowStart[i + 1]; j++) {
        jx += weights[j] * atNodes[MOMENTS * columnIndex[j] + 4];
        jy += weights[j] * atNodes[MOMENTS * columnIndex[j] + 5];
      }
      values[curvedLinks[i]] += WEIGHTS[k] * oddPart(1, EX[k] * jx + EY[k] * jy);
    }
    for (let i = 0; i < relayed.length; i++) values[relayed[i]] += values[relay[relayed[i]]];
  }
  return { values, update };
}
