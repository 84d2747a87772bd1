export { annulus } from './annulus.js';
export { backwardStep, type StepQuantities } from './backward-step.js';
export type { FlowCase } from './case.js';
export { poiseuille, womersley, type PoiseuilleQuantities, type VelocityError } from './channel.js';
export { cylinderArray, type ArrayQuantities } from './cylinder-array.js';
export { dfgCylinder, dfgShedding } from './dfg-cylinder.js';
export type { CylinderQuantities, ForceCoefficients, SheddingQuantities } from './dfg-cylinder.js';
export { heatedCavity, type ConvectionQuantities } from './heated-cavity.js';
export { lidDrivenCavity, type Centrelines } from './lid-driven-cavity.js';
export type {
  CloudOptions,
  Grading,
  NumericalOptions,
  Reference,
  StandardFlow,
} from './standard-flow.js';
export { taylorGreen } from './taylor-green.js';
