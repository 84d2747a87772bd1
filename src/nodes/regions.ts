import type { Shape } from '../geometry/shape.js';
import type { Groups } from './groups.js';
import { bulgeOf, measureOutline, nextCurves } from './outlines.js';

/**
 * Numbers the separate bodies of fluid, and finds their areas from the shape's outlines.
 * `groups` has the nodes and then the curves, joined wherever one sees another.
 */
export function labelRegions(
  shape: Shape,
  groups: Groups,
  count: number,
  tolerance: number,
): { region: Int32Array; areas: number[] } {
  nextCurves(shape).forEach((next, curve) => next >= 0 && groups.join(count + curve, count + next));
  const region = new Int32Array(count);
  const areas: number[] = [];
  for (let i = 0; i < count; i++) {
    const root = groups.find(i);
    region[i] = root === i ? areas.push(0) - 1 : region[root];
  }
  const rootOf = (curve: number): number => groups.find(count + curve);
  if (areas.length === 1 && shape.curves.every((_, curve) => rootOf(curve) < count)) {
    return { region, areas: [shape.area] };
  }

  let filled = shape.area;
  for (const outline of shape.outlines(tolerance)) {
    const { area: polygonArea, x, y } = measureOutline(outline);
    const area = polygonArea + bulgeOf(shape, outline, tolerance);
    const wall = shape.nearestBoundary(x, y);
    const root = wall ? rootOf(wall.curve) : 0;
    if (root < count) areas[region[root]] += area;
    else if (area > 0) filled -= area;
  }
  // The shape's own area is exact.
  const total = areas.reduce((sum, area) => sum + area, 0);
  return { region, areas: areas.map((area) => (area * filled) / total) };
}
