import type { Point } from '../../../support/points.js';
import { distance } from '../distance.js';

/** The second derivatives of a natural cubic spline, by the Thomas algorithm. */
function secondDerivatives(values: readonly number[], steps: readonly number[]): Float64Array {
  const second = new Float64Array(values.length);
  const upper = new Float64Array(values.length);
  const slope = (i: number): number => (values[i + 1] - values[i]) / steps[i];
  for (let i = 1; i < steps.length; i++) {
    const pivot = 2 * (steps[i - 1] + steps[i]) - steps[i - 1] * upper[i - 1];
    upper[i] = steps[i] / pivot;
    second[i] = (6 * (slope(i) - slope(i - 1)) - steps[i - 1] * second[i - 1]) / pivot;
  }
  for (let i = steps.length - 1; i > 0; i--) second[i] -= upper[i] * second[i + 1];
  return second;
}

/**
 * Samples the open cubic spline through `points`, of which no two in a row may be equal.
 * The parameter is the length along their polyline. The samples include the points.
 */
export function sampleSpline(points: readonly Point[], piecesPerEdge: number): Point[] {
  const steps = points.slice(1).map((point, i) => distance(point, points[i]));
  const [xAt, yAt] = [0, 1].map((axis) => {
    const values = points.map((point) => point[axis]);
    const second = secondDerivatives(values, steps);
    return (i: number, t: number): number => {
      const bend = ((2 - t) * second[i] + (1 + t) * second[i + 1]) * t * (1 - t);
      return values[i] + t * (values[i + 1] - values[i]) - (bend * steps[i] ** 2) / 6;
    };
  });
  const samples: Point[] = [];
  for (let i = 0; i < steps.length; i++) {
    for (let k = 0; k < piecesPerEdge; k++) {
      samples.push([xAt(i, k / piecesPerEdge), yAt(i, k / piecesPerEdge)]);
    }
  }
  return [...samples, points.at(-1)!];
}
