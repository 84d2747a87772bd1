// Affine maps of the plane.
import type { Point } from '../../support/points.js';

/** The map (x, y) → (a x + c y + e, b x + d y + f). */
export type Matrix = readonly [a: number, b: number, c: number, d: number, e: number, f: number];

export const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];

export const apply = ([a, b, c, d, e, f]: Matrix, [x, y]: Point): Point => [
  a * x + c * y + e,
  b * x + d * y + f,
];

/** The map that applies `inner` first. */
export function compose(outer: Matrix, inner: Matrix): Matrix {
  const linear: Matrix = [outer[0], outer[1], outer[2], outer[3], 0, 0];
  const [a, b, c, d, e, f] = inner;
  return [...apply(linear, [a, b]), ...apply(linear, [c, d]), ...apply(outer, [e, f])];
}

export const translation = (x: number, y: number): Matrix => [1, 0, 0, 1, x, y];

export const scaling = (x: number, y = x): Matrix => [x, 0, 0, y, 0, 0];

export function rotation(degrees: number): Matrix {
  const angle = (degrees * Math.PI) / 180;
  // Quarter turns are exact, so that sides stay parallel to the axes.
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)].map((value) =>
    degrees % 90 === 0 ? Math.round(value) : value,
  );
  return [cos, sin, -sin, cos, 0, 0];
}
