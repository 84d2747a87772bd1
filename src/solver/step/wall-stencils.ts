// Where the multi-reflection term reads the flow.
import { EX, EY } from '../../d2q9/velocities.js';
import type { SparseMatrix } from '../../linalg/sparse.js';
import { cloudOf } from '../../rbf/cloud.js';
import { interpolationMatrix, solverOnDemand } from '../../rbf/matrices.js';
import { createStencilPicker } from '../../rbf/picker.js';
import { shortestOffset } from '../../support/points.js';
import type { Context } from '../setup/context.js';

/** The points at which some links meet a wall, each once, and the points about a link deep on their normals. */
export interface WallPoints {
  /** For each of those links. */
  readonly pointOf: Int32Array;
  /** For each point, in streaming distances. */
  readonly depth: number[];
  /** Row `2 * point` interpolates at the inner point, and the next row at the wall. */
  readonly values: SparseMatrix;
}

/** A point on a node reads that node alone. */
function withoutZeros(matrix: SparseMatrix): SparseMatrix {
  const isKept = (at: number): boolean => Math.abs(matrix.values[at]) > 1e-9;
  const rowStart = new Int32Array(matrix.rows + 1);
  for (let row = 0, at = 0; row < matrix.rows; row++) {
    rowStart[row + 1] = rowStart[row];
    for (; at < matrix.rowStart[row + 1]; at++) if (isKept(at)) rowStart[row + 1]++;
  }
  const columnIndex = matrix.columnIndex.filter((_, at) => isKept(at));
  return { ...matrix, rowStart, columnIndex, values: matrix.values.filter((_, at) => isKept(at)) };
}

/** In spacings. Any nearer, and a wall node would mostly read its own term back. */
const LEAST_DEPTH = 0.6;

export function wallPoints({ nodes, links, units }: Context, chosen: Int32Array): WallPoints {
  const [x, y, depth]: number[][] = [[], [], []];
  const pointOf = chosen.map((link) => {
    const [wallX, wallY] = [links.x[link], links.y[link]];
    if (wallX === x.at(-1) && wallY === y.at(-1)) return depth.length - 1;
    const deep = Math.max(units.length, LEAST_DEPTH * nodes.spacing[links.node[link]]);
    const [dx, dy] = [-deep * links.normalX[link], -deep * links.normalY[link]];
    const room = nodes.shape!.castRay(wallX, wallY, 2 * dx, 2 * dy)?.fraction ?? 1;
    x.push(wallX + room * dx, wallX);
    y.push(wallY + room * dy, wallY);
    return depth.push((room * deep) / units.length) - 1;
  });
  // A plane is enough for a small correction. One through four nodes is unstable on some convex walls.
  const values = interpolationMatrix(nodes, { x, y }, { size: 7, degree: 1, onWarning: () => {} });
  return { pointOf, depth, values: withoutZeros(values) };
}

/**
 * A row for each link. From a field at the nodes it gives `slope` times its first derivative along
 * the link, at the wall, plus `bend` times its second. Lengths are in links.
 */
export function linkDerivatives(
  { nodes, links, units }: Context,
  rows: readonly { link: number; slope: number; bend: number }[],
): SparseMatrix {
  const cloud = cloudOf(nodes);
  const solver = solverOnDemand(cloud, createStencilPicker(cloud, { size: 12, degree: 2 }));
  const [rowStart, columnIndex, values]: number[][] = [[0], [], []];
  for (const { link, slope, bend } of rows) {
    const [node, k] = [links.node[link], links.direction[link]];
    const along = (offset: number, e: number): Float64Array =>
      Float64Array.of(0, 0.5, 1).map((share) => offset + share * e * units.length);
    const dx = along(shortestOffset(links.x[link] - nodes.x[node], nodes.period.x), EX[k]);
    const dy = along(shortestOffset(links.y[link] - nodes.y[node], nodes.period.y), EY[k]);
    if (solver.stencil.node !== node) solver.factor(node);
    const weights = solver.solve('value', dx, dy, 3);
    for (let j = 0; j < solver.stencil.size && solver.stencil.degree === 2; j++) {
      const [wall, half, whole] = weights.subarray(8 * j);
      columnIndex.push(solver.stencil.members[j]);
      values.push(slope * (4 * half - 3 * wall - whole) + 4 * bend * (wall - 2 * half + whole));
    }
    rowStart.push(values.length);
  }
  return {
    rows: rows.length,
    columns: nodes.count,
    rowStart: Int32Array.from(rowStart),
    columnIndex: Int32Array.from(columnIndex),
    values: Float64Array.from(values),
  };
}
