import { streamTogether } from '../../streaming/shortcuts.js';
import type { Channel } from '../../streaming/streaming.js';
import type { Kernel } from '../../support/kernel.js';
import type { BoundPlugin } from '../../support/plugin.js';
import { createGuard } from '../guards/divergence.js';
import { createStatistics } from '../guards/statistics.js';
import { watchViscosity } from '../guards/viscosity.js';
import { warnOfMach, warnOfRelaxationTime, warnOfWeight } from '../guards/warnings.js';
import type { SimulationOptions } from '../simulation.js';
import { boundaryRole, scalarRole } from '../snapshot.js';
import { bindBoundaries } from '../step/boundaries.js';
import { bindCollision } from '../step/collision.js';
import { cornerBalance } from '../step/corners.js';
import { bindForces } from '../step/forces.js';
import { MassKeeper } from '../step/mass.js';
import { multiReflection } from '../step/multi-reflection.js';
import { pressureLevel, type PressureLevel } from '../step/pressure-level.js';
import { bindScalars } from '../step/scalars.js';
import type { Stages } from '../step/step.js';
import { wallForce } from '../step/wall-force.js';
import type { Context } from './context.js';
import { findEnclosure, type Enclosure } from './enclosure.js';
import { fillEquilibrium, initialMoments, topSpeed } from './initial.js';
import type { Model } from './settings.js';

export interface BoundStages extends Stages, Pick<Enclosure, 'crossings'> {
  readonly level: PressureLevel;
  /** What `collide` runs on every node, and the populations that it fills: the fluid's, and each scalar's. */
  readonly collisionKernels: readonly Kernel[];
  readonly sources: readonly Float64Array[];
  readonly bound: readonly (readonly [role: string, name: string, plugin: BoundPlugin])[];
  /** Where it varies, the present physical viscosity of each node. It warns if that has left its range. */
  viscosity(): Float64Array | undefined;
  /** The state of each plugin that keeps any, under its key in a snapshot. */
  readonly states: Readonly<Record<string, Float64Array>>;
}

/** Fills the populations, and binds each plugin and guard to them. */
export function bindStages(
  model: Model,
  given: Context,
  channels: readonly Channel[],
  start: SimulationOptions['initial'],
): BoundStages {
  const { settings, plugins, fluid } = model;
  const whole = { ...given, nodes: given.subdomain?.whole ?? given.nodes };
  const { crossings, ...enclosure } = findEnclosure(whole);
  const context = { ...given, crossings };
  // Streaming goes from `collided` to `populations`.
  const { target: populations, source: collided, reflected } = channels[0];
  const state = { populations, collided, reflected, steps: 0, clock: context.clock };
  const streamed = channels.slice(0, 1 + Object.keys(plugins.scalars).length);
  const spare = channels.slice(streamed.length);

  const level = pressureLevel(context, settings.pressureLevel!);
  const initial = initialMoments(start, context, fluid, level.values);
  fillEquilibrium(populations, initial, settings.equilibrium);
  const scalars = bindScalars(plugins.scalars, context, streamed);
  const forces = bindForces(plugins.forces, context, populations, scalars.values, spare);
  if (forces) {
    // The velocity that was asked for includes half a step of the force.
    forces.update();
    fillEquilibrium(populations, initial, settings.equilibrium, forces);
    forces.update();
  }
  const collision = bindCollision(model, context, state, scalars.values, forces);
  const { oddRelaxationTime, bulkRelaxationTime } = collision;
  const interpolates = settings.stencil !== undefined && !fluid.twoPhase;
  const wallTerm = interpolates
    ? multiReflection(context, state, settings.wallRule!, collision)
    : undefined;
  level.atEndOfStep();
  const boundaries = bindBoundaries(
    { ...context, oddRelaxationTime, bulkRelaxationTime },
    state,
    level,
    forces,
    wallTerm,
  );

  const bound: BoundStages['bound'] = [
    ['collision', plugins.collision.name, collision.bound],
    ...Object.entries(boundaries.bound).map(
      ([name, each]) => [boundaryRole(name), plugins.boundaries[name].name, each] as const,
    ),
    ...(forces?.bound ?? []).map(
      (each, i) => [`forces.${i}`, plugins.forces[i].name, each] as const,
    ),
    ...Object.entries(scalars.bound).map(([name, each]) => [scalarRole(name), name, each] as const),
  ];
  const speed = Math.max(enclosure.topSpeed, topSpeed(initial) * context.units.speed);
  const tooFast = warnOfMach(speed, context);
  const diffusivities = Object.values(plugins.scalars).map(({ diffusivity }) => diffusivity);
  warnOfRelaxationTime(bound, whole, Math.max(0, ...diffusivities));
  warnOfWeight(plugins, forces, context);
  const inspect = watchViscosity(bound, context, model.viscosity);

  const measure = createStatistics(context, populations, fluid, forces);
  const mass = new MassKeeper(context, enclosure.closed, populations, measure());
  const states = bound.flatMap(([role, , { state }]) => (state ? [[role, state]] : []));
  const emit = Object.values(scalars.bound).map((scalar) => scalar.emit);
  const collisionKernels = [...collision.kernels, ...emit];
  return {
    state,
    crossings,
    level,
    viscosity: () => inspect(collision.presentRelaxationTimes()),
    timeStep: context.units.time,
    bound,
    collisionKernels,
    sources: streamed.map(({ source }) => source),
    collide: context.schedule(collisionKernels),
    stream: context.schedule(streamTogether(streamed)),
    addWallForce: forces && wallForce(model, context, state, forces),
    wallTerm,
    boundaries,
    scalars,
    balanceCorners:
      interpolates && settings.wallRule !== 'reflection'
        ? cornerBalance(context, state, boundaries.resting)
        : undefined,
    forces,
    mass,
    statistics: measure,
    guard: createGuard(context, scalars.bound, model, tooFast),
    checkInflow: enclosure.checkInflow,
    states: Object.fromEntries(states),
  };
}
