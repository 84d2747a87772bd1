import { createStreaming } from '../../streaming/create.js';
import { Flow } from '../flow.js';
import { warnOfStreamingDistance } from '../guards/warnings.js';
import type { Simulation, SimulationOptions } from '../simulation.js';
import { stateOf } from '../step/state.js';
import { fieldContext, flowContext } from './context.js';
import { findEnclosure } from './enclosure.js';
import { initialMoments } from './initial.js';
import { resolveOptions, streamingOptions } from './settings.js';
import { bindStages } from './stages.js';

/**
 * Sets up a flow on a cloud of nodes, in physical units. The caller steps it, or hands it to
 * `solveSteady` or `runUntil`.
 *
 * @throws for an unknown or senseless option, an unknown boundary name, a degenerate stencil, or
 * inflow with no way out. Settings that are merely doubtful go to `onWarning`.
 */
export function createSimulation(options: SimulationOptions): Simulation {
  const model = resolveOptions(options);
  const { nodes, pool } = options;
  const early = flowContext(options, model.settings);
  const initial = initialMoments(options.initial, early, model.fluid);
  const streaming = createStreaming(nodes, streamingOptions(options, model, early.warn));
  warnOfStreamingDistance(streaming, early);
  const enclosure = findEnclosure(model.plugins, streaming.links, early);
  const context = fieldContext(early, model.plugins, streaming.links, enclosure, pool);
  const state = stateOf(streaming.channels[0], context.clock);
  const stages = bindStages(model, context, streaming.channels, enclosure, state, initial);
  return new Flow(model, context, streaming.backend, state, stages);
}
