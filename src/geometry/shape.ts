import type { Period, Point } from '../support/points.js';

/** An axis-aligned box, by its lower left and upper right corners. */
export interface Bounds {
  readonly min: Point;
  readonly max: Point;
}

/** The axes along which a box's opposite sides are joined. Each is false by default. */
export interface PeriodicAxes {
  readonly x?: boolean;
  readonly y?: boolean;
}

/** A place on a shape's boundary. */
export interface BoundaryPoint {
  readonly x: number;
  readonly y: number;
  /** The unit normal, pointing out of the shape: from the fluid into the wall. */
  readonly normalX: number;
  readonly normalY: number;
  /** The index into the shape's `curves`. */
  readonly curve: number;
  /** The arc length from that curve's start. */
  readonly along: number;
}

/** Where a segment leaves a shape. */
export interface RayHit extends BoundaryPoint {
  /** The part of the segment that lies before the hit, from 0 to 1. */
  readonly fraction: number;
}

/**
 * A smooth stretch of boundary with one name, with the shape on its left. It runs from corner to
 * corner (a sharp turn or a change of name), or closes on itself. Periodic sides are no boundary,
 * and a curve carries on across them.
 */
export interface Curve {
  readonly name: string;
  readonly length: number;
  /** Whether the end joins the start smoothly, perhaps a period away. */
  readonly closed: boolean;
  /** The point at an arc length from 0 to `length`, wrapped into the shape's bounds. A closed curve takes any; an open one throws beyond its ends. */
  pointAt(along: number): BoundaryPoint;
}

/**
 * An immutable region of the plane with named boundaries. A flow fills the inside.
 * On a periodic axis every query accepts any coordinate, and answers with the periodic image that
 * lies by the query. Queries throw for a coordinate that is no finite number. Lengths are in any one
 * unit of your choice. Only this library's functions make shapes.
 */
export interface Shape {
  readonly area: number;
  /** On a periodic axis, exactly one period. */
  readonly bounds: Bounds;
  /** The length of each periodic axis. */
  readonly period: Period;
  /** The names of `curves`, each once. */
  readonly boundaryNames: readonly string[];
  /** Default names that came from more than one shape, and so cannot carry a condition. */
  readonly ambiguousNames: readonly string[];
  /** The whole boundary, from corner to corner. */
  readonly curves: readonly Curve[];
  /** Whether the point is inside or, to rounding, on the boundary. */
  contains(x: number, y: number): boolean;
  /**
   * Where the segment from `(x, y)` to `(x + dx, y + dy)` first leaves the shape, if it does.
   * From a point on the boundary it leaves at fraction 0 if it heads outwards. Running along a
   * straight boundary, or ending on a boundary, is not leaving. The start must not be outside.
   */
  castRay(x: number, y: number, dx: number, dy: number): RayHit | undefined;
  /** The nearest boundary point, if there is one no further than `within` (default: anywhere). */
  nearestBoundary(
    x: number,
    y: number,
    within?: number,
  ): (BoundaryPoint & { readonly distance: number }) | undefined;
  /**
   * The closed outlines inside `bounds`, periodic sides included, with the shape on their left.
   * Chords stray from arcs by at most `tolerance`, by default 1e-5 of the shape's size.
   */
  outlines(tolerance?: number): Point[][];
}
