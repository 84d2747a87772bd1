import { checkOptions, checkPositive, checkValues, show } from '../support/check.js';
import type { Points } from '../support/points.js';

/** Refuses anything but a non-empty `{ x, y, period? }` of finite numbers. */
export function checkPoints(points: Points): void {
  if (typeof points !== 'object' || points === null || Array.isArray(points)) {
    throw new TypeError(`points is ${show(points)}, but must be { x, y } with two arrays.`);
  }
  checkValues('points.x', points.x);
  checkValues('points.y', points.y, points.x.length);
  if (points.x.length === 0) throw new RangeError('points is empty. Give at least one point.');
  if ('periodic' in points && points.period === undefined) {
    throw new TypeError(
      "points has 'periodic', which only shapes take. Give the lengths, as in period: { x: 1 }.",
    );
  }
  if (points.period === undefined) return;
  checkOptions('period', points.period, ['x', 'y']);
  for (const axis of ['x', 'y'] as const) {
    const length = points.period[axis];
    if (length !== undefined) checkPositive(`period.${axis}`, length, 'Give its length.');
  }
}
