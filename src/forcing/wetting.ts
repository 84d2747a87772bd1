// The pseudopotential behind walls, after H. Ding and P. D. M. Spelt: a point in the wall takes the
// value that its contour has in the fluid, if contours meet the wall at the contact angle.
import { EX, EY } from '../d2q9/velocities.js';
import type { BoundaryPoint, Curve, Shape } from '../geometry/shape.js';
import type { FieldContext } from '../plugins/context.js';
import { WALL_STENCIL } from '../plugins/wall-stencil.js';
import { interpolationMatrix } from '../rbf/matrices.js';
import { multiplyInto } from '../linalg/sparse.js';
import { shortestOffset, wrapInto, type Point } from '../support/points.js';

const NEUTRAL_ANGLE = 90;

function pointAlong(curve: Curve, along: number): BoundaryPoint {
  // At a curve's very end it is unclear which wall a ray starts from.
  const margin = 1e-6 * curve.length;
  return curve.pointAt(
    curve.closed
      ? wrapInto(along, 0, curve.length)
      : Math.min(curve.length - margin, Math.max(margin, along)),
  );
}

/** The point at a distance from the wall, or at the wall opposite if that comes first. */
function offWall(shape: Shape, { x, y, normalX, normalY }: BoundaryPoint, distance: number): Point {
  const [dx, dy] = [-distance * normalX, -distance * normalY];
  const share = distance > 0 ? (shape.castRay(x, y, dx, dy)?.fraction ?? 1) : 0;
  return [x + share * dx, y + share * dy];
}

/**
 * Returns a function that writes, for each cut link, the potential at the link's far end.
 *
 * @param angles - In degrees, by boundary name.
 * @param target - `[9 * node + direction]`.
 */
export function wettingWalls(
  { nodes, links, units }: FieldContext,
  angles: ReadonlyMap<string, number>,
  potential: Float64Array,
  target: Float64Array,
): () => void {
  const { shape, period } = nodes;
  if (!shape || links.count === 0) return () => {};
  const points: Point[] = [];
  // 1 where liquid creeps under the vapour, -1 where vapour creeps under the liquid.
  const favour = new Int8Array(links.count);
  for (let link = 0; link < links.count; link++) {
    const curve = shape.curves[links.curve[link]];
    const k = links.direction[link];
    const beyond = (1 - links.fraction[link]) * units.length;
    const along =
      links.along[link] + beyond * (EX[k] * links.normalY[link] - EY[k] * links.normalX[link]);
    const foot = pointAlong(curve, along);
    const depth =
      shortestOffset(links.x[link] - beyond * EX[k] - foot.x, period.x) * foot.normalX +
      shortestOffset(links.y[link] - beyond * EY[k] - foot.y, period.y) * foot.normalY;
    const angle = angles.get(curve.name) ?? NEUTRAL_ANGLE;
    favour[link] = Math.sign(NEUTRAL_ANGLE - angle);
    // The interface may lean either way along the wall.
    const lean = (2 * depth) / Math.tan((angle * Math.PI) / 180);
    for (const shift of favour[link] === 0 ? [0] : [-lean, lean])
      points.push(offWall(shape, pointAlong(curve, along + shift), depth));
  }
  const targets = { x: points.map(([x]) => x), y: points.map(([, y]) => y) };
  const matrix = interpolationMatrix(nodes, targets, WALL_STENCIL);
  const found = new Float64Array(points.length);
  const { count, slot } = links;
  return () => {
    multiplyInto(matrix, potential, found);
    for (let link = 0, point = 0; link < count; link++) {
      const one = found[point++];
      const other = favour[link] === 0 ? one : found[point++];
      target[slot[link]] = favour[link] > 0 ? Math.max(one, other) : Math.min(one, other);
    }
  };
}
