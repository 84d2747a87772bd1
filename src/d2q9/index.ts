export type { BoundCollision, Collision, CollisionContext } from './collision.js';
export { equilibriumPopulation, type Equilibrium } from './equilibrium.js';
export type { ForceScheme } from './force-term.js';
export { equilibriumPopulations, moments, type Moments } from './moments.js';
export { regularized } from './regularized.js';
export { bgk, trt } from './two-rate.js';
export { D2Q9 } from './velocities.js';
export type { Units } from './units.js';
