import type { Shape } from '../geometry/shape.js';

/** Nodes under construction, which the stages fill, move and measure. */
export interface Draft<Values = Float64Array> {
  readonly x: Values;
  readonly y: Values;
  readonly spacing: Values;
  /** A lower bound on the distance to the boundary, which spares most queries; 0 on it. */
  readonly clearance: Values;
}

/** Interior nodes keep this many spacings off the walls. */
export const WALL_MARGIN = 0.6;

/** The distance to the boundary, or `reach` if it is more. */
export function clearanceAt(shape: Shape, x: number, y: number, reach: number): number {
  return shape.nearestBoundary(x, y, reach)?.distance ?? reach;
}
