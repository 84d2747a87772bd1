import type { FieldContext } from '../../plugins/context.js';
import { regionsOfCurves } from '../../streaming/links.js';
import { balanceCheck, findCrossings, imposedVelocities } from './imposed-velocity.js';

/** How the separate bodies of fluid lie to the boundaries, and what passes those. */
export interface Enclosure extends Required<Pick<FieldContext, 'crossings'>> {
  /** Whether each region is without an open boundary. */
  readonly closed: readonly boolean[];
  /** The largest physical speed that a boundary imposes at the start. */
  readonly topSpeed: number;
  /** Present if that may change with time. It throws once a closed region gains or loses fluid. */
  readonly checkInflow?: () => void;
}

/** @throws RangeError if fluid enters a region that it cannot leave. */
export function findEnclosure(context: FieldContext): Enclosure {
  const { nodes, links, boundaries } = context;
  const { shape, regionCount } = nodes;
  const regionOfCurve = regionsOfCurves(nodes, links);
  const closed = new Array<boolean>(regionCount).fill(true);
  shape?.curves.forEach(({ name }, curve) => {
    if (boundaries[name]?.open && regionOfCurve[curve] >= 0) closed[regionOfCurve[curve]] = false;
  });
  const imposed = imposedVelocities(boundaries, regionOfCurve, context);
  const checkInflow = balanceCheck(imposed, closed, context);
  checkInflow();
  const changes = Object.values(boundaries).some(({ unsteady }) => unsteady);
  return {
    closed,
    crossings: findCrossings(boundaries, imposed),
    topSpeed: imposed.reduce((top, { totals }) => Math.max(top, totals.topSpeed), 0),
    checkInflow: changes ? checkInflow : undefined,
  };
}
