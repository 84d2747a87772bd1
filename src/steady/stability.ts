// Acceleration finds a steady state whether or not a real flow would stay in it.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import type { Secant } from './anderson.js';
import type { Task } from '../support/task.js';
import type { Norm } from './norm.js';
import type { FlowMap } from './state.js';
import { addScaled, difference, dot, largestAt, norm } from '../linalg/vectors.js';
import { DivergenceError } from '../solver/guards/divergence.js';

/** Directions with less than this share of the history's squared size are mostly nonlinear error. */
const RANK_CUTOFF = 1e-8;

/** The size of a disturbance relative to the flow: above what is left of the error, yet nearly linear. */
const KICK = 0.01;

/** The most that it may be at one node, relative to the flow's typical speed. */
const LOCAL_KICK = 0.15;

function innerProducts(a: readonly Float64Array[], b: readonly Float64Array[]): Matrix {
  return new Matrix(a.map((left) => b.map((right) => dot(left, right))));
}

/**
 * The secants sample the march's Jacobian J, as pairs of x and (J − 1) x. This is the Ritz vector
 * of theirs that grows fastest, if any grows.
 */
export function suspectMode(
  { observe }: Norm,
  secants: readonly Secant[],
): Float64Array | undefined {
  if (secants.length < 2) return undefined;
  const residuals = secants.map(({ residual }) => residual);
  const states = secants.map(({ outcome, residual }) => difference(observe(outcome), residual));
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

/**
 * Whether a disturbance of the state that the flow holds outlasts its transient growth, which a stable
 * wake has too. The flow is marched for up to `rounds` intervals, and then put back.
 */
export function* persists(
  map: FlowMap,
  { observe, sizes }: Norm,
  mode: Float64Array,
  interval: number,
  rounds: number,
): Task<boolean> {
  const snapshot = map.flow.snapshot();
  const steady = map.read();
  const [whole, shape] = [Math.hypot(...sizes(steady)), observe(mode)];
  const peak = Math.abs(shape[largestAt(shape)]) / norm(shape);
  const kick = whole * Math.min(KICK, LOCAL_KICK / Math.sqrt(map.flow.nodes.count) / peak);
  let state: Float64Array = steady.slice();
  addScaled(state, kick / norm(shape), mode);
  const growth: number[] = [];
  try {
    while (growth.length < rounds) {
      state = yield* map.apply(state, interval);
      growth.push(norm(observe(difference(state, steady))) / kick);
      if (growth[growth.length - 1] < 0.4) return false;
      if (growth[growth.length - 1] > 10) return true;
    }
  } catch (error) {
    if (error instanceof DivergenceError) return true;
    throw error;
  } finally {
    map.flow.restore(snapshot);
  }
  const quarter = Math.ceil(rounds / 4);
  const late = Math.max(...growth.slice(-quarter));
  return late > 1.2 && late > 0.95 * Math.max(...growth.slice(-2 * quarter, -quarter));
}
