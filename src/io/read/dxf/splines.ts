// The two kinds of spline that a DXF file holds, as one curve for each span.
import type { Point } from '../../../support/points.js';
import { bezierAt, type CurveAt } from '../curves.js';
import { distance } from '../distance.js';
import type { DxfRecord } from './records.js';

/** CAD programs stop here. */
const HIGHEST_DEGREE = 25;
/** Each sweep at least halves the error of the slopes. */
const SWEEPS = 60;

/** A NURBS curve, by de Boor's algorithm. */
export function controlledSpans(spline: DxfRecord): CurveAt[] {
  const [controls, knots, given] = [spline.points(10), spline.numbers(40), spline.numbers(41)];
  const degree = spline.number(71);
  if (
    !Number.isInteger(degree) ||
    degree < 1 ||
    degree > HIGHEST_DEGREE ||
    controls.length <= degree
  )
    spline.fail(`has degree ${degree} and ${controls.length} control points`);
  if (knots.length !== controls.length + degree + 1 || knots.some((knot, i) => knot < knots[i - 1]))
    spline.fail(`needs ${controls.length + degree + 1} knots in rising order`);
  const weights = given.length > 0 ? given : controls.map(() => 1);
  if (weights.length !== controls.length || weights.some((weight) => weight <= 0))
    spline.fail(`needs ${controls.length} weights above 0`);

  const [x, y, w] = [0, 1, 2].map(() => new Float64Array(degree + 1));
  const pointAt = (span: number, u: number): Point => {
    const first = span - degree;
    for (let j = 0; j <= degree; j++) {
      w[j] = weights[first + j];
      x[j] = w[j] * controls[first + j][0];
      y[j] = w[j] * controls[first + j][1];
    }
    for (let level = 1; level <= degree; level++) {
      for (let j = degree; j >= level; j--) {
        const part = (u - knots[first + j]) / (knots[span + 1 + j - level] - knots[first + j]);
        x[j] = x[j - 1] + part * (x[j] - x[j - 1]);
        y[j] = y[j - 1] + part * (y[j] - y[j - 1]);
        w[j] = w[j - 1] + part * (w[j] - w[j - 1]);
      }
    }
    return [x[degree] / w[degree], y[degree] / w[degree]];
  };
  return controls.flatMap((_, span): CurveAt[] => {
    const [from, to] = [knots[span], knots[span + 1]];
    return span >= degree && to > from ? [(t) => pointAt(span, from + t * (to - from))] : [];
  });
}

/** The cubic through the fit points, by chord length: periodic, natural, or with the given tangents. */
export function fittedSpans(spline: DxfRecord): CurveAt[] {
  const closed = (spline.number(70, 0) & 1) === 1;
  const listed = spline.points(11);
  const points = (closed ? [...listed, ...listed.slice(0, 1)] : listed).filter(
    (point, i, all) => i === 0 || distance(point, all[i - 1]) > 0,
  );
  if (points.length < 2) spline.fail('has neither control points nor two fit points');
  const steps = points.slice(1).map((point, i) => distance(point, points[i]));
  const last = steps.length;
  const [start, end] = [12, 13].map((code) => spline.points(code).at(0));

  const [slopesX, slopesY] = [0, 1].map((axis) => {
    const chord = (i: number): number => (points[i + 1][axis] - points[i][axis]) / steps[i];
    const along = (tangent?: Point): number =>
      tangent ? tangent[axis] / Math.hypot(...tangent) : NaN;
    const slopes = new Float64Array(last + 1);
    const slopeAt = (i: number): number => {
      if (!closed && (i === 0 || i === last)) {
        const given = along(i === 0 ? start : end);
        if (!Number.isNaN(given)) return given;
        return i === 0 ? (3 * chord(0) - slopes[1]) / 2 : (3 * chord(i - 1) - slopes[i - 1]) / 2;
      }
      // The curvature is continuous where the two spans meet.
      const [before, after] = [(i + last - 1) % last, i % last];
      const fromBefore = steps[after] * (3 * chord(before) - slopes[before]);
      const fromAfter = steps[before] * (3 * chord(after) - slopes[after + 1]);
      return (fromBefore + fromAfter) / (2 * (steps[before] + steps[after]));
    };
    for (let sweep = 0; sweep < SWEEPS; sweep++)
      for (let i = 0; i <= last; i++) slopes[i] = slopeAt(i);
    return slopes;
  });
  return steps.map((step, i) => {
    const handle = (k: number, reach: number): Point => [
      points[k][0] + reach * slopesX[k],
      points[k][1] + reach * slopesY[k],
    ];
    const controls = [points[i], handle(i, step / 3), handle(i + 1, -step / 3), points[i + 1]];
    return (t) => bezierAt(controls, t);
  });
}
