import { Envelope } from './envelope.js';
import { generateNodes } from './generate.js';
import type { NodeSet } from './node-set.js';
import type { Spacing } from './spacing.js';
import type { WarningHandler } from '../support/warn.js';
import { createNeighbours, createSearch } from '../search/search.js';

/** Enough neighbours that the spacing read between nodes is smooth. */
const NEIGHBOURS = 6;

function interpolated(nodes: NodeSet, wanted: Float64Array): Spacing {
  const { spacing, count } = nodes;
  if (wanted.every((h) => h === wanted[0])) return wanted[0];
  const search = createSearch(nodes);
  const found = createNeighbours(Math.min(NEIGHBOURS, count));
  const { indices, dx, dy } = found;
  return (x, y) => {
    search.nearestInto(x, y, indices.length, found);
    let [sum, total] = [0, 0];
    indices.forEach((node, j) => {
      const weight = 1 / (dx[j] ** 2 + dy[j] ** 2 + (spacing[node] / 4) ** 2);
      sum += weight * wanted[node];
      total += weight;
    });
    return sum / total;
  };
}

/** How fast the spacing grows away from where it is kept. */
const GROWTH = 0.15;

interface CoarsenOptions {
  /** Nodes at which the spacing stays as it is. */
  readonly keep?: readonly number[];
  /** Default: none is heard, since what such a cloud fails to resolve shows in its results. */
  readonly onWarning?: WarningHandler;
}

/** A new cloud in the same shape, graded alike, with `factor` times the spacing. */
export function coarsen(
  nodes: NodeSet,
  factor: number,
  { keep = [], onWarning = () => {} }: CoarsenOptions = {},
): NodeSet {
  const wanted = nodes.spacing.map((h) => factor * h);
  if (keep.length > 0) {
    const demands = keep.map((node) => ({
      x: nodes.x[node],
      y: nodes.y[node],
      radius: nodes.spacing[node],
      spacing: nodes.spacing[node],
    }));
    const envelope = new Envelope(demands, GROWTH, nodes.shape!);
    wanted.forEach((h, node) => (wanted[node] = envelope.at(nodes.x[node], nodes.y[node], h)));
  }
  return generateNodes(nodes.shape!, { spacing: interpolated(nodes, wanted), onWarning });
}
