// Interpolation as every measurement does it.
import type { Shape } from '../geometry/shape.js';
import type { NodeSet } from '../nodes/node-set.js';
import { gradientMatrices, interpolationMatrix } from '../rbf/matrices.js';
import { multiplyInto, type SparseMatrix } from '../linalg/sparse.js';
import type { Fields } from '../solver/simulation.js';
import type { Points } from '../support/points.js';
import type { WarningHandler } from '../support/warn.js';
import { MEASURING_STENCIL } from './stencil.js';

export type Gradient = { readonly x: SparseMatrix; readonly y: SparseMatrix };

/** `xy` is ∂ux/∂y. */
export type VelocityGradient = Readonly<Record<'xx' | 'xy' | 'yx' | 'yy', Float64Array>>;

export function valueMatrix(nodes: NodeSet, at: Points, onWarning: WarningHandler): SparseMatrix {
  return interpolationMatrix(nodes, at, { ...MEASURING_STENCIL, onWarning });
}

export function gradientAt(nodes: NodeSet, at: Points, onWarning: WarningHandler): Gradient {
  return gradientMatrices(nodes, at, { ...MEASURING_STENCIL, onWarning });
}

/** The product, without a search for NaN: a flow's fields have none. */
export function sample(matrix: SparseMatrix, values: Float64Array): Float64Array {
  const out = new Float64Array(matrix.rows);
  multiplyInto(matrix, values, out);
  return out;
}

export function sampleFields(matrix: SparseMatrix, fields: Fields): Fields {
  return {
    ux: sample(matrix, fields.ux),
    uy: sample(matrix, fields.uy),
    pressure: sample(matrix, fields.pressure),
    density: sample(matrix, fields.density),
  };
}

export function velocityGradient({ x, y }: Gradient, { ux, uy }: Fields): VelocityGradient {
  return { xx: sample(x, ux), xy: sample(y, ux), yx: sample(x, uy), yy: sample(y, uy) };
}

export function columnsOf(points: readonly { x: number; y: number }[]): Points {
  return { x: points.map(({ x }) => x), y: points.map(({ y }) => y) };
}

/** The points, with those outside the fluid moved to the nearest point of its boundary. */
export function movedInto(shape: Shape, points: Points): Points {
  const [x, y] = [Float64Array.from(points.x), Float64Array.from(points.y)];
  for (let i = 0; i < x.length; i++) {
    const nearest = shape.contains(x[i], y[i]) ? undefined : shape.nearestBoundary(x[i], y[i]);
    if (nearest) [x[i], y[i]] = [nearest.x, nearest.y];
  }
  return { x, y };
}
