import type { Shape } from '../geometry/shape.js';
import type { Simulation, SimulationOptions } from '../solver/simulation.js';

/** A spacing that grows from `near`, where the flow needs it most, to `far`. In the flow's lengths. */
export interface Grading {
  readonly near: number;
  readonly far: number;
  /** The distance over which it grows. Default: the flow's own. */
  readonly over?: number;
}

/** What every standard flow takes beside its physical parameter. */
export interface CloudOptions {
  /**
   * The number of finest spacings in the flow's characteristic length, with the coarser ones in
   * proportion; or the spacings themselves. Each flow has its own default.
   */
  readonly resolution?: number | Grading;
  /** A whole number that picks the cloud. Default: 1. */
  readonly seed?: number;
}

/** The options of `createSimulation` that leave the physical problem as it is. */
export type NumericalOptions = Partial<
  Omit<SimulationOptions, 'viscosity' | 'density' | 'boundaries' | 'forces' | 'scalars'>
>;

/** What a flow's quantities should be. */
export interface Reference<Quantities> {
  /** The publication, or the exact solution. */
  readonly source: string;
  readonly values: Quantities;
  /** The lower and upper bounds that the publication accepts, if it gives any. */
  readonly intervals?: { readonly [Name in keyof Quantities]: readonly [number, number] };
}

/**
 * A benchmark problem at unit density, with its reference values. Its methods throw a RangeError
 * for nodes that do not fill `shape`, and for a flow that they can tell is of another problem.
 */
export interface StandardFlow<Quantities> {
  readonly shape: Shape;
  /** The options of `createSimulation`, with `shape` in place of `nodes`. */
  readonly setup: Omit<SimulationOptions, 'nodes'> & { readonly shape: Shape };
  /** Absent if there is none for the chosen parameter. */
  readonly reference?: Reference<Quantities>;
  /**
   * The options of `createSimulation`, on a new cloud unless `overrides` has `nodes`. Any of
   * `referenceSpeed`, `relaxationTime` and `timeStep` replaces the flow's own clock.
   */
  options(overrides?: NumericalOptions): SimulationOptions;
  /** Takes a flow to its steady state or, if it is periodic, past its start-up. */
  solve(flow: Simulation): void;
  /** The quantities of `reference`, from a flow. A periodic flow is stepped on to record them. */
  measure(flow: Simulation): Quantities;
}
