import type { Shape } from '../geometry/shape.js';
import type { Groups } from './groups.js';
import {
  enclosingOutlines,
  measureOutlines,
  nextCurves,
  wallsOn,
  type Outline,
} from './outlines.js';

/** In place of a region: no node is known to be there. */
const UNSEEN = -1;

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
  let regionCount = 0;
  for (let i = 0; i < count; i++) {
    const root = groups.find(i);
    region[i] = root === i ? regionCount++ : region[root];
  }
  const beside = shape.curves.map((_, curve) => region[groups.find(count + curve)] ?? UNSEEN);
  if (regionCount === 1 && !beside.includes(UNSEEN)) return { region, areas: [shape.area] };

  const outlines = measureOutlines(shape, tolerance);
  const owners = outlines.map((outline) => regionBeside(shape, outline, beside, tolerance));
  if (owners.includes(UNSEEN)) {
    // A hole and the outline around it bound the same fluid, whichever of them the nodes saw.
    const around = enclosingOutlines(outlines);
    for (const [hole, outer] of around) if (owners[outer] === UNSEEN) owners[outer] = owners[hole];
    for (const [hole, outer] of around) if (owners[hole] === UNSEEN) owners[hole] = owners[outer];
  }
  const areas = new Array<number>(regionCount).fill(0);
  let filled = shape.area;
  outlines.forEach(({ area }, i) => {
    if (owners[i] === UNSEEN) filled -= area;
    else areas[owners[i]] += area;
  });
  // The shape's own area is exact.
  const total = areas.reduce((sum, area) => sum + area, 0);
  return { region, areas: areas.map((area) => (area * filled) / total) };
}

/** The region that an outline bounds, given the region `beside` each curve. */
function regionBeside(
  shape: Shape,
  outline: Outline,
  beside: readonly number[],
  tolerance: number,
): number {
  const nearest = shape.nearestBoundary(outline.x, outline.y);
  if (!nearest) return 0;
  if (beside[nearest.curve] !== UNSEEN || nearest.distance <= 2 * tolerance) {
    return beside[nearest.curve];
  }
  // The point is on a periodic side, and its nearest wall is a speck that no node saw.
  const seen = wallsOn(shape, outline.points, tolerance).find(
    (wall) => wall && beside[wall.curve] !== UNSEEN,
  );
  return seen ? beside[seen.curve] : UNSEEN;
}
