// One series of a line plot: its checks, its look and its marks.
import {
  checkChoice,
  checkOptions,
  checkPositive,
  checkValues,
  show,
} from '../../support/check.js';
import type { Point } from '../../support/points.js';
import { regularRing, WHITE, type Mark, type Size } from '../render/marks.js';
import { clipLines, isInside } from './clip.js';
import { checkColor } from './colors.js';
import { checkText } from './options.js';

/** Points in the order in which a line joins them. */
export interface Series {
  /** Finite, and above 0 on a logarithmic axis. */
  readonly x: ArrayLike<number>;
  /** The same, one for each `x`. */
  readonly y: ArrayLike<number>;
  /** Its name in the legend. Without one it is left out of the legend. */
  readonly label?: string;
  /** `'points'` are open symbols with no line. Default: `'both'` up to 20 points, else `'line'`. */
  readonly style?: 'line' | 'dashed' | 'points' | 'both';
  /** A CSS colour. Default: the next of seven that colour-blind readers can tell apart. */
  readonly color?: string;
  /** The radius of its symbols, in pixels. Default: 3.2. */
  readonly size?: number;
}

export interface Look {
  readonly style: NonNullable<Series['style']>;
  readonly color: string;
  readonly size: number;
  readonly symbol: number;
}

/** The palette of Okabe and Ito, without its yellow. */
const COLORS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];

/** Circle, square, triangle, diamond, triangle on its tip: sides, turn and relative radius. */
const SYMBOLS = [
  [20, 0, 1],
  [4, 0.5, 1.25],
  [3, 0, 1.35],
  [4, 0, 1.25],
  [3, 0.5, 1.35],
];

/** Checks a series and settles how it is drawn. */
export function lookOf(series: Series, index: number, log: Record<'x' | 'y', boolean>): Look {
  const name = `series[${index}]`;
  checkOptions(name, series, ['x', 'y', 'label', 'style', 'color', 'size']);
  checkValues(`${name}.x`, series.x);
  checkValues(`${name}.y`, series.y, series.x.length);
  checkText(`${name}.label`, series.label);
  for (const axis of ['x', 'y'] as const) {
    const bad = log[axis] ? Array.from(series[axis]).findIndex((value) => value <= 0) : -1;
    if (bad >= 0) {
      throw new RangeError(
        `${name}.${axis}[${bad}] is ${show(series[axis][bad])}, but must be above 0 on a ` +
          'logarithmic axis. Remove that point, or use a linear axis.',
      );
    }
  }
  const style = series.style ?? (series.x.length <= 20 ? 'both' : 'line');
  return {
    style: checkChoice(`${name}.style`, style, ['line', 'dashed', 'points', 'both']),
    color: checkColor(`${name}.color`, series.color ?? COLORS[index % COLORS.length]),
    size: checkPositive(`${name}.size`, series.size ?? 3.2),
    symbol: index % SYMBOLS.length,
  };
}

/** Of the points within half a pixel column, keeps the first, the extremes and the last. */
function decimated(line: readonly Point[]): Point[] {
  const kept: Point[] = [];
  for (let first = 0, end = 0; first < line.length; first = end) {
    let [low, high] = [first, first];
    for (; end < line.length && Math.abs(line[end][0] - line[first][0]) < 0.5; end++) {
      if (line[end][1] < line[low][1]) low = end;
      if (line[end][1] > line[high][1]) high = end;
    }
    for (const i of new Set([first, low, high, end - 1].sort((a, b) => a - b))) kept.push(line[i]);
  }
  return kept;
}

/** A line and symbols, in pixels. */
export function lookMarks(look: Look, lines: Point[][], symbolsAt: readonly Point[]): Mark[] {
  const { style, color, size } = look;
  const marks: Mark[] = [];
  if (style !== 'points') {
    marks.push({ kind: 'path', lines, stroke: color, width: 1.5, dashed: style === 'dashed' });
  }
  if (style === 'points' || style === 'both') {
    const [sides, turn, radius] = SYMBOLS[look.symbol];
    const rings = symbolsAt.map(([x, y]) => regularRing(x, y, radius * size, sides, turn));
    const paint =
      style === 'points'
        ? { stroke: color, width: 1.2 }
        : { fill: color, stroke: WHITE, width: 0.4 };
    marks.push({ kind: 'path', lines: rings, closed: true, ...paint });
  }
  return marks;
}

export function seriesMarks(look: Look, points: readonly Point[], box: Size): Mark[] {
  const inside = points.filter((point) => isInside(point, box));
  return lookMarks(look, clipLines([decimated(points)], box), inside);
}
