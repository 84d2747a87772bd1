import type { Moments } from '../d2q9/moments.js';
import { createUnits, relaxationTimeOf } from '../plugins/units.js';
import { createStreaming } from '../streaming/create.js';
import { allocate } from '../support/arrays.js';
import type { Kernel } from '../support/kernel.js';
import { schedule } from '../support/pool.js';
import { createWarner } from '../support/warn.js';
import { balanceCheck, findCrossings, imposedVelocities } from './balance.js';
import { CornerSupply } from './corners.js';
import { Flow } from './flow.js';
import { initialMoments } from './initial.js';
import { MassKeeper } from './mass.js';
import { isIdeal, resolvePlugins } from './plugins.js';
import { closedRegions, regionsOfCurves } from './regions.js';
import { resolveSettings } from './settings.js';
import type { Simulation, SimulationOptions } from './simulation.js';
import { countChannels, createStepper } from './stepper.js';
import { warnOfMach, warnOfRelaxationTime, warnOfStreamingDistance } from './warnings.js';
import { createSurvey } from './survey.js';
import { createWatch } from './watch.js';

function topSpeed({ ux, uy }: Moments): number {
  return Math.sqrt(ux.reduce((top, u, node) => Math.max(top, u * u + uy[node] * uy[node]), 0));
}

/**
 * Sets up a flow on a cloud of nodes, in physical units. The caller steps it, or hands it to
 * `solveSteady` or `runUntil`.
 *
 * @throws for an unknown or senseless option, an unknown boundary name, a degenerate stencil, or
 * inflow with no way out. Settings that are merely doubtful go to `onWarning`.
 */
export function createSimulation(options: SimulationOptions): Simulation {
  const settings = resolveSettings(options);
  const plugins = resolvePlugins(options);
  const { nodes, backend, pool } = options;
  const { streamingDistance, stencil, bounceBack, precision } = settings;
  const units = createUnits(streamingDistance, settings.timeStep, settings.density);
  const context = {
    nodes,
    units,
    relaxationTime: relaxationTimeOf(settings.viscosity, units),
    equilibrium: settings.equilibrium,
    clock: { time: 0 },
    allocate: (length: number) => allocate(Float64Array, length, pool !== undefined),
    warn: createWarner(options.onWarning),
  };
  const ideal = isIdeal(plugins);
  const initial = initialMoments(options.initial, nodes, units, ideal);
  const conditions = Object.entries(plugins.boundaries);
  const mirrors = conditions.filter(([, boundary]) => boundary.mirror).map(([name]) => name);
  const streaming = createStreaming(nodes, {
    streamingDistance,
    stencil,
    bounceBack,
    precision,
    mirrors,
    channels: countChannels(plugins),
    backend,
    pool,
    onWarning: context.warn,
  });

  const regionOfCurve = regionsOfCurves(nodes, streaming.links);
  const closed = closedRegions(nodes, regionOfCurve, plugins.boundaries);
  const imposed = imposedVelocities(plugins.boundaries, regionOfCurve, context);
  const checkBalance = balanceCheck(imposed, closed, context);
  checkBalance();

  const fieldContext = {
    ...context,
    links: streaming.links,
    boundaries: plugins.boundaries,
    crossings: findCrossings(plugins.boundaries, imposed),
    regionOfCurve,
    schedule: (kernels: readonly Kernel[]) => schedule(kernels, nodes.count, pool),
  };
  const stepper = createStepper(plugins, settings, fieldContext, streaming.channels, initial);

  const speed = imposed.reduce(
    (top, { totals }) => Math.max(top, totals[2]),
    topSpeed(initial) * units.speed,
  );
  const tooFast = warnOfMach(speed, context);
  warnOfStreamingDistance(streaming, context);
  warnOfRelaxationTime(stepper.bound, context);

  const survey = createSurvey(fieldContext, stepper.f, ideal ? undefined : stepper.force);
  const singular = stepper.singularNodes.filter((node) => ideal && closed[nodes.region[node]]);
  const supply = singular.length > 0 ? new CornerSupply(nodes, singular) : undefined;

  return new Flow({
    settings,
    plugins,
    backend: streaming.backend,
    crossings: fieldContext.crossings,
    context,
    stepper,
    survey,
    mass: new MassKeeper(fieldContext, closed, stepper.f, survey(), supply),
    watch: createWatch(context, stepper, ideal, tooFast),
    checkBalance: conditions.some(([, boundary]) => boundary.unsteady) ? checkBalance : undefined,
  });
}
