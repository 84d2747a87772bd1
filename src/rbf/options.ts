import { checkInteger, checkOptions, show } from '../support/check.js';

/** The kernels' scratch space is laid out for these limits. */
export const MAX_SIZE = 128;
const MAX_DEGREE = 8;

/** The size that suits each degree. */
const USUAL_SIZES = [4, 9, 15, 21, 25, 42, 56, 72, 90];

/** What the stencils of a cloud interpolate with. */
export interface StencilOptions {
  /** The number of nodes, at most 128. Default: 25, or enough for the degree. */
  readonly size?: number;
  /** The highest degree of the polynomials, which are reproduced exactly: 0 to 8. Default: 4, or the most that the size bears. */
  readonly degree?: number;
  /** The odd power of the polyharmonic spline r^power: at most 9, and `2 * degree + 1`. Default: 3, or 1 for degree 0. */
  readonly power?: number;
  /**
   * Another size and degree within 1.2 spacings of a boundary, and in gaps under 4. One that is left
   * out follows from the other, as above. Nodes without a shape have no boundary. Default: the same
   * as elsewhere.
   */
  readonly nearBoundary?: { readonly size?: number; readonly degree?: number };
}

/** The number of monomials in x and y up to a degree. */
export function termCount(degree: number): number {
  return ((degree + 1) * (degree + 2)) / 2;
}

export function usualSize(degree: number): number {
  return USUAL_SIZES[degree];
}

/** The highest power, up to the one wanted, whose spline is well posed with that degree. */
export function powerFor(degree: number, wanted: number): number {
  return Math.min(wanted, 2 * degree + 1);
}

function defaultDegree(size: number): number {
  let degree = 4;
  while (degree > 1 && 3 * size < 5 * termCount(degree)) degree--;
  return size < termCount(degree) ? 0 : degree;
}

/** Fills in the defaults. Throws for unknown options and for combinations that are not well posed. */
export function resolveStencilOptions(
  options: StencilOptions = {},
): Required<Omit<StencilOptions, 'nearBoundary'>> {
  checkOptions('A stencil', options, ['size', 'degree', 'power']);
  if (options.size !== undefined) checkInteger('The stencil size', options.size, 1, MAX_SIZE);
  if (options.degree !== undefined) {
    checkInteger('The stencil degree', options.degree, 0, MAX_DEGREE);
  }
  const degree = options.degree ?? defaultDegree(options.size ?? 25);
  const size = options.size ?? Math.max(25, usualSize(degree));
  const power = options.power ?? powerFor(degree, 3);
  if (![1, 3, 5, 7, 9].includes(power)) {
    throw new RangeError(
      `The spline's power is ${show(power)}, but must be 1, 3, 5, 7 or 9. Leave it out for r^3.`,
    );
  }
  if (size < termCount(degree)) {
    throw new RangeError(
      `The stencil size is ${size}, but degree ${degree} needs at least ${termCount(degree)} nodes, ` +
        `and does well with ${usualSize(degree)}. Raise the size or lower the degree.`,
    );
  }
  if (power > powerFor(degree, power)) {
    throw new RangeError(
      `The stencil degree is ${degree}, but r^${power} is well posed only from degree ` +
        `${(power - 1) / 2}. Raise the degree or lower the power.`,
    );
  }
  return { size, degree, power };
}
