// Finds the coordinates in a text of columns, between its title, header, count and notes.
import { checkChoice } from '../../../support/check.js';
import type { WarningHandler } from '../../../support/warn.js';
import { FileFormatError, quote } from '../../error.js';
import { decodeText, type FileContent } from '../decode.js';
import { parseNumber } from '../number.js';
import type { ReadOptions } from '../options.js';
import { checkColumns, chooseColumns, isHeader, type CoordinateColumns } from './columns.js';
import { isNumeric, splitRows, type Row } from './rows.js';

/** What the readers of columns take. */
export interface TableOptions extends ReadOptions {
  /**
   * The columns of x and y, by name or by position from 0. By default the header says; without
   * one, they are the two that remain beside a running index and a constant z.
   */
  readonly columns?: CoordinateColumns;
  /** The decimal mark; the other one then separates thousands. By default the file shows it. */
  readonly decimal?: '.' | ',';
}

export const TABLE_OPTIONS = ['columns', 'decimal', 'onWarning'];

export interface Table {
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** The line of each point. */
  readonly lines: readonly number[];
  /** A whole number that stands alone above the points. */
  readonly count?: { readonly value: number; readonly line: number };
  /** The rows of text below the points; in an airfoil, those between them too. */
  readonly notes: readonly Row[];
}

/** An airfoil's file has a title, and may have text between and after its elements. */
export type TableKind = 'points' | 'outline' | 'airfoil';

const MISSING = /^([+-]?(nan|inf(inity)?)|n\/?a|null|none|#.*)$/i;
const SUMMARY = /^((grand |sub)?totals?|sum|mean|average):?$/i;
const CORRECT = 'Correct it, or start the line with # to skip it.';
const GROUPED = {
  '.': /^\D?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/,
  ',': /^\D?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/,
};

/** Two letters together, one alone, initials, or a symbol before `=`. A mistyped number is none. */
const WORD = /\p{L}{2}|^\p{L}[.:]?$|\p{L}[.-]\p{L}|\p{L}=/u;

const isWord = (cell: string): boolean => WORD.test(cell) && !MISSING.test(cell);
const shown = (row: Row): string => quote(row.cells.join(' '));

/** The positions of the numbers in the commonest kind of row. */
function numericColumns(rows: readonly Row[]): number[] {
  const tally = new Map<string, number>();
  let commonest: number[] = [];
  let most = 0;
  const stride = Math.ceil(rows.length / 2000);
  for (let i = 0; i < rows.length; i += stride) {
    const columns = rows[i].cells.flatMap((cell, column) => (isNumeric(cell) ? column : []));
    if (columns.length < 2) continue;
    const times = (tally.get(columns.join()) ?? 0) + 1;
    tally.set(columns.join(), times);
    if (times >= most) [most, commonest] = [times, columns];
  }
  if (most === 0) {
    throw new FileFormatError(
      'The file has no rows of two numbers. Give one point a line, with commas, semicolons, ' +
        'tabs or spaces between x and y.',
      rows[0]?.line,
    );
  }
  return commonest;
}

/** The decimal mark that the cells show. A comma before three digits alone shows nothing. */
function decimalMark(
  rows: readonly Row[],
  numeric: readonly number[],
  delimiter: string,
): '.' | ',' {
  const seen = new Set<string>();
  let comma: { cell: string; line: number } | undefined;
  for (const { cells, line } of rows) {
    for (const column of numeric) {
      const cell = cells[column] ?? '';
      if (!isNumeric(cell)) continue;
      const [atPoint, atComma] = [cell.lastIndexOf('.'), cell.lastIndexOf(',')];
      if (atComma >= 0) comma ??= { cell, line };
      if (atPoint >= 0 && atComma >= 0) return atPoint > atComma ? '.' : ',';
      if (atPoint >= 0) seen.add('.');
      if (atComma >= 0 && (delimiter === ';' || !GROUPED['.'].test(cell))) seen.add(',');
    }
  }
  if (!comma) return '.';
  if (seen.has(',') && !seen.has('.')) return ',';
  throw new FileFormatError(
    `The comma in ${quote(comma.cell)} could mark decimals or thousands` +
      `${seen.has('.') ? ', since the file has points too' : ''}. Pass { decimal: ',' } or { decimal: '.' }.`,
    comma.line,
  );
}

function valueOf({ cells, line }: Row, column: number, decimal: '.' | ','): number {
  const cell = cells[column] ?? '';
  const other = decimal === '.' ? ',' : '.';
  let text = cell;
  if (cell.includes(other)) text = GROUPED[decimal].test(cell) ? cell.replaceAll(other, '') : '';
  const value = parseNumber(decimal === ',' ? text.replace(',', '.') : text);
  if (!Number.isNaN(value)) return value;
  const fault =
    cell === ''
      ? 'has no value; the file may be cut off'
      : `is ${quote(cell)}, which is no number${isNumeric(cell) ? ` with the decimal mark '${decimal}'` : ''}`;
  throw new FileFormatError(`Cell ${column + 1} ${fault}. ${CORRECT}`, line);
}

/** ISES and MSES files start with the size of their grid: 4 or 5 numbers. */
const isDomain = (first: Row, second: Row): boolean =>
  second.cells.length === 2 && first.cells.length >= 4 && first.cells.every(isNumeric);

/** The rows of points, and those above and below them. A damaged row at either end is a point. */
function partition(
  rows: readonly Row[],
  numeric: readonly number[],
  kind: TableKind,
  columns?: CoordinateColumns,
): { above: Row[]; data: Row[]; below: Row[] } {
  const isWhole = (row: Row): boolean => numeric.every((column) => isNumeric(row.cells[column]));
  const hasNumber = (row: Row): boolean => numeric.some((column) => isNumeric(row.cells[column]));
  const isCount = ({ cells }: Row): boolean => cells.length === 1 && /^\d+(\.0*)?$/.test(cells[0]);
  const isDamaged = (row: Row): boolean =>
    (hasNumber(row) || MISSING.test(row.cells[numeric[0]] ?? '')) &&
    !numeric.some((column) => isWord(row.cells[column] ?? ''));

  const isTitle = (row: Row): boolean =>
    kind === 'airfoil' &&
    row === rows[0] &&
    /\p{L}/u.test(row.cells.join()) &&
    !MISSING.test(row.cells[0]);

  let start = rows.findIndex(
    (row) => isWhole(row) || (isDamaged(row) && !isCount(row) && !isTitle(row)),
  );
  const header = rows.slice(0, start).findLastIndex((row) => isHeader(row, columns));
  if (header >= 0)
    start = rows.findIndex(
      (row, i) => (i > header && hasNumber(row) && !isCount(row)) || i === start,
    );
  if (kind === 'airfoil') {
    const [data, below]: Row[][] = [[], []];
    for (const row of rows.slice(start)) {
      const inRun = row.line === (data.at(-1)?.line ?? row.line - 1) + 1;
      const inNotes = (below.at(-1)?.line ?? 0) > (data.at(-1)?.line ?? 0);
      const isPoint = isWhole(row)
        ? !inNotes || row.cells.length <= numeric.at(-1)! + 1
        : inRun && isDamaged(row) && !row.cells.some(isWord);
      (isPoint || data.length === 0 ? data : below).push(row);
    }
    if (data.length > 1 && isDomain(data[0], data[1])) data.shift();
    return { above: rows.slice(0, start), data, below };
  }
  let end = 1 + rows.findLastIndex((row) => isWhole(row) || isDamaged(row));
  const follows = (row?: Row): boolean =>
    row?.line === rows[end - 1].line + 1 &&
    row.cells.length === rows[end - 1].cells.length &&
    hasNumber(row);
  while (follows(rows[end])) end++;
  return { above: rows.slice(0, start), data: rows.slice(start, end), below: rows.slice(end) };
}

/** Splitting at spaces makes two cells of `x (mm)`. */
function withoutUnits({ cells, line }: Row): Row {
  return { line, cells: cells.filter((cell) => !/^[([].*[)\]]$/.test(cell)) };
}

/** A stray delimiter shifts the cells after it, and only the row's length shows that. */
function checkRow(row: Row, least: number, width: number, delimiter: string): void {
  const { cells, line } = row;
  if (cells.some((cell) => SUMMARY.test(cell))) {
    throw new FileFormatError(`${shown(row)} looks like a summary, not a point. ${CORRECT}`, line);
  }
  const short = delimiter === ' ' && cells.length < least && cells.every(isNumeric);
  if (!short && !isNumeric(cells[width])) return;
  const hint = delimiter === ',' ? 'Decimal commas need semicolons between the cells. ' : '';
  throw new FileFormatError(
    `${shown(row)} has ${cells.length} cell(s), but the table has ${width} columns. ` +
      `${short ? 'The file may be cut off. ' : hint}${CORRECT}`,
    line,
  );
}

/** Reads the two columns of coordinates. */
export function readTable(
  content: FileContent,
  kind: TableKind,
  options: TableOptions,
  warn: WarningHandler,
): Table {
  const { columns } = options;
  if (columns !== undefined) checkColumns(columns);
  if (options.decimal !== undefined) checkChoice('decimal', options.decimal, ['.', ',']);
  const { rows, comments, delimiter } = splitRows(
    decodeText(content, 'table'),
    kind === 'points' ? 'points' : 'outline points',
  );
  const numeric = numericColumns(rows);
  const { above, data, below } = partition(rows, numeric, kind, columns);
  const least = numeric.at(-1)! + 1;

  const headings = [...comments.filter((row) => row.line < data[0].line), ...above]
    .map((row) => (delimiter === ' ' ? withoutUnits(row) : row))
    .filter((row) => !row.cells.some(isNumeric) || isHeader(row, columns));
  const fits = ({ cells }: Row): boolean =>
    delimiter !== ' ' || cells.length === least || cells.length === data[0].cells.length;
  const naming = headings.filter((row) => isHeader(row, columns));
  const header =
    naming.findLast(fits) ??
    headings.findLast(
      (row) => row.cells.length >= least && fits(row) && row.line === above.at(-1)?.line,
    );
  const unfit = naming.at(-1);
  if (unfit && !naming.some(fits)) {
    warn(
      `Line ${unfit.line}: ${shown(unfit)} does not have one word for each column, so it was ` +
        'taken as a title and the columns by position. Pass { columns } if that is wrong.',
    );
  }

  const width = header && naming.includes(header) ? header.cells.length : least;
  for (const row of data) checkRow(row, least, width, delimiter);

  const valuesOf = (column: number, among = numeric): Float64Array => {
    const decimal = options.decimal ?? decimalMark(data, among, delimiter);
    return Float64Array.from(data, (row) => valueOf(row, column, decimal));
  };
  const chosen = chooseColumns({ header, line: data[0].line, numeric, valuesOf }, columns);
  const [x, y] = chosen.map((column) => valuesOf(column, chosen));

  if (!columns && /^lon|^lng/i.test(header?.cells[chosen[0]] ?? '')) {
    warn(
      'Longitude was taken as x and latitude as y, unprojected, so distances are distorted. ' +
        'Project them first, or pass { columns } to take them as they are.',
    );
  }
  // 'NACA 0012' above the points is plainly a name; other text with numbers may be a bad row.
  const isName = (row: Row): boolean =>
    (row.line < data[0].line || (kind === 'airfoil' && row.line < data.at(-1)!.line)) &&
    delimiter === ' ' &&
    !row.cells.some((cell) => /^\D?\d*[.,]\d+$/.test(cell));
  const doubtful = [...above, ...below].find(
    (row) =>
      row.cells.length === data[0].cells.length &&
      row.cells.some(isNumeric) &&
      !isName(row) &&
      !isHeader(row, columns),
  );
  if (doubtful) {
    warn(`Line ${doubtful.line}: ${shown(doubtful)} was taken as text, not as a point. ${CORRECT}`);
  }
  const counted = above.findLast(({ cells }) => cells.length === 1 && isNumeric(cells[0]));
  return {
    x,
    y,
    lines: data.map((row) => row.line),
    count: counted && { value: parseNumber(counted.cells[0]), line: counted.line },
    notes: below,
  };
}
