// How a shape's curves follow each other, and what its outlines enclose.
import { sizeOf } from '../geometry/edge.js';
import type { BoundaryPoint, Curve, Shape } from '../geometry/shape.js';
import { createSearch } from '../search/search.js';
import type { Point } from '../support/points.js';
import { extentOf } from './extent.js';

/** One of a shape's closed outlines. */
export interface Outline {
  readonly points: readonly Point[];
  /** Negative for a hole. */
  readonly area: number;
  /** A point on it that is clear of corners. */
  readonly x: number;
  readonly y: number;
}

/** The middles of so many equal pieces of a curve. */
export function pointsOn(curve: Curve, count: number): BoundaryPoint[] {
  return Array.from({ length: count }, (_, i) => curve.pointAt(((i + 0.5) * curve.length) / count));
}

/** The curve that starts where each one ends, or -1 where walls touch and several do. */
export function nextCurves(shape: Shape): number[] {
  const { curves, period } = shape;
  const open = curves.flatMap((curve, i) => (curve.closed ? [] : [i]));
  const next = curves.map((_, i) => i);
  if (open.length === 0) return next;
  const starts = open.map((i) => curves[i].pointAt(0));
  const search = createSearch({ x: starts.map((p) => p.x), y: starts.map((p) => p.y), period });
  for (const i of open) {
    const end = curves[i].pointAt(curves[i].length);
    const { indices } = search.within(end.x, end.y, 1e-8 * sizeOf(shape.bounds));
    next[i] = indices.length === 1 ? open[indices[0]] : -1;
  }
  return next;
}

/** Where a curve ends and the next starts, by their indices and the points on each. */
export interface Joint {
  readonly curve: number;
  readonly next: number;
  readonly from: BoundaryPoint;
  readonly to: BoundaryPoint;
}

export function jointsOf(shape: Shape): Joint[] {
  const { curves } = shape;
  return nextCurves(shape).flatMap((next, curve) => {
    if (next < 0 || curves[curve].closed) return [];
    const [from, to] = [curves[curve].pointAt(curves[curve].length), curves[next].pointAt(0)];
    return [{ curve, next, from, to }];
  });
}

/** The radians by which a wall turns between two of its points: above 0 where it juts into the fluid. */
export function turnOf({ from, to }: Pick<Joint, 'from' | 'to'>): number {
  const sine = from.normalX * to.normalY - from.normalY * to.normalX;
  return Math.atan2(-sine, from.normalX * to.normalX + from.normalY * to.normalY);
}

/** The outlines as polygons within `tolerance`, with the areas of the arcs that they stand for. */
export function measureOutlines(shape: Shape, tolerance: number): Outline[] {
  return shape.outlines(tolerance).map((points) => {
    const { area, x, y } = measurePolygon(points);
    return { points, area: area + bulgeOf(shape, points, tolerance), x, y };
  });
}

/** For each hole, the smallest outline around it. Both are indices into `outlines`. */
export function enclosingOutlines(outlines: readonly Outline[]): Map<number, number> {
  const outer = outlines
    .flatMap(({ points, area }, index) => {
      if (area < 0) return [];
      const [x, y] = [0, 1].map((axis) => Float64Array.from(points, (point) => point[axis]));
      return [{ index, points, area, ...extentOf({ x, y, period: {} }) }];
    })
    .sort((a, b) => a.area - b.area);
  const around = new Map<number, number>();
  outlines.forEach(({ area, x, y }, hole) => {
    if (area >= 0) return;
    const found = outer
      .filter(({ min, max }) => x >= min[0] && x <= max[0] && y >= min[1] && y <= max[1])
      // Something holds every hole, which spares the test of the largest outline.
      .find(({ points }, i, all) => i === all.length - 1 || encloses(points, x, y));
    if (found) around.set(hole, found.index);
  });
  return around;
}

/** For the edge that ends at each point, the wall by its middle; none along a periodic side. */
export function wallsOn(
  shape: Shape,
  points: readonly Point[],
  tolerance: number,
): (BoundaryPoint | undefined)[] {
  return points.map((_, i) => shape.nearestBoundary(...middleOf(points, i), 2 * tolerance));
}

/** The curves that bound the shape's holes, as indices into its `curves`. */
export function curvesOfHoles(shape: Shape, tolerance: number): Set<number | undefined> {
  const holes = shape.outlines(tolerance).filter((points) => measurePolygon(points).area < 0);
  return new Set(
    holes.flatMap((points) =>
      points.map((_, i) => shape.nearestBoundary(...middleOf(points, i), 2 * tolerance)?.curve),
    ),
  );
}

function middleOf(points: readonly Point[], end: number): Point {
  const [from, to] = [points.at(end - 1) as Point, points[end]];
  return [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
}

function encloses(points: readonly Point[], x: number, y: number): boolean {
  return points.reduce((inside, [toX, toY], i) => {
    const [fromX, fromY] = points.at(i - 1) as Point;
    if (fromY <= y === toY <= y) return inside;
    return inside !== fromX + ((y - fromY) / (toY - fromY)) * (toX - fromX) > x;
  }, false);
}

/** The area between an outline's chords and the arcs that they stand for, taken as parabolas. */
function bulgeOf(shape: Shape, points: readonly Point[], tolerance: number): number {
  return wallsOn(shape, points, tolerance).reduce((sum, arc, i) => {
    const [[fromX, fromY], [toX, toY]] = [points.at(i - 1) as Point, points[i]];
    const [x, y] = middleOf(points, i);
    return arc ? sum + (2 / 3) * ((arc.x - x) * (toY - fromY) - (arc.y - y) * (toX - fromX)) : sum;
  }, 0);
}

/** The signed area, and the middle of the longest edge as a point that is clear of corners. */
export function measurePolygon(outline: readonly Point[]): Omit<Outline, 'points'> {
  const result = { area: 0, x: 0, y: 0 };
  let longest = -1;
  outline.forEach(([toX, toY], i) => {
    const [fromX, fromY] = outline.at(i - 1) as Point;
    result.area += ((fromX + toX) / 2 - outline[0][0]) * (toY - fromY);
    const length = (toX - fromX) ** 2 + (toY - fromY) ** 2;
    if (length <= longest) return;
    longest = length;
    result.x = (fromX + toX) / 2;
    result.y = (fromY + toY) / 2;
  });
  return result;
}
