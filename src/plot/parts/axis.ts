// An axis: where values go, and its ticks.
import { nice, range as sequence } from 'd3-array';
import { format } from 'd3-format';
import { scaleLinear } from 'd3-scale';
import { checkValues, show } from '../../support/check.js';
import { textWidth } from '../render/text.js';

/** The lowest and the highest value shown. */
export type ValueRange = readonly [low: number, high: number];

export interface Tick {
  /** From 0 at the axis's start to 1 at its end. */
  readonly at: number;
  /** Absent on a minor tick. */
  readonly label?: string;
}

export const TICK_SIZE = 11;

export function checkRange(name: string, range: ValueRange, log = false): ValueRange {
  checkValues(name, range);
  if (range.length !== 2 || !(range[0] < range[1]) || (log && range[0] <= 0)) {
    const rule = log ? '0 < low < high on a logarithmic scale' : 'low < high';
    throw new RangeError(`${name} is ${show(range)}, but must be [low, high] with ${rule}.`);
  }
  return [range[0], range[1]];
}

/** A range with room in it, even if all values are the same to rounding. */
export function widened([low, high]: ValueRange, log: boolean): ValueRange {
  if (high - low > 1e-13 * Math.abs(high)) return [low, high];
  if (log) return [low / 2, high * 2];
  const room = 0.1 * Math.abs(high) || 1;
  return [low - room, high + room];
}

/** Moves each end out to a round number, if one is very near, so that the end gets a label. */
export function roundedOut(range: ValueRange, log: boolean): ValueRange {
  const [low, high] = log ? range.map(Math.log10) : range;
  const round = log ? [Math.floor(low), Math.ceil(high)] : nice(low, high, 5);
  const [from, to] = [low, high].map((end, i) => {
    if (Math.abs(round[i] - end) > 0.03 * (high - low)) return range[i];
    return log ? Number(`1e${round[i]}`) : round[i] || 0; // never -0
  });
  return [from, to];
}

/** Takes a value to its place in the range, from 0 to 1. */
export function fractionIn([low, high]: ValueRange, log: boolean): (value: number) => number {
  if (!log) return (value) => (value - low) / (high - low);
  const [start, span] = [Math.log(low), Math.log(high) - Math.log(low)];
  return (value) => (Math.log(value) - start) / span;
}

/** A number as `2.5×10^{−4}`, or as `10^{−4}` where that is all there is to it. */
export function scientific(value: number, digits: number): string {
  if (value === 0) return '0';
  const [mantissa, exponent] = format(`.${digits - 1}~e`)(value).split('e');
  const power = `10^{${format('d')(Number(exponent))}}`;
  return /^−?1$/.test(mantissa) ? mantissa.replace('1', power) : `${mantissa}×${power}`;
}

const isPlain = (value: number): boolean => Math.abs(value) >= 1e-3 && Math.abs(value) < 1e5;

export function numberLabel(value: number, digits: number): string {
  return isPlain(value) ? format(`.${digits}~r`)(value) : scientific(value, digits);
}

function linearTicks(range: ValueRange, count: number): [value: number, label?: string][] {
  const scale = scaleLinear(range, [0, 1]);
  const largest = Math.max(...range.map(Math.abs));
  const plain = scale.tickFormat(count, 'f');
  return scale.ticks(count).map((v) => [v, isPlain(largest) ? plain(v) : scientific(v, 15)]);
}

function logTicks(range: ValueRange, count: number): [value: number, label?: string][] {
  const decades = Math.log10(range[1]) - Math.log10(range[0]);
  if (decades < 0.6) return linearTicks(range, count);
  const [first, last] = range.map((value) => Math.log10(value));
  const powersOnly = Math.floor(last + 1e-9) - Math.ceil(first - 1e-9) >= (decades > 1.7 ? 1 : 2);
  const stride = Math.ceil(decades / (1.5 * count));
  const digits = decades > 10 ? [1] : [1, 2, 3, 4, 5, 6, 7, 8, 9];
  return sequence(Math.floor(first), Math.ceil(last) + 1)
    .flatMap((exponent) =>
      digits.map((digit): [number, string?] => {
        const value = Number(`${digit}e${exponent}`);
        if (!powersOnly) return [value, 10 % digit === 0 ? numberLabel(value, 1) : undefined];
        return [value, digit === 1 && exponent % stride === 0 ? scientific(value, 1) : undefined];
      }),
    )
    .filter(([value]) => value >= range[0] && value <= range[1]);
}

/** Ticks for an axis of `length` pixels, as many as fit without their labels touching. */
export function ticksOf(
  range: ValueRange,
  log: boolean,
  length: number,
  horizontal: boolean,
): Tick[] {
  const fraction = fractionIn(range, log);
  const ticksFor = (count: number): Tick[] =>
    (log ? logTicks : linearTicks)(range, count).map(([v, label]) => ({ at: fraction(v), label }));
  let count = Math.max(3, Math.round(length / (horizontal ? 70 : 50)));
  while (count > 2 && !labelsFit(ticksFor(count), length, horizontal)) count--;
  return thinned(ticksFor(count), length, horizontal);
}

function labelsFit(ticks: readonly Tick[], length: number, horizontal: boolean): boolean {
  const extent = (tick: Tick): number =>
    horizontal ? textWidth(tick.label!, TICK_SIZE) + 8 : TICK_SIZE + 3;
  return ticks
    .filter((tick) => tick.label !== undefined)
    .every(
      (tick, i, all) =>
        i === 0 || (tick.at - all[i - 1].at) * length >= (extent(tick) + extent(all[i - 1])) / 2,
    );
}

/** Keeps only every second, third, ... label, until they fit. */
export function thinned(ticks: readonly Tick[], length: number, horizontal: boolean): Tick[] {
  for (let stride = 1; ; stride++) {
    let labelled = 0;
    const kept = ticks.map((tick) =>
      tick.label !== undefined && labelled++ % stride === 0 ? tick : { at: tick.at },
    );
    if (labelsFit(kept, length, horizontal)) return kept;
  }
}
