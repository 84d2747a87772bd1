import type { Shape } from '../geometry/shape.js';
import type { CutLinks } from '../streaming/streaming.js';
import type { BoundPlugin, PluginIdentity } from '../support/plugin.js';
import type { FlowContext } from './context.js';
import type { NumberInput, VectorInput } from './inputs.js';

/** What a boundary works on. Populations are in lattice units. */
export interface BoundaryContext extends FlowContext {
  /** The name of the boundary in the shape. */
  readonly boundaryName: string;
  /** The flow's condition on each boundary, by name. A flow always gives this, and the next two. */
  readonly boundaries?: Readonly<Record<string, Boundary>>;
  /** The collision's, for the odd part of the populations. */
  readonly oddRelaxationTime?: number;
  /** @internal That of compression, which damps a boundary's noise. Default: τ. */
  readonly bulkRelaxationTime?: number;
  /** @internal The names of the walls at rest. All are known by the time that an open boundary is bound. */
  readonly resting?: ReadonlySet<string>;
  /** For each region of fluid: the physical pressure at a lattice density of 1, at the end of the step. */
  readonly pressureLevel?: Float64Array;
  /** The links that this boundary cuts. */
  readonly links: CutLinks;
  /**
   * The population that enters the fluid along each link. Before `apply` it holds what a wall at
   * rest would reflect; `apply` changes it.
   */
  readonly incoming: Float64Array;
  /** All populations before streaming, `[9 * node + direction]`. Read only. */
  readonly collided: Float64Array;
  /** All populations after streaming, as if every boundary were at rest. Read only. */
  readonly streamed: Float64Array;
}

/**
 * Lets a guided steady solve move an open boundary's state along with the fluid, which is quicker than
 * waiting for it to follow. The methods work on the arrays that they get, not on the flow's own.
 */
export interface Steering {
  /**
   * Makes `state` that of a flow which starts from these populations. Returns the lattice density,
   * less 1, that the boundary wants at each link.
   */
  start(populations: Float64Array, state: Float64Array): Float64Array;
  /**
   * By how much the density at each link's node must rise for the boundary to be steady.
   *
   * @param rate - The change of its state in a step.
   */
  densityGap(populations: Float64Array, rate: Float64Array): Float64Array;
  /** Changes `state` to go with `after`, in which that gap is closed, instead of `before`. */
  follow(before: Float64Array, after: Float64Array, rate: Float64Array, state: Float64Array): void;
}

/** A boundary bound to its links. */
export interface BoundBoundary extends BoundPlugin {
  /** Runs once a step, after streaming. A boundary that only reflects has none, and unless it is a `mirror` counts as a wall at rest. */
  readonly apply?: () => void;
  /** For an open boundary that keeps a `state`. */
  readonly steering?: Steering;
}

/** Where a condition is to hold, and what holds on the boundaries beside it. */
export interface BoundaryPlace {
  readonly shape: Shape;
  readonly boundaryName: string;
  readonly boundaries: Readonly<Record<string, Boundary>>;
}

/** A condition on a named boundary. */
export interface Boundary extends PluginIdentity {
  /** Links reflect as in a mirror instead of reversing. */
  readonly mirror?: boolean;
  /** It lets through whatever the flow asks, so the mass of its region is not held fixed. */
  readonly open?: boolean;
  /** The physical velocity that it imposes. The clock and the checks heed it, and where it jumps the flow scales down what `apply` adds. */
  readonly velocity?: VectorInput;
  /** Gives `velocity`, if that depends on the boundary's shape. The flow calls it first. */
  velocityOn?(place: BoundaryPlace): VectorInput;
  /** The physical pressure that an open boundary imposes. One that gives it must take `context.pressureLevel` off. */
  readonly imposedPressure?: NumberInput;
  /** That velocity is meant to cross it, even if it does not at the start. */
  readonly permeable?: boolean;
  /** It changes with time, so the flow has no steady state. */
  readonly unsteady?: boolean;
  /** Called once for each flow and boundary name. */
  bind(context: BoundaryContext): BoundBoundary;
}

/** Whether it stands for a stream without bounds: open, with a velocity of its own and one pressure all round. */
export function isFarField({ open, velocity, imposedPressure }: Partial<Boundary> = {}): boolean {
  return !!open && velocity !== undefined && typeof imposedPressure === 'number';
}
