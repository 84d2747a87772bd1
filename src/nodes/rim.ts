// The edge of a triangulation: the shape's outlines, threaded through the nodes that lie on them.
import Flatbush from 'flatbush';
import type { Point } from '../support/points.js';
import { extentOf } from './extent.js';
import type { NodeSet } from './node-set.js';

/** A vertex of a closed ring with the fluid on its left. */
export interface RimVertex {
  readonly x: number;
  readonly y: number;
  /** The node here, or -1 for an added vertex. */
  readonly node: number;
  /** Whether the edge to the next vertex is a periodic side, and so no wall. */
  readonly periodic: boolean;
}

/** Positions closer than this part of the spacing are the same, to rounding. */
export const ROUNDING = 1e-7;

/** How far the outlines may stray from the true boundary. */
export function rimTolerance(nodes: NodeSet): number {
  return 0.005 * nodes.spacing.reduce((a, b) => Math.min(a, b));
}

/** The outlines of the fluid, with no nodes on them yet. Bare points have one only if periodic. */
export function bareRim(nodes: NodeSet): RimVertex[][] {
  const { min, max } = extentOf(nodes);
  const periods = [nodes.period.x, nodes.period.y];
  const box: Point[] = [min, [max[0], min[1]], max, [min[0], max[1]]];
  const outlines =
    nodes.shape?.outlines(rimTolerance(nodes)) ?? (periods.some(Boolean) ? [box] : []);
  const onPeriodicSide = (a: Point, b: Point): boolean =>
    periods.some(
      (period, axis) =>
        period &&
        [min[axis], max[axis]].some(
          (side) => Math.abs(a[axis] - side) + Math.abs(b[axis] - side) < 1e-8 * period,
        ),
    );
  return outlines.map((ring) =>
    ring.flatMap((a, i) => {
      const b = ring[(i + 1) % ring.length];
      if (a[0] === b[0] && a[1] === b[1]) return [];
      return [{ x: a[0], y: a[1], node: -1, periodic: onPeriodicSide(a, b) }];
    }),
  );
}

type Edge = readonly [from: RimVertex, to: RimVertex];

/** The rings' edges, and a search for those whose boxes meet a box. */
export function indexEdges(
  rings: readonly RimVertex[][],
): (minX: number, minY: number, maxX: number, maxY: number) => Edge[] {
  const edges = rings.flatMap((ring) => ring.map((a, i): Edge => [a, ring[(i + 1) % ring.length]]));
  if (edges.length === 0) return () => [];
  const index = new Flatbush(edges.length);
  for (const [a, b] of edges) {
    index.add(Math.min(a.x, b.x), Math.min(a.y, b.y), Math.max(a.x, b.x), Math.max(a.y, b.y));
  }
  index.finish();
  return (...box) => index.search(...box).map((edge) => edges[edge]);
}

/** For each edge, known by its first vertex, the nodes on it and how far along they are (0 to 1). */
function nodesOnEdges(
  nodes: NodeSet,
  at: Record<'x' | 'y', Float64Array>,
  rings: readonly RimVertex[][],
): Map<RimVertex, { node: number; along: number }[]> {
  const edgesIn = indexEdges(rings);
  const tolerance = rimTolerance(nodes);
  const wallEntry = new Map(Array.from(nodes.boundary.node, (node, entry) => [node, entry]));
  const corners = new Set(nodes.corners);
  const found = new Map<RimVertex, { node: number; along: number }[]>();
  for (let node = 0; node < nodes.count; node++) {
    const [x, y, h] = [at.x[node], at.y[node], nodes.spacing[node]];
    const entry = wallEntry.get(node);
    const onWall = entry !== undefined || corners.has(node);
    const reach = onWall ? 0.3 * h : 1.5 * tolerance;
    let best: { from: RimVertex; along: number; distance: number; outside: boolean } | undefined;
    for (const [a, b] of edgesIn(x - reach, y - reach, x + reach, y + reach)) {
      const [dx, dy] = [b.x - a.x, b.y - a.y];
      // The far side of a thin body can be as near as the node's own, but it faces the other way.
      const { normalX, normalY } = nodes.boundary;
      if (entry !== undefined && normalX[entry] * dy - normalY[entry] * dx < 0) continue;
      const projected = ((x - a.x) * dx + (y - a.y) * dy) / (dx * dx + dy * dy);
      const along = Math.min(1, Math.max(0, projected));
      const distance = Math.hypot(a.x + along * dx - x, a.y + along * dy - y);
      if (distance > (a.periodic ? ROUNDING * h : reach)) continue;
      const outside = along === projected && (x - a.x) * dy > (y - a.y) * dx;
      if (!best || distance < best.distance) best = { from: a, along, distance, outside };
    }
    // A node of the fluid joins the outline only if a chord has cut it off, or runs through it.
    if (!best || !(onWall || best.outside || best.distance < ROUNDING * h)) continue;
    if (!found.has(best.from)) found.set(best.from, []);
    found.get(best.from)!.push({ node, along: best.along });
  }
  return found;
}

/** The outlines with their nodes in place, and with no edge much longer than the local spacing. */
export function threadedRim(
  nodes: NodeSet,
  at: Record<'x' | 'y', Float64Array>,
  spacingAt: (x: number, y: number) => number,
): RimVertex[][] {
  const rings = bareRim(nodes);
  const onEdge = nodesOnEdges(nodes, at, rings);
  const distance = (a: RimVertex, b: RimVertex): number => Math.hypot(b.x - a.x, b.y - a.y);

  // Halving puts the same vertices on two opposite periodic sides, which run in opposite senses.
  const halve = (a: RimVertex, b: RimVertex): RimVertex[] => {
    const middle = { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2, node: -1, periodic: a.periodic };
    const longest = (a.periodic ? 1 : 1.5) * spacingAt(middle.x, middle.y);
    return distance(a, b) > longest ? [...halve(a, middle), ...halve(middle, b)] : [a];
  };

  return rings.map((bare) => {
    const ring: RimVertex[] = [];
    const add = (vertex: RimVertex): void => {
      const last = ring.at(-1);
      const node = Math.max(last?.node ?? -1, vertex.node);
      if (last && node >= 0 && distance(last, vertex) < ROUNDING * nodes.spacing[node]) {
        ring[ring.length - 1] = { x: at.x[node], y: at.y[node], node, periodic: vertex.periodic };
      } else ring.push(vertex);
    };
    for (const from of bare) {
      add(from);
      for (const { node } of onEdge.get(from)?.sort((a, b) => a.along - b.along) ?? []) {
        add({ x: at.x[node], y: at.y[node], node, periodic: from.periodic });
      }
    }
    add(ring.shift()!); // the first vertex may coincide with the last
    return ring.flatMap((a, i) => halve(a, ring[(i + 1) % ring.length]));
  });
}
