import type { FieldContext, FlowContext } from '../../plugins/context.js';
import type { CutLinks } from '../../streaming/streaming.js';
import type { Plugins } from '../simulation.js';
import { balanceCheck, findCrossings, imposedVelocities } from './imposed-velocity.js';

/** How the separate bodies of fluid lie to the boundaries, and what passes those. */
export interface Enclosure extends Pick<FieldContext, 'crossings' | 'regionOfCurve'> {
  /** Whether each region is without an open boundary. */
  readonly closed: readonly boolean[];
  /** The largest physical speed that a boundary imposes at the start. */
  readonly topSpeed: number;
  /** Present if that may change with time. It throws once a closed region gains or loses fluid. */
  readonly checkInflow?: () => void;
}

/** @throws RangeError if fluid enters a region that it cannot leave. */
export function findEnclosure(
  { boundaries }: Plugins,
  links: CutLinks,
  context: FlowContext,
): Enclosure {
  const { shape, region, regionCount } = context.nodes;
  const regionOfCurve = new Int32Array(shape?.curves.length ?? 0).fill(-1);
  links.curve.forEach((curve, link) => (regionOfCurve[curve] = region[links.node[link]]));
  const closed = new Array<boolean>(regionCount).fill(true);
  shape?.curves.forEach(({ name }, curve) => {
    if (boundaries[name]?.open && regionOfCurve[curve] >= 0) closed[regionOfCurve[curve]] = false;
  });
  const imposed = imposedVelocities(boundaries, regionOfCurve, context);
  const checkInflow = balanceCheck(imposed, closed, context);
  checkInflow();
  return {
    regionOfCurve,
    closed,
    crossings: findCrossings(boundaries, imposed),
    topSpeed: imposed.reduce((top, { totals }) => Math.max(top, totals.topSpeed), 0),
    checkInflow: Object.values(boundaries).some(({ unsteady }) => unsteady)
      ? checkInflow
      : undefined,
  };
}
