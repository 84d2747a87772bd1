import { Envelope } from '../../nodes/envelope.js';
import { widestGap } from '../../nodes/extent.js';
import type { NodeSet } from '../../nodes/node-set.js';
import { spacingByShape } from '../../nodes/spacing-by-shape.js';
import { NODE_DENSITY, type SpacingFunction } from '../../nodes/spacing.js';
import { checkFlow } from '../../solver/check-flow.js';
import type { Simulation } from '../../solver/simulation.js';
import { checkInteger, checkOptions } from '../../support/check.js';
import { componentsOf, roughness, type Components } from './roughness.js';

/** The options of {@link spacingFromFlow}. */
export interface SpacingFromFlowOptions {
  /** About how many nodes the new cloud is to have. Default: twice the flow's. */
  readonly count?: number;
}

/** How fast the spacing may grow, per unit of distance. */
const GROWTH = 0.1;

/** The share of the nodes that goes by the shape alone, so that every place is refined in the end. */
const BY_SHAPE = 0.3;

/** The flow may ask for a spacing this many times below that of the median node. A singular corner would ask without end. */
const FINEST = 3;

/** Fitting the count stops within this share of it, or after so many rounds. */
const [CLOSE, ROUNDS] = [0.01, 12];

function countOf({ area }: NodeSet, spacing: Float64Array): number {
  return NODE_DENSITY * spacing.reduce((sum, h, node) => sum + area[node] / h ** 2, 0);
}

/** The spacing that half the nodes of a cloud with this spacing would be below. */
function medianOf(nodes: NodeSet, spacing: Float64Array): number {
  const order = Int32Array.from(spacing.keys()).sort((a, b) => spacing[a] - spacing[b]);
  let left = countOf(nodes, spacing) / NODE_DENSITY / 2;
  return spacing[order.find((node) => (left -= nodes.area[node] / spacing[node] ** 2) <= 0)!];
}

function limitGrowth(nodes: NodeSet, spacing: Float64Array): SpacingFunction {
  const demands = Array.from(spacing, (h, node) => ({
    x: nodes.x[node],
    y: nodes.y[node],
    radius: nodes.spacing[node] / 2,
    spacing: h,
  }));
  const envelope = new Envelope(demands, GROWTH, nodes.shape!);
  return (x, y) => envelope.at(x, y, Infinity);
}

/**
 * A spacing for about `count` nodes, on which a quadratic would miss these fields by the same everywhere.
 *
 * @param shapeSpacing - What the geometry needs, up to a factor. Default: `spacingByShape`.
 */
export function spacingFromFields(
  nodes: NodeSet,
  fields: readonly Components[],
  count: number,
  shapeSpacing?: SpacingFunction,
): SpacingFunction {
  const atNodes = (spacing: SpacingFunction): Float64Array =>
    nodes.x.map((x, node) => spacing(x, nodes.y[node]));
  const widest = widestGap(nodes);
  const byShape = atNodes(shapeSpacing ?? spacingByShape(nodes.shape!, widest));
  const ceiling = Math.sqrt(countOf(nodes, byShape) / (BY_SHAPE * count));
  // The length over which the fields change. It is finite even in a parabolic flow.
  const lengths = roughness(nodes, fields).map((each) => (each + widest ** -3) ** (-1 / 3));

  let scale = Math.sqrt(countOf(nodes, lengths) / count);
  let wanted: Float64Array = lengths.map((length) => scale * length);
  for (let round = 1; ; round++) {
    const floor = medianOf(nodes, wanted) / FINEST;
    const spacing = limitGrowth(
      nodes,
      lengths.map((length, node) =>
        Math.min(ceiling * byShape[node], Math.max(floor, scale * length)),
      ),
    );
    wanted = atNodes(spacing);
    const excess = countOf(nodes, wanted) / count;
    if (Math.abs(excess - 1) < CLOSE || round === ROUNDS)
      return (x, y) => Math.sqrt(excess) * spacing(x, y);
    // Only part of the cloud follows the scale, so a power of ½ would fall short.
    scale *= excess ** 0.65;
  }
}

/**
 * A spacing for `generateNodes` that suits the flow as it now is: fine where the velocity or a scalar
 * has large third derivatives, and in the shape's gaps and bends. Sharp corners get a bounded share.
 *
 * @throws TypeError for nodes without a shape, and DivergenceError if the flow has blown up.
 */
export function spacingFromFlow(
  flow: Simulation,
  options: SpacingFromFlowOptions = {},
): SpacingFunction {
  checkFlow('spacingFromFlow', flow);
  checkOptions('spacingFromFlow', options, ['count']);
  const count = checkInteger('count', options.count ?? 2 * flow.nodes.count, 100);
  if (!flow.nodes.shape) {
    throw new TypeError(
      "The flow's nodes have no shape, but a spacing is made for one. Give one to nodesFromPoints.",
    );
  }
  return spacingFromFields(flow.nodes, componentsOf(flow.fields()), count);
}
