import { checkFinite, checkFlag, checkValues, show, showPoint } from '../support/check.js';
import { numberLabel, scientific, thinned, type Tick } from './parts/axis.js';
import {
  COLOR_OPTIONS,
  colorOf,
  createColorScale,
  inkOn,
  type ColorOptions,
} from './parts/colors.js';
import { SOLID } from './parts/domain.js';
import { framed, label } from './parts/frame.js';
import { checkFrameOptions, checkText, type FrameOptions } from './parts/options.js';
import { sized } from './parts/size.js';
import { boxMark, WHITE, type Figure, type Mark } from './render/marks.js';
import { textWidth } from './render/text.js';

/** Three columns of equal length, one entry for each cell, in any order. */
export interface MapCells {
  /** The parameter that picks a cell's column. */
  readonly x: ArrayLike<number>;
  /** The one that picks its row. */
  readonly y: ArrayLike<number>;
  /** `null` or `undefined` for a run that gave no number: its cell is grey and crossed out. */
  readonly values: ArrayLike<number | null | undefined>;
}

/** The options of {@link plotMap}. */
export interface PlotMapOptions extends FrameOptions, ColorOptions {
  /** The label of the colour bar. Default: none. */
  readonly label?: string;
  /** Writes a column's parameter, for instance as `1/40`. Default: three digits, or enough. */
  readonly formatX?: (x: number) => string;
  /** The same for a row's. */
  readonly formatY?: (y: number) => string;
  /** Whether to write each value in its cell. Default: if they all fit. */
  readonly showValues?: boolean;
}

const VALUE_SIZE = 10;

/** Distinct numbers, rising. Those that differ only by rounding, as 0.3 and 0.1 + 0.2, are one. */
function categories(values: ArrayLike<number>): { levels: number[]; indexOf: number[] } {
  const rounded = Array.from(values, (value) => Number(value.toPrecision(12)));
  const levels = [...new Set(rounded)].sort((a, b) => a - b);
  return { levels, indexOf: rounded.map((value) => levels.indexOf(value)) };
}

function categoryTicks(name: string, levels: number[], format?: (at: number) => string): Tick[] {
  if (format !== undefined && typeof format !== 'function') {
    throw new TypeError(`${name} is ${show(format)}, but must be a function from number to text.`);
  }
  let digits = 3;
  while (new Set(levels.map((level) => numberLabel(level, digits))).size < levels.length) digits++;
  return levels.map((level, i) => ({
    at: (i + 0.5) / levels.length,
    label: checkText(`${name}(${show(level)})`, format?.(level) ?? numberLabel(level, digits)),
  }));
}

/**
 * A result over two parameters: a column for each distinct `x` and a row for each distinct `y`,
 * rising and evenly spaced. A pair that is not listed stays blank.
 *
 * @throws RangeError for NaN, columns of unequal length, or a pair that is listed twice.
 */
export function plotMap(cells: MapCells, options: PlotMapOptions = {}): Figure {
  const own = [...COLOR_OPTIONS, 'label', 'formatX', 'formatY', 'showValues'];
  checkFrameOptions('plotMap', options, own);
  checkText('label', options.label);
  checkValues('x', cells?.x);
  checkValues('y', cells.y, cells.x.length);
  const values = Array.from(cells.values ?? [], (value, i) =>
    value === null || value === undefined
      ? undefined
      : checkFinite(`values[${i}]`, value, 'Give null for a run that has no result.'),
  );
  checkValues('values', new Float64Array(values.length), cells.x.length);
  const present = values.filter((value) => value !== undefined);
  if (present.length === 0) throw new RangeError('values has no number, but a map needs one.');
  const colors = createColorScale(present, options);

  const [columns, rows] = [categories(cells.x), categories(cells.y)];
  // Enough digits to tell apart values that differ by a twentieth of their range.
  const [low, high] = colors.range;
  const digits = Math.max(2, Math.ceil(Math.log10((20 * Math.max(-low, high)) / (high - low))));
  const write = colors.log && low < 1e-3 ? scientific : numberLabel;
  const texts = values.map((value) => (value === undefined ? '' : write(value, digits)));
  const needed = texts.reduce((most, text) => Math.max(most, textWidth(text, VALUE_SIZE) + 6), 0);
  const roomy = Math.ceil(needed + 2) * columns.levels.length;
  const usualWidth = roomy > 420 ? 320 : Math.max(280, roomy);

  return sized(options, ({ width = usualWidth, height = 260 }) => {
    const size = { width: width / columns.levels.length, height: height / rows.levels.length };
    const fits = needed <= size.width && size.height >= VALUE_SIZE + 6;
    const showValues = checkFlag('showValues', options.showValues, fits);

    const seen = new Set<string>();
    const marks = values.flatMap((value, i): Mark[] => {
      const [x, y] = [
        columns.indexOf[i] * size.width,
        height - (rows.indexOf[i] + 1) * size.height,
      ];
      if (seen.size === seen.add(`${x} ${y}`).size) {
        throw new RangeError(
          `The cell at ${showPoint(cells.x[i], cells.y[i])} is listed twice, but can have one ` +
            'value. Keep only the runs that differ in these two parameters.',
        );
      }
      const fill = value === undefined ? SOLID : colorOf(colors, value);
      const [text, ink] = value === undefined ? ['×', '#606060'] : [texts[i], inkOn([fill])];
      const cell = boxMark({ x, y, ...size }, { fill, stroke: fits ? WHITE : fill, width: 0.5 });
      if (value !== undefined && !showValues) return [cell];
      const style = { size: value === undefined ? 14 : VALUE_SIZE, fill: ink };
      return [cell, label(text, x + size.width / 2, y + size.height / 2, style)];
    });
    const ticksX = thinned(categoryTicks('formatX', columns.levels, options.formatX), width, true);
    const ticksY = thinned(categoryTicks('formatY', rows.levels, options.formatY), height, false);
    return framed({ width, height, marks, ticksX, ticksY, colors }, options);
  });
}
