// Keeps what lies inside a box whose top left is at (0, 0).
import { clipPolygon, clipPolyline } from 'lineclip';
import type { Point } from '../../support/points.js';
import type { Size } from '../render/marks.js';

type Polyline = [number, number][];

/** The parts of some lines that lie inside the box. */
export function clipLines(lines: readonly (readonly Point[])[], size: Size): Point[][] {
  const box: [number, number, number, number] = [
    -0.01,
    -0.01,
    size.width + 0.01,
    size.height + 0.01,
  ];
  return lines.flatMap((line) => clipPolyline(line as Polyline, box));
}

export function clipRings(rings: readonly (readonly Point[])[], size: Size): Point[][] {
  return rings
    .map((ring) => clipPolygon(ring as Polyline, [0, 0, size.width, size.height]))
    .filter((ring) => ring.length > 2);
}

export function isInside([x, y]: Point, { width, height }: Size): boolean {
  return x > -0.01 && y > -0.01 && x < width + 0.01 && y < height + 0.01;
}
