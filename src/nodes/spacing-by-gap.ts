import { checkShape } from '../geometry/edge-shape.js';
import type { BoundaryPoint, Curve, Shape } from '../geometry/shape.js';
import { checkOptions, checkPositive, show } from '../support/check.js';
import { Envelope, type Demand } from './envelope.js';
import { MAX_GROWTH, type SpacingFunction } from './spacing.js';

/** The options of {@link spacingByGap}. Spacings are in the shape's units. */
export interface SpacingByGapOptions {
  /** How many spacings to fit across a gap. */
  readonly across: number;
  /** The finest spacing, which wedges and the tightest throats get. It sets the time step. */
  readonly min: number;
  /** The spacing in wide pores. */
  readonly max: number;
}

/** A disc spans a gap if the cosine between its two contacts is below this; else it is in a corner. */
const OPPOSITE = -0.42;

/**
 * A spacing that follows the width of the gap between facing walls of `shape`, and grows smoothly
 * away from each throat. Right-angled and blunter corners are no gaps.
 * @throws If an option is not positive, or `max` is below `min`.
 */
export function spacingByGap(shape: Shape, options: SpacingByGapOptions): SpacingFunction {
  checkShape('shape', shape);
  checkOptions('spacingByGap', options, ['across', 'min', 'max']);
  const across = checkPositive('across', options.across);
  const min = checkPositive('min', options.min);
  const max = checkPositive('max', options.max);
  if (max < min) {
    throw new RangeError(`max is ${show(max)}, but must be at least min, ${show(min)}. Swap them.`);
  }

  const demands: Demand[] = [];
  for (const curve of shape.curves) {
    for (let along = Math.min(min, curve.length) / 2; along < curve.length;) {
      const point = curve.pointAt(along);
      const { radius, width } = gapAt(shape, point, across * max);
      if (width < across * max) {
        const [x, y] = [point.x - radius * point.normalX, point.y - radius * point.normalY];
        demands.push({ x, y, radius, spacing: Math.max(min, width / across) });
      }
      // Stop just short of the end too, where a corner may face another.
      const next = along + stepFrom(curve, point, 0.8 * radius, min);
      along = along < curve.length - min ? Math.min(next, curve.length - min / 2) : Infinity;
    }
  }
  const envelope = new Envelope(demands, 0.75 * MAX_GROWTH, shape);
  return (x, y) => envelope.at(x, y, max);
}

/** Shrinks a disc that touches the wall at `point` until it holds no other wall. */
function gapAt(
  shape: Shape,
  point: BoundaryPoint,
  widest: number,
): { radius: number; width: number } {
  const { x, y, normalX, normalY } = point;
  let radius = widest / 2;
  let cosine = -1;
  for (let round = 0; round < 30; round++) {
    const other = shape.nearestBoundary(x - radius * normalX, y - radius * normalY, 0.99 * radius);
    if (!other) break;
    const depth = (x - other.x) * normalX + (y - other.y) * normalY;
    radius = ((x - other.x) ** 2 + (y - other.y) ** 2) / (2 * depth);
    cosine = 1 - depth / radius;
  }
  if (cosine < OPPOSITE) return { radius, width: 2 * radius };
  const hit = shape.castRay(x, y, -widest * normalX, -widest * normalY);
  return { radius, width: Math.max(2 * radius, widest * (hit?.fraction ?? 1)) };
}

/** A step along the curve over which the normal turns little, so that no throat is skipped. */
function stepFrom(curve: Curve, point: BoundaryPoint, longest: number, shortest: number): number {
  for (let step = Math.min(longest, curve.length / 7.7); step > shortest; step /= 2) {
    const next = curve.pointAt(Math.min(curve.length, point.along + step));
    if (next.normalX * point.normalX + next.normalY * point.normalY > 0.95) return step;
  }
  return shortest;
}
