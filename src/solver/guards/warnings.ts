// What can be said of a flow's settings.
import { relaxationTimeOf } from '../../d2q9/units.js';
import { SOUND_SPEED } from '../../d2q9/velocities.js';
import { isFarField } from '../../plugins/boundary.js';
import type { FlowContext } from '../../plugins/context.js';
import type { Streaming } from '../../streaming/streaming.js';
import { smallest } from '../../support/arrays.js';
import { show } from '../../support/check.js';
import type { BoundPlugin } from '../../support/plugin.js';
import type { Plugins } from '../simulation.js';
import type { ForceStage } from '../step/forces.js';

/** The lattice speed at Mach 0.3, where the compressibility error nears a tenth. */
export const MAX_LATTICE_SPEED = 0.3 * SOUND_SPEED;

/** Past this τ the mean free path is a few links, and the flow departs from Navier–Stokes. */
const MAX_RELAXATION_TIME = 2;

function round(value: number): number {
  return Number(value.toPrecision(3));
}

/** @param speed - The largest speed, in physical units. */
export function warnOfMach(
  speed: number,
  { units, warn }: FlowContext,
  remedy = `Set referenceSpeed to at least ${round(speed)}, in place of any relaxationTime or timeStep.`,
): boolean {
  if (speed / units.speed <= MAX_LATTICE_SPEED) return false;
  warn(
    `The speed ${round(speed)} is Mach ${round(speed / units.speed / SOUND_SPEED)} on the lattice, ` +
      `but results hold only below Mach 0.3. ${remedy}`,
  );
  return true;
}

/** @param range - Of the lattice density. */
export function warnOfCompression(range: number, { units, warn }: FlowContext): void {
  warn(
    `Pressures have come to differ by ${round(range * units.pressure)}, which compresses the method's fluid by ` +
      `${Math.round(100 * range)}%. That distorts how the flow changes in time, though not an incompressible steady state. ` +
      `Set timeStep to at most ${round(units.time * Math.sqrt(0.1 / range))}, in place of any other clock.`,
  );
}

/** @param diffusivity - The largest of any scalar. */
export function warnOfRelaxationTime(
  plugins: readonly (readonly [role: string, name: string, plugin: BoundPlugin])[],
  { nodes, relaxationTime, units, warn }: FlowContext,
  diffusivity = 0,
): void {
  for (const [, name, { minRelaxationTime = 0.5 }] of plugins) {
    if (relaxationTime >= minRelaxationTime - 1e-12) continue;
    // At a given speed, τ − ½ goes with one over the streaming distance.
    const share = (relaxationTime - 0.5) / (minRelaxationTime - 0.5);
    // The clock keeps a scalar's τ at 1 or less, on any nodes.
    const clock =
      relaxationTimeOf(diffusivity / share, units) > 1
        ? `Since a scalar diffuses so fast, also set relaxationTime to ${minRelaxationTime}, in place of any other clock.`
        : 'Leave out any relaxationTime or timeStep.';
    warn(
      `The relaxation time is ${show(relaxationTime)}, but ${name} is known to be stable only ` +
        `from ${minRelaxationTime}. Refine the nodes, the finest to a spacing of ` +
        `${round(0.99 * share * smallest(nodes.spacing))} or less, and any streamingDistance in proportion. ` +
        `${clock} Or lower the Reynolds number.`,
    );
  }
  if (relaxationTime > MAX_RELAXATION_TIME) {
    warn(
      `The relaxation time is ${show(relaxationTime)}, but above ${MAX_RELAXATION_TIME} the ` +
        'error grows fast, at walls most. Set referenceSpeed, in place of relaxationTime or timeStep.',
    );
  }
}

/** Whether a force is given in advance, or all together pull every node alike. A drag or a plume does neither. */
function hasWeight(forces: Plugins['forces'], { bound, ax, ay }: ForceStage): boolean {
  return (
    bound.some(({ constant }) => constant) ||
    forces.some((force) => force.unsteady && force.largestAcceleration) ||
    (Math.hypot(ax[0], ay[0]) > 0 && ax.every((each, i) => each === ax[0] && ay[i] === ay[0]))
  );
}

/** A far field has one pressure all round, which cannot bear the fluid's weight. */
export function warnOfWeight(
  { boundaries, forces }: Plugins,
  stage: ForceStage | undefined,
  { warn }: FlowContext,
): void {
  const far = Object.keys(boundaries).find((key) => isFarField(boundaries[key]));
  if (far === undefined || !stage || !hasWeight(forces, stage)) return;
  warn(
    `The far field '${far}' has an even pressure, so the acceleration will speed up the whole stream. ` +
      "Leave gravity out, and add the hydrostatic pressure to the results, or use buoyancy with the stream's value as its reference.",
  );
}

export function warnOfStreamingDistance(
  { nodes, settings, links }: Streaming,
  { relaxationTime, warn }: FlowContext,
): void {
  if (!settings.stencil) return;
  const spacing = smallest(nodes.spacing);
  const spacings = settings.streamingDistance / spacing;
  const found = `The streaming distance is ${round(spacings)} times the smallest spacing`;
  if (settings.stencil.rule === 'shared' && spacings > 1.15) {
    warn(
      `${found}, but shared stencils are stable only up to 1. Set streamingDistance to at most ${round(spacing)}, or stencil.rule to 'nearest'.`,
    );
  } else if (links.count > 0 && relaxationTime <= 0.6 && spacings > 1.15) {
    warn(
      `${found}, which is unstable at walls for a relaxation time of ${show(relaxationTime)}. Set streamingDistance to at most ${round(spacing)}.`,
    );
  } else if (spacings < 1 / 20) {
    warn(
      `${found}. So short a one costs steps, and interpolation errors build up with each. Lengthen streamingDistance, or refine the nodes.`,
    );
  }
}
