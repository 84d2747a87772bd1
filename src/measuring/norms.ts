import { checkValues, show } from '../support/check.js';

/**
 * The L2 norm of `values − exact`, relative to that of `exact`. Without weights it is the paper's
 * norm; on a graded cloud pass `nodes.area`.
 *
 * @throws for arrays of unequal length, a value that is not finite, a negative weight, or an `exact`
 * that is all zero.
 */
export function relativeError(
  values: ArrayLike<number>,
  exact: ArrayLike<number>,
  weights?: ArrayLike<number>,
): number {
  checkValues('values', values);
  checkValues('exact', exact, values.length);
  if (weights) checkValues('weights', weights, values.length);
  let error = 0;
  let size = 0;
  for (let i = 0; i < values.length; i++) {
    const weight = weights?.[i] ?? 1;
    if (weight < 0) {
      throw new RangeError(
        `weights[${i}] is ${show(weight)}, but must be at least 0. Give areas, such as nodes.area.`,
      );
    }
    error += weight * (values[i] - exact[i]) ** 2;
    size += weight * exact[i] ** 2;
  }
  if (!(size > 0)) {
    throw new RangeError(
      'exact is zero everywhere, so no error is relative to it. Use an absolute norm.',
    );
  }
  return Math.sqrt(error / size);
}
