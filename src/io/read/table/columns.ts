// Decides which two columns of a table are x and y.
import { show, showList } from '../../../support/check.js';
import { FileFormatError } from '../../error.js';
import type { Row } from './rows.js';

/** The columns of x and y: by name in the header, or by position from 0. */
export type CoordinateColumns = readonly [x: string | number, y: string | number];

const ALIASES: Readonly<Record<string, string>> = {
  'points 0': 'x',
  'points 1': 'y',
  'points 2': 'z',
  longitude: 'x',
  long: 'x',
  lon: 'x',
  lng: 'x',
  easting: 'x',
  latitude: 'y',
  lat: 'y',
  northing: 'y',
};
const DECORATION = /^(coord(inate)?s?|pos(ition)?|points?|c|[mcuµμ]?m|in|ft|px|deg)$/;
const REMEDY = 'Say which are x and y, as in { columns: [0, 1] }.';

const plain = (name: string): string => name.trim().toLowerCase().replace(/\s+/g, ' ');

/** The axis that a heading such as `X (mm)`, `x/c` or `pos_x` stands for. */
function axisOf(heading: string): string | undefined {
  const words = plain(heading)
    .split(/[([]/, 1)[0]
    .split(/[^\p{L}\d]+/u)
    .filter(Boolean);
  const core = words.filter((word) => !DECORATION.test(word)).join(' ');
  const axis = [words.join(' '), core].find((key) => Object.hasOwn(ALIASES, key));
  return axis ? ALIASES[axis] : ['x', 'y', 'z'].find((name) => name === core);
}

/** Whether a row names columns: those asked for by name, or else two axes. */
export function isHeader({ cells }: Row, columns?: CoordinateColumns): boolean {
  const names = columns?.filter((column) => typeof column === 'string') ?? [];
  return names.length > 0
    ? names.every((name) => cells.some((cell) => plain(cell) === plain(name)))
    : new Set(cells.map(axisOf).filter(Boolean)).size >= 2;
}

export function checkColumns(columns: unknown): void {
  const valid = (column: unknown): boolean =>
    typeof column === 'string' || (Number.isInteger(column) && (column as number) >= 0);
  if (
    !Array.isArray(columns) ||
    columns.length !== 2 ||
    !columns.every(valid) ||
    columns[0] === columns[1]
  ) {
    throw new TypeError(
      `columns is ${show(columns)}, but must be two different names, or positions from 0.`,
    );
  }
}

/** What is known of a table when its columns are chosen. */
interface Layout {
  readonly header: Row | undefined;
  /** The line of the first row of numbers. */
  readonly line: number;
  /** The positions of the columns that hold numbers. */
  readonly numeric: readonly number[];
  valuesOf(column: number): Float64Array;
}

/** The positions of x and y. */
export function chooseColumns(layout: Layout, columns?: CoordinateColumns): number[] {
  const { header, line, numeric, valuesOf } = layout;
  const headings = header?.cells ?? [];
  const only = (name: string, matches: (heading: string) => boolean): number => {
    const found = headings.findIndex(matches);
    if (found !== headings.findLastIndex(matches)) {
      throw new FileFormatError(`Several columns could be ${name}. ${REMEDY}`, header?.line);
    }
    return found;
  };
  if (columns) {
    const chosen = columns.map((column) => {
      if (typeof column === 'number') return column;
      const found = only(show(column), (heading) => plain(heading) === plain(column));
      if (found >= 0) return found;
      throw new FileFormatError(
        `No column is named ${show(column)}; the names are ${showList(headings.slice(0, 20))}. ${REMEDY}`,
        header?.line,
      );
    });
    if (chosen[0] !== chosen[1]) return chosen;
    throw new RangeError(`columns is ${show(columns)}, which is the same column twice. ${REMEDY}`);
  }

  const isConstant = (column: number): boolean => {
    const values = valuesOf(column);
    return values.every((value) => value === values[0]);
  };
  const isIndex = (column: number): boolean => {
    const values = valuesOf(column);
    const start = values[0] === 0 ? 0 : 1;
    return values.length > 2 && values.every((value, i) => value === start + i);
  };
  const [x, y, z] = ['x', 'y', 'z'].map((axis) => only(axis, (name) => axisOf(name) === axis));
  const named = [x, y, z].filter((column) => column >= 0);
  if (named.length === 2) {
    // In `x, height, z` the second coordinate is more likely the column that names no axis.
    const rival = numeric.some(
      (column) => column < z && !named.includes(column) && !isIndex(column),
    );
    if (!rival) return named;
    throw new FileFormatError(
      `The header names z, but only one of x and y. ${REMEDY}`,
      header?.line,
    );
  }
  if (named.length === 3) {
    if (!numeric.includes(z) || isConstant(z)) return [x, y];
    throw new FileFormatError(
      `z varies, so the points are not in the x-y plane. To project them: ${REMEDY}`,
      header?.line,
    );
  }
  if (numeric.length === 2) {
    const other = numeric.find((column) => !named.includes(column))!;
    if (named.length === 1 && isIndex(other)) {
      throw new FileFormatError(
        `The table has an index and only one coordinate. ${REMEDY}`,
        header?.line,
      );
    }
    return x === numeric[1] || y === numeric[0] ? [numeric[1], numeric[0]] : [...numeric];
  }

  const rest = numeric.slice(
    isIndex(numeric[0]) ? 1 : 0,
    isConstant(numeric.at(-1)!) ? -1 : undefined,
  );
  if (rest.length === 2 && named.length === 0) return rest;
  throw new FileFormatError(
    `The table has ${numeric.length} columns of numbers, and no header names x and y. ${REMEDY}`,
    line,
  );
}
