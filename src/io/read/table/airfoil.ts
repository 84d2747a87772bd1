import { polygon } from '../../../geometry/index.js';
import type { Shape } from '../../../geometry/shape.js';
import { checkFlag, checkOptions, show } from '../../../support/check.js';
import type { Point } from '../../../support/points.js';
import { createWarner, type WarningHandler } from '../../../support/warn.js';
import { blameFile, FileFormatError } from '../../error.js';
import type { FileContent } from '../decode.js';
import { checkLimit } from '../limits.js';
import { checkName } from '../options.js';
import { isNumeric, type Row } from './rows.js';
import { sampleSpline } from './spline.js';
import { readTable, TABLE_OPTIONS, type Table, type TableOptions } from './table.js';

/** The options of {@link readAirfoil}. */
export interface AirfoilOptions extends TableOptions {
  /** The boundary's name. Default: `'airfoil'`. */
  readonly name?: string;
  /**
   * Joins the points by a cubic spline from trailing edge to trailing edge, which stays sharp.
   * Default: straight edges.
   */
  readonly smooth?: boolean;
}

/** A spline is sampled at about this many points. */
const SMOOTH_POINTS = 2000;
/** The two surfaces may end this many chords apart in x: without a warning, and at all. */
const ENDS_APART = { usual: 0.01, most: 0.1 };

/** MSES parts the elements of a wing by a row that holds this twice. */
const NEXT_ELEMENT = 999;

/** ISES and MSES files start with the size of their grid: 4 or 5 numbers. */
const isDomain = (first: Row, second: Row): boolean =>
  second.cells.length === 2 && first.cells.length >= 4 && first.cells.every(isNumeric);

function extent(values: Float64Array): { min: number; max: number; size: number } {
  const min = values.reduce((a, b) => Math.min(a, b));
  const max = values.reduce((a, b) => Math.max(a, b));
  return { min, max, size: max - min };
}

/** Whether the first row is Lednicer's two counts: whole numbers, far off the rest. */
function startsWithCounts({ x, y }: Table): boolean {
  if (x.length < 2 || ![x[0], y[0]].every((value) => Number.isInteger(value) && value >= 2))
    return false;
  const { min, max, size } = extent(y.subarray(1));
  return y[0] > max + size || y[0] < min - size || (x[0] + y[0] === x.length - 1 && y[0] > max);
}

/** Where x jumps back to its first value and the second surface starts, or else 0. */
function secondSurface(x: Float64Array, chord: number): number {
  const restarts = (value: number, i: number): boolean =>
    i >= 2 && Math.abs(value - x[0]) < 0.1 * chord && Math.abs(value - x[i - 1]) > 0.7 * chord;
  const start = x.findIndex(restarts);
  return start > 0 && x.length - start > 1 && x[start + 1] !== x[start] ? start : 0;
}

/** The points once around the section. The layout shows in them, as counts are often wrong. */
function goAround(table: Table, warn: WarningHandler): Point[] {
  const parting = table.x.findIndex((x, i) => x === NEXT_ELEMENT && table.y[i] === NEXT_ELEMENT);
  if (parting >= 0) {
    throw new FileFormatError(
      'A second element starts here. Read each from its own text, and join them with union.',
      table.lines[parting],
    );
  }
  const skipped = startsWithCounts(table) ? 1 : 0;
  const x = table.x.subarray(skipped);
  const chord = extent(x).size;
  const split = secondSurface(x, chord);
  const listed = Array.from(x, (value, i): Point => [value, table.y[i + skipped]]);
  const points = [...listed.slice(0, split).reverse(), ...listed.slice(split)];

  const [start, end] = [points[0][0], points.at(-1)![0]];
  const stated = skipped ? [table.x[0], table.y[0]] : table.count && [table.count.value];
  const found = skipped && split ? [split, x.length - split] : [x.length];
  const apart = Math.abs(end - start) / chord;
  if (apart > ENDS_APART.usual) {
    const message = `The surfaces end at x = ${show(start)} and ${show(end)}; the file may be cut off.`;
    const line = table.lines.at(-1);
    if (apart <= ENDS_APART.most) warn(`Line ${line}: ${message} A straight edge closes it.`);
    else throw new FileFormatError(`${message} For other outlines use readOutline.`, line);
  }
  if (stated && stated.join() !== found.join()) {
    warn(
      `Line ${skipped ? table.lines[0] : table.count?.line}: The count is ${stated.join(' + ')}, ` +
        `but ${found.join(' + ')} points follow. All were read.`,
    );
  }
  return points.filter(
    ([px, py], i) => i === 0 || px !== points[i - 1][0] || py !== points[i - 1][1],
  );
}

/**
 * Reads an airfoil in Selig's or Lednicer's layout, in the file's units (usually chords).
 * A straight edge closes an open trailing edge.
 * @throws FileFormatError if a cell is no number, the file is cut off, or the surfaces cross.
 */
export function readAirfoil(content: FileContent, options: AirfoilOptions = {}): Shape {
  checkOptions('readAirfoil', options, [...TABLE_OPTIONS, 'name', 'smooth']);
  const name = checkName('name', options.name ?? 'airfoil');
  const smooth = checkFlag('smooth', options.smooth);
  const warn = createWarner(options.onWarning);
  const points = goAround(readTable(content, options, warn, isDomain), warn);
  checkLimit('outline points', points.length, 'Thin the points out.');
  const straight = blameFile('The airfoil', () => polygon(points, { name }));
  if (!smooth) return straight;
  const samples = sampleSpline(points, Math.ceil(SMOOTH_POINTS / points.length));
  return blameFile('The spline (try without smooth)', () => polygon(samples, { name }));
}
