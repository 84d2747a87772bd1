import { polygon } from '../../../geometry/index.js';
import type { Shape } from '../../../geometry/shape.js';
import { checkOptions, show } from '../../../support/check.js';
import type { Point } from '../../../support/points.js';
import { createWarner, type WarningHandler } from '../../../support/warn.js';
import { blameFile, FileFormatError } from '../../error.js';
import type { FileContent } from '../decode.js';
import { distance } from '../distance.js';
import { checkLimit } from '../limits.js';
import { checkName } from '../options.js';
import {
  readTable,
  TABLE_OPTIONS,
  type Table,
  type TableKind,
  type TableOptions,
} from './table.js';

/** The options of {@link readOutline}. */
export interface OutlineOptions extends TableOptions {
  /** The boundary's name. Default: `'outline'`. */
  readonly name?: string;
}

/** A closing edge this many times longer than all the others hints at a file that is cut off. */
const LONG_GAP = 5;

function readCounted(
  content: FileContent,
  kind: TableKind,
  options: TableOptions,
  warn: WarningHandler,
): Table {
  const table = readTable(content, kind, options, warn);
  const {
    x,
    count,
    notes: [note],
  } = table;
  if (count && count.value !== x.length) {
    const mismatch = `The count is ${count.value}, but ${x.length} points follow.`;
    if (count.value < x.length) warn(`Line ${count.line}: ${mismatch} All were read.`);
    else {
      throw new FileFormatError(
        `${mismatch} The file may be cut off; if not, correct or remove the count.`,
        count.line,
      );
    }
  }
  if (note) warn(`Line ${note.line}: The text from here on was skipped. Start comments with #.`);
  return table;
}

/**
 * Reads points, in the file's order and units, from columns separated by commas, semicolons, tabs
 * or spaces. They suit `nodesFromPoints`.
 *
 * Titles, a header, a row of units and a count may stand above them, and comments (`#`, `%`, `!`,
 * `//`) anywhere. Headings such as `X (mm)`, `x/c`, `Points:0` or `easting` name the axes. Cells may
 * be quoted, and numbers may have decimal commas, grouped digits or Fortran's exponents.
 * @throws FileFormatError if a cell is no number, or the columns or the decimal mark are ambiguous.
 */
export function readPoints(
  content: FileContent,
  options: TableOptions = {},
): { x: Float64Array; y: Float64Array } {
  checkOptions('readPoints', options, TABLE_OPTIONS);
  const { x, y } = readCounted(content, 'points', options, createWarner(options.onWarning));
  return { x, y };
}

/**
 * Reads the polygon whose corners a table lists in order, in either direction, closed or not.
 * Its lengths are in the file's units.
 * @throws FileFormatError as `readPoints` does, and if the outline crosses itself or has no area.
 */
export function readOutline(content: FileContent, options: OutlineOptions = {}): Shape {
  checkOptions('readOutline', options, [...TABLE_OPTIONS, 'name']);
  const name = checkName('name', options.name ?? 'outline');
  const warn = createWarner(options.onWarning);
  const { x, y, count } = readCounted(content, 'outline', options, warn);
  checkLimit('outline points', x.length, 'Thin the points out.');
  const points = Array.from(x, (value, i): Point => [value, y[i]]);
  const shape = blameFile('The outline', () => polygon(points, { name }));

  const longest = points.reduce(
    (most, to, i) => Math.max(most, i && distance(points[i - 1], to)),
    0,
  );
  const gap = distance(points[0], points.at(-1)!);
  if (count?.value !== x.length && gap > LONG_GAP * longest) {
    warn(
      `The outline ends ${show(gap)} from its start, and a straight edge closes it. The file ` +
        'may be cut off; if not, repeat the first point at the end.',
    );
  }
  return shape;
}
