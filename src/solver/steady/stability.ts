// Acceleration finds a steady state whether or not a real flow would stay in it.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import type { Secant } from './anderson.js';
import type { March } from './march.js';
import { addScaled, difference, dot, norm } from '../../linalg/vectors.js';
import { DivergenceError } from '../watch.js';

/** Directions with less than this share of the history's squared size are mostly nonlinear error. */
const RANK_CUTOFF = 1e-8;

/** The size of a disturbance relative to the flow: above what is left of the error, yet nearly linear. */
const KICK = 0.01;

function innerProducts(a: readonly Float64Array[], b: readonly Float64Array[]): Matrix {
  return new Matrix(a.map((left) => b.map((right) => dot(left, right))));
}

/**
 * The secants sample the march's Jacobian J, as pairs of x and (J − 1) x. This is the Ritz vector
 * of theirs that grows fastest, if any grows.
 */
function suspectMode(march: March, secants: readonly Secant[]): Float64Array | undefined {
  if (secants.length < 2) return undefined;
  const residuals = secants.map(({ residual }) => residual);
  const states = secants.map(({ outcome, residual }) =>
    difference(march.observe(outcome), residual),
  );
  const gram = new EigenvalueDecomposition(innerProducts(states, states), {
    assumeSymmetric: true,
  });
  const cutoff = RANK_CUTOFF * Math.max(...gram.realEigenvalues);
  const basis = gram.eigenvectorMatrix.mulRowVector(
    gram.realEigenvalues.map((value) => (value > cutoff ? value ** -0.5 : 0)),
  );
  const ritz = new EigenvalueDecomposition(
    basis.transpose().mmul(innerProducts(states, residuals)).mmul(basis),
  );
  const growth = ritz.realEigenvalues.map((real, i) =>
    Math.hypot(1 + real, ritz.imaginaryEigenvalues[i]),
  );
  const fastest = growth.indexOf(Math.max(...growth));
  if (growth[fastest] <= 1 + 1e-9) return undefined;
  const weights = basis.mmul(ritz.eigenvectorMatrix.getColumnVector(fastest));
  const mode = new Float64Array(secants[0].outcome.length);
  secants.forEach(({ outcome }, i) => addScaled(mode, weights.get(i, 0), outcome));
  return mode;
}

/** Whether a disturbance outlasts its transient growth, which a stable wake has too. */
function persists(
  march: March,
  steady: Float64Array,
  disturbed: Float64Array,
  rounds: number,
): boolean {
  const distance = (state: Float64Array): number => norm(march.observe(difference(state, steady)));
  const first = distance(disturbed);
  const sizes: number[] = [];
  try {
    for (let state = disturbed; sizes.length < rounds;) {
      state = march.apply(state);
      sizes.push(distance(state) / first);
      if (sizes[sizes.length - 1] < 0.4) return false;
    }
  } catch (error) {
    if (error instanceof DivergenceError) return true;
    throw error;
  }
  const quarter = Math.ceil(rounds / 4);
  const late = Math.max(...sizes.slice(-quarter));
  return late > 1.2 && late > 0.95 * Math.max(...sizes.slice(-2 * quarter, -quarter));
}

/**
 * Whether a steady state is unstable in time. The history of the solve is searched for a growing
 * mode at no cost in steps; only if it shows one is the flow disturbed and marched, for up to as
 * long as the solve took. The flow is left in some other state.
 *
 * @param size - The norm of the flow, as `march.observe` sees it.
 */
export function isUnstable(
  march: March,
  secants: readonly Secant[],
  steady: Float64Array,
  size: number,
): boolean {
  const mode = suspectMode(march, secants);
  if (!mode) return false;
  const disturbed = steady.slice();
  addScaled(disturbed, (KICK * size) / norm(march.observe(mode)), mode);
  return persists(march, steady, disturbed, Math.max(20, march.steps / march.interval));
}
