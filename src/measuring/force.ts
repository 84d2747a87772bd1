import type { Shape } from '../geometry/shape.js';
import type { Simulation } from '../solver/simulation.js';
import { checkOptions, checkPair } from '../support/check.js';
import { shortestOffset, type Point } from '../support/points.js';
import { balance, boundaryQuadrature } from './balance.js';
import { shapeWith } from './cache.js';
import type { ControlVolume } from './control-volume.js';

/** A force and its torque, per unit depth. */
export interface Force {
  readonly x: number;
  readonly y: number;
  /** Counter-clockwise is positive. */
  readonly torque: number;
}

/** The options of {@link boundaryForce}. */
export interface BoundaryForceOptions {
  /** The point that the torque is about. Default: the origin. */
  readonly about?: Point;
}

/** `about`, or for a wall that crosses a periodic side the image of it that is nearest. */
function pivotOf({ bounds, period }: Shape, { wall }: ControlVolume, about: Point): number[] {
  return (['x', 'y'] as const).map((name, axis) => {
    const inside = wall.every((at) => at[name] >= bounds.min[axis] && at[name] <= bounds.max[axis]);
    if (inside || !period[name]) return about[axis];
    const middle = wall.reduce((sum, at) => sum + at[name], 0) / wall.length;
    return middle + shortestOffset(about[axis] - middle, period[name]);
  });
}

/**
 * The force of the fluid on a boundary by pressure and friction, per unit depth, and its torque.
 * It holds in steady and unsteady flows, with body forces, and on moving walls. A body that crosses
 * a periodic side counts in one piece, where it is nearest to `about`.
 *
 * To see the fluid accelerate it takes one step and undoes it, so do not call it from a callback
 * that the flow runs during a step.
 *
 * @throws RangeError for a name that the shape does not have, and for a two-phase flow.
 */
export function boundaryForce(
  flow: Simulation,
  name: string,
  options: BoundaryForceOptions = {},
): Force {
  const shape = shapeWith('boundaryForce', flow, name);
  checkOptions('boundaryForce', options, ['about']);
  const about = checkPair('about', options.about ?? [0, 0]);
  const quadrature = boundaryQuadrature(flow, shape, name);
  const pivots = quadrature.volumes.map((volume) => pivotOf(shape, volume, about));
  const force = { x: 0, y: 0, torque: 0 };
  balance(flow, quadrature, (volume, { x, y }, fx, fy) => {
    force.x += fx;
    force.y += fy;
    force.torque += (x - pivots[volume][0]) * fy - (y - pivots[volume][1]) * fx;
  });
  return force;
}
