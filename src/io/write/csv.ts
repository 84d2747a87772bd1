import { checkFinite, show } from '../../support/check.js';
import { csvRow, type CsvCell } from '../../support/csv.js';

/**
 * A CSV table with a header, from named columns of equal length. Numbers read back to the same
 * bits, `null` is an empty cell, and text that a spreadsheet would run gets an apostrophe in front.
 * Throws on NaN or infinity, and on columns of unequal length.
 */
export function toCsv<Columns extends { [Name in keyof Columns]: ArrayLike<CsvCell> }>(
  columns: Columns,
): string {
  const isRecord = typeof columns === 'object' && columns !== null && !isColumn(columns);
  const entries = isRecord ? Object.entries<ArrayLike<CsvCell>>(columns) : [];
  if (entries.length === 0) {
    throw new TypeError(
      `columns is ${show(columns)}, but must name at least one column, as in { x: nodes.x }.`,
    );
  }
  const [firstName, first] = entries[0];
  for (const [name, column] of entries) {
    if (!isColumn(column)) {
      throw new TypeError(`Column '${name}' is ${show(column)}, but must be an array.`);
    }
    if (column.length !== first.length) {
      throw new RangeError(
        `Column '${name}' has ${column.length} values, but '${firstName}' has ${first.length}. ` +
          'Write columns of different lengths to different files.',
      );
    }
  }
  const rows = Array.from({ length: first.length }, (_, row) =>
    csvRow(entries.map(([name, column]) => checkCell(name, row, column[row]))),
  );
  return csvRow(entries.map(([name]) => name)) + rows.join('');
}

const isColumn = (value: unknown): boolean => Array.isArray(value) || ArrayBuffer.isView(value);

function checkCell(name: string, row: number, cell: CsvCell): CsvCell {
  if (Number.isFinite(cell) || typeof cell === 'string' || typeof cell === 'boolean') return cell;
  if (cell === null || cell === undefined) return cell;
  return checkFinite(`${name}[${row}]`, cell, 'A cell may also be text, or null to stay empty.');
}
