import type { BoundaryPoint, Curve } from '../geometry/shape.js';
import type { BoundaryNodes } from './node-set.js';

/** Tabulates wall points, of which the i-th is the node `nodes[i]`. */
export function describeBoundary(
  curves: readonly Curve[],
  points: readonly BoundaryPoint[],
  nodes: ArrayLike<number>,
): BoundaryNodes {
  const order = points.map((_, i) => i);
  order.sort((a, b) => points[a].curve - points[b].curve || points[a].along - points[b].along);
  const curve = Int32Array.from(order, (i) => points[i].curve);
  const along = Float64Array.from(order, (i) => points[i].along);
  const length = new Float64Array(order.length);
  for (let first = 0, last = 0; first < order.length; first = ++last) {
    while (curve[last + 1] === curve[first]) last++;
    const { closed, length: total } = curves[curve[first]];
    // Each node reaches halfway to the next, and the end nodes of an open curve to its corners.
    const start = closed ? (along[first] + along[last] - total) / 2 : 0;
    for (let i = first, from = start; i <= last; i++) {
      const to = i < last ? (along[i] + along[i + 1]) / 2 : start + total;
      length[i] = to - from;
      from = to;
    }
  }
  return {
    count: order.length,
    node: Int32Array.from(order, (i) => nodes[i]),
    curve,
    along,
    length,
    normalX: Float64Array.from(order, (i) => points[i].normalX),
    normalY: Float64Array.from(order, (i) => points[i].normalY),
  };
}
