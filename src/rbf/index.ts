export {
  gradientMatrices,
  interpolationMatrix,
  laplacianMatrix,
  type MatrixOptions,
} from './matrices.js';
export type { StencilOptions } from './options.js';
export type { Stencil } from './stencil.js';
export { stencilOf } from './stencils.js';
