import { checkShape } from '../../../geometry/edge-shape.js';
import { polygon } from '../../../geometry/index.js';
import type { Shape } from '../../../geometry/shape.js';
import { checkFlag, checkOptions, show } from '../../../support/check.js';
import type { Point } from '../../../support/points.js';
import { createWarner, type WarningHandler } from '../../../support/warn.js';
import { blameFile, FileFormatError } from '../../error.js';
import type { FileContent } from '../decode.js';
import { checkLimit } from '../limits.js';
import { checkName, checkNames } from '../options.js';
import { placeOf, Regions, toShape } from '../regions.js';
import { ENDS_APART, restarts, splitElements, type Element } from './elements.js';
import { sampleSpline } from './spline.js';
import { readTable, TABLE_OPTIONS, type TableOptions } from './table.js';

/** The options of {@link readAirfoil}. */
export interface AirfoilOptions extends TableOptions {
  /** The boundary's name. Default: `'airfoil'`. */
  readonly name?: string;
  /** A name for each element of a wing, in the file's order. Default: `name` for all. */
  readonly elementNames?: readonly string[];
  /**
   * Joins the points by a cubic spline from trailing edge to trailing edge, which stays sharp.
   * Default: straight edges.
   */
  readonly smooth?: boolean;
}

/** A spline is sampled at about this many points. */
const SMOOTH_POINTS = 2000;

function extent(values: Float64Array): { min: number; max: number; size: number } {
  const min = values.reduce((a, b) => Math.min(a, b));
  const max = values.reduce((a, b) => Math.max(a, b));
  return { min, max, size: max - min };
}

/** Whether the first row is Lednicer's two counts: whole numbers, far off the rest. */
function startsWithCounts({ x, y }: Element): boolean {
  if (x.length < 2 || ![x[0], y[0]].every((value) => Number.isInteger(value) && value >= 2))
    return false;
  const { min, max, size } = extent(y.subarray(1));
  return y[0] > max + size || y[0] < min - size || (x[0] + y[0] === x.length - 1 && y[0] > max);
}

/** Where x jumps back to its first value and the second surface starts, or else 0. */
function secondSurface(x: Float64Array, chord: number): number {
  const start = x.findIndex((_, i) => restarts(x, 0, i, chord));
  return start > 0 && x.length - start > 1 && x[start + 1] !== x[start] ? start : 0;
}

/** The points once around the section. The layout shows in them, as counts are often wrong. */
function goAround(table: Element, warn: WarningHandler): Point[] {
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

function sectionOf(element: Element, name: string, smooth: boolean, warn: WarningHandler): Shape {
  const points = goAround(element, warn);
  const straight = blameFile('The airfoil', () => polygon(points, { name }), element.lines[0]);
  if (!smooth) return straight;
  const samples = sampleSpline(points, Math.ceil(SMOOTH_POINTS / points.length));
  return blameFile('The spline (try without smooth)', () => polygon(samples, { name }));
}

/**
 * Reads an airfoil in Selig's or Lednicer's layout, in the file's units (usually chords).
 * A straight edge closes an open trailing edge. The points show the layout, so the title and the
 * counts may be missing, and notes may follow. The elements of a wing are parted by a blank line,
 * a name, MSES's row of 999, or a return to their first point.
 * @throws FileFormatError if a cell is no number, the file is cut off, or the surfaces cross;
 * RangeError unless there is one of `elementNames` for each element.
 */
export function readAirfoil(content: FileContent, options: AirfoilOptions = {}): Shape {
  checkOptions('readAirfoil', options, [...TABLE_OPTIONS, 'name', 'elementNames', 'smooth']);
  const name = checkName('name', options.name ?? 'airfoil');
  const names =
    options.elementNames === undefined
      ? undefined
      : checkNames('elementNames', options.elementNames);
  const smooth = checkFlag('smooth', options.smooth);
  const warn = createWarner(options.onWarning);
  const table = readTable(content, 'airfoil', options, warn);
  checkLimit('outline points', table.x.length, 'Thin the points out.');
  const elements = splitElements(table, warn);
  checkLimit('elements of a wing', elements.length, 'Save each wing by itself.');
  if (names && names.length !== elements.length) {
    throw new RangeError(
      `elementNames has ${names.length} name(s), but the file has ${elements.length} element(s). Give one for each.`,
    );
  }
  const sections = elements.map((element, i) =>
    sectionOf(element, names?.[i] ?? name, smooth, warn),
  );
  if (sections.length === 1) return sections[0];

  const regions = new Regions();
  const parts = sections.map((section) => checkShape('section', section));
  const twice = regions.select(
    parts.map(({ edges }) => ({ edges, weight: 1 })),
    (winding) => winding > 1,
  );
  if (twice.area > 0) {
    warn(
      `The file's ${parts.length} elements overlap near ${placeOf(twice)}, and were merged. If ` +
        'they are different airfoils, read each from its own text.',
    );
  }
  return toShape(regions.join(parts), false);
}
