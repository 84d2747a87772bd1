import { checkOptions, checkPair, checkPositive, show, showList } from '../support/check.js';
import type { Point } from '../support/points.js';
import { type Cell, type Span, joinSides } from './cell.js';
import {
  type Edge,
  alongEdge,
  edited,
  hasLength,
  lengthOf,
  mapped,
  polesOf,
  resolutionOf,
  sizeOf,
  splitAt,
} from './edge.js';
import { cellOf, checkAngle, checkBox, givenLabel } from './input.js';
import { EdgeShape, checkShape } from './edge-shape.js';
import type { Bounds, PeriodicAxes, Shape } from './shape.js';

/**
 * The shape moved by `[dx, dy]`.
 *
 * @throws TypeError unless `offset` is a pair of finite numbers.
 */
export function translate(shape: Shape, offset: Point): Shape {
  const [dx, dy] = checkPair('offset', offset);
  return transformed(checkShape('shape', shape), (x, y) => [x + dx, y + dy]);
}

/**
 * The shape turned counter-clockwise by `angle` radians about a point, by default the origin.
 * Names turn with their edges. Throws for a periodic shape, unless the angle is a multiple of π/2,
 * and for a whole number beyond a full turn, which is likely to be in degrees.
 */
export function rotate(shape: Shape, angle: number, about: Point = [0, 0]): Shape {
  const source = checkShape('shape', shape);
  const [pivotX, pivotY] = checkPair('about', about);
  let [cos, sin] = [Math.cos(checkAngle(angle)), Math.sin(angle)];
  if (Math.abs(cos * sin) < 1e-14) {
    [cos, sin] = [Math.round(cos), Math.round(sin)];
  } else if (source.cell.some(Boolean)) {
    throw new RangeError(
      `angle is ${show(angle)}, but a periodic shape turns only by multiples of π/2, since its ` +
        'periods lie along the axes. Rotate the bodies before you subtract them.',
    );
  }
  const turn = (x: number, y: number): Point => [
    pivotX + cos * (x - pivotX) - sin * (y - pivotY),
    pivotY + sin * (x - pivotX) + cos * (y - pivotY),
  ];
  return transformed(source, turn, 1, cos === 0);
}

/** The shape enlarged by `factor` about a point, by default the origin. Throws unless it is above 0. */
export function scale(shape: Shape, factor: number, about: Point = [0, 0]): Shape {
  checkPositive('factor', factor);
  const [pivotX, pivotY] = checkPair('about', about);
  return transformed(
    checkShape('shape', shape),
    (x, y) => [pivotX + factor * (x - pivotX), pivotY + factor * (y - pivotY)],
    factor,
  );
}

function transformed(
  { edges, cell, bounds }: EdgeShape,
  map: (x: number, y: number) => Point,
  factor = 1,
  swapsAxes = false,
): EdgeShape {
  const [a, b] = [map(...bounds.min), map(...bounds.max)];
  const spanOf = (axis: number): Span | undefined =>
    cell[swapsAxes ? 1 - axis : axis] && [Math.min(a[axis], b[axis]), Math.max(a[axis], b[axis])];
  const moved = edges.flatMap((edge) => withinQuadrants(mapped(edge, map, factor)));
  return new EdgeShape(moved.filter(hasLength), [spanOf(0), spanOf(1)]);
}

/** Cuts an arc that a turn has moved across the top, bottom or side of its circle. */
export function withinQuadrants(edge: Edge): Edge[] {
  if (!edge.radius) return [edge];
  // An arc that overshoots a pole by this much leaves its box by only 1e-14 of the radius.
  const margin = 1e-7 * Math.abs(edge.radius);
  const pole = polesOf(edge.centerX, edge.centerY, edge.radius).find((point) => {
    const along = alongEdge(edge, ...point);
    return along > margin && along < lengthOf(edge) - margin;
  });
  return pole ? splitAt(edge, [[edge.x0, edge.y0], pole, [edge.x1, edge.y1]]) : [edge];
}

/**
 * The shape with one name for its whole boundary, or with the names in `{ old: 'new' }` replaced.
 * Throws for an old name that the shape does not have.
 */
export function rename(shape: Shape, names: string | Readonly<Record<string, string>>): Shape {
  const { edges, cell, boundaryNames } = checkShape('shape', shape);
  if (typeof names !== 'string' && Object.prototype.toString.call(names) !== '[object Object]') {
    throw new TypeError(`names is ${show(names)}, but must be one name, or { old: 'new' }.`);
  }
  const pairs =
    typeof names === 'string' ? boundaryNames.map((old) => [old, names]) : Object.entries(names);
  const known = new Set(boundaryNames);
  const labels = new Map(
    pairs.map(([old, name]) => {
      if (!known.has(old)) {
        throw new RangeError(
          `The shape has no boundary '${old}' to rename. Its names are ${showList(boundaryNames)}.`,
        );
      }
      return [old, givenLabel(`The new name of '${old}'`, name)];
    }),
  );
  return new EdgeShape(
    edges.map((edge) => edited(edge, { label: labels.get(edge.label.name) })),
    cell,
  );
}

/**
 * The shape with opposite sides of a box, by default its own bounds, joined. Where both sides are
 * fluid they stop being boundary; where only one is, it stays a wall.
 * Throws if the shape reaches beyond a joined side, or already has other periodic sides there.
 */
export function withPeriodicSides(shape: Shape, periodic: PeriodicAxes, bounds?: Bounds): Shape {
  const source = checkShape('shape', shape);
  if (bounds !== undefined) checkOptions('bounds', bounds, ['min', 'max']);
  const wanted = cellOf(periodic, bounds ? checkBox(bounds) : source.bounds);
  // Files round their coordinates, but the ends of an arc must stay on its circle.
  const slack = source.edges.some((edge) => edge.radius) ? 0 : 1e-7 * sizeOf(source.bounds);
  const tolerance = slack + 4 * resolutionOf(source.bounds);
  wanted.forEach((span, axis) => {
    if (!span) return;
    const own = [source.bounds.min[axis], source.bounds.max[axis]];
    const gaps = [own[0] - span[0], span[1] - own[1]];
    if (gaps.some((gap) => gap < -tolerance || (source.cell[axis] && gap > tolerance))) {
      throw new RangeError(
        `bounds spans ${show(span)} in ${'xy'[axis]}, but the shape ` +
          (source.cell[axis]
            ? `already repeats over ${show(own)}. Leave that axis out.`
            : `spans ${show(own)}, and must lie inside. Intersect it with that rectangle first.`),
      );
    }
  });
  const cell: Cell = [source.cell[0] ?? wanted[0], source.cell[1] ?? wanted[1]];
  return new EdgeShape(joinSides(source.edges, cell, tolerance), cell);
}
