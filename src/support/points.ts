/** A position or a vector, `[x, y]`. */
export type Point = readonly [x: number, y: number];

/** The length after which space repeats along each periodic axis. */
export interface Period {
  readonly x?: number;
  readonly y?: number;
}

/** Positions as two arrays of equal length, in a space that may be periodic. */
export interface Points {
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  readonly period?: Period;
}

/** The shortest of an offset's periodic images. */
export function shortestOffset(offset: number, period: number | undefined): number {
  return period ? offset - period * Math.round(offset / period) : offset;
}

/** The image of a coordinate in the period that starts at `origin`. */
export function wrapInto(value: number, origin: number, period: number | undefined): number {
  return period ? value - period * Math.floor((value - origin) / period) : value;
}

/** Whether the shortest way along an offset crosses a periodic side. */
export function isAcrossPeriod(dx: number, dy: number, period: Period): boolean {
  return Math.abs(dx) > (period.x ?? Infinity) / 2 || Math.abs(dy) > (period.y ?? Infinity) / 2;
}
