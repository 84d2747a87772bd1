// Chains of straight and circular pieces, which every curve of a drawing becomes.
import { edited, hasLength, segment, type Edge, type Label } from '../../../geometry/edge.js';
import { withinQuadrants } from '../../../geometry/transforms.js';
import type { Point } from '../../../support/points.js';
import { traceCurve, type CurveAt, type Sampling } from '../curves.js';
import { distance } from '../distance.js';
import { apply, type Matrix } from '../matrix.js';

export interface Polyline {
  readonly points: readonly Point[];
  /** By piece, the tangent of a quarter of the angle through which it turns left. Absent is straight. */
  readonly bulges: readonly number[];
}

/** An entity as it lies in the drawing. A closed one ends at its first point. */
export interface Strand extends Polyline {
  readonly label: Label;
  readonly line: number;
}

/** A flatter arc has its centre so far away that rounding blurs it, so it is traced instead. */
const FLATTEST = 1e-3;

/** Measured from the chord, so that it stays true however flat the arc is. */
function arcAt(from: Point, to: Point, bulge: number): CurveAt {
  const half = 2 * Math.atan(bulge);
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  return (t) => {
    const [reach, turn] = [Math.sin(t * half) / Math.sin(half), (t - 1) * half];
    const [cos, sin] = [reach * Math.cos(turn), reach * Math.sin(turn)];
    return [from[0] + cos * dx - sin * dy, from[1] + sin * dx + cos * dy];
  };
}

/** Traces curves that follow each other, after a map. */
export function traceSpans(
  spans: readonly CurveAt[],
  matrix: Matrix,
  sampling: Sampling,
): Polyline {
  const placed = spans.map(
    (at): CurveAt =>
      (t) =>
        apply(matrix, at(t)),
  );
  const points = placed.slice(0, 1).map((at) => at(0));
  const size = placed.reduce(
    (most, at) => Math.max(most, distance(points[0], at(0.5)), distance(points[0], at(1))),
    0,
  );
  for (const at of placed) {
    const before = points.length;
    traceCurve(points, at, at(1), sampling.tolerance * size);
    sampling.count(points.length - before);
  }
  return { points, bulges: [] };
}

/** A polyline after a map. Its arcs stay exact unless the map stretches them into ellipses. */
export function place(polyline: Polyline, matrix: Matrix, sampling: Sampling): Polyline {
  const [a, b, c, d] = matrix;
  const side = Math.sign(a * d - b * c);
  const keepsCircles = Math.hypot(a - side * d, b + side * c) <= 1e-12 * Math.hypot(a, b);
  const points: Point[] = [];
  const bulges: number[] = [];
  polyline.points.forEach((to, i) => {
    const bulge = polyline.bulges[i - 1] ?? 0;
    if (bulge === 0 || (keepsCircles && Math.abs(bulge) >= FLATTEST)) {
      if (i > 0) bulges.push(side * bulge);
      points.push(apply(matrix, to));
      return sampling.count(bulge ? 2 : 1);
    }
    const traced = traceSpans([arcAt(polyline.points[i - 1], to, bulge)], matrix, sampling).points;
    for (const point of [...traced.slice(1, -1), apply(matrix, to)]) {
      points.push(point);
      bulges.push(0);
    }
  });
  return { points, bulges };
}

export function middleOf({ points, bulges }: Polyline, piece: number): Point {
  const [[x0, y0], [x1, y1], bulge = 0] = [points[piece], points[piece + 1], bulges.at(piece)];
  return [(x0 + x1 + bulge * (y1 - y0)) / 2, (y0 + y1 - bulge * (x1 - x0)) / 2];
}

/** The edges of a strand. An arc follows its ends, wherever joining has moved them. */
export function edgesOf({ points, bulges, label }: Strand): Edge[] {
  const edges: Edge[] = [];
  for (let i = 0; i + 1 < points.length; i++) {
    const [from, to, bulge] = [points[i], points[i + 1], bulges[i]];
    const chord = segment(from[0], from[1], to[0], to[1], label);
    if (!hasLength(chord)) continue;
    if (!bulge) {
      edges.push(chord);
      continue;
    }
    const offset = (1 / bulge - bulge) / 4;
    const circle = {
      centerX: (from[0] + to[0]) / 2 - offset * (to[1] - from[1]),
      centerY: (from[1] + to[1]) / 2 + offset * (to[0] - from[0]),
      radius: (distance(from, to) * (1 / bulge + bulge)) / 4,
    };
    const quarters = Math.ceil((8 * Math.atan(Math.abs(bulge))) / Math.PI - 1e-9);
    const at = arcAt(from, to, bulge);
    const stop = (k: number): Point => (k === 0 ? from : k === quarters ? to : at(k / quarters));
    for (let k = 0; k < quarters; k++)
      edges.push(...withinQuadrants(edited(segment(...stop(k), ...stop(k + 1), label), circle)));
  }
  return edges;
}
