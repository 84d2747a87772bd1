// Parts the points of an airfoil's file into the elements of a wing.
import type { WarningHandler } from '../../../support/warn.js';
import { FileFormatError, quote } from '../../error.js';
import type { Table } from './table.js';

export type Element = Omit<Table, 'notes'>;

/** The two surfaces may end this many chords apart in x: without a warning, and at all. */
export const ENDS_APART = { usual: 0.01, most: 0.1 };

/** MSES parts the elements by a row that holds this twice. */
const NEXT_ELEMENT = 999;

/** Whether x jumps back at `i` to its value at `first`, as where Lednicer's second surface starts. */
export const restarts = (x: Float64Array, first: number, i: number, chord: number): boolean =>
  i >= first + 2 &&
  Math.abs(x[i] - x[first]) < 0.1 * chord &&
  Math.abs(x[i] - x[i - 1]) > 0.7 * chord;

/** The index after the element that starts at `start`, and whether its outline has come round. */
function endOfElement({ x, y, lines }: Table, start: number): { end: number; whole: boolean } {
  const isBreak = (i: number): boolean => lines[i + 1] !== lines[i] + 1;
  const apart = (i: number, j: number): number => Math.hypot(x[i] - x[j], y[i] - y[j]);
  const isCounts = [x[start], y[start]].every((value) => Number.isInteger(value) && value >= 2);
  const first = isCounts && isBreak(start) ? start + 1 : start;
  // The point to which the outline must return: the first, or the end of Lednicer's first surface.
  let home = first;
  let [min, max, whole] = [Infinity, -Infinity, false];
  for (let i = first; i < x.length; i++) {
    if (x[i] === NEXT_ELEMENT && y[i] === NEXT_ELEMENT) return { end: i, whole: true };
    [min, max] = [Math.min(min, x[i]), Math.max(max, x[i])];
    if (home === first && restarts(x, first, i, max - min)) home = i - 1;
    whole = i >= home + 2 && Math.abs(x[i] - x[home]) <= ENDS_APART.most * (max - min);
    if (!whole) continue;
    // A blank line may also stand just before the last points, which then lie nearer than home.
    const leaves = apart(i, i + 1) > apart(i, home);
    const isClosed = apart(i, home) === 0 && i + 3 < x.length;
    if (isBreak(i) ? leaves || isClosed : leaves && isClosed) return { end: i + 1, whole };
  }
  return { end: x.length, whole };
}

export function splitElements(table: Table, warn: WarningHandler): Element[] {
  const { x, y, lines, notes } = table;
  const elements: Element[] = [];
  for (let start = 0, note = 0; start < x.length;) {
    if (x[start] === NEXT_ELEMENT && y[start] === NEXT_ELEMENT) {
      start++;
      continue;
    }
    const { end, whole } = endOfElement(table, start);
    const notesBefore = note;
    while (notes[note]?.line < lines[start]) note++;
    if (!whole && elements.length > 0 && note > notesBefore) {
      warn(
        `Line ${lines[start]}: The numbers from here on make no element, and were taken as notes. ` +
          'If they should, the file may be cut off.',
      );
      break;
    }
    if (notes[note]?.line < lines[end - 1]) {
      throw new FileFormatError(
        `${quote(notes[note].cells.join(' '))} stands among the points, but is no point. Correct ` +
          'it, or start the line with # to skip it.',
        notes[note].line,
      );
    }
    elements.push({
      x: x.subarray(start, end),
      y: y.subarray(start, end),
      lines: lines.slice(start, end),
      count: start === 0 ? table.count : undefined,
    });
    start = end;
  }
  return elements;
}
