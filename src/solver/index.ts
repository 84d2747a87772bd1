export { createSimulation } from './setup/create.js';
export { runUntil, type RunOptions } from './run.js';
export type {
  Fields,
  FlowFields,
  InitialValue,
  Plugins,
  Simulation,
  SimulationOptions,
  SimulationSettings,
  Snapshot,
} from './simulation.js';
export { DivergenceError } from './guards/divergence.js';
