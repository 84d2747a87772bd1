import { extent, least, mean } from 'd3-array';
import { checkFlag, checkValues } from '../support/check.js';
import type { Point } from '../support/points.js';
import {
  checkRange,
  fractionIn,
  numberLabel,
  roundedOut,
  TICK_SIZE,
  ticksOf,
  widened,
} from './parts/axis.js';
import type { ValueRange } from './parts/axis.js';
import { clipLines } from './parts/clip.js';
import { framed, label } from './parts/frame.js';
import { legendMarks } from './parts/legend.js';
import { checkFrameOptions, checkList, type FrameOptions } from './parts/options.js';
import { lookOf, seriesMarks, type Series } from './parts/series.js';
import { sized } from './parts/size.js';
import type { Figure, Mark } from './render/marks.js';
import { textWidth } from './render/text.js';

/** The options of {@link plotLines}. The box is 360 × 260 pixels by default. */
export interface PlotLinesOptions extends FrameOptions {
  /** A logarithmic x axis. Default: false. */
  readonly logX?: boolean;
  /** The same for y. */
  readonly logY?: boolean;
  /** The ends of the x axis. Default: all the points, with a little room. */
  readonly rangeX?: ValueRange;
  /** The same for y, of the points within `rangeX`. */
  readonly rangeY?: ValueRange;
  /**
   * On a log–log plot, dashed lines y ∝ x^slope, each beside the series whose slope is nearest.
   * An error that falls with the node count has a negative slope. Default: none.
   */
  readonly slopes?: readonly number[];
}

const GUIDE = '#555555';

/** The two ends of a line of the given slope, a little below the series that it suits best. */
function guideLine(slope: number, series: readonly Series[], drop: number): Point[] {
  const logs = series
    .map(({ x, y }) => Array.from(x, (value, i): Point => [Math.log(value), Math.log(y[i])]))
    .filter((points) => points.some(([x]) => x !== points[0][0]));
  const points = least(logs, (candidate) => {
    const middle = mean(candidate, ([x]) => x)!;
    const variance = mean(candidate, ([x]) => (x - middle) ** 2)!;
    return Math.abs(mean(candidate, ([x, y]) => (x - middle) * y)! / variance - slope);
  });
  if (!points) return [];
  const [from, to] = extent(points, ([x]) => x) as [number, number];
  const level = points.reduce((low, [x, y]) => Math.min(low, y - slope * x), Infinity) - drop;
  return [0.15, 0.85]
    .map((part) => from + part * (to - from))
    .map((x) => [Math.exp(x), Math.exp(level + slope * x)]);
}

/** The values' own range, with some room at both ends. */
function rangeAround(values: number[], log: boolean, room: number): ValueRange {
  const [low, high] = widened(values.length > 0 ? (extent(values) as ValueRange) : [1, 1], log);
  if (room === 0) return roundedOut([low, high], log);
  if (!log) return [low - room * (high - low), high + room * (high - low)];
  const factor = high ** room / low ** room;
  return [Math.max(low / factor, Number.MIN_VALUE), Math.min(high * factor, Number.MAX_VALUE)];
}

/**
 * Lines and points: convergence with reference slopes, profiles against reference data, or time
 * series. The legend goes where it hides nothing.
 *
 * @throws RangeError for NaN, `x` and `y` of unequal length, or values ≤ 0 on a logarithmic axis.
 */
export function plotLines(series: readonly Series[], options: PlotLinesOptions = {}): Figure {
  checkFrameOptions('plotLines', options, ['logX', 'logY', 'rangeX', 'rangeY', 'slopes']);
  checkList('series', series, '{ x, y }', 1);
  const log = { x: checkFlag('logX', options.logX), y: checkFlag('logY', options.logY) };
  const looks = series.map((one, i) => lookOf(one, i, log));
  const { slopes = [] } = options;
  checkValues('slopes', slopes);
  if (slopes.length > 0 && !(log.x && log.y)) {
    throw new TypeError('slopes are drawn only on log–log plots. Set logX and logY to true.');
  }

  const data = series.map(({ x, y }) => Array.from(x, (value, i): Point => [value, y[i]]));
  const all = data.flat();
  const [lowest, highest] = extent(all, ([, y]) => y) as ValueRange;
  const drop = Math.max(0.1, 0.07 * Math.log(highest / lowest));
  const guides = Array.from(slopes, (slope) => guideLine(slope, series, drop));
  const hasSymbols = looks.some(({ style }) => style === 'points' || style === 'both');
  const rangeX =
    options.rangeX !== undefined
      ? checkRange('rangeX', options.rangeX, log.x)
      : rangeAround(
          all.map(([x]) => x),
          log.x,
          hasSymbols ? 0.05 : 0,
        );
  const shown = [...all, ...guides.flat()].filter(
    ([x]) => !options.rangeX || (x >= rangeX[0] && x <= rangeX[1]),
  );
  const rangeY =
    options.rangeY !== undefined
      ? checkRange('rangeY', options.rangeY, log.y)
      : rangeAround(
          shown.map(([, y]) => y),
          log.y,
          0.06,
        );

  return sized(options, ({ width = 360, height = 260 }) => {
    const box = { width, height };
    const [alongX, alongY] = [fractionIn(rangeX, log.x), fractionIn(rangeY, log.y)];
    const toPixel = ([x, y]: Point): Point => [alongX(x) * width, (1 - alongY(y)) * height];
    const drawn = [
      ...guides.flatMap((guide, i) =>
        clipLines([guide.map(toPixel)], box).flatMap((line) => guideMarks(line, slopes[i])),
      ),
      ...data.flatMap((points, i) => seriesMarks(looks[i], points.map(toPixel), box)),
    ];
    const entries = series.flatMap(({ label: text }, i) =>
      text ? [{ text, look: looks[i] }] : [],
    );

    const ticksX = ticksOf(rangeX, log.x, width, true);
    const ticksY = ticksOf(rangeY, log.y, height, false);
    const across = (at: number): Point[] => [0, width].map((x) => [x, (1 - at) * height]);
    const upright = (at: number): Point[] => [0, height].map((y) => [at * width, y]);
    const lines = [
      ...ticksX.flatMap((tick) => (tick.label ? [upright(tick.at)] : [])),
      ...ticksY.flatMap((tick) => (tick.label ? [across(tick.at)] : [])),
    ];
    const grid: Mark = { kind: 'path', lines, stroke: '#e8e8e8', width: 0.8 };
    const marks = [grid, ...drawn, ...legendMarks(entries, drawn, box)];
    return framed({ ...box, marks, ticksX, ticksY }, options);
  });
}

/** A guide in pixels, with its label below its middle, on the side that the line leaves free. */
function guideMarks([from, to]: Point[], slope: number): Mark[] {
  const text = `slope ${numberLabel(slope, 3)}`;
  const aside = Math.sign(slope) * (textWidth(text, TICK_SIZE) / 2 + 4);
  const [x, y] = [(from[0] + to[0]) / 2 + aside, (from[1] + to[1]) / 2 + 9];
  return [
    { kind: 'path', lines: [[from, to]], stroke: GUIDE, width: 1, dashed: true },
    label(text, x, y, { fill: GUIDE }),
  ];
}
