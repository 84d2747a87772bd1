import { checkFinite, show } from '../../support/check.js';
import { csvRow, type CsvCell } from '../../support/csv.js';
import { namedEntries } from './named.js';

/**
 * The text of a CSV table with a header, from named columns of equal length. The `scalars` of a
 * flow's fields become `scalars.temperature` and so on. Numbers read back to the same bits, `null`
 * is an empty cell, and text that a spreadsheet would run gets an apostrophe in front.
 *
 * @throws RangeError for NaN, infinity or columns of unequal length; TypeError for what is no column.
 */
export function toCsv<
  Columns extends {
    [Name in keyof Columns]:
      | ArrayLike<CsvCell>
      | (Name extends 'scalars' ? Readonly<Record<string, ArrayLike<number>>> : never);
  },
>(columns: Columns): string {
  const entries = namedEntries<ArrayLike<CsvCell>>('column', columns);
  if (entries.length === 0) {
    throw new TypeError('columns is empty, but must name at least one, as in { x: nodes.x }.');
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
