import type { Collision } from '../d2q9/collision.js';
import type { Equilibrium } from '../d2q9/equilibrium.js';
import type { ForceScheme } from '../d2q9/force-term.js';
import type { NodeSet } from '../nodes/node-set.js';
import type { Boundary, Steering } from '../plugins/boundary.js';
import type { FieldContext } from '../plugins/context.js';
import type { Forcing } from '../plugins/forcing.js';
import type { Scalar } from '../plugins/scalar.js';
import type { Viscosity } from '../plugins/viscosity.js';
import type { Units } from '../d2q9/units.js';
import type { Backend, StreamingChoices, StreamingSettings } from '../streaming/streaming.js';
import type { Point } from '../support/points.js';
import type { Pool } from '../support/pool.js';
import type { WarningHandler } from '../support/warn.js';

/** A flow's values at each node, in physical units. */
export interface Fields {
  readonly ux: Float64Array;
  readonly uy: Float64Array;
  /** On the scale of the pressure boundaries; with two phases, absolute. */
  readonly pressure: Float64Array;
  /** The method is weakly compressible, so this varies a little with the pressure. */
  readonly density: Float64Array;
}

/** The same, with the scalars that the flow carries. */
export interface FlowFields extends Fields {
  /** By their keys in the `scalars` option. */
  readonly scalars: Readonly<Record<string, Float64Array>>;
  /** The kinematic viscosity, only in a flow where it varies. */
  readonly viscosity?: Float64Array;
}

/** The flow at one point at the start, in physical units. Give the pressure, the density, or neither for the `pressureLevel`. */
export interface InitialValue {
  readonly velocity: Point;
  readonly pressure?: number;
  readonly density?: number;
}

/**
 * How walls treat scattered nodes. `'reflection'` is the paper's rule, whose slip grows with τ.
 * `'multi-reflection'` adds what that misses, and is exact for a parabolic flow.
 */
export type WallRule = 'multi-reflection' | 'reflection';

/** The options of {@link createSimulation}, all in physical units. */
export interface SimulationOptions extends StreamingChoices {
  readonly nodes: NodeSet;
  /** The kinematic viscosity. */
  readonly viscosity: number;
  /** Default: 1. */
  readonly density?: number;
  /**
   * The largest speed expected. It becomes a lattice speed of 0.1, or less where τ would pass 1 or the
   * boundaries' pressures or frequencies need it. At most one of `referenceSpeed`, `relaxationTime`
   * and `timeStep` sets the clock. With none, the speed is estimated from what drives the flow.
   */
  readonly referenceSpeed?: number;
  /** τ, above 0.5. */
  readonly relaxationTime?: number;
  /** δt, the physical time of one step. */
  readonly timeStep?: number;
  /** Default: `bgk()`, but `regularized()` below τ = 0.6. */
  readonly collision?: Collision;
  /** Default: `'incompressible'`. */
  readonly equilibrium?: Equilibrium;
  /** Conditions by boundary name. Those left out are no-slip walls. */
  readonly boundaries?: Readonly<Record<string, Boundary>>;
  /** Body forces, which add up. Default: none. */
  readonly forces?: readonly Forcing[];
  /** What the flow carries, under names of your choice: `{ temperature: scalar({ … }) }`. */
  readonly scalars?: Readonly<Record<string, Scalar>>;
  /** Default: `'guo'`. With `'he'`, the paper's, walls also leave the force out, as the paper's do. */
  readonly forceScheme?: ForceScheme;
  /** Default: `'multi-reflection'`, but `'reflection'` with `forceScheme: 'he'`. */
  readonly wallRule?: WallRule;
  /**
   * The pressure at which the fluid has its nominal density. Default: `'mean'`, which in each region is
   * the mean over its pressure boundaries at each instant, and 0 if it has none.
   */
  readonly pressureLevel?: number | 'mean';
  /** The flow at time 0: a function of place, or values at the nodes. Default: at rest. */
  readonly initial?:
    | ((x: number, y: number) => InitialValue)
    | (Pick<Fields, 'ux' | 'uy' | 'pressure'> & Partial<Pick<Fields, 'density'>>);
  /** Default: `'wasm'` where the engine has WebAssembly SIMD, otherwise `'typescript'`. */
  readonly backend?: Backend;
  /** Threads for set-up and stepping. The results are the same bits with any number. */
  readonly pool?: Pool;
  /** Hears each warning once. Default: `console.warn`. */
  readonly onWarning?: WarningHandler;
}

/** The same options, with a viscosity that may vary. */
export interface FlowOptions extends Omit<SimulationOptions, 'viscosity'> {
  /**
   * The kinematic viscosity: a number, a law such as {@link carreau}, or a function. Where it varies,
   * `relaxationTime` is that of its least value, and no other clock lets τ pass 2 at its largest.
   */
  readonly viscosity: Viscosity;
}

/**
 * A flow's numerical options with their defaults filled in. They can be given back as options. One
 * without a filter has no `filterFrom`: if you turned that off, give `Infinity` again.
 */
export interface SimulationSettings extends StreamingSettings {
  /** Where it varies, its least value. To set the same flow up again, give the law after these. */
  readonly viscosity: number;
  readonly density: number;
  readonly timeStep: number;
  readonly equilibrium: Equilibrium;
  readonly forceScheme: ForceScheme;
  /** A checkpoint of release 1.0.0 lacks these two, and means `'reflection'` and 0. */
  readonly wallRule?: WallRule;
  readonly pressureLevel?: number | 'mean';
}

/** The plugins of a flow, with the defaults filled in. */
export interface Plugins {
  readonly collision: Collision;
  /** Every boundary's condition, by name. */
  readonly boundaries: Readonly<Record<string, Boundary>>;
  readonly forces: readonly Forcing[];
  readonly scalars: Readonly<Record<string, Scalar>>;
  /** @internal Only where it varies. */
  readonly viscosity?: Exclude<Viscosity, number>;
}

/** Everything about a flow that stepping changes, in lattice units. */
export interface Snapshot {
  readonly steps: number;
  /** `[9 * node + direction]`, before collision. */
  readonly populations: Float64Array;
  /** The state of each plugin that keeps any. */
  readonly plugins: Readonly<Record<string, Float64Array>>;
  /** The mean density at which each region is held; 0 for a region that is open. */
  readonly meanDensity: Float64Array;
  readonly massCorrection: number;
}

/** An open boundary that a steady solve can steer: the key of its state, and the node of each of its links. */
export interface Opening {
  readonly role: string;
  readonly node: Int32Array;
  readonly steering: Steering;
}

/** A flow that the caller steps. Times, positions and fields are in physical units. */
export interface Simulation {
  readonly nodes: NodeSet;
  readonly settings: SimulationSettings;
  readonly plugins: Plugins;
  /** The physical size of each lattice unit. */
  readonly units: Units;
  /** τ, which follows from the viscosity, the streaming distance and the time step. Where it varies, its least. */
  readonly relaxationTime: number;
  /** The streaming kernels in use. */
  readonly backend: Backend;
  /** δt, the physical time of one step. */
  readonly timeStep: number;
  /** The number of steps taken. */
  readonly steps: number;
  /** `steps` times `timeStep`. */
  readonly time: number;
  /** The mass put back into closed regions so far, as a share of their mass. Interpolation leaks a little. */
  readonly massCorrection: number;
  /** @internal The boundaries that fluid crosses. */
  readonly crossings: Required<FieldContext>['crossings'];
  /** @internal A user's wrapper may lack them. */
  readonly openings?: readonly Opening[];
  /**
   * Advances by `count` steps (default: 1).
   *
   * @throws DivergenceError if the flow blows up, or RangeError for a count that is negative or not whole.
   */
  step(count?: number): void;
  /**
   * Copies of the current values at the nodes.
   *
   * @throws DivergenceError if the flow has blown up.
   */
  fields(): FlowFields;
  /**
   * A copy of the body force per unit mass at the nodes, summed over all forces.
   *
   * @throws DivergenceError if the flow has blown up.
   */
  acceleration(): { readonly x: Float64Array; readonly y: Float64Array };
  /**
   * A copy of the state, from which {@link restore} continues bit for bit.
   *
   * @throws DivergenceError if the flow has blown up.
   */
  snapshot(): Snapshot;
  /** @throws if the snapshot does not fit this flow, which is then left as it was. */
  restore(snapshot: Snapshot): void;
  /** Passes a message to this flow's `onWarning`, once. */
  warn(message: string): void;
}
