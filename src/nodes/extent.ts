import type { Bounds } from '../geometry/shape.js';
import type { NodeSet } from './node-set.js';

/** The shape's bounds; for bare points their own box, one period long on a periodic axis. */
export function extentOf(nodes: Pick<NodeSet, 'x' | 'y' | 'period' | 'shape'>): Bounds {
  if (nodes.shape) return nodes.shape.bounds;
  const [x, y] = (['x', 'y'] as const).map((axis) => {
    const low = nodes[axis].reduce((a, b) => Math.min(a, b));
    const period = nodes.period[axis];
    return [low, period ? low + period : nodes[axis].reduce((a, b) => Math.max(a, b))];
  });
  return { min: [x[0], y[0]], max: [x[1], y[1]] };
}

/** The nodes' positions, those beyond a periodic side brought back into `bounds`. */
export function wrappedPositions(nodes: NodeSet, bounds: Bounds): Record<'x' | 'y', Float64Array> {
  const [x, y] = (['x', 'y'] as const).map((name, axis) => {
    const [period, low, high] = [nodes.period[name], bounds.min[axis], bounds.max[axis]];
    return nodes[name].map((at) =>
      period && (at < low || at > high) ? at - period * Math.floor((at - low) / period) : at,
    );
  });
  return { x, y };
}

const SAMPLES = 2000;

/** The widest gap between walls; without walls, half the longest period. */
export function widestGap({ shape, period, x, y, count }: NodeSet): number {
  if (!shape?.curves.length) return Math.max(period.x ?? 0, period.y ?? 0) / 2;
  let width = 0;
  for (let node = 0; node < count; node += Math.ceil(count / SAMPLES)) {
    width = Math.max(width, 2 * (shape.nearestBoundary(x[node], y[node])?.distance ?? 0));
  }
  return width;
}

/** The diagonal of the bounds. */
export function spanOf(nodes: NodeSet): number {
  const { min, max } = extentOf(nodes);
  return Math.hypot(max[0] - min[0], max[1] - min[1]);
}
