import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { addScaled, difference, dot, norm } from '../linalg/vectors.js';

/** Directions of the history with less than this share of its squared size are rounding noise. */
const RANK_CUTOFF = 1e-13;

/** A history takes at most so many bytes. */
const HISTORY_BYTES = 1_500_000_000;

/** How many past iterates of this length to mix: those wanted, or as many as fit. */
export function depthFor(wanted: number, length: number): number {
  return Math.min(wanted, Math.floor(HISTORY_BYTES / (1.5 * 8 * length)));
}

/** How the outcome and the residual changed from one iterate to the next, for a unit change of residual. */
export interface Secant {
  readonly outcome: Float64Array;
  readonly residual: Float64Array;
}

/** Anderson acceleration of a fixed-point iteration: it mixes past outcomes so that their residuals cancel. */
export class Anderson {
  readonly secants: Secant[] = [];
  /** The inner products of the secants' residuals. */
  private gram: number[][] = [];
  private last?: Secant;

  constructor(private readonly depth: number) {}

  forget(): void {
    this.secants.length = 0;
    this.gram = [];
    this.last = undefined;
  }

  private remember(outcome: Float64Array, residual: Float64Array): void {
    const { last, secants } = this;
    this.last = { outcome, residual };
    const size = last && norm(difference(residual, last.residual));
    if (!size) return;
    if (secants.length === this.depth) {
      secants.shift();
      this.gram = this.gram.slice(1).map((row) => row.slice(1));
    }
    const change = difference(residual, last.residual, 1 / size);
    secants.push({ outcome: difference(outcome, last.outcome, 1 / size), residual: change });
    const products = secants.map((secant) => dot(secant.residual, change));
    this.gram = [...this.gram.map((row, i) => [...row, products[i]]), products];
  }

  /** The next iterate, given the outcome of the last and its residual, which may be a projection. */
  next(outcome: Float64Array, residual: Float64Array): Float64Array {
    if (this.depth > 0) this.remember(outcome, residual);
    const mixed = outcome.slice();
    if (this.secants.length === 0) return mixed;
    const { realEigenvalues: values, eigenvectorMatrix: vectors } = new EigenvalueDecomposition(
      this.gram,
      { assumeSymmetric: true },
    );
    const cutoff = RANK_CUTOFF * Math.max(...values);
    const products = Matrix.columnVector(
      this.secants.map((secant) => dot(secant.residual, residual)),
    );
    const inverse = values.map((value) => (value > cutoff ? 1 / value : 0));
    const weights = vectors.mmul(vectors.transpose().mmul(products).mulColumnVector(inverse));
    this.secants.forEach((secant, i) => addScaled(mixed, -weights.get(i, 0), secant.outcome));
    return mixed;
  }
}
