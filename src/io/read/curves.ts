// Turns curves into polylines.
import type { Point } from '../../support/points.js';
import { checkLimit } from './limits.js';

/** A curve at a parameter from 0 to 1. */
export type CurveAt = (t: number) => Point;

/** How finely the curves of one file are traced. */
export interface Sampling {
  /** Edges stay within this part of an outline's size from its curves. */
  readonly tolerance: number;
  /** Hears of points as they are made, and throws when they are too many. */
  count(points: number): void;
}

/** Enough for the finest tolerance. */
const MOST_HALVINGS = 15;

/** Gives the sampling for the part of a file at a line. All parts count towards one limit. */
export function createSampling(tolerance: number): (line: number) => Sampling {
  let points = 0;
  const remedy = 'Simplify the drawing, or raise tolerance.';
  return (line) => ({
    tolerance,
    count: (more) => checkLimit('outline points', (points += more), remedy, line),
  });
}

export const between = (a: Point, b: Point, t: number): Point => [
  a[0] + t * (b[0] - a[0]),
  a[1] + t * (b[1] - a[1]),
];

/** A point of the Bézier curve with these control points, by de Casteljau's algorithm. */
export function bezierAt(controls: readonly Point[], t: number): Point {
  const along = (axis: number): number => {
    const values = controls.map((point) => point[axis]);
    for (let last = values.length - 1; last > 0; last--) {
      for (let i = 0; i < last; i++) values[i] += t * (values[i + 1] - values[i]);
    }
    return values[0];
  };
  return [along(0), along(1)];
}

/** Extends `points` along a curve from their last one to `end`, by edges within `allowed` of it. */
export function traceCurve(points: Point[], at: CurveAt, end: Point, allowed: number): void {
  const halve = (from: number, to: number, middle: Point, last: Point, depth: number): void => {
    const first = points[points.length - 1];
    const strays = (point: Point, part: number): boolean =>
      (first[0] + part * (last[0] - first[0]) - point[0]) ** 2 +
        (first[1] + part * (last[1] - first[1]) - point[1]) ** 2 >
      allowed ** 2;
    const early = at(from + (to - from) / 4);
    const late = at(to - (to - from) / 4);
    // An S-shaped piece passes through the middle of its chord, so its quarters are tried too.
    const coarse = depth < 2 || strays(middle, 0.5) || strays(early, 0.25) || strays(late, 0.75);
    if (coarse && depth < MOST_HALVINGS) {
      halve(from, (from + to) / 2, early, middle, depth + 1);
      halve((from + to) / 2, to, late, last, depth + 1);
    } else points.push(last);
  };
  halve(0, 1, at(0.5), end, 0);
}
