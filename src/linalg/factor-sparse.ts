import { checkOptions, checkValues, show } from '../support/check.js';
import type { Points } from '../support/points.js';
import { seededIntegers } from '../support/random.js';
import { finish } from '../support/task.js';
import { createWarner, type WarningHandler } from '../support/warn.js';
import { warnOfRefusedMemory } from '../support/wasm.js';
import { createFactoriser, equilibrate, singularError, type Scaling, type Solve } from './lu.js';
import { checkMatrix, multiplyInto, type SparseMatrix } from './sparse.js';
import { analyse } from './symbolic.js';
import { addScaled, largestAt } from './vectors.js';

/** The options of {@link factorSparse}. */
export interface FactorOptions {
  /** Where each unknown lies, such as the nodes. It only helps to find an order with little fill. */
  readonly points?: Points;
  /** Told if the work falls back from WebAssembly to plain JavaScript. Default: `console.warn`. */
  readonly onWarning?: WarningHandler;
}

/** A factored matrix. It keeps its own copy, so later edits to the matrix change nothing. */
export interface SparseFactors {
  /**
   * The `x` for which the matrix times `x` is `b`, with a residual as small as rounding allows.
   *
   * @throws unless `b` has one finite number for each row.
   */
  solve(b: ArrayLike<number>): Float64Array;
}

/** With rows and columns scaled alike, a matrix of this condition leaves a solution three digits. */
const MAX_CONDITION = 1e13;

/** Relative residuals: that at which refinement stops, and the largest that is ever returned. */
const [ROUNDING, MAX_RESIDUAL] = [4e-16, 1e-13];

function checkSquare(matrix: SparseMatrix): void {
  checkMatrix(matrix);
  const { rows, columns, rowStart, columnIndex, values } = matrix;
  if (rows !== columns) {
    throw new RangeError(
      `The matrix has ${show(rows)} rows and ${show(columns)} columns, but must be square. ` +
        'Give one equation for each unknown.',
    );
  }
  checkValues('matrix.values', values);
  for (let row = 0; row < rows; row++) {
    if (!Number.isInteger(rowStart[row + 1]) || rowStart[row + 1] < rowStart[row]) {
      throw new RangeError(
        `matrix.rowStart goes from ${show(rowStart[row])} to ${show(rowStart[row + 1])} at row ` +
          `${row}, but must rise by the entries of each row. Give running totals, not counts.`,
      );
    }
  }
  const at = columnIndex.findIndex((j) => !(Number.isInteger(j) && j >= 0 && j < columns));
  if (at >= 0) {
    throw new RangeError(
      `matrix.columnIndex[${at}] is ${show(columnIndex[at])}, but must be a whole number from 0 ` +
        `to ${columns - 1}. Count columns from 0.`,
    );
  }
}

/** Rounding hides a zero pivot, but two steps of inverse iteration show the direction that is free. */
function checkCondition(solve: Solve, count: number): void {
  let x: Float64Array = Float64Array.from({ length: count }, seededIntegers(1));
  for (let step = 0; step < 2; step++) {
    const size = Math.abs(x[largestAt(x)]);
    x = solve(x.map((value) => value / size));
    if (!(Math.abs(x[largestAt(x)]) < MAX_CONDITION)) throw singularError(largestAt(x));
  }
}

/** Iterative refinement, which wins back what pivots chosen for sparsity have lost. */
function refine(matrix: SparseMatrix, solve: Solve, b: Float64Array): Float64Array {
  const x = solve(b);
  const residual = new Float64Array(b.length);
  const sizeOf = (values: Float64Array): number => Math.abs(values[largestAt(values)]);
  for (let last = Infinity; ;) {
    multiplyInto(matrix, x, residual);
    addScaled(residual, -1, b);
    const error = sizeOf(residual) && sizeOf(residual) / (sizeOf(x) + sizeOf(b));
    if (error <= ROUNDING || !(error < last / 2)) {
      if (error <= MAX_RESIDUAL) return x;
      throw singularError(largestAt(x));
    }
    last = error;
    addScaled(x, -1, solve(residual));
  }
}

function solveScaled(
  matrix: SparseMatrix,
  scaling: Scaling,
  solve: Solve,
  b: ArrayLike<number>,
): Float64Array {
  checkValues('b', b, matrix.rows);
  if (matrix.rows === 0) return new Float64Array();
  const x = refine(
    matrix,
    solve,
    scaling.rows.map((scale, i) => scale * b[i]),
  );
  for (let i = 0; i < x.length; i++) x[i] *= scaling.columns[i];
  if (Number.isFinite(x[largestAt(x)])) return x;
  throw new RangeError(`Unknown ${largestAt(x)} is too large for a number. Scale b down.`);
}

/**
 * Factors a square sparse matrix once, to solve with it for any number of right-hand sides. The
 * matrix need not be symmetric, and may have zeros on its diagonal.
 *
 * @throws RangeError if the matrix is malformed or singular, or if its factors need more than 4 GiB.
 */
export function factorSparse(matrix: SparseMatrix, options: FactorOptions = {}): SparseFactors {
  checkSquare(matrix);
  checkOptions('factorSparse', options, ['points', 'onWarning']);
  const warn = createWarner(options.onWarning);
  const { points } = options;
  if (points !== undefined) {
    checkValues('points.x', points?.x, matrix.rows);
    checkValues('points.y', points.y, matrix.rows);
  }
  const scaled = {
    rows: matrix.rows,
    columns: matrix.columns,
    rowStart: Int32Array.from(matrix.rowStart),
    columnIndex: Int32Array.from(matrix.columnIndex),
    values: new Float64Array(matrix.values.length),
  };
  const analysis = finish(analyse(scaled, 1, points));
  const scaling = equilibrate(analysis, matrix.values, scaled.values);
  const solve = finish(createFactoriser(analysis, Float64Array)(scaled.values));
  warnOfRefusedMemory(warn);
  if (scaled.rows > 0) checkCondition(solve, scaled.rows);
  return { solve: (b) => solveScaled(scaled, scaling, solve, b) };
}
