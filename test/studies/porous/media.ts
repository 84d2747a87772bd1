import { circle, intersect, polygon, rectangle, subtract } from '../../../src/index.js';
import type { Point, Shape } from '../../../src/index.js';

export const cell = rectangle({ min: [0, 0], max: [1, 1], periodic: { x: true, y: true } });

export const disc = (radius: number, center: Point = [0.5, 0.5]) => circle({ center, radius });

/** A solid ring, which seals in the fluid at its middle. */
export const ring = (outer: number, inner: number, center?: Point) =>
  subtract(disc(outer, center), disc(inner, center));

/** A straight channel that closes on itself after `[x, y]` periods, of a height measured along y. */
export function tiltedSlit([x, y]: Point, height: number): Shape {
  const strip: Point[] = [
    [0, 0],
    [x, y],
    [x, y + height],
    [0, height],
  ];
  return intersect(cell, polygon(strip));
}
