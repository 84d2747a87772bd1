export type { PermeabilityProgress } from './cost.js';
export type { PoreVelocity } from './creeping-flow.js';
export type { PermeabilityConvergence } from './warnings.js';
export type { PermeabilityOptions } from './options.js';
export { permeability, type Permeability, type PermeabilityTensor } from './permeability.js';
export { poreSpace, type Pocket, type PoreSpace, type PoreSpaceOptions } from './pore-space.js';
