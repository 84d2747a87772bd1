import { checkFinite, checkOptions, checkPair, show } from '../support/check.js';
import type { Point } from '../support/points.js';
import type { Cell, Span } from './cell.js';
import {
  type Edge,
  type Label,
  boundsOf,
  hasLength,
  lengthOf,
  resolutionOf,
  segment,
} from './edge.js';
import type { Bounds, PeriodicAxes } from './shape.js';

/** The most points on one outline. Each takes about half a kilobyte while a shape is built. */
export const MAX_POINTS = 1e6;

export function givenLabel(option: string, name: unknown): Label {
  if (typeof name !== 'string' || name === '') {
    throw new TypeError(`${option} is ${show(name)}, but must be a string that is not empty.`);
  }
  return { name, origin: 'given' };
}

export function labelOf(name: string | undefined, fallback: string): Label {
  return name === undefined ? { name: fallback, origin: 'default' } : givenLabel('name', name);
}

export function checkBox(box: Bounds): Bounds {
  const [min, max] = [checkPair('min', box.min), checkPair('max', box.max)];
  if (!(min[0] < max[0] && min[1] < max[1])) {
    throw new RangeError(
      `max is ${show(max)}, but must be above min, ${show(min)}, on both axes, or the shape is ` +
        'empty. Give the lower left corner as min and the upper right as max.',
    );
  }
  return { min, max };
}

/** The cell of a box whose chosen axes are periodic. */
export function cellOf(periodic: PeriodicAxes, { min, max }: Bounds): Cell {
  checkOptions('periodic', periodic, ['x', 'y']);
  const spanOf = (key: 'x' | 'y', axis: number): Span | undefined => {
    const joined: unknown = periodic[key] ?? false;
    if (typeof joined !== 'boolean') {
      throw new TypeError(
        `periodic.${key} is ${show(joined)}, but must be true or false. The box sets the period.`,
      );
    }
    return joined ? [min[axis], max[axis]] : undefined;
  };
  return [spanOf('x', 0), spanOf('y', 1)];
}

/** The segments around a list of points, closed or not. Edge `i` starts at point `i`. */
export function ringOf(
  points: readonly Point[],
  label: Label,
  edgeNames?: readonly (string | undefined)[],
): Edge[] {
  if (!Array.isArray(points)) {
    throw new TypeError(`points is ${show(points)}, but must be an array of [x, y] pairs.`);
  }
  if (points.length > MAX_POINTS) {
    throw new RangeError(
      `The outline has ${points.length} points, but the limit is ${MAX_POINTS}. Thin them out.`,
    );
  }
  for (let i = 0; i < points.length; i++) {
    const point = points[i];
    // Naming every point for a message would take longer than all the rest.
    if (point?.length !== 2 || !Number.isFinite(point[0]) || !Number.isFinite(point[1]))
      checkPair(`points[${i}]`, point);
  }
  const edges = points.map((start, i) => {
    const name = edgeNames?.[i];
    const own = name === undefined ? label : givenLabel(`edgeNames[${i}]`, name);
    const end = points[(i + 1) % points.length];
    return segment(start[0], start[1], end[0], end[1], own);
  });
  if (edgeNames !== undefined) {
    const count = edges.length - (repeatsFirst(edges) ? 1 : 0);
    if (!Array.isArray(edgeNames) || ![count, edges.length].includes(edgeNames.length)) {
      throw new RangeError(
        `edgeNames is ${show(edgeNames)}, but must be an array of ${count} names. ` +
          'Give one for each edge; edge i starts at point i.',
      );
    }
  }
  return edges.filter(hasLength);
}

/** Whether the last point is the first again, to rounding, as after a whole turn of a sine. */
function repeatsFirst(edges: readonly Edge[]): boolean {
  return edges.length > 0 && lengthOf(edges[edges.length - 1]) <= resolutionOf(boundsOf(edges));
}

/** Refuses a whole number beyond a full turn, which is likely to be in degrees. */
export function checkAngle(angle: number): number {
  checkFinite('angle', angle);
  if (Number.isInteger(angle) && Math.abs(angle) > 2 * Math.PI) {
    throw new RangeError(
      `angle is ${show(angle)}, which looks like degrees, but must be in radians. Multiply it by ` +
        'Math.PI / 180; or, if it is in radians, pass angle % (2 * Math.PI).',
    );
  }
  return angle;
}
