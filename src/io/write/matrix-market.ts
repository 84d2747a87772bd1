import type { SparseMatrix } from '../../linalg/sparse.js';
import { checkInteger, checkValues, show } from '../../support/check.js';
import { exactNumber } from '../../support/csv.js';

/**
 * The text of a `.mtx` file, in Matrix Market's coordinate format, with indices from 1 and exact values.
 * Entries at one place are added up.
 *
 * @throws RangeError for NaN, or arrays that are no valid CSR; TypeError for what is no matrix.
 */
export function toMatrixMarket(matrix: SparseMatrix): string {
  if (!matrix?.rowStart || !matrix.columnIndex || !matrix.values) {
    throw new TypeError(
      `matrix is ${show(matrix)}, but must be { rows, columns, rowStart, columnIndex, values }.`,
    );
  }
  const { rowStart, columnIndex, values } = matrix;
  const rows = checkInteger('matrix.rows', matrix.rows, 0);
  const columns = checkInteger('matrix.columns', matrix.columns, 0);
  checkValues('matrix.values', values);
  checkInteger('matrix.rowStart.length', rowStart.length, rows + 1, rows + 1);
  checkInteger('matrix.rowStart[0]', rowStart[0], 0, 0);

  const lines: string[] = [];
  for (let row = 0; row < rows; row++) {
    const start = rowStart[row];
    const end = checkInteger(
      `matrix.rowStart[${row + 1}]`,
      rowStart[row + 1],
      start,
      values.length,
    );
    const sums = new Map<number, number>();
    for (let at = start; at < end; at++) {
      const column = checkInteger(`matrix.columnIndex[${at}]`, columnIndex[at], 0, columns - 1);
      sums.set(column, (sums.get(column) ?? 0) + values[at]);
    }
    for (const [column, value] of [...sums].sort((a, b) => a[0] - b[0])) {
      lines.push(`${row + 1} ${column + 1} ${exactNumber(value)}\n`);
    }
  }
  const header = '%%MatrixMarket matrix coordinate real general';
  return `${header}\n${rows} ${columns} ${lines.length}\n${lines.join('')}`;
}
