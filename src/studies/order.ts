import { fitLinear, logarithms } from './regression.js';

/** The power law `error = constant · size ^ order` that fits best. */
export interface ObservedOrder {
  readonly order: number;
  /** Half the width of the order's 95% confidence interval; infinite for only two runs. */
  readonly uncertainty: number;
  readonly constant: number;
  /** The order from each size to the next smaller one. A drift shows that no one power holds. */
  readonly pairwise: number[];
}

/**
 * The order at which errors fall with a size, such as the spacing, by least squares on logarithms.
 * A size may be repeated, as for several clouds of one spacing.
 *
 * @throws unless all values are above 0 and there are two distinct sizes.
 */
export function observedOrder(sizes: ArrayLike<number>, errors: ArrayLike<number>): ObservedOrder {
  const x = logarithms('sizes', sizes);
  const y = logarithms('errors', errors, x.length);
  const levels = [...new Set(x)].sort((a, b) => b - a);
  if (levels.length < 2) {
    throw new RangeError(
      `An order needs at least 2 distinct sizes, but there are ${levels.length}. Add runs at other sizes.`,
    );
  }
  const means = levels.map((level) => {
    const here = y.filter((_, i) => x[i] === level);
    return here.reduce((sum, value) => sum + value) / here.length;
  });
  const { solution, uncertainty } = fitLinear(
    x.map((value) => [value, 1]),
    y,
  );
  return {
    order: solution[0],
    uncertainty: uncertainty[0],
    constant: Math.exp(solution[1]),
    pairwise: levels.slice(1).map((level, i) => (means[i + 1] - means[i]) / (level - levels[i])),
  };
}
