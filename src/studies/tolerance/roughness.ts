// Where a solution is hard to interpolate.
import type { NodeSet } from '../../nodes/node-set.js';
import { sample, type Gradient } from '../../measuring/sampler.js';
import { gradientMatrices } from '../../rbf/matrices.js';
import { createNeighbours, createSearch } from '../../search/search.js';
import type { FlowFields } from '../../solver/simulation.js';

/** The components of one vector field, or one scalar field. */
export type Components = readonly Float64Array[];

/** A third derivative is noisy, so it is averaged over a node and its first ring. */
const RING = 7;

/** A field that varies by less than this share of its size holds only rounding. */
const ROUNDING = 1e-9;

export function componentsOf({ ux, uy, scalars }: FlowFields): Components[] {
  return [[ux, uy], ...Object.values(scalars).map((values) => [values])];
}

function spreadOf(components: Components): number {
  const extremes = components.map((values) => [
    values.reduce((a, b) => Math.min(a, b)),
    values.reduce((a, b) => Math.max(a, b)),
  ]);
  const spread = Math.hypot(...extremes.map(([low, high]) => high - low));
  return spread > ROUNDING * Math.hypot(...extremes.flat()) ? spread : 0;
}

/** ∂xxx, ∂xxy, ∂xyy and ∂yyy, each with the number of times that it stands in the tensor. */
function thirdDerivatives({ x, y }: Gradient, values: Float64Array): [Float64Array, number][] {
  const [xx, yy] = [x, y].map((matrix) => sample(matrix, sample(matrix, values)));
  return [
    [sample(x, xx), 1],
    [sample(y, xx), 3],
    [sample(x, yy), 3],
    [sample(y, yy), 1],
  ];
}

/** The norm of the third derivatives at each node, each field over its own spread. Per length cubed. */
export function roughness(nodes: NodeSet, fields: readonly Components[]): Float64Array {
  const gradient = gradientMatrices(nodes, nodes, { size: 21, degree: 3, onWarning: () => {} });
  const squares = new Float64Array(nodes.count);
  for (const components of fields) {
    const spread = spreadOf(components);
    if (spread === 0) continue;
    for (const [derivative, times] of components.flatMap((c) => thirdDerivatives(gradient, c)))
      derivative.forEach((value, node) => (squares[node] += times * (value / spread) ** 2));
  }
  const [search, ring] = [createSearch(nodes), createNeighbours(RING)];
  return nodes.x.map((x, node) => {
    search.nearestInto(x, nodes.y[node], RING, ring);
    return ring.indices.reduce((sum, other) => sum + Math.sqrt(squares[other]), 0) / RING;
  });
}
