import type { MatrixOptions } from '../rbf/matrices.js';

/** What flows are measured with. One-sided stencils amplify noise, so walls get a lower degree. */
export const MEASURING_STENCIL: MatrixOptions = {
  size: 25,
  degree: 4,
  nearBoundary: { size: 21, degree: 3 },
};
