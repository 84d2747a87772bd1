import { ownStreaming } from '../../streaming/create.js';
import { createWarner } from '../../support/warn.js';
import { Flow } from '../flow.js';
import { warnOfStreamingDistance } from '../guards/warnings.js';
import type { Simulation, SimulationOptions } from '../simulation.js';
import { createContext } from './context.js';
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
  const warn = createWarner(options.onWarning);
  const streaming = ownStreaming(model.nodes, streamingOptions(model, warn));
  const context = createContext(model, streaming.links, warn);
  warnOfStreamingDistance(streaming, context);
  const initial = initialMoments(options.initial, context, model.fluid);
  const stages = bindStages(model, context, streaming.channels, initial);
  return new Flow(model, context, streaming.backend, stages);
}
