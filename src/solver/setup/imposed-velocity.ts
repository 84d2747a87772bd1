import type { Curve } from '../../geometry/shape.js';
import type { Boundary } from '../../plugins/boundary.js';
import type { FieldContext, FlowContext } from '../../plugins/context.js';
import { vectorSampler } from '../../plugins/inputs.js';
import { show, showList } from '../../support/check.js';

const SAMPLES = 256;

/** Quadrature error, and polygons that stand for curves, stay below this share of the wall's motion. */
const TOLERANCE = 1e-3;

/** The velocity that a condition imposes on one curve, in physical units. */
export interface ImposedVelocity {
  readonly name: string;
  readonly region: number;
  /** After `sample`: the net flux out of the fluid, the flux into it, and the speed's integral and most. */
  readonly totals: Record<'outflow' | 'inflow' | 'motion' | 'topSpeed', number>;
  sample(): void;
}

function imposedOn(
  curve: Curve,
  boundary: Boundary,
  region: number,
  { clock }: FlowContext,
): ImposedVelocity {
  const piece = curve.length / SAMPLES;
  const points = Array.from({ length: SAMPLES }, (_, i) => curve.pointAt((i + 0.5) * piece));
  const x = Float64Array.from(points, (point) => point.x);
  const y = Float64Array.from(points, (point) => point.y);
  const [ux, uy] = [new Float64Array(SAMPLES), new Float64Array(SAMPLES)];
  const name = `The velocity on '${curve.name}'`;
  const evaluate = vectorSampler(boundary.velocity!, { name, x, y, unit: 1, clock }, ux, uy);
  const totals = { outflow: 0, inflow: 0, motion: 0, topSpeed: 0 };
  function sample(): void {
    evaluate(0, SAMPLES);
    totals.outflow = totals.inflow = totals.motion = totals.topSpeed = 0;
    for (let i = 0; i < SAMPLES; i++) {
      const speed = Math.sqrt(ux[i] * ux[i] + uy[i] * uy[i]);
      const outward = piece * (ux[i] * points[i].normalX + uy[i] * points[i].normalY);
      totals.outflow += outward;
      totals.inflow += Math.max(0, -outward);
      totals.motion += piece * speed;
      totals.topSpeed = Math.max(totals.topSpeed, speed);
    }
  }
  sample();
  return { name: curve.name, region, totals, sample };
}

export function imposedVelocities(
  boundaries: Readonly<Record<string, Boundary>>,
  regionOfCurve: Int32Array,
  context: FlowContext,
): ImposedVelocity[] {
  return (context.nodes.shape?.curves ?? []).flatMap((curve, index) => {
    const boundary = boundaries[curve.name];
    const imposes = boundary?.velocity && regionOfCurve[index] >= 0;
    return imposes ? [imposedOn(curve, boundary, regionOfCurve[index], context)] : [];
  });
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
