// How a shape's curves follow each other, and what its outlines enclose.
import { sizeOf } from '../geometry/edge.js';
import type { Shape } from '../geometry/shape.js';
import { createSearch } from '../search/search.js';
import type { Point } from '../support/points.js';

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

/** The area between an outline's chords and the arcs that they stand for, taken as parabolas. */
export function bulgeOf(shape: Shape, outline: readonly Point[], tolerance: number): number {
  return outline.reduce((sum, [toX, toY], i) => {
    const [fromX, fromY] = outline.at(i - 1) as Point;
    const [x, y] = [(fromX + toX) / 2, (fromY + toY) / 2];
    const arc = shape.nearestBoundary(x, y, 2 * tolerance);
    return arc ? sum + (2 / 3) * ((arc.x - x) * (toY - fromY) - (arc.y - y) * (toX - fromX)) : sum;
  }, 0);
}

/** The signed area, and the middle of the longest edge as a point that is clear of corners. */
export function measureOutline(outline: readonly Point[]): { area: number; x: number; y: number } {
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
