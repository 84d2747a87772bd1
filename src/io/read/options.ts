import type { PeriodicAxes } from '../../geometry/shape.js';
import { checkChoice, checkFlag, checkOptions, checkPositive, show } from '../../support/check.js';
import type { WarningHandler } from '../../support/warn.js';

/** What every reader takes. */
export interface ReadOptions {
  /** Told of what was skipped or assumed. Default: `console.warn`. */
  readonly onWarning?: WarningHandler;
}

/** Checks how far an edge may lie from its curve, as a part of the outline's size. */
export function checkTolerance(value = 1e-5): number {
  if (checkPositive('tolerance', value) < 1e-8 || value > 0.1) {
    throw new RangeError(
      `tolerance is ${show(value)}, but must be from 1e-8 to 0.1. Give it as a part of an ` +
        "outline's size, not as a length.",
    );
  }
  return value;
}

export function checkCombine(value: unknown): 'union' | 'subtract' | undefined {
  return value === undefined
    ? value
    : checkChoice('combine', value, ['union', 'subtract'] as const);
}

export function checkName(name: string, value: unknown): string {
  if (typeof value !== 'string' || value === '') {
    throw new TypeError(`${name} is ${show(value)}, but must be a string that is not empty.`);
  }
  return value;
}

export function checkNames(name: string, value: unknown): string[] {
  if (!Array.isArray(value) || value.length === 0) {
    throw new TypeError(`${name} is ${show(value)}, but must be an array of one or more names.`);
  }
  return value.map((entry, i) => checkName(`${name}[${i}]`, entry));
}

export function checkAxes(name: string, value: PeriodicAxes = {}): Required<PeriodicAxes> {
  if (typeof value === 'boolean') {
    throw new TypeError(
      `${name} is ${value}, but must name its axes. Give { x: ${value}, y: ${value} } for both.`,
    );
  }
  checkOptions(name, value, ['x', 'y']);
  return { x: checkFlag(`${name}.x`, value.x), y: checkFlag(`${name}.y`, value.y) };
}
