import type { Equilibrium } from '../d2q9/equilibrium.js';
import type { ForceScheme } from '../d2q9/force-term.js';
import type { Moments } from '../d2q9/moments.js';
import type { NodeSet } from '../nodes/node-set.js';
import type { Channel } from '../streaming/streaming.js';
import type { Kernel } from '../support/kernel.js';
import type { BoundPlugin, PluginIdentity } from '../support/plugin.js';
import type { Point } from '../support/points.js';
import type { FieldContext } from './context.js';
import type { Scalar } from './scalar.js';

/** What a force works on, in lattice units. */
export interface ForcingContext extends FieldContext {
  /**
   * The density, and the velocity before half a step of force, current whenever a kernel runs. The fluid's
   * own is `ux + ax / 2`, so a drag of rate k is of second order in time as `−k ux / (1 + k / 2)`.
   */
  readonly moments: Moments;
  /** The acceleration at each node, to add to: a physical one over `units.acceleration`. */
  readonly ax: Float64Array;
  readonly ay: Float64Array;
  /** Each scalar's value at the nodes, in physical units, current whenever a kernel runs. */
  readonly scalars: Readonly<Record<string, Float64Array>>;
  /** The channels that it asked for in `needs`, to interpolate its own fields along the links. */
  readonly channels: readonly Channel[];
}

/** A force bound to its arrays. */
export interface BoundForcing extends BoundPlugin {
  /** Runs before `accelerate`, once `moments` is current at every node: for work on neighbours. */
  readonly prepare?: () => void;
  /** Adds this force's acceleration to `ax` and `ay`. */
  readonly accelerate: Kernel;
  /** It depends on neither the flow nor the time, so it runs once. */
  readonly constant?: boolean;
  /** Runs when the flow's fields are read, and may warn of them. */
  readonly inspect?: () => void;
}

/** What a force asks of its flow. */
export interface ForcingNeeds {
  /** Sets of populations to stream on the flow's weights. Default: 0. */
  readonly channels?: number;
  /** These two become the defaults, and any other choice is refused. */
  readonly equilibrium?: Equilibrium;
  readonly forceScheme?: ForceScheme;
  /** The τ of a flow whose options set no clock. */
  readonly relaxationTime?: number;
  /** The default streaming distance off the lattice, in mean node spacings. */
  readonly spacingsPerLink?: number;
}

/** A body force. */
export interface Forcing extends PluginIdentity {
  /** It changes with time, so the flow has no steady state. */
  readonly unsteady?: boolean;
  readonly needs?: ForcingNeeds;
  /**
   * If the force is a part of the pressure: the whole pressure over cs² at a density, in lattice
   * units. `fields()` then reports it, and `initial` takes densities only.
   */
  readonly equationOfState?: (density: number) => number;
  /** About the largest physical acceleration that it gives, from which a flow with no clock finds one. */
  largestAcceleration?(nodes: NodeSet, scalars: Readonly<Record<string, Scalar>>): Point;
  /** Called once for each flow. */
  bind(context: ForcingContext): BoundForcing;
}
