export { ConvergenceError, type SteadyOptions, type SteadyResult } from './options.js';
export { solveSteady, solveSteadyAsync } from './solve.js';
