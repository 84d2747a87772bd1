// The velocities that conditions impose, sampled along each curve. In physical units.
import { pointsOn } from '../../nodes/outlines.js';
import type { Boundary } from '../../plugins/boundary.js';
import type { FieldContext, FlowContext } from '../../plugins/context.js';
import { vectorSampler } from '../../plugins/inputs.js';
import { createSearch, type Search } from '../../search/search.js';
import { smallest } from '../../support/arrays.js';
import { show, showList } from '../../support/check.js';

const [LEAST_SAMPLES, SAMPLES_PER_SPACING] = [256, 4];

/** Quadrature error, and polygons that stand for curves, stay below this share of the wall's motion. */
const TOLERANCE = 1e-3;

/** One curve, in equal pieces of the length `piece`. */
export interface ImposedVelocity extends Readonly<
  Record<'x' | 'y' | 'ux' | 'uy' | 'normalX' | 'normalY' | 'spacing', Float64Array>
> {
  readonly name: string;
  readonly curve: number;
  readonly region: number;
  readonly piece: number;
  /** After `sample`: the net flux out of the fluid, the flux into it, and the speed's integral and most. */
  readonly totals: Record<'outflow' | 'inflow' | 'motion' | 'topSpeed', number>;
  sample(): void;
}

/** What of a flow the samples need, so that its guide can take them on nodes of its own. */
export type Walls = Pick<FieldContext, 'nodes' | 'boundaries' | 'units' | 'clock'>;

function imposedOn(
  index: number,
  region: number,
  { nodes, boundaries, units, clock }: Walls,
  search: Search,
): ImposedVelocity {
  const curve = nodes.shape!.curves[index];
  const nearest = ({ x, y }: { x: number; y: number }): number =>
    search.nearest(x, y, 1).indices[0];
  const rough = pointsOn(curve, LEAST_SAMPLES).map(nearest);
  const finest = smallest(rough.map((node) => nodes.spacing[node]));
  const count = Math.max(
    LEAST_SAMPLES,
    SAMPLES_PER_SPACING * Math.round(curve.length / finest + 1e-6),
  );
  const piece = curve.length / count;
  const points = pointsOn(curve, count);
  const [x, y, normalX, normalY] = (['x', 'y', 'normalX', 'normalY'] as const).map((key) =>
    Float64Array.from(points, (point) => point[key]),
  );
  const spacing = x.map((_, i) =>
    Math.max(units.length, nodes.spacing[rough[Math.floor((i * LEAST_SAMPLES) / count)]]),
  );
  const [ux, uy] = [new Float64Array(count), new Float64Array(count)];
  const name = `The velocity on '${curve.name}'`;
  const evaluate = vectorSampler(
    boundaries[curve.name].velocity!,
    { name, x, y, unit: 1, clock },
    ux,
    uy,
  );
  const totals = { outflow: 0, inflow: 0, motion: 0, topSpeed: 0 };
  function sample(): void {
    evaluate(0, count);
    totals.outflow = totals.inflow = totals.motion = totals.topSpeed = 0;
    for (let i = 0; i < count; i++) {
      const speed = Math.sqrt(ux[i] * ux[i] + uy[i] * uy[i]);
      const outward = piece * (ux[i] * normalX[i] + uy[i] * normalY[i]);
      totals.outflow += outward;
      totals.inflow += Math.max(0, -outward);
      totals.motion += piece * speed;
      totals.topSpeed = Math.max(totals.topSpeed, speed);
    }
  }
  sample();
  const pieces = { x, y, ux, uy, normalX, normalY, spacing };
  return { name: curve.name, curve: index, region, piece, ...pieces, totals, sample };
}

/** @param regionOfCurve - Curves that no link meets have -1, and are left out. */
export function imposedVelocities(walls: Walls, regionOfCurve: Int32Array): ImposedVelocity[] {
  const curves = walls.nodes.shape?.curves ?? [];
  const moving = [...curves.keys()].filter(
    (i) => walls.boundaries[curves[i].name]?.velocity && regionOfCurve[i] >= 0,
  );
  const search = moving.length > 0 ? createSearch(walls.nodes) : undefined;
  return moving.map((i) => imposedOn(i, regionOfCurve[i], walls, search!));
}

/** A polygon that stands for a turning circle seems to let through less than this share of its motion. */
const GRAZING = 0.1;

/** The boundaries that fluid crosses, and whether it is known only to leave. */
export function findCrossings(
  boundaries: Readonly<Record<string, Boundary>>,
  imposed: readonly ImposedVelocity[],
): Required<FieldContext>['crossings'] {
  const crossings = new Map<string, 'out' | 'either'>();
  for (const [name, { open }] of Object.entries(boundaries))
    if (open) crossings.set(name, 'either');
  for (const { name, totals } of imposed) {
    const { outflow, motion, inflow } = totals;
    const { unsteady, permeable } = boundaries[name];
    const enters = permeable ? unsteady || inflow > 1e-9 * motion : inflow > GRAZING * motion;
    if (enters || outflow < -TOLERANCE * motion) crossings.set(name, 'either');
    else if (outflow > TOLERANCE * motion && !crossings.has(name)) crossings.set(name, 'out');
  }
  return Object.fromEntries(crossings);
}

/**
 * Returns a check that no closed region gains or loses fluid at its boundaries. Holding the
 * region's mass would otherwise hide the fault.
 */
export function balanceCheck(
  imposed: readonly ImposedVelocity[],
  closed: readonly boolean[],
  { clock }: FlowContext,
): () => void {
  const enclosed = imposed.filter(({ region }) => closed[region]);
  const [outflow, motion] = [new Float64Array(closed.length), new Float64Array(closed.length)];
  return () => {
    outflow.fill(0);
    motion.fill(0);
    for (let i = 0; i < enclosed.length; i++) {
      enclosed[i].sample();
      outflow[enclosed[i].region] += enclosed[i].totals.outflow;
      motion[enclosed[i].region] += enclosed[i].totals.motion;
    }
    for (let region = 0; region < closed.length; region++) {
      if (Math.abs(outflow[region]) > TOLERANCE * motion[region])
        refuse(enclosed, region, outflow[region], clock.time);
    }
  };
}

function refuse(imposed: ImposedVelocity[], region: number, outflow: number, time: number): never {
  const names = new Set(imposed.filter((each) => each.region === region).map(({ name }) => name));
  const [verb, way] = outflow < 0 ? ['enters', 'out'] : ['leaves', 'in'];
  throw new RangeError(
    `At time ${show(time)} a net flux of ${show(Math.abs(outflow))} ${verb} through ` +
      `${showList([...names])}, but the fluid there has no way ${way}. ` +
      'Give one of its boundaries a pressureOutlet, or make the velocities balance.',
  );
}
