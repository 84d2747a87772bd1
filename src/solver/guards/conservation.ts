import { moments } from '../../d2q9/moments.js';
import type { Collision } from '../../d2q9/collision.js';
import type { FlowContext } from '../../plugins/context.js';
import { show } from '../../support/check.js';
import { recipeOf, type Kernel } from '../../support/kernel.js';

/** The calls that are checked: the first, and later ones, once the flow has left its start. */
const CHECKED_CALLS = [1, 10, 100, 1000];

/** Far above rounding, and far below any effect on a flow. */
const TOLERANCE = 1e-10;

/**
 * Has a consumer's collision warn if it makes or loses mass or momentum. Restoring the mass of a
 * closed region would otherwise hide that fault behind a plausible result.
 */
export function watchConservation(
  { name }: Collision,
  collide: Kernel,
  { before, after }: { before: Float64Array; after: Float64Array },
  { warn }: FlowContext,
): Kernel {
  if (recipeOf(collide)) return collide;
  let calls = 0;
  return (start, end) => {
    if (!CHECKED_CALLS.includes(++calls)) return collide(start, end);
    const given = moments(before.subarray(9 * start, 9 * end));
    collide(start, end);
    const left = moments(after.subarray(9 * start, 9 * end));
    for (const key of ['density', 'ux', 'uy'] as const) {
      const at = given[key].findIndex((value, i) => !(Math.abs(left[key][i] - value) <= TOLERANCE));
      if (at < 0) continue;
      calls = Infinity;
      return warn(
        `The collision '${name}' changed the ${key === 'density' ? 'mass' : 'momentum'} of node ` +
          `${start + at} by ${show(left[key][at] - given[key][at])} in lattice units, but must keep ` +
          'it. Check that it writes all nine populations, and reads a node before writing it.',
      );
    }
  };
}
