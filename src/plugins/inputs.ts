// Values that a user gives as a constant, as a function of place, or as one of place and time.
import { checkFinite, checkPair, show, showPoint } from '../support/check.js';
import type { Kernel } from '../support/kernel.js';
import type { Point } from '../support/points.js';

/** A function of place and time, marked by {@link unsteady}. */
export interface Unsteady<Callback> {
  readonly at: Callback;
}

/** Writes a vector into `out[0]` and `out[1]`, so that a step allocates nothing. */
export type VectorOfTime = (x: number, y: number, time: number, out: Float64Array) => void;

/** A number that depends on place and time. */
export type NumberOfTime = (x: number, y: number, time: number) => number;

/** A vector in physical units. A plain function of place is evaluated once. */
export type VectorInput = Point | ((x: number, y: number) => Point) | Unsteady<VectorOfTime>;

/** A number in physical units. A plain function of place is evaluated once. */
export type NumberInput = number | ((x: number, y: number) => number) | Unsteady<NumberOfTime>;

/**
 * Marks a value as changing with time, so that it is evaluated at every step. For a number the
 * callback returns it; for a vector it writes `out[0]` and `out[1]`. Unless a flow's `timeStep` or
 * `relaxationTime` is given, set-up also calls a boundary's at later times, out of order.
 *
 * @throws TypeError unless it is given a function.
 */
export function unsteady<Callback extends VectorOfTime>(at: Callback): Unsteady<Callback> {
  if (typeof at !== 'function') {
    throw new TypeError(`unsteady takes a function of (x, y, time), but got ${show(at)}.`);
  }
  return { at };
}

/** A fixed profile times a finite factor that changes, so that a sampler finds the profile only once. */
interface Pulsing extends Unsteady<VectorOfTime> {
  readonly profile: (x: number, y: number) => Point;
  readonly factor: (time: number) => number;
}

export function pulsing(profile: Pulsing['profile'], factor: Pulsing['factor']): Pulsing {
  const at: VectorOfTime = (x, y, time, out) =>
    out.set(profile(x, y).map((each) => factor(time) * each));
  return { at, profile, factor };
}

export function isUnsteady(input: VectorInput | NumberInput): input is Unsteady<VectorOfTime> {
  return typeof input === 'object' && input !== null && !('length' in input) && 'at' in input;
}

function checkArity(name: string, input: (...values: number[]) => unknown): void {
  if (input.length > 2) {
    throw new TypeError(
      `${name} is a function of ${input.length} arguments, but a plain function gets only x and y, ` +
        'once. To depend on time, wrap it in unsteady().',
    );
  }
}

export function checkVectorInput(name: string, input: VectorInput): VectorInput {
  if (typeof input === 'function') checkArity(name, input);
  else if (!isUnsteady(input))
    return checkPair(name, input, 'A function of (x, y) may return one.');
  return input;
}

export function checkNumberInput(name: string, input: NumberInput): NumberInput {
  if (typeof input === 'function') checkArity(name, input);
  else if (!isUnsteady(input)) checkFinite(name, input, 'A function of (x, y) may return one.');
  return input;
}

/** Where an input is wanted, and in what unit. */
export interface Sampling {
  /** What messages call the input. */
  readonly name: string;
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** The physical size of the unit in which values are stored. */
  readonly unit: number;
  /** An unsteady input is evaluated at `clock.time + ahead`. */
  readonly clock: { readonly time: number };
  readonly ahead?: number;
  /** For a vector: how much earlier than that, point by point. */
  readonly earlier?: Float64Array;
}

function refuseSample(
  { name, x, y, clock }: Sampling,
  index: number,
  value: unknown,
  rule: string,
): never {
  throw new RangeError(
    `${name} is ${show(value)} at ${showPoint(x[index], y[index])} and time ${show(clock.time)}, ` +
      `but must be finite. The function must ${rule}.`,
  );
}

/** A kernel that writes the input's values at the points of a range into `values`. */
export function numberSampler(
  input: NumberInput,
  sampling: Sampling,
  values: Float64Array,
): Kernel {
  const { x, y, unit, clock, ahead = 0 } = sampling;
  const at: NumberOfTime =
    typeof input === 'number' ? () => input : typeof input === 'function' ? input : input.at;
  return (start, end) => {
    const time = clock.time + ahead;
    for (let i = start; i < end; i++) {
      const value = at(x[i], y[i], time);
      if (!Number.isFinite(value)) refuseSample(sampling, i, value, 'return a number');
      values[i] = value / unit;
    }
  };
}

/** A kernel that writes the input's components at the points of a range into `xs` and `ys`. */
export function vectorSampler(
  input: VectorInput,
  sampling: Sampling,
  xs: Float64Array,
  ys: Float64Array,
): Kernel {
  const { x, y, unit, clock, ahead = 0, earlier } = sampling;
  if (isUnsteady(input) && 'profile' in input && 'factor' in input) {
    const { profile, factor } = input as Pulsing;
    const fixed = Float64Array.from([...x].flatMap((each, i) => profile(each, y[i])));
    return (start, end) => {
      const time = clock.time + ahead;
      for (let i = start; i < end; i++) {
        const now = factor(earlier ? time - earlier[i] : time);
        xs[i] = (now * fixed[2 * i]) / unit;
        ys[i] = (now * fixed[2 * i + 1]) / unit;
      }
    };
  }
  const rule = isUnsteady(input) ? 'write out[0] and out[1]' : 'return a pair of numbers, [x, y]';
  const at: VectorOfTime = isUnsteady(input)
    ? input.at
    : (px, py, _time, out) => {
        const value = typeof input === 'function' ? input(px, py) : input;
        // A typed array would turn null into 0.
        if (value?.length === 2 && typeof value[0] === 'number' && typeof value[1] === 'number')
          out.set(value);
      };
  const out = new Float64Array(2);
  return (start, end) => {
    const time = clock.time + ahead;
    for (let i = start; i < end; i++) {
      out[0] = out[1] = NaN;
      at(x[i], y[i], earlier ? time - earlier[i] : time, out);
      if (!Number.isFinite(out[0] + out[1])) refuseSample(sampling, i, [...out], rule);
      xs[i] = out[0] / unit;
      ys[i] = out[1] / unit;
    }
  };
}
