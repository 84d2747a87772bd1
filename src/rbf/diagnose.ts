// Explains a stencil that cannot be solved. None of this is on the hot path.
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { show, showPoint } from '../support/check.js';
import { isAcrossPeriod, type Points } from '../support/points.js';
import { radiusOf, type StencilBuffer } from './stencil.js';

function isRankDeficient(rows: number[][], tolerance: number): boolean {
  if (rows.length < rows[0].length) return false;
  const { diagonal } = new SingularValueDecomposition(new Matrix(rows), {
    computeLeftSingularVectors: false,
    computeRightSingularVectors: false,
  });
  return diagonal[diagonal.length - 1] <= tolerance * diagonal[0];
}

/** Whether all the offsets lie on one line or one circle, to within a share of their extent. */
export function commonCurve(
  dx: readonly number[],
  dy: readonly number[],
  tolerance: number,
): 'collinear' | 'co-circular' | undefined {
  const radius = Math.max(...dx.map((x, j) => Math.hypot(x, dy[j]))) || 1;
  const linear = dx.map((x, j) => [1, x / radius, dy[j] / radius]);
  if (isRankDeficient(linear, tolerance)) return 'collinear';
  const circular = linear.map(([one, x, y]) => [one, x, y, x * x + y * y]);
  return isRankDeficient(circular, tolerance) ? 'co-circular' : undefined;
}

/** The error for two members closer than `tolerance` times the stencil's radius, if there are any. */
export function duplicateError(
  points: Points,
  stencil: StencilBuffer,
  tolerance: number,
): RangeError | undefined {
  const { members, dx, dy, size } = stencil;
  let [closest, first, second] = [Infinity, 0, 0];
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < i; j++) {
      const distance = Math.hypot(dx[i] - dx[j], dy[i] - dy[j]);
      if (distance < closest) [closest, first, second] = [distance, members[j], members[i]];
    }
  }
  if (closest > tolerance * radiusOf(stencil)) return undefined;
  const { x, y, period = {} } = points;
  const wraps = isAcrossPeriod(x[first] - x[second], y[first] - y[second], period);
  return new RangeError(
    `${stencilName(points, stencil.node)} holds duplicate points: ${nodeName(points, first)} and ` +
      `${nodeName(points, second)} are ${show(closest)} apart` +
      `${wraps ? ' across a periodic side' : ''}. Remove one of them.`,
  );
}

/** The error for a stencil whose polynomials or splines are singular. */
export function degenerateError(points: Points, stencil: StencilBuffer): RangeError {
  const duplicate = duplicateError(points, stencil, 1e-3);
  if (duplicate) return duplicate;
  const { dx, dy, size, degree, node } = stencil;
  const curve = commonCurve([...dx.subarray(0, size)], [...dy.subarray(0, size)], 1e-4);
  const cause = curve ?? 'in too few rows, or too unevenly spaced';
  return new RangeError(
    `${stencilName(points, node)} is degenerate: its ${size} nodes are ${cause}, so they do not ` +
      `determine a polynomial of degree ${degree}. Spread the nodes evenly over the area` +
      `${curve ? '' : ', raise the stencil size or lower the degree'}.`,
  );
}

export function nodeName(points: Points, node: number): string {
  return `node ${node} at ${showPoint(points.x[node], points.y[node])}`;
}

function stencilName(points: Points, node: number): string {
  return `The stencil of ${nodeName(points, node)}`;
}
