export { nodesFromPoints } from './from-points.js';
export type { MirrorLines } from './mirror.js';
export { generateNodes, type GenerateNodesOptions } from './generate.js';
export { latticeNodes, type LatticeNodesOptions } from './lattice.js';
export type { BoundaryNodes, Lattice, NodeSet } from './node-set.js';
export { spacingByGap, type SpacingByGapOptions } from './spacing-by-gap.js';
export {
  finestSpacing,
  spacingNear,
  type Spacing,
  type SpacingFunction,
  type SpacingNearOptions,
} from './spacing.js';
