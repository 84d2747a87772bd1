import { checkFinite, show } from '../support/check.js';
import type { ValueRange } from './parts/axis.js';
import { plotLines } from './lines.js';
import { checkFrameOptions, checkList, type FrameOptions } from './parts/options.js';
import type { Series } from './parts/series.js';
import type { Figure } from './render/marks.js';

/** A result on one cloud, as in the `history` of `solveToTolerance`. */
export interface RefinementPoint {
  readonly nodeCount: number;
  readonly value: number;
  /** Half the bar's length. An infinite one is not drawn. */
  readonly error: number;
}

/** The options of {@link plotRefinement}. */
export interface PlotRefinementOptions extends FrameOptions {
  /** A known value, drawn as a dashed line. Default: none. */
  readonly reference?: number;
  /** The ends of the y axis. Default: all values and bars. */
  readonly rangeY?: ValueRange;
}

const COLOR = '#0072b2';

/** How far a bar's caps reach to each side, as a factor on the nodes. */
const CAP = 1.03;

function barOf({ nodeCount: at, value, error }: RefinementPoint): Series {
  const [low, high] = [value - error, value + error];
  return {
    x: [at / CAP, at * CAP, at, at, at / CAP, at * CAP],
    y: [low, low, low, high, high, high],
    style: 'line',
    color: COLOR,
  };
}

/**
 * A value and its error bar against the nodes of each cloud.
 *
 * @throws TypeError unless each value and each error is one number.
 */
export function plotRefinement(
  history: readonly RefinementPoint[],
  options: PlotRefinementOptions = {},
): Figure {
  checkFrameOptions('plotRefinement', options, ['reference', 'rangeY']);
  checkList('history', history, '{ nodeCount, value, error }', 1);
  history.forEach((point, i) => {
    checkFinite(`history[${i}].value`, point?.value, 'Of several quantities, pick one with map.');
    if (typeof point.error === 'number' && point.error >= 0) return;
    throw new TypeError(
      `history[${i}].error is ${show(point.error)}, but must be 0 or more. Give Infinity for no bar.`,
    );
  });
  const { reference, ...frame } = options;
  const x = history.map(({ nodeCount }) => nodeCount);
  const series: Series[] = [
    { x, y: history.map(({ value }) => value), style: 'both', color: COLOR },
    ...history.filter(({ error }) => error < Infinity).map(barOf),
  ];
  if (reference !== undefined) {
    const y = x.map(() => checkFinite('reference', reference));
    series.push({ x, y, style: 'dashed', color: '#555555', label: 'reference' });
  }
  return plotLines(series, { labelX: 'nodes', ...frame, logX: true });
}
