// A named boundary cut into panels. It needs no nodes on it, so a lattice is measured like a cloud.
import type { BoundaryPoint, Curve, Shape } from '../geometry/shape.js';
import type { NodeSet } from '../nodes/node-set.js';
import { createSearch } from '../search/search.js';
import { shortestOffset } from '../support/points.js';
import { columnsOf } from './sampler.js';

/** A point of a boundary, with the node spacing there. */
export interface WallPoint extends BoundaryPoint {
  readonly spacing: number;
}

/** About one spacing of boundary. At a corner, the normal of an end bisects those of both sides. */
export interface Panel {
  readonly start: WallPoint;
  readonly middle: WallPoint;
  readonly end: WallPoint;
  readonly length: number;
}

/** Panels that follow each other, round corners too. Their coordinates do not jump at periodic sides. */
export type Chain = readonly Panel[];

/** Enough for a body that is smaller than the spacing. */
const MIN_PANELS = 8;

/** The arc lengths that cut a curve into panels. */
function panelEnds(curve: Curve, spacingAt: (point: BoundaryPoint) => number): number[] {
  const ends = [0];
  // The margin keeps rounding from adding a panel to a whole number of them.
  for (let along = 0; along < curve.length * (1 - 1e-6); ends.push(along)) {
    along += Math.min(spacingAt(curve.pointAt(along)), curve.length / MIN_PANELS);
  }
  return ends.map((along) => curve.length * (along / ends[ends.length - 1]));
}

/** For each curve, the one that starts where it ends. */
function successors({ curves, period }: Shape): number[] {
  const search = createSearch({ ...columnsOf(curves.map((curve) => curve.pointAt(0))), period });
  return curves.map((curve, index) => {
    const { x, y } = curve.pointAt(curve.length);
    return curve.closed ? index : search.nearest(x, y, 1).indices[0];
  });
}

/** `point`, with the normal that bisects the corner from `before` to `after`. */
function atCorner(point: BoundaryPoint, before: Curve, after: Curve): BoundaryPoint {
  const [a, b] = [before.pointAt(before.length), after.pointAt(0)];
  const [sumX, sumY] = [a.normalX + b.normalX, a.normalY + b.normalY];
  const size = Math.hypot(sumX, sumY);
  // At a cusp the normals cancel, and the fluid lies straight ahead.
  if (size < 1e-6) return { ...point, normalX: a.normalY, normalY: -a.normalX };
  return { ...point, normalX: sumX / size, normalY: sumY / size };
}

/** The curves of that name, in runs that follow each other. */
function runsOf({ curves }: Shape, name: string, next: readonly number[]): number[][] {
  const left = new Set([...curves.keys()].filter((curve) => curves[curve].name === name));
  const continued = new Set([...left].map((curve) => next[curve]));
  const firsts = [...[...left].filter((curve) => !continued.has(curve)), ...left];
  return firsts.flatMap((first) => {
    const run = [];
    for (let curve = first; left.delete(curve); curve = next[curve]) run.push(curve);
    return run.length > 0 ? [run] : [];
  });
}

/** The boundary of that name, with the fluid on its left. */
export function chainsOf(nodes: NodeSet, shape: Shape, name: string): Chain[] {
  const { curves, period } = shape;
  const search = createSearch(nodes);
  const spacingAt = ({ x, y }: BoundaryPoint): number =>
    nodes.spacing[search.nearest(x, y, 1).indices[0]];
  const next = successors(shape);
  const previous = new Map(next.map((after, before) => [after, before]));

  return runsOf(shape, name, next).map((run) => {
    let last: BoundaryPoint = curves[run[0]].pointAt(0);
    const unwrapped = (point: BoundaryPoint): WallPoint => {
      const x = last.x + shortestOffset(point.x - last.x, period.x);
      const y = last.y + shortestOffset(point.y - last.y, period.y);
      return { ...(last = { ...point, x, y }), spacing: spacingAt(point) };
    };
    return run.flatMap((index) => {
      const curve = curves[index];
      const ends = panelEnds(curve, spacingAt);
      let end = unwrapped(atCorner(curve.pointAt(0), curves[previous.get(index) ?? index], curve));
      return ends.slice(1).map((along, panel) => {
        const start = end;
        const middle = unwrapped(curve.pointAt((ends[panel] + along) / 2));
        const point = curve.pointAt(along);
        const isLast = panel === ends.length - 2;
        end = unwrapped(isLast ? atCorner(point, curve, curves[next[index]]) : point);
        return { start, middle, end, length: along - ends[panel] };
      });
    });
  });
}

/** How many spacings from a wall its numerical boundary layer has died out. */
const CLEAR_OF_WALL = 4;

/**
 * How far the fluid reaches along the inward normal before another wall comes as near: at most
 * {@link CLEAR_OF_WALL} spacings, less in a gap or a corner.
 */
export function clearDepth(shape: Shape, { x, y, normalX, normalY, spacing }: WallPoint): number {
  for (let spacings = CLEAR_OF_WALL; spacings > 0; spacings -= 0.25) {
    const depth = spacings * spacing;
    const [px, py] = [x - depth * normalX, y - depth * normalY];
    if (!shape.nearestBoundary(px, py, 0.9 * depth) && shape.contains(px, py)) return depth;
  }
  return 0;
}
