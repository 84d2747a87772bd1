import { generateNodes } from './generate.js';
import type { NodeSet } from './node-set.js';
import type { Spacing } from './spacing.js';
import { createSearch } from '../search/search.js';

/** Enough neighbours that the spacing read between nodes is smooth. */
const NEIGHBOURS = 6;

function scaledSpacing(nodes: NodeSet, factor: number): Spacing {
  const { spacing, count } = nodes;
  if (spacing.every((h) => h === spacing[0])) return factor * spacing[0];
  const search = createSearch(nodes);
  return (x, y) => {
    const { indices, dx, dy } = search.nearest(x, y, Math.min(NEIGHBOURS, count));
    let [sum, total] = [0, 0];
    indices.forEach((node, j) => {
      const weight = 1 / (dx[j] ** 2 + dy[j] ** 2 + (spacing[node] / 4) ** 2);
      sum += weight * spacing[node];
      total += weight;
    });
    return (factor * sum) / total;
  };
}

/** A new cloud in the same shape, graded alike, with `factor` times the spacing. */
export function coarsen(nodes: NodeSet, factor: number): NodeSet {
  // What so coarse a cloud fails to resolve shows in its results, which is what it is for.
  const onWarning = (): void => {};
  return generateNodes(nodes.shape!, { spacing: scaledSpacing(nodes, factor), onWarning });
}
