import type { Point } from '../support/points.js';
import type { Bounds } from './shape.js';

/** A boundary's name, and whether the user gave it, one shape's default or several shapes' did. */
export interface Label {
  readonly name: string;
  readonly origin: 'given' | 'default' | 'ambiguous';
}

/**
 * A segment or circular arc with the shape on its left. An arc stays within one quadrant of its
 * circle, so every edge is monotone in x and y, and its ends span its bounding box.
 * Edges that join have exactly equal end coordinates.
 */
export interface Edge {
  readonly x0: number;
  readonly y0: number;
  readonly x1: number;
  readonly y1: number;
  readonly centerX: number;
  readonly centerY: number;
  /** Positive for a counter-clockwise arc, negative for a clockwise one, 0 for a segment. */
  readonly radius: number;
  readonly label: Label;
  /** Whether it only closes the outline along a periodic side, and is no wall. */
  readonly seam: boolean;
  /** Whether two shapes' outlines met at that end, which makes even a slight turn a corner. */
  readonly spliced0: boolean;
  readonly spliced1: boolean;
}

// Edges are built only by the next two functions, so that all have one layout and queries stay fast.
// Adding 0 turns −0, which JSON cannot hold, into 0.

export function segment(x0: number, y0: number, x1: number, y1: number, label: Label): Edge {
  return {
    x0: x0 + 0,
    y0: y0 + 0,
    x1: x1 + 0,
    y1: y1 + 0,
    centerX: 0,
    centerY: 0,
    radius: 0,
    label,
    seam: false,
    spliced0: false,
    spliced1: false,
  };
}

export function edited(edge: Edge, changes: Partial<Edge>): Edge {
  return {
    x0: (changes.x0 ?? edge.x0) + 0,
    y0: (changes.y0 ?? edge.y0) + 0,
    x1: (changes.x1 ?? edge.x1) + 0,
    y1: (changes.y1 ?? edge.y1) + 0,
    centerX: (changes.centerX ?? edge.centerX) + 0,
    centerY: (changes.centerY ?? edge.centerY) + 0,
    radius: changes.radius ?? edge.radius,
    label: changes.label ?? edge.label,
    seam: changes.seam ?? edge.seam,
    spliced0: changes.spliced0 ?? edge.spliced0,
    spliced1: changes.spliced1 ?? edge.spliced1,
  };
}

export function reversed(edge: Edge): Edge {
  const { x0, y0, x1, y1, radius, spliced0, spliced1 } = edge;
  return edited(edge, {
    x0: x1,
    y0: y1,
    x1: x0,
    y1: y0,
    radius: 0 - radius,
    spliced0: spliced1,
    spliced1: spliced0,
  });
}

/** The edge under a map that keeps angles and orientation, and stretches lengths by `factor`. */
export function mapped(edge: Edge, map: (x: number, y: number) => Point, factor = 1): Edge {
  const [x0, y0] = map(edge.x0, edge.y0);
  const [x1, y1] = map(edge.x1, edge.y1);
  const [centerX, centerY] = edge.radius ? map(edge.centerX, edge.centerY) : [0, 0];
  return edited(edge, { x0, y0, x1, y1, centerX, centerY, radius: edge.radius * factor });
}

/** The pieces between consecutive `stops`, which run from the edge's start to its end. */
export function splitAt(edge: Edge, stops: readonly Point[]): Edge[] {
  return stops.slice(1).map(([x1, y1], i) => {
    const [x0, y0] = stops[i];
    const spliced0 = edge.spliced0 && i === 0;
    const spliced1 = edge.spliced1 && i === stops.length - 2;
    return edited(edge, { x0, y0, x1, y1, spliced0, spliced1 });
  });
}

/** The rightmost, top, leftmost and bottom points of a circle. */
export function polesOf(x: number, y: number, radius: number): Point[] {
  return [
    [x + radius, y],
    [x, y + radius],
    [x - radius, y],
    [x, y - radius],
  ];
}

/** The edges of several outlines in one list. `flat` takes ten times as long. */
export function concatenated(outlines: readonly (readonly Edge[])[]): Edge[] {
  const all: Edge[] = [];
  for (const outline of outlines) for (const edge of outline) all.push(edge);
  return all;
}

export function hasLength(edge: Edge): boolean {
  return edge.x0 !== edge.x1 || edge.y0 !== edge.y1;
}

/** `Math.hypot` without its guard against overflow, which makes that several times slower. */
export function norm(x: number, y: number): number {
  return Math.sqrt(x * x + y * y);
}

/** The counter-clockwise angle from one vector to another, from −π to π. */
export function angleBetween(ax: number, ay: number, bx: number, by: number): number {
  return Math.atan2(ax * by - ay * bx, ax * bx + ay * by);
}

/** The arc length from the start to the foot of a point on the edge's whole line or circle. */
export function alongEdge(edge: Edge, x: number, y: number): number {
  const { x0, y0, x1, y1, centerX, centerY, radius } = edge;
  if (radius) return radius * angleBetween(x0 - centerX, y0 - centerY, x - centerX, y - centerY);
  return ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / norm(x1 - x0, y1 - y0);
}

export function lengthOf(edge: Edge): number {
  if (edge.radius) return Math.abs(alongEdge(edge, edge.x1, edge.y1));
  return norm(edge.x1 - edge.x0, edge.y1 - edge.y0);
}

export function pointOn(edge: Edge, along: number): Point {
  const { x0, y0, x1, y1, centerX, centerY, radius } = edge;
  if (!radius) {
    const part = along / lengthOf(edge);
    return [x0 + part * (x1 - x0), y0 + part * (y1 - y0)];
  }
  const stretch = Math.abs(radius) / norm(x0 - centerX, y0 - centerY);
  const cos = stretch * Math.cos(along / radius);
  const sin = stretch * Math.sin(along / radius);
  return [
    centerX + cos * (x0 - centerX) - sin * (y0 - centerY),
    centerY + sin * (x0 - centerX) + cos * (y0 - centerY),
  ];
}

export function midpointOf(edge: Edge): Point {
  return pointOn(edge, lengthOf(edge) / 2);
}

/** The unit normal at a point of the edge. It points to the right, out of the shape. */
export function normalAt(edge: Edge, x: number, y: number): Point {
  const side = Math.sign(edge.radius);
  const normalX = side ? side * (x - edge.centerX) : edge.y1 - edge.y0;
  const normalY = side ? side * (y - edge.centerY) : edge.x0 - edge.x1;
  const length = norm(normalX, normalY);
  return [normalX / length + 0, normalY / length + 0];
}

/** Whether a point lies in the wedge from an arc's centre through its ends. */
export function facesArc(arc: Edge, x: number, y: number): boolean {
  const { x0, y0, x1, y1, centerX, centerY, radius } = arc;
  const dx = x - centerX;
  const dy = y - centerY;
  return (
    radius * ((x0 - centerX) * dy - (y0 - centerY) * dx) >= 0 &&
    radius * ((x1 - centerX) * dy - (y1 - centerY) * dx) <= 0 &&
    (x0 - centerX) * dx + (y0 - centerY) * dy >= -0.5 * Math.abs(radius) * norm(dx, dy)
  );
}

export function squaredDistance(edge: Edge, x: number, y: number): number {
  const { x0, y0, x1, y1, radius } = edge;
  if (radius) {
    if (facesArc(edge, x, y)) {
      return (norm(x - edge.centerX, y - edge.centerY) - Math.abs(radius)) ** 2;
    }
    return Math.min((x - x0) ** 2 + (y - y0) ** 2, (x - x1) ** 2 + (y - y1) ** 2);
  }
  const dx = x1 - x0;
  const dy = y1 - y0;
  const part = Math.max(0, Math.min(1, ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy)));
  return (x - x0 - part * dx) ** 2 + (y - y0 - part * dy) ** 2;
}

/** The point of the edge nearest to `(x, y)`. */
export function closestOn(edge: Edge, x: number, y: number): Point {
  const { x0, y0, x1, y1, centerX, centerY, radius } = edge;
  if (radius) {
    const stretch = Math.abs(radius) / norm(x - centerX, y - centerY);
    if (stretch < Infinity && facesArc(edge, x, y)) {
      return [centerX + stretch * (x - centerX), centerY + stretch * (y - centerY)];
    }
  } else {
    const along = alongEdge(edge, x, y);
    if (along > 0 && along < lengthOf(edge)) return pointOn(edge, along);
  }
  return norm(x - x0, y - y0) <= norm(x - x1, y - y1) ? [x0, y0] : [x1, y1];
}

/**
 * The x at which the edge passes the height `y`, or NaN if it does not. An edge includes its lower
 * end alone, so that a line through a vertex counts once.
 */
export function xAtHeight(edge: Edge, y: number): number {
  const { x0, y0, x1, y1, centerX, centerY, radius } = edge;
  if (y0 <= y === y1 <= y) return NaN;
  if (!radius) return x0 + ((y - y0) / (y1 - y0)) * (x1 - x0);
  const reach = Math.sqrt(Math.max(0, (radius - (y - centerY)) * (radius + (y - centerY))));
  const x = x0 + x1 > 2 * centerX ? centerX + reach : centerX - reach;
  return Math.max(Math.min(x0, x1), Math.min(Math.max(x0, x1), x));
}

/** Points from the start to just before the end, whose chords stray by at most `tolerance`. */
export function flattened(edge: Edge, tolerance: number): Point[] {
  const points: Point[] = [[edge.x0, edge.y0]];
  if (!edge.radius) return points;
  const length = lengthOf(edge);
  const count = Math.ceil(length / Math.sqrt(8 * Math.abs(edge.radius) * tolerance));
  for (let i = 1; i < count; i++) points.push(pointOn(edge, (length * i) / count));
  return points;
}

export function boundsOf(edges: readonly Edge[]): Bounds {
  let [minX, minY, maxX, maxY] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x0, y0, x1, y1 } of edges) {
    minX = Math.min(minX, x0, x1);
    minY = Math.min(minY, y0, y1);
    maxX = Math.max(maxX, x0, x1);
    maxY = Math.max(maxY, y0, y1);
  }
  return { min: [minX, minY], max: [maxX, maxY] };
}

export function sizeOf({ min, max }: Bounds): number {
  return Math.max(max[0] - min[0], max[1] - min[1]);
}

/** The distance below which two points of a shape are one. Far from the origin, rounding sets it. */
export function resolutionOf(bounds: Bounds): number {
  return 1e-11 * sizeOf(bounds) + 1e-15 * Math.max(...[...bounds.min, ...bounds.max].map(Math.abs));
}

/** The area inside closed outlines: negative if they run clockwise. */
export function areaOf(edges: readonly Edge[]): number {
  let twice = 0;
  for (const edge of edges) {
    const { x0: x, y0: y } = edges[0];
    twice += (edge.x0 - x) * (edge.y1 - y) - (edge.x1 - x) * (edge.y0 - y);
    if (edge.radius) {
      const sweep = lengthOf(edge) / edge.radius;
      twice += edge.radius ** 2 * (sweep - Math.sin(sweep));
    }
  }
  return twice / 2;
}
