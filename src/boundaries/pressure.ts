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
import { multiply, multiplyInto } from '../linalg/sparse.js';
import { excessDensities, extrapolation, outwardMomenta } from './pressure-probe.js';
import { createSteering, partsOf, startState, type Response } from './pressure-state.js';
import { placeStations, type Stations } from './stations.js';
import { drainThrough, wallMotion } from './wall-motion.js';

/** At this viscosity, as (τ − ½) δx / h, a station bears a stiffness of 1: the fluid's own impedance. */
const MATCHED_VISCOSITY = 0.05;
const [LEAST_STIFFNESS, LATTICE_STIFFNESS] = [0.25, 3];

/** For each spacing that a population travels. The trim must lag the memory, or the two ring. */
const [MEMORY, TRIMMING] = [0.2, 0.04];

/** As stiff as viscosity allows: any stiffer, and a ripple grows from node to node. */
function stiffnessOf({ nodes, units, relaxationTime }: BoundaryContext, spacing: number): number {
  const viscosity = (relaxationTime - 0.5) * Math.min(1, units.length / spacing);
  return nodes.lattice
    ? LATTICE_STIFFNESS
    : Math.max(LEAST_STIFFNESS, (viscosity / MATCHED_VISCOSITY) ** 2);
}

/** A soft station keeps the fluid's impedance, so that sound passes out, and is slow instead. */
function responseOf(context: BoundaryContext, { spacing }: Stations): Response {
  const stiffness = spacing.map((h) => stiffnessOf(context, h));
  const pace = spacing.map((h, i) => (Math.min(1, stiffness[i]) * context.units.length) / h);
  return {
    admittance: stiffness.map((each) => SOUND_SPEED * Math.max(1, each)),
    memory: pace.map((each) => MEMORY * each),
    trimming: pace.map((each) => TRIMMING * each),
  };
}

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

function warnOfLag(context: BoundaryContext, { spacing }: Stations): void {
  const widest = Math.max(...spacing);
  const stiffness = stiffnessOf(context, widest);
  if (stiffness > LEAST_STIFFNESS) return;
  context.warn(
    `The pressure on '${context.boundaryName}' changes with time, but at this viscosity and spacing the ` +
      'boundary must be soft to be stable, and lags by up to 12 spacings of channel. ' +
      'Refine the nodes there, or drive the flow by a velocityInlet or an acceleration.',
  );
}

function bindPressure(pressure: NumberInput, context: BoundaryContext): BoundBoundary {
  const { nodes, links, units, clock, collided, streamed, boundaryName, pressureLevel } = context;
  const stations = placeStations(nodes, boundaryName, links);
  const { count, x, y, region, fromNodes, toLinks } = stations;
  const perStation = (): Float64Array => new Float64Array(count);

  // Densities here are lattice densities less 1.
  const wanted = perStation();
  const name = `The pressure on '${boundaryName}'`;
  const sample = numberSampler(pressure, { name, x, y, unit: 1, clock, ahead: units.time }, wanted);
  function aim(): void {
    sample(0, count);
    for (let i = 0; i < count; i++)
      wanted[i] = (wanted[i] - (pressureLevel ? pressureLevel[region[i]] : 0)) / units.pressure;
  }
  aim();
  // Another boundary may move the level.
  const changes =
    Object.values(context.boundaries ?? {}).some((other) => other.open && other.unsteady) ||
    isUnsteady(pressure);
  if (isUnsteady(pressure)) warnOfLag(context, stations);

  const state = new Float64Array(3 * count);
  const { settled, expected, trim } = partsOf(state);
  startState(stations, streamed, state);

  const drain = drainOf(context, stations);
  const extrapolate = extrapolation(nodes, stations);
  const [last, atRest, fluid, speed] = [0, 1, 2, 3].map(perStation);
  const [outward, ux, uy] = [0, 1, 2].map(() => new Float64Array(links.count));
  const move = wallMotion(context, ux, uy);
  const follow = nodes.lattice ? FOLLOW_ON_LATTICE : 0;
  const response = responseOf(context, stations);
  const { admittance, memory, trimming } = response;

  function apply(): void {
    if (changes) aim();
    excessDensities(fromNodes, collided, last);
    extrapolate?.(collided, last);
    excessDensities(fromNodes, streamed, atRest);
    if (follow > 0) outwardMomenta(stations, collided, fluid);
    for (let i = 0; i < count; i++) {
      // Solved for the density that the speed itself leaves: a step's lag would be unstable.
      const excess =
        atRest[i] + last[i] - expected[i] - drain[i] * settled[i] - wanted[i] - trim[i];
      const push = (admittance[i] * excess) / (1 + admittance[i] * drain[i]);
      speed[i] = settled[i] + push + follow * (fluid[i] - settled[i]);
      settled[i] += memory[i] * push;
      trim[i] -= trimming[i] * (push / admittance[i] + trim[i]);
      expected[i] = atRest[i] - drain[i] * speed[i];
    }
    multiplyInto(toLinks, speed, outward);
    for (let link = 0; link < links.count; link++) {
      ux[link] = outward[link] * links.normalX[link];
      uy[link] = outward[link] * links.normalY[link];
    }
    move();
  }
  const steering = createSteering(stations, wanted, response);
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
    pressure,
    unsteady: isUnsteady(pressure),
    bind: (context) => bindPressure(pressure, context),
  };
}
