import { checkShape } from '../geometry/edge-shape.js';
import type { Shape } from '../geometry/shape.js';
import { checkInteger, checkOptions } from '../support/check.js';
import { createWarner, type WarningHandler } from '../support/warn.js';
import { describeBoundary } from './boundary-nodes.js';
import { CellGrid } from './cell-grid.js';
import type { Draft } from './draft.js';
import { fill } from './fill.js';
import { hilbertOrder } from './hilbert.js';
import { measure } from './measure.js';
import { partOf, reflectFilling, restoreSymmetry, type MirrorLines } from './mirror.js';
import { resolveMaxNodes } from './node-count.js';
import type { NodeSet } from './node-set.js';
import { relax } from './relax.js';
import { reportResolution } from './resolution.js';
import { createSpacingField } from './spacing-field.js';
import { checkSpacing, type Spacing } from './spacing.js';
import { placeWallNodes } from './wall-nodes.js';

/** The options of {@link generateNodes}. */
export interface GenerateNodesOptions {
  /** The spacing h, in the shape's units. The cloud has about 0.87 / h² nodes per unit area. */
  readonly spacing: Spacing;
  /** A whole number that picks the cloud. Default: 1. */
  readonly seed?: number;
  /**
   * Lines of the shape's symmetry, such as `{ y: 0 }`, about which the cloud is mirrored too. A symmetric
   * flow then gets no lift from its nodes. The spacing is that above the lines. Default: none.
   */
  readonly mirror?: MirrorLines;
  /** A spacing that needs more nodes is refused. Default: 4,000,000. */
  readonly maxNodes?: number;
  /**
   * Hears of gaps and bodies too small for the spacing, and of a spacing that grows too fast. A
   * flow on these nodes does not repeat them. Default: `console.warn`.
   */
  readonly onWarning?: WarningHandler;
}

/**
 * Fills a shape with evenly scattered nodes, some of them exactly on its boundary.
 * @throws If the spacing is not positive somewhere, exceeds a period or the shape's size, or needs
 * more than `maxNodes`; or if the shape is not symmetric about a `mirror`.
 */
export function generateNodes(shape: Shape, options: GenerateNodesOptions): NodeSet {
  checkShape('shape', shape);
  checkOptions('generateNodes', options, ['spacing', 'seed', 'mirror', 'maxNodes', 'onWarning']);
  checkSpacing('spacing', options.spacing);
  const seed = checkInteger('seed', options.seed ?? 1, 0, 2 ** 32 - 1);
  const maxNodes = resolveMaxNodes(options.maxNodes);
  const warn = createWarner(options.onWarning);

  const field = createSpacingField(shape, options.spacing, maxNodes, warn);
  const grid = new CellGrid(shape, field, 1.1 * field.expectedNodes);
  const { mirror = {} } = options;
  const part = partOf(shape, mirror);
  const own = placeWallNodes(part, field, grid, maxNodes);
  const filling = { walls: own, raw: fill(part, field, grid, own, { seed, maxNodes, warn }) };
  const { walls, raw, images } =
    part === shape ? { ...filling, images: [] } : reflectFilling(shape, part, mirror, filling);
  const { draft, places } = sortDraft(raw, shape);
  relax(shape, field, grid, draft);
  if (part !== shape) {
    restoreSymmetry(draft, mirror, images, places);
    grid.refill(draft.x, draft.y, draft.spacing);
  }
  const contacts = new Map(walls.map((wall, i) => [places[i], wall]));
  const { area, region, regionCount } = measure(shape, draft, contacts, grid, 'corrected');

  const nodes: NodeSet = {
    count: draft.x.length,
    x: draft.x,
    y: draft.y,
    area,
    spacing: draft.spacing,
    period: shape.period,
    shape,
    boundary: describeBoundary(shape.curves, walls, places),
    corners: new Int32Array(0),
    region,
    regionCount,
  };
  reportResolution(shape, field, nodes, warn);
  return nodes;
}

/** Puts the nodes in Hilbert order; `places` tells where each went. */
function sortDraft(raw: Draft<number[]>, shape: Shape): { draft: Draft; places: Int32Array } {
  const order = hilbertOrder(raw.x, raw.y, shape.bounds);
  const places = new Int32Array(order.length);
  for (let i = 0; i < order.length; i++) places[order[i]] = i;
  const [x, y, spacing, clearance] = [raw.x, raw.y, raw.spacing, raw.clearance].map((values) => {
    const sorted = new Float64Array(order.length);
    for (let i = 0; i < order.length; i++) sorted[i] = values[order[i]];
    return sorted;
  });
  return { draft: { x, y, spacing, clearance }, places };
}
