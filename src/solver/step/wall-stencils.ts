// Where the multi-reflection term reads the flow.
import { EX, EY } from '../../d2q9/velocities.js';
import { matrixOfRows, type SparseMatrix } from '../../linalg/sparse.js';
import type { NodeSet } from '../../nodes/node-set.js';
import { cloudOf } from '../../rbf/cloud.js';
import { donorFinderOf } from '../../rbf/donors.js';
import { solverOnDemand } from '../../rbf/matrices.js';
import { createStencilPicker } from '../../rbf/picker.js';
import type { SourceSolver } from '../../rbf/stencil-solver.js';
import { shortestOffset } from '../../support/points.js';
import type { Context } from '../setup/context.js';

/** In spacings. Any nearer, and a wall node would mostly read its own term back. */
const LEAST_DEPTH = 0.6;

/** A wall node's neighbours come in pairs. A stencil takes both or neither, or rounding would choose its side. */
function solverFor(nodes: NodeSet, size: number, degree: number): SourceSolver {
  const cloud = cloudOf(nodes);
  const picker = createStencilPicker(cloud, { size: Math.min(size + 1, cloud.available), degree });
  return solverOnDemand(cloud, {
    ...picker,
    pick(node) {
      const stencil = picker.pick(node);
      const distance = (j: number): number => Math.hypot(stencil.dx[j], stencil.dy[j]);
      if (stencil.size > size && distance(size) > (1 + 1e-6) * distance(size - 1)) stencil.size--;
      return stencil;
    },
  });
}

/** The weights that give the sum of a field's values at some offsets from a node, each times its factor. */
function combination(
  solver: SourceSolver,
  node: number,
  dx: number[],
  dy: number[],
  factors: number[],
): Map<number, number> {
  if (solver.stencil.node !== node) solver.factor(node);
  const weights = solver.solve('value', Float64Array.from(dx), Float64Array.from(dy), dx.length);
  const row = new Map<number, number>();
  solver.stencil.members.subarray(0, solver.stencil.size).forEach((member, j) => {
    const weight = factors.reduce((sum, factor, t) => sum + factor * weights[8 * j + t], 0);
    if (Math.abs(weight) > 1e-9) row.set(member, (row.get(member) ?? 0) + weight);
  });
  return row;
}

/** The points at which some links meet a wall, each once, and the points about a link deep on their normals. */
export interface WallPoints {
  /** For each of those links. */
  readonly pointOf: Int32Array;
  /** For each point, in streaming distances. */
  readonly depth: number[];
  /** Row `2 * point` interpolates at the inner point, and the next row at the wall. */
  readonly values: SparseMatrix;
}

export function wallPoints({ nodes, links, units }: Context, chosen: Int32Array): WallPoints {
  // A plane is enough for a small correction. One through four nodes is unstable on some convex walls.
  const solver = solverFor(nodes, 7, 1);
  const findDonor = donorFinderOf(cloudOf(nodes));
  function valueAt(x: number, y: number): Map<number, number> {
    const { node, dx, dy } = findDonor(x, y);
    return dx === 0 && dy === 0 ? new Map([[node, 1]]) : combination(solver, node, [dx], [dy], [1]);
  }
  const rows: Map<number, number>[] = [];
  const depth: number[] = [];
  const pointOf = chosen.map((link, i) => {
    const [x, y] = [links.x[link], links.y[link]];
    if (x === links.x[chosen[i - 1]] && y === links.y[chosen[i - 1]]) return depth.length - 1;
    const deep = Math.max(units.length, LEAST_DEPTH * nodes.spacing[links.node[link]]);
    const [dx, dy] = [-deep * links.normalX[link], -deep * links.normalY[link]];
    const room = nodes.shape!.castRay(x, y, 2 * dx, 2 * dy)?.fraction ?? 1;
    rows.push(valueAt(x + room * dx, y + room * dy), valueAt(x, y));
    return depth.push((room * deep) / units.length) - 1;
  });
  return { pointOf, depth, values: matrixOfRows(rows, nodes.count) };
}

/**
 * A row for each link. From a field at the nodes it gives `slope` times its first derivative along
 * the link, at the wall, plus `bend` times its second. Lengths are in links.
 */
export function linkDerivatives(
  { nodes, links, units }: Context,
  wanted: readonly { link: number; slope: number; bend: number }[],
): SparseMatrix {
  const solver = solverFor(nodes, 12, 2);
  const rows = wanted.map(({ link, slope, bend }) => {
    const [node, k] = [links.node[link], links.direction[link]];
    const along = (offset: number, e: number): number[] =>
      [0, 0.5, 1].map((share) => offset + share * e * units.length);
    const dx = along(shortestOffset(links.x[link] - nodes.x[node], nodes.period.x), EX[k]);
    const dy = along(shortestOffset(links.y[link] - nodes.y[node], nodes.period.y), EY[k]);
    const row = combination(solver, node, dx, dy, [
      4 * bend - 3 * slope,
      4 * slope - 8 * bend,
      4 * bend - slope,
    ]);
    return solver.stencil.degree === 2 ? row : new Map<number, number>();
  });
  return matrixOfRows(rows, nodes.count);
}
