// Triangles that cover the fluid, for pictures and VTK files. The solver never needs them.
import Constrainautor from '@kninnug/constrainautor';
import Delaunator from 'delaunator';
import { createSearch, type Search } from '../search/search.js';
import { extentOf, wrappedPositions } from './extent.js';
import type { NodeSet } from './node-set.js';
import { indexEdges, rimTolerance, ROUNDING, threadedRim, type RimVertex } from './rim.js';

/** How an added vertex gets its value: a weighted sum over some nodes. */
interface Blend {
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
}

export interface Triangulation {
  /** The vertices: the nodes in their order, then those added on walls and periodic sides. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** Three vertices a triangle, counter-clockwise. */
  readonly triangles: Uint32Array;
  /** One for each added vertex. */
  readonly blends: readonly Blend[];
}

/** With no shape to say where the fluid ends, an edge of more spacings than this spans a hole. */
const LONGEST_BARE_EDGE = 2.5;

const cache = new WeakMap<NodeSet, Triangulation>();

/** The constrained Delaunay triangulation of the nodes within the shape's outlines. */
export function triangulate(nodes: NodeSet): Triangulation {
  if (!cache.has(nodes)) cache.set(nodes, build(nodes));
  return cache.get(nodes)!;
}

/** A field at every vertex. An added vertex stays within the values of the nodes that it blends. */
export function vertexValues(
  { x, blends }: Triangulation,
  values: ArrayLike<number>,
  out: Float64Array = new Float64Array(x.length),
): Float64Array {
  out.set(values);
  blends.forEach(({ nodes, weights }, added) => {
    let sum = 0;
    let low = Infinity;
    let high = -Infinity;
    for (let j = 0; j < nodes.length; j++) {
      const value = values[nodes[j]];
      sum += weights[j] * value;
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
    out[values.length + added] = Math.min(high, Math.max(low, sum));
  });
  return out;
}

function build(nodes: NodeSet): Triangulation {
  const { min, max } = extentOf(nodes);
  const at = wrappedPositions(nodes, { min, max });
  const search = createSearch(nodes);
  const spacingAt = (x: number, y: number): number =>
    nodes.spacing[search.nearest(x, y, 1).indices[0]];
  const rings = threadedRim(nodes, at, spacingAt);

  const [x, y] = [Array.from(at.x), Array.from(at.y)];
  const blends: Blend[] = [];
  const tolerance = rimTolerance(nodes);
  const vertexAt = new Map<string, number>(); // rings that touch share a vertex
  const loops = rings.map((ring) =>
    ring.map((vertex, i) => {
      const key = [vertex.x, vertex.y].map((v) => Math.round(v / (ROUNDING * tolerance))).join();
      if (vertex.node >= 0) vertexAt.set(key, vertex.node);
      if (!vertexAt.has(key)) {
        vertexAt.set(key, x.length);
        x.push(vertex.x);
        y.push(vertex.y);
        blends.push(alongWall(nodes, ring, i) ?? planeFit(nodes, search, ring, i, tolerance));
      }
      return vertexAt.get(key)!;
    }),
  );

  // Four far points keep straight walls off the convex hull, where rounding loses points.
  const far = Math.max(max[0] - min[0], max[1] - min[1]);
  const coordinates = x.flatMap((value, i) => [value, y[i]]);
  for (const frameX of [min[0] - far, max[0] + far]) {
    coordinates.push(frameX, min[1] - far, frameX, max[1] + far);
  }
  const delaunay = new Delaunator(Float64Array.from(coordinates));
  constrain(delaunay, loops);

  const onRim = new Set(loops.flat());
  const encloses = windingTest(rings, max[0] + far);
  const kept: number[] = [];
  for (let t = 0; t < delaunay.triangles.length; t += 3) {
    const [a, c, b] = delaunay.triangles.subarray(t, t + 3); // Delaunator's are clockwise
    if (Math.max(a, b, c) >= x.length) continue;
    if (!nodes.shape || (onRim.has(a) && onRim.has(b) && onRim.has(c))) {
      const length = (p: number, q: number): number => Math.hypot(x[q] - x[p], y[q] - y[p]);
      const longest = Math.max(length(a, b), length(b, c), length(c, a));
      const height = ((x[b] - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (y[b] - y[a])) / longest;
      const middle = [(x[a] + x[b] + x[c]) / 3, (y[a] + y[b] + y[c]) / 3] as const;
      if (height < ROUNDING * tolerance) continue;
      if (nodes.shape ? !encloses(...middle) : longest > LONGEST_BARE_EDGE * spacingAt(...middle)) {
        continue;
      }
    }
    kept.push(a, b, c);
  }
  const triangles = Uint32Array.from(kept);
  return { x: Float64Array.from(x), y: Float64Array.from(y), triangles, blends };
}

/** Makes each step of each loop of vertices an edge of the triangulation. */
function constrain(delaunay: Delaunator<ArrayLike<number>>, loops: readonly number[][]): void {
  const constrainer = new Constrainautor(delaunay);
  for (const loop of loops) {
    loop.forEach((from, i) => {
      const to = loop[(i + 1) % loop.length];
      try {
        if (from !== to) constrainer.constrainOne(from, to);
      } catch {
        // In a cusp thinner than their tolerance two outlines can cross. One of them is kept.
      }
    });
  }
  constrainer.delaunify(true);
}

/** Whether a point is inside the rings, by their winding along a ray that ends at `endX`. */
function windingTest(rings: RimVertex[][], endX: number): (x: number, y: number) => boolean {
  const edgesIn = indexEdges(rings);
  return (x, y) => {
    let winding = 0;
    for (const [a, b] of edgesIn(x, y, endX, y)) {
      if (a.y <= y !== b.y <= y && a.x + ((y - a.y) / (b.y - a.y)) * (b.x - a.x) > x) {
        winding += Math.sign(b.y - a.y);
      }
    }
    return winding > 0;
  };
}

/** Between two nodes of a wall a vertex takes only their values, so a wall at rest stays at rest. */
function alongWall(nodes: NodeSet, ring: RimVertex[], start: number): Blend | undefined {
  const [before, after] = [ring.length - 1, 1].map((step) => {
    let distance = 0;
    for (let i = start, steps = 0; steps < Math.min(ring.length, 256); steps++) {
      const from = ring[i];
      const to = ring[(i = (i + step) % ring.length)];
      if ((step === 1 ? from : to).periodic) break;
      distance += Math.hypot(to.x - from.x, to.y - from.y);
      if (to.node >= 0) {
        return distance < 2 * nodes.spacing[to.node] ? { node: to.node, distance } : undefined;
      }
    }
    return undefined;
  });
  if (!before || !after) return undefined;
  const part = before.distance / (before.distance + after.distance);
  return { nodes: [before.node, after.node], weights: [1 - part, part] };
}

/** The least-squares plane through the near nodes that see the vertex, across periodic sides too. */
function planeFit(
  nodes: NodeSet,
  search: Search,
  ring: RimVertex[],
  i: number,
  tolerance: number,
): Blend {
  const { x, y } = ring[i];
  const { indices, dx, dy } = search.nearest(x, y, Math.min(12, nodes.count));
  const h = nodes.spacing[indices[0]];

  // The sight test aims a little into the fluid, since a chord of a round body lies inside it.
  const [inward, outward] = [ring.at(i - 1)!, ring[(i + 1) % ring.length]].map((other) => {
    const length = Math.hypot(other.x - x, other.y - y);
    return [(other.x - x) / length, (other.y - y) / length];
  });
  const lift = Math.atan2(outward[0] - inward[0], inward[1] - outward[1]);
  const [liftX, liftY] = [2 * tolerance * Math.cos(lift), 2 * tolerance * Math.sin(lift)];
  const seen = Array.from(indices, (node, j) => ({ node, u: dx[j] / h, v: dy[j] / h })).filter(
    (_, j) => !nodes.shape?.castRay(x + dx[j], y + dy[j], liftX - dx[j], liftY - dy[j]),
  );
  if (seen.length === 0) return { nodes: [indices[0]], weights: [1] };

  const closeness = seen.map(({ u, v }) => 1 / (u * u + v * v + 1e-3) ** 2);
  const total = closeness.reduce((a, b) => a + b);
  const mean = (f: (u: number, v: number) => number): number =>
    seen.reduce((sum, { u, v }, j) => sum + closeness[j] * f(u, v), 0) / total;
  const [meanU, meanV] = [mean((u) => u), mean((_, v) => v)];
  const uu = mean((u) => (u - meanU) ** 2);
  const uv = mean((u, v) => (u - meanU) * (v - meanV));
  const vv = mean((_, v) => (v - meanV) ** 2);
  const determinant = uu * vv - uv * uv;
  // Nodes in a row fix no plane: their weighted mean stands in.
  const inverse = determinant > 1e-4 * (uu + vv) ** 2 && seen.length > 2 ? 1 / determinant : 0;
  const slopeU = (uv * meanV - vv * meanU) * inverse;
  const slopeV = (uv * meanU - uu * meanV) * inverse;
  return {
    nodes: seen.map(({ node }) => node),
    weights: seen.map(
      ({ u, v }, j) => (closeness[j] / total) * (1 + slopeU * (u - meanU) + slopeV * (v - meanV)),
    ),
  };
}
