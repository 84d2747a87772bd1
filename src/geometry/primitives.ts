import { checkOptions, checkPair, checkPositive, showPoint } from '../support/check.js';
import type { Point } from '../support/points.js';
import { joinSides } from './cell.js';
import { EdgeTree } from './edge-tree.js';
import {
  type Edge,
  areaOf,
  boundsOf,
  edited,
  norm,
  polesOf,
  resolutionOf,
  reversed,
  segment,
} from './edge.js';
import { cellOf, checkBox, labelOf, ringOf } from './input.js';
import { meetings } from './meetings.js';
import { EdgeShape } from './edge-shape.js';
import type { Bounds, PeriodicAxes, Shape } from './shape.js';

/** The options of {@link rectangle}. */
export interface RectangleOptions {
  /** The lower left corner. */
  readonly min: Point;
  /** The upper right corner. */
  readonly max: Point;
  /** The axes whose opposite sides are joined, and so are no boundary. Default: none. */
  readonly periodic?: PeriodicAxes;
  /** One name for all sides. Default: `left`, `right`, `bottom` and `top`. */
  readonly name?: string;
}

/** The options of {@link circle}. */
export interface CircleOptions {
  /** `[x, y]`, in the same unit of length as the radius. */
  readonly center: Point;
  readonly radius: number;
  /** Default: `circle`. */
  readonly name?: string;
}

/** The options of {@link polygon}. */
export interface PolygonOptions {
  /** The name of the edges that `edgeNames` leaves out. Default: `polygon`. */
  readonly name?: string;
  /** A name, or `undefined`, for each edge. Edge `i` starts at point `i`. */
  readonly edgeNames?: readonly (string | undefined)[];
}

/** A rectangle with sides along the axes. Throws unless `max` is above `min` on both. */
export function rectangle(options: RectangleOptions): Shape {
  checkOptions('rectangle', options, ['min', 'max', 'periodic', 'name']);
  const box = checkBox(options);
  const cell = cellOf(options.periodic ?? {}, box);
  return new EdgeShape(joinSides(sidesOf(box, options.name), cell, 0), cell);
}

export function sidesOf({ min, max }: Bounds, name?: string): Edge[] {
  return [
    segment(min[0], min[1], max[0], min[1], labelOf(name, 'bottom')),
    segment(max[0], min[1], max[0], max[1], labelOf(name, 'right')),
    segment(max[0], max[1], min[0], max[1], labelOf(name, 'top')),
    segment(min[0], max[1], min[0], min[1], labelOf(name, 'left')),
  ];
}

/** A disc, whose outline stays an exact circle through every operation. Throws unless `radius` > 0. */
export function circle(options: CircleOptions): Shape {
  checkOptions('circle', options, ['center', 'radius', 'name']);
  const [x, y] = checkPair('center', options.center);
  const radius = checkPositive('radius', options.radius);
  const label = labelOf(options.name, 'circle');
  const poles = polesOf(x, y, radius);
  const chords = poles.map((pole, i) => segment(...pole, ...poles[(i + 1) % 4], label));
  return new EdgeShape(chords.map((chord) => edited(chord, { centerX: x, centerY: y, radius })));
}

/**
 * The inside of a list of `[x, y]` points, in either orientation, with or without the first
 * repeated at the end. Throws, with the place, if the outline crosses or touches itself, and
 * for more than a million points.
 */
export function polygon(points: readonly Point[], options: PolygonOptions = {}): Shape {
  checkOptions('polygon', options, ['name', 'edgeNames']);
  return simpleShape(ringOf(points, labelOf(options.name, 'polygon'), options.edgeNames));
}

/** The inside of a ring of segments, which must not meet itself. */
export function simpleShape(ring: readonly Edge[]): EdgeShape {
  const resolution = resolutionOf(boundsOf(ring));
  const edges = withoutSpecks(ring, resolution);
  if (edges.length < 3) {
    throw new RangeError(
      'The shape is empty: its outline has fewer than 3 distinct points. Give at least 3.',
    );
  }
  // Far below the resolution, since the two sides of a finely sampled cusp come very close.
  const tolerance = 1e-4 * resolution;
  new EdgeTree(edges).forEachPair(tolerance, (i, j) => {
    const joint = j === i + 1 ? edges[j] : j - i === edges.length - 1 ? edges[i] : undefined;
    for (const [x, y] of meetings(edges[i], edges[j], tolerance)) {
      if (x === joint?.x0 && y === joint.y0) continue;
      throw new RangeError(
        `The outline crosses or touches itself at ${showPoint(x, y)}, but must not. ` +
          'List the points in order around it, or build the shape from parts with union or subtract.',
      );
    }
  });
  return new EdgeShape(areaOf(edges) > 0 ? edges : edges.map(reversed).reverse());
}

/** Drops the edges between points that differ by rounding alone, and closes the gaps. */
function withoutSpecks(ring: readonly Edge[], resolution: number): Edge[] {
  const kept = ring.filter(({ x0, y0, x1, y1 }) => norm(x1 - x0, y1 - y0) > resolution);
  return kept.map((edge, i) => {
    const { x0, y0 } = kept[(i + 1) % kept.length];
    return edge.x1 === x0 && edge.y1 === y0 ? edge : edited(edge, { x1: x0, y1: y0 });
  });
}
