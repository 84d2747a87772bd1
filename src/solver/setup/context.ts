// What a flow tells its plugins.
import type { FieldContext, FlowContext } from '../../plugins/context.js';
import { createUnits, relaxationTimeOf } from '../../d2q9/units.js';
import type { StreamingLinks } from '../../streaming/streaming.js';
import { allocate } from '../../support/arrays.js';
import { schedule, type Pool } from '../../support/pool.js';
import { createWarner } from '../../support/warn.js';
import type { Plugins, SimulationOptions, SimulationSettings } from '../simulation.js';
import type { Enclosure } from './enclosure.js';

export function flowContext(
  { nodes, pool, onWarning }: SimulationOptions,
  settings: SimulationSettings,
): FlowContext {
  const units = createUnits(settings.streamingDistance, settings.timeStep, settings.density);
  return {
    nodes,
    units,
    relaxationTime: relaxationTimeOf(settings.viscosity, units),
    equilibrium: settings.equilibrium,
    clock: { time: 0 },
    allocate: (length) => allocate(Float64Array, length, pool !== undefined),
    warn: createWarner(onWarning),
  };
}

/** The same, with what is known once the links are cut. */
export function fieldContext(
  context: FlowContext,
  { boundaries }: Plugins,
  links: StreamingLinks,
  { crossings, regionOfCurve }: Enclosure,
  pool?: Pool,
): FieldContext {
  return {
    ...context,
    links,
    boundaries,
    crossings,
    regionOfCurve,
    schedule: (kernels) => schedule(kernels, context.nodes.count, pool),
  };
}
