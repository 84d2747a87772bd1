import { checkValues, show } from '../support/check.js';

/** A matrix in compressed sparse rows. Each row lists its columns once, in rising order. */
export interface SparseMatrix {
  /** One for each target. */
  readonly rows: number;
  /** One for each node. */
  readonly columns: number;
  /** Row `i` has the entries from `rowStart[i]` up to `rowStart[i + 1]`. */
  readonly rowStart: Int32Array;
  /** The column, counted from 0, and the value of each entry. */
  readonly columnIndex: Int32Array;
  readonly values: Float64Array;
}

/** Checks all that takes no pass over the entries, since users build and edit matrices too. */
export function checkMatrix(matrix: SparseMatrix): void {
  if (!matrix?.rowStart || !matrix.columnIndex || !matrix.values) {
    throw new TypeError(
      `matrix is ${show(matrix)}, but must be one sparse matrix, such as laplacianMatrix(nodes) ` +
        'or gradientMatrices(nodes).x. It comes before the values.',
    );
  }
  const { rows, rowStart, columnIndex, values } = matrix;
  if (rowStart.length !== rows + 1) {
    throw new RangeError(
      `matrix.rowStart has ${rowStart.length} entries, but must have one more than the ` +
        `${show(rows)} rows. End it with the number of values.`,
    );
  }
  if (
    rowStart[0] !== 0 ||
    rowStart[rows] !== values.length ||
    columnIndex.length !== values.length
  ) {
    throw new RangeError(
      `matrix.rowStart runs from ${show(rowStart[0])} to ${show(rowStart[rows])}, but must run from ` +
        `0 to the length of both columnIndex (${columnIndex.length}) and values (${values.length}). ` +
        'Count from 0, and cut the arrays to their entries.',
    );
  }
}

/**
 * The product, in a new array.
 * @throws Unless `values` has one finite number for each column, or if the matrix is malformed.
 */
export function multiply(matrix: SparseMatrix, values: ArrayLike<number>): Float64Array {
  checkMatrix(matrix);
  checkValues('values', values, matrix.columns);
  const out = new Float64Array(matrix.rows);
  multiplyInto(matrix, values, out);
  const row = out.findIndex((value) => !Number.isFinite(value));
  if (row < 0) return out;
  throw new RangeError(
    `Row ${row} of the product is ${out[row]}. Give that row of the matrix finite values, and ` +
      `columns from 0 to ${matrix.columns - 1}.`,
  );
}

/**
 * Writes the product into `out` and allocates nothing. For speed, it does not look for NaN.
 * @throws If `out` is no `Float64Array`, a length is wrong, or the two arrays overlap.
 */
export function multiplyInto(
  matrix: SparseMatrix,
  values: ArrayLike<number>,
  out: Float64Array,
): void {
  checkMatrix(matrix);
  const { rows, columns, rowStart, columnIndex, values: weights } = matrix;
  if (!(out instanceof Float64Array)) {
    throw new TypeError(
      `out is ${show(out)}, but must be a Float64Array. Use new Float64Array(${rows}).`,
    );
  }
  if (values.length !== columns || out.length !== rows) {
    throw new RangeError(
      `values and out have ${values.length} and ${out.length} entries, but the matrix needs ` +
        `${columns} (one for each node) and ${rows} (one for each target).`,
    );
  }
  if (overlap(values, out)) {
    throw new RangeError(
      'out overlaps values, which would be overwritten while they are read. Give out its own array.',
    );
  }
  for (let row = 0; row < rows; row++) {
    let sum = 0;
    for (let at = rowStart[row], end = rowStart[row + 1]; at < end; at++) {
      sum += weights[at] * values[columnIndex[at]];
    }
    out[row] = sum;
  }
}

function overlap(a: unknown, b: Float64Array): boolean {
  return (
    a === b ||
    (ArrayBuffer.isView(a) &&
      a.buffer === b.buffer &&
      a.byteOffset < b.byteOffset + b.byteLength &&
      b.byteOffset < a.byteOffset + a.byteLength)
  );
}

/** From each row's values by column. */
export function matrixOfRows(rows: readonly Map<number, number>[], columns: number): SparseMatrix {
  const rowStart = new Int32Array(rows.length + 1);
  rows.forEach((row, i) => (rowStart[i + 1] = rowStart[i] + row.size));
  const columnIndex = Int32Array.from(rows.flatMap((row) => [...row.keys()]));
  const values = Float64Array.from(rows.flatMap((row) => [...row.values()]));
  return { rows: rows.length, columns, rowStart, columnIndex, values };
}
