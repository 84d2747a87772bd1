// A pressure boundary is a wall whose normal speed follows the pressure. Unlike anti-bounce-back it
// carries shear stress rightly at any angle, and unlike Zou and He's rule it damps sound.
import { SOUND_SPEED } from '../d2q9/velocities.js';
import type { Boundary, BoundaryContext, BoundBoundary } from '../plugins/boundary.js';
import {
  checkNumberInput,
  isUnsteady,
  numberSampler,
  type NumberInput,
} from '../plugins/inputs.js';
import { multiply } from '../linalg/sparse.js';
import { show, showPoint } from '../support/check.js';
import { createPressureProbe, excessDensities, outwardMomenta } from './pressure-probe.js';
import { createSteering, partsOf, startState } from './pressure-state.js';
import { placeStations, type Stations } from './stations.js';
import { drainThrough, wallMotion } from './wall-motion.js';

/** How a station answers excess density. */
interface Response {
  /** The outward lattice speed that a unit of it causes at once. */
  readonly admittance: number;
  /** The share of that speed that stays, for each spacing that a population travels. */
  readonly memory: number;
  /** The share of the probe's reading that is trimmed away, likewise. It must lag the memory, or they ring. */
  readonly trimming: number;
}

/** Follows a pressure that changes in time most closely, but needs viscosity to stay stable. */
const STIFF: Response = { admittance: 3 * SOUND_SPEED, memory: 0.2, trimming: 0.03 };

/** Has the fluid's own impedance, so that sound passes out. */
const MATCHED: Response = { admittance: SOUND_SPEED, memory: 0.05, trimming: 0.008 };

const SOFT: Response = { admittance: 0.25 * SOUND_SPEED, memory: 0.05, trimming: 0.002 };

/** Below this viscosity, in lattice speeds times spacings, a stiff boundary grows a node-to-node ripple. */
const STIFF_VISCOSITY = 0.03;

/** The density that each station loses in a step for a unit of outward speed. */
function drainOf({ nodes, links }: BoundaryContext, stations: Stations): Float64Array {
  const drain = new Float64Array(nodes.count);
  links.node.forEach((node, link) => (drain[node] += drainThrough(links, link)));
  return multiply(stations.fromNodes, drain).map((value) => Math.max(value, 0));
}

/**
 * The lattice conserves a momentum that alternates from site to site and step to step, and leaves no
 * trace in the density. Following this share of the fluid's own speed lets it out.
 */
const FOLLOW_ON_LATTICE = 0.1;

/**
 * The stiffest response that each station bears. At low viscosity that is least within three spacings
 * of a corner, if links are long enough to reach across it.
 */
function responsesOf(
  { nodes, units, relaxationTime }: BoundaryContext,
  stations: Stations,
): Response[] {
  return Array.from(stations.spacing, (spacing, i) => {
    const pace = units.length / spacing;
    if (nodes.lattice || ((relaxationTime - 0.5) / 3) * pace >= STIFF_VISCOSITY) return STIFF;
    const delicate = relaxationTime < 0.58 && stations.toCorner[i] < 3 * spacing && pace > 0.45;
    return delicate ? SOFT : MATCHED;
  });
}

/** Links that only just reach across a corner let a weak eddy grow there, unless viscosity damps it. */
function warnOfCorners(
  { nodes, units, relaxationTime, boundaryName, warn }: BoundaryContext,
  { spacing, toCorner, x, y }: Stations,
): void {
  if (nodes.lattice || relaxationTime > 0.62) return;
  const i = spacing.findIndex(
    (h, at) => toCorner[at] < h && units.length > 0.5 * h && units.length < 0.85 * h,
  );
  if (i < 0) return;
  warn(
    `The pressure boundary '${boundaryName}' may be unstable at its corner near ${showPoint(x[i], y[i])}, ` +
      `where the spacing is ${show(spacing[i] / units.length)} streaming distances and the relaxation ` +
      `time ${show(relaxationTime)}. Make the spacing there 1 streaming distance, or 2 or more.`,
  );
}

/** A pressure that doubles the density, or leaves none, is likely to be an absolute one. */
function warnOfLevel({ units, boundaryName, warn }: BoundaryContext, excess: Float64Array): void {
  const worst = excess.find((value) => Math.abs(value) >= 1);
  if (worst === undefined) return;
  warn(
    `The pressure on '${boundaryName}' is ${show(worst * units.pressure)}, but must stay well within ` +
      `±${show(units.pressure)}, which changes the density by its whole value. Give it as a ` +
      'difference from the ambient pressure, such as 0; or check density, or raise referenceSpeed.',
  );
}

function bindPressure(pressure: NumberInput, context: BoundaryContext): BoundBoundary {
  const { nodes, links, units, clock, collided, streamed, boundaryName } = context;
  const stations = placeStations(nodes, boundaryName, links);
  const { count, curve, x, y, spacing, fromNodes, before, after, blend } = stations;
  warnOfCorners(context, stations);
  const perStation = (): Float64Array => new Float64Array(count);

  // Densities here are lattice densities less 1.
  const wanted = perStation();
  const name = `The pressure on '${boundaryName}'`;
  const sample = numberSampler(
    pressure,
    { name, x, y, unit: units.pressure, clock, ahead: units.time },
    wanted,
  );
  const changes = isUnsteady(pressure);
  sample(0, count);
  warnOfLevel(context, wanted);

  const state = new Float64Array(3 * count);
  const { settled, expected, trim } = partsOf(state);
  startState(stations, streamed, state);

  const drain = drainOf(context, stations);
  const probe = createPressureProbe(nodes, stations);
  const reading = new Float64Array(nodes.shape!.curves.length);
  const [last, atRest, fluid, speed] = [0, 1, 2, 3].map(perStation);
  const [ux, uy] = [new Float64Array(links.count), new Float64Array(links.count)];
  const move = wallMotion(context, ux, uy);
  const follow = nodes.lattice ? FOLLOW_ON_LATTICE : 0;
  const responses = responsesOf(context, stations);
  if (changes && responses.some((response) => response !== STIFF)) {
    context.warn(
      `The pressure on '${boundaryName}' changes with time, but at this viscosity and spacing the ` +
        'boundary must be soft to be stable, and lags as if the channel were 12 spacings longer. ' +
        'Refine the nodes there, or drive the flow by a velocityInlet or an acceleration.',
    );
  }

  function apply(): void {
    if (changes) sample(0, count);
    probe.read(collided, wanted, reading);
    excessDensities(fromNodes, collided, last);
    excessDensities(fromNodes, streamed, atRest);
    if (follow > 0) outwardMomenta(stations, collided, fluid);
    for (let i = 0; i < count; i++) {
      const pace = units.length / spacing[i];
      const { admittance, memory, trimming } = responses[i];
      trim[i] -= trimming * pace * reading[curve[i]];
      // Solved for the density that the speed itself leaves: a step's lag would be unstable.
      const excess =
        atRest[i] + last[i] - expected[i] - drain[i] * settled[i] - wanted[i] - trim[i];
      const push = (admittance * excess) / (1 + admittance * drain[i]);
      speed[i] = settled[i] + push + follow * (fluid[i] - settled[i]);
      settled[i] += memory * pace * push;
      expected[i] = atRest[i] - drain[i] * speed[i];
    }
    for (let link = 0; link < links.count; link++) {
      const outward =
        speed[before[link]] + blend[link] * (speed[after[link]] - speed[before[link]]);
      ux[link] = outward * links.normalX[link];
      uy[link] = outward * links.normalY[link];
    }
    move();
  }
  const admittance = Float64Array.from(responses, (response) => response.admittance);
  const settling = spacing.map((h, i) => (responses[i].memory * units.length) / h);
  const trimRate = spacing.map((h, i) => responses[i].trimming / h);
  const steering = createSteering({ stations, probe, wanted, admittance, settling, trimRate });
  return { apply, state, steering, minRelaxationTime: 0.525 };
}

/**
 * A boundary at a given pressure, through which fluid leaves or enters along the normal.
 *
 * @param pressure - In physical units: a number, a function of `(x, y)`, or {@link unsteady}. Default: 0.
 * @throws if a value is not a finite number.
 */
export function pressureOutlet(pressure: NumberInput = 0): Boundary {
  checkNumberInput('The pressure of pressureOutlet', pressure);
  return {
    name: 'pressureOutlet',
    parameters: { pressure },
    open: true,
    unsteady: isUnsteady(pressure),
    bind: (context) => bindPressure(pressure, context),
  };
}
