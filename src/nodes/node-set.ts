import type { Shape } from '../geometry/shape.js';
import type { Period } from '../support/points.js';

/** The nodes that lie on a boundary, ordered by curve and then along it. One entry for each. */
export interface BoundaryNodes {
  readonly count: number;
  /** The index into the node set. */
  readonly node: Int32Array;
  /** The index into the shape's `curves`, which carry the names. */
  readonly curve: Int32Array;
  /** The arc length from the curve's start. */
  readonly along: Float64Array;
  /** The length of boundary that the node stands for; those of a curve sum to its length. */
  readonly length: Float64Array;
  /** The unit normal, pointing out of the fluid. */
  readonly normalX: Float64Array;
  readonly normalY: Float64Array;
}

/** The square grid of a node set made by `latticeNodes`. */
export interface Lattice {
  /** The distance between sites. */
  readonly spacing: number;
  /** The position of the site in column 0 and row 0. */
  readonly originX: number;
  readonly originY: number;
  readonly columns: number;
  readonly rows: number;
  /** The node at `[row * columns + column]`, or -1 outside the fluid. */
  readonly nodeAt: Int32Array;
}

/** A cloud of nodes. Arrays have one entry a node, and must not be changed. Lengths are in the shape's units. */
export interface NodeSet {
  readonly count: number;
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** The area that each node stands for: the weights of an integral over the fluid. */
  readonly area: Float64Array;
  /** The local spacing h: a mean over the neighbourhood, so that one close pair does not set it. */
  readonly spacing: Float64Array;
  /** The length of each periodic axis. */
  readonly period: Period;
  /** The shape that the nodes fill; absent only for bare points. */
  readonly shape?: Shape;
  /** Empty for a lattice, and for bare points. */
  readonly boundary: BoundaryNodes;
  /**
   * Nodes of a user's own cloud that sit on a corner. They are not in `boundary` nor in any
   * stencil, and take their values from their neighbours.
   */
  readonly corners: Int32Array;
  /** Which separate body of fluid each node is in, from 0 to `regionCount - 1`. */
  readonly region: Int32Array;
  readonly regionCount: number;
  /** Present only if `latticeNodes` made the set. */
  readonly lattice?: Lattice;
}
