import { checkShape } from '../geometry/edge-shape.js';
import type { Shape } from '../geometry/shape.js';
import { checkOptions, checkPair, checkPositive, show } from '../support/check.js';
import { shortestOffset, type Period, type Point } from '../support/points.js';

/**
 * The spacing at a point of the fluid. `generateNodes` also passes the period of the shape that it
 * fills, so that distances can be measured across periodic sides.
 */
export type SpacingFunction = (x: number, y: number, period?: Period) => number;

/** The distance between nodes, in the shape's units: one number, or a function of position. */
export type Spacing = number | SpacingFunction;

/** The most that a spacing may grow per unit of distance. Beyond it stencils turn lopsided. */
export const MAX_GROWTH = 0.2;

/** Nodes per square spacing in a generated cloud. */
export const NODE_DENSITY = 0.87;

/** The options of {@link spacingNear}, all lengths in the shape's units. */
export interface SpacingNearOptions {
  /** The spacing at the target. */
  readonly near: number;
  /** The spacing far from it. */
  readonly far: number;
  /** The distance over which it grows. It is stretched to `5 * (far - near)` if it is shorter. */
  readonly over: number;
}

export function checkSpacing(name: string, spacing: Spacing): void {
  if (typeof spacing === 'function') return;
  checkPositive(
    name,
    spacing,
    'Give the distance between nodes, or a function (x, y) => distance.',
  );
}

/**
 * A spacing that grows linearly with the distance from a point or from a shape's boundary, inside
 * that shape too. In a periodic domain the nearest image of the target counts.
 * @throws If a length is not positive, or `far` is below `near`.
 */
export function spacingNear(target: Shape | Point, options: SpacingNearOptions): SpacingFunction {
  checkOptions('spacingNear', options, ['near', 'far', 'over']);
  const near = checkPositive('near', options.near);
  const far = checkPositive('far', options.far);
  if (far < near) {
    throw new RangeError(
      `far is ${show(far)}, but must be at least near, ${show(near)}. Swap them.`,
    );
  }
  const over = Math.max(checkPositive('over', options.over), (far - near) / MAX_GROWTH);
  const distanceAt =
    Array.isArray(target) || ArrayBuffer.isView(target)
      ? distanceToPoint(checkPair('target', target))
      : distanceToBoundary(checkShape('target', target as Shape), over);
  return (x, y, period) => {
    const distance = distanceAt(x, y, period);
    return distance < over ? near + ((far - near) * distance) / over : far;
  };
}

/**
 * The smallest of several spacings at each point.
 * @throws If there is none, or one is neither a positive number nor a function.
 */
export function finestSpacing(...spacings: Spacing[]): SpacingFunction {
  if (spacings.length === 0) throw new TypeError('finestSpacing needs at least one spacing.');
  spacings.forEach((spacing, i) => checkSpacing(`spacings[${i}]`, spacing));
  return (x, y, period) => {
    let finest = Infinity;
    for (const spacing of spacings) {
      finest = Math.min(finest, typeof spacing === 'number' ? spacing : spacing(x, y, period));
    }
    return finest;
  };
}

function distanceToPoint([targetX, targetY]: Point): SpacingFunction {
  return (x, y, period) => {
    const dx = shortestOffset(x - targetX, period?.x);
    const dy = shortestOffset(y - targetY, period?.y);
    return Math.sqrt(dx * dx + dy * dy);
  };
}

/** The distance, or `reach` if it is more. */
function distanceToBoundary(target: Shape, reach: number): SpacingFunction {
  const { min, max } = target.bounds;
  const gapToBounds = (value: number, axis: 0 | 1): number =>
    target.period[axis ? 'y' : 'x'] ? 0 : Math.max(0, min[axis] - value, value - max[axis]);
  // The image nearest to any point of the target is within half a period of its bounds.
  const firstImage = (value: number, axis: 0 | 1, period: number): number =>
    period ? value + period * Math.ceil((min[axis] - value) / period - 0.5) : value;

  return (x, y, period) => {
    const periodX = target.period.x ? 0 : (period?.x ?? 0);
    const periodY = target.period.y ? 0 : (period?.y ?? 0);
    let distance = reach;
    let imageX = firstImage(x, 0, periodX);
    do {
      let imageY = firstImage(y, 1, periodY);
      do {
        if (gapToBounds(imageX, 0) ** 2 + gapToBounds(imageY, 1) ** 2 < distance * distance) {
          distance = target.nearestBoundary(imageX, imageY, distance)?.distance ?? distance;
        }
      } while (periodY && (imageY += periodY) <= max[1] + periodY / 2);
    } while (periodX && (imageX += periodX) <= max[0] + periodX / 2);
    return distance;
  };
}
