import { momentumXAt, momentumYAt } from '../d2q9/moments.js';
import type { NodeSet } from '../nodes/node-set.js';
import { interpolationMatrix } from '../rbf/matrices.js';
import type { SparseMatrix } from '../linalg/sparse.js';
import type { Stations } from './stations.js';

/** Writes the lattice density less 1, at the points that a matrix interpolates to, into `out`. */
export function excessDensities(
  { rows, rowStart, columnIndex, values }: SparseMatrix,
  f: Float64Array,
  out: Float64Array,
): void {
  for (let row = 0; row < rows; row++) {
    let sum = 0;
    for (let j = rowStart[row]; j < rowStart[row + 1]; j++) {
      // A call that the engine declines to inline would allocate its result.
      let density = -1;
      for (let at = 9 * columnIndex[j], end = at + 9; at < end; at++) density += f[at];
      sum += values[j] * density;
    }
    out[row] = sum;
  }
}

/** Writes the lattice momentum along each station's normal into `out`. */
export function outwardMomenta(
  { count, fromNodes, normalX, normalY }: Stations,
  f: Float64Array,
  out: Float64Array,
): void {
  const { rowStart, columnIndex, values } = fromNodes;
  out.fill(0);
  for (let i = 0; i < count; i++) {
    for (let j = rowStart[i]; j < rowStart[i + 1]; j++) {
      const at = 9 * columnIndex[j];
      out[i] += values[j] * (normalX[i] * momentumXAt(f, at) + normalY[i] * momentumYAt(f, at));
    }
  }
}

/** The depth of the nearer point, in spacings: past the boundary's stencils. The other is twice as deep. */
const DEPTH = 3;

/**
 * Stations that stand on no node, as on a lattice, read the density a little inside. The returned
 * function adds what it rises by from there, at each curve's mean gradient.
 */
export function extrapolation(
  nodes: NodeSet,
  { count, curve, x, y, normalX, normalY, spacing, length, depth }: Stations,
): ((f: Float64Array, densities: Float64Array) => void) | undefined {
  const deep = Array.from(curve.keys()).filter((i) => {
    const reach = (2 * DEPTH + 1) * spacing[i];
    return (
      depth[i] > 0 && !nodes.shape!.castRay(x[i], y[i], -reach * normalX[i], -reach * normalY[i])
    );
  });
  if (deep.length === 0) return undefined;
  const inside = (positions: Float64Array, normals: Float64Array): number[] =>
    deep.flatMap((i) =>
      [1, 2].map((depths) => positions[i] - depths * DEPTH * spacing[i] * normals[i]),
    );
  const probes = interpolationMatrix(
    nodes,
    { x: inside(x, normalX), y: inside(y, normalY) },
    { size: 6, degree: 1 },
  );
  const [totals, gradients] = [0, 1].map(() => new Float64Array(nodes.shape!.curves.length));
  for (const i of deep) totals[curve[i]] += length[i];
  const readings = new Float64Array(probes.rows);
  return (f, densities) => {
    excessDensities(probes, f, readings);
    gradients.fill(0);
    for (let j = 0; j < deep.length; j++) {
      const i = deep[j];
      const gradient = (readings[2 * j] - readings[2 * j + 1]) / (DEPTH * spacing[i]);
      gradients[curve[i]] += (length[i] / totals[curve[i]]) * gradient;
    }
    for (let i = 0; i < count; i++) densities[i] += depth[i] * gradients[curve[i]];
  };
}
