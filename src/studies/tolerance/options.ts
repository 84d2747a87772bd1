import { checkShape } from '../../geometry/edge-shape.js';
import type { Shape } from '../../geometry/shape.js';
import { flowOptionNames } from '../../solver/setup/settings.js';
import type { Simulation, FlowOptions } from '../../solver/simulation.js';
import {
  checkCallback,
  checkInteger,
  checkOptions,
  checkPositive,
  show,
  showList,
} from '../../support/check.js';
import { checkSignal } from '../../support/task.js';
import { LONE } from '../readings.js';

/** The options of `createSimulation`, with `shape` for `nodes`. The streaming distance and the time step follow the nodes, and are refused. */
export interface ToleranceSetup extends Omit<
  FlowOptions,
  'nodes' | 'streamingDistance' | 'timeStep' | 'bounceBack'
> {
  readonly shape: Shape;
}

/** A quantity's values, in the form in which it was returned. Fields and lists are `Float64Array`s. */
export type ValueOf<Result> = Result extends number
  ? number
  : Result extends ArrayLike<number>
    ? Float64Array
    : { readonly [Name in keyof Result]: ValueOf<Result[Name]> };

/** A number for a lone quantity, or one for each name. */
export type ErrorOf<Result> = Result extends number | ArrayLike<number>
  ? number
  : { readonly [Name in keyof Result]: number };

/** What one cloud gave. */
export interface ToleranceStage<Result = number> {
  readonly nodeCount: number;
  /** Those of its steady solve. */
  readonly steps: number;
  /** On the clock, for its nodes, its solve and its measuring. */
  readonly seconds: number;
  readonly value: ValueOf<Result>;
  /** Absolute; for a field or a list, the root mean square. Infinite until three clouds are solved. */
  readonly error: ErrorOf<Result>;
}

/** What {@link solveToTolerance} reports after each cloud that it has solved. */
export interface ToleranceProgress<Result = number> extends ToleranceStage<Result> {
  /** The steady flow on that cloud. */
  readonly flow: Simulation;
  /** Every solved cloud so far, coarsest first. */
  readonly history: readonly ToleranceStage<Result>[];
}

/** The options of {@link solveToTolerance}. */
export interface ToleranceOptions<Result = number> {
  /** The most that the bar may be, as a share of the value. Default: 0.01. */
  readonly tolerance?: number;
  /** A bar that is small enough whatever the value, for a quantity near zero. Several quantities take theirs by name. */
  readonly absoluteTolerance?: number | Readonly<Record<string, number>>;
  /** The most nodes of one cloud, at least 1,000. Default: 100,000. */
  readonly maxNodes?: number;
  /** The steps after which a cloud counts as too coarse to settle. Default: 4,000. */
  readonly maxSteps?: number;
  /** A whole number that picks the clouds. Default: 1. */
  readonly seed?: number;
  /** Stops the work; the promise then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called after each cloud that is solved. */
  readonly onProgress?: (progress: ToleranceProgress<Result>) => void;
}

export interface ToleranceSettings {
  readonly tolerance: number;
  readonly maxNodes: number;
  readonly maxSteps: number;
  readonly seed: number;
  /** The absolute tolerance of each of these quantities. */
  absolute(names: readonly string[]): number[];
}

/** It holds three clouds, which a bar takes. */
export const LEAST_BUDGET = 1000;

export function checkTolerance(name: string, tolerance: unknown): number {
  if (checkPositive(name, tolerance) < 1) return tolerance as number;
  throw new RangeError(
    `${name} is ${show(tolerance)}, but must be below 1. It is a share of the value: 0.01 is 1%.`,
  );
}

const OPTIONS = [
  'tolerance',
  'absoluteTolerance',
  'maxNodes',
  'maxSteps',
  'seed',
  'signal',
  'onProgress',
];

/** The options of a flow that follow each cloud. */
const CHOSEN = ['nodes', 'streamingDistance', 'timeStep'];

export function checkSetup(setup: ToleranceSetup): void {
  if (typeof setup !== 'object' || setup === null) {
    throw new TypeError(
      `setup is ${show(setup)}, but must be an object such as { shape, viscosity, boundaries }.`,
    );
  }
  const fixed = CHOSEN.find((name) => setup[name as keyof ToleranceSetup] !== undefined);
  if (fixed) {
    throw new TypeError(
      `The set-up has ${fixed}, but solveToTolerance chooses that for each cloud. Leave it out, and ` +
        'give shape. For a bar on a flow of your own nodes, use estimateError.',
    );
  }
  const misplaced = OPTIONS.find((name) => Object.hasOwn(setup, name));
  if (misplaced) {
    throw new TypeError(
      `The set-up has ${misplaced}, but solveToTolerance takes that in its third argument. ` +
        `Write solveToTolerance(setup, quantity, { ${misplaced} }).`,
    );
  }
  const isFree = (name: string): boolean => !CHOSEN.includes(name);
  checkOptions(
    'The set-up of solveToTolerance',
    Object.fromEntries(Object.entries(setup).filter(([name]) => isFree(name))),
    ['shape', ...flowOptionNames().filter(isFree)],
  );
  checkShape('shape', setup.shape);
  if (typeof setup.initial === 'object') {
    throw new TypeError(
      'initial has values at nodes, but the nodes are not made yet. Give (x, y) => ({ velocity }).',
    );
  }
}

export function absoluteFrom(given: unknown): ToleranceSettings['absolute'] {
  if (typeof given !== 'object' || given === null) {
    const all = given === undefined ? 0 : checkPositive('absoluteTolerance', given);
    return (names) => names.map(() => all);
  }
  const byName = new Map(
    Object.entries(given).map(([name, each]) => [
      name,
      checkPositive(`absoluteTolerance.${name}`, each),
    ]),
  );
  return (names) => {
    const unknown = [...byName.keys()].find((name) => !names.includes(name));
    if (unknown === undefined) return names.map((name) => byName.get(name) ?? 0);
    throw new TypeError(
      `absoluteTolerance names ${show(unknown)}, but ` +
        (names[0] === LONE
          ? 'the quantity has no name. Give a number.'
          : `the quantities are ${showList(names)}. Use one of those.`),
    );
  };
}

export function resolveTolerance<Result>(options: ToleranceOptions<Result>): ToleranceSettings {
  checkOptions('solveToTolerance', options, OPTIONS);
  checkCallback('onProgress', options.onProgress);
  checkSignal(options.signal);
  return {
    tolerance: checkTolerance('tolerance', options.tolerance ?? 0.01),
    maxNodes: checkInteger('maxNodes', options.maxNodes ?? 100_000, LEAST_BUDGET),
    maxSteps: checkInteger('maxSteps', options.maxSteps ?? 4000, 1),
    seed: checkInteger('seed', options.seed ?? 1, 0, 2 ** 32 - 1),
    absolute: absoluteFrom(options.absoluteTolerance),
  };
}
