import { boundsOf, edited, sizeOf, type Edge } from '../../geometry/edge.js';
import { givenLabel } from '../../geometry/input.js';
import type { Bounds } from '../../geometry/shape.js';
import type { Point } from '../../support/points.js';

/** Gives the name, as a rectangle has it, of the side of `frame` on which a segment lies. */
export function sideFinder(frame: Bounds): (from: Point, to: Point) => string | undefined {
  const rounding = 1e-9 * sizeOf(frame);
  const liesAt = (a: number, b: number, side: number): boolean =>
    Math.abs(a - side) <= rounding && Math.abs(b - side) <= rounding;
  return (from, to) => {
    if (liesAt(from[0], to[0], frame.min[0])) return 'left';
    if (liesAt(from[0], to[0], frame.max[0])) return 'right';
    if (liesAt(from[1], to[1], frame.min[1])) return 'bottom';
    return liesAt(from[1], to[1], frame.max[1]) ? 'top' : undefined;
  };
}

/** Renames the straight edges that lie on the bounding box of a finished outline. */
export function nameSides(edges: readonly Edge[]): Edge[] {
  const sideOf = sideFinder(boundsOf(edges));
  return edges.map((edge) => {
    const side = edge.radius ? undefined : sideOf([edge.x0, edge.y0], [edge.x1, edge.y1]);
    return side ? edited(edge, { label: givenLabel('side', side) }) : edge;
  });
}
