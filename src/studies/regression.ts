// Least squares with confidence intervals.
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { checkPositive, checkValues } from '../support/check.js';

const CONFIDENCE = 0.95;

/** The two-sided 95% point of Student's distribution. */
export function studentFactor(freedom: number): number {
  // With t = √ν tan θ the density is cos^(ν−1) θ, whose integral has a recurrence in ν.
  const integral = (angle: number): number => {
    const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
    let sum = freedom % 2 ? angle : sin;
    for (let n = freedom % 2 ? 2 : 3; n < freedom; n += 2)
      sum = (cos ** (n - 1) * sin + (n - 1) * sum) / n;
    return sum;
  };
  const wanted = CONFIDENCE * integral(Math.PI / 2);
  let angle = 0;
  for (let step = Math.PI / 4; step > 1e-12; step /= 2) {
    if (integral(angle + step) < wanted) angle += step;
  }
  return Math.sqrt(freedom) * Math.tan(angle);
}

export function sumOfSquares(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value * value, 0);
}

export interface LinearFit {
  readonly solution: number[];
  /** Half the width of each unknown's 95% interval. Infinite if the data do not fix it. */
  readonly uncertainty: number[];
}

/** The least-squares solution of `rows · solution = values`. */
export function fitLinear(rows: number[][], values: number[]): LinearFit {
  const matrix = new Matrix(rows);
  const svd = new SingularValueDecomposition(matrix);
  const solution = svd.solve(Matrix.columnVector(values)).to1DArray();
  const misfit = matrix.mmul(Matrix.columnVector(solution)).sub(Matrix.columnVector(values));
  const freedom = matrix.rows - matrix.columns;
  const scale =
    freedom > 0 ? (studentFactor(freedom) * misfit.norm()) / Math.sqrt(freedom) : Infinity;
  const uncertainty = svd.rightSingularVectors
    .to2DArray()
    .map((row) =>
      svd.rank < matrix.columns
        ? Infinity
        : scale * Math.hypot(...row.map((v, j) => v / svd.diagonal[j])),
    );
  return { solution, uncertainty };
}

export function logarithms(name: string, values: ArrayLike<number>, length?: number): number[] {
  checkValues(name, values, length);
  const remedy = 'The fit is to logarithms: give magnitudes, and leave out runs that are exact.';
  return Array.from(values, (value, i) => Math.log(checkPositive(`${name}[${i}]`, value, remedy)));
}
