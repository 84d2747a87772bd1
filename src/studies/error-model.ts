import { checkFinite, checkOptions, checkPositive, show } from '../support/check.js';
import { fitLinear, logarithms, sumOfSquares } from './regression.js';

/** A run's error at a spacing h and a streaming distance δx. The rows of a study can serve. */
export interface ErrorSample {
  readonly spacing: number;
  readonly streamingDistance: number;
  readonly error: number;
}

/** The powers to hold fixed; the others are fitted. The paper has `degree + 1` and 1. */
export interface ErrorModelOptions {
  readonly spacingPower?: number;
  readonly distancePower?: number;
}

/** `error = lbm · δx² + interpolation · h ^ spacingPower / δx ^ distancePower`. */
export interface ErrorModel {
  readonly lbm: number;
  readonly interpolation: number;
  readonly spacingPower: number;
  readonly distancePower: number;
  /** Half the width of each 95% confidence interval: 0 if held fixed, infinite if the runs do not fix it. */
  readonly uncertainty: Readonly<
    Record<'lbm' | 'interpolation' | 'spacingPower' | 'distancePower', number>
  >;
  /** The factor by which the model typically misses a run (root mean square), and by which at worst. */
  readonly scatter: number;
  readonly worst: number;
  /** The error that the model gives for a spacing h and a streaming distance δx. */
  predict(spacing: number, streamingDistance: number): number;
}

/** ln lbm, ln interpolation, spacingPower, distancePower. */
type Unknowns = number[];

/** The logarithm of the model, and its derivatives, at ln h and ln δx. */
function evaluate([a, b, m, n]: Unknowns, h: number, dx: number): [number, number[]] {
  const [lbm, interpolation] = [a + 2 * dx, b + m * h - n * dx];
  const share = 1 / (1 + Math.exp(lbm - interpolation));
  const total = Math.max(lbm, interpolation) + Math.log1p(Math.exp(-Math.abs(lbm - interpolation)));
  return [total, [1 - share, share, share * h, -share * dx]];
}

/** Levenberg–Marquardt on the unknowns listed in `free`. */
function minimise(
  start: Unknowns,
  free: number[],
  misfits: (at: Unknowns) => number[],
  slopes: (at: Unknowns) => number[][],
): Unknowns {
  let best = start;
  for (let round = 0, damping = 1; round < 300 && damping < 1e6; round++) {
    const restraint = free.map((_, i) => free.map((_, j) => (i === j ? damping : 0)));
    const now = misfits(best);
    const { solution } = fitLinear([...slopes(best), ...restraint], [...now, ...free.map(() => 0)]);
    const trial = best.map((value, i) => value + (solution[free.indexOf(i)] ?? 0));
    const better = sumOfSquares(misfits(trial)) < sumOfSquares(now);
    if (better) best = trial;
    damping = better ? Math.max(damping / 2, 1e-6) : damping * 4;
  }
  return best;
}

/**
 * Fits the paper's error model to runs of one stencil degree, by least squares on logarithms, so
 * that small errors count as much as large ones.
 *
 * @throws unless all values are above 0, there are more runs than unknowns, and a power that is to
 * be fitted has its parameter varied.
 */
export function fitErrorModel(
  runs: readonly ErrorSample[],
  options: ErrorModelOptions = {},
): ErrorModel {
  checkOptions('fitErrorModel', options, ['spacingPower', 'distancePower']);
  if (!Array.isArray(runs)) {
    throw new TypeError(
      `runs is ${show(runs)}, but must be an array, such as a study's done rows.`,
    );
  }
  const [h, dx, errors] = (['spacing', 'streamingDistance', 'error'] as const).map((key) =>
    logarithms(
      key,
      runs.map((run) => run?.[key]),
    ),
  );
  const { spacingPower, distancePower } = options;
  const free = [
    0,
    1,
    ...(spacingPower === undefined ? [2] : []),
    ...(distancePower === undefined ? [3] : []),
  ];
  const [spacings, distances] = [new Set(h).size, new Set(dx).size];
  if (
    runs.length <= free.length ||
    (free.includes(2) && spacings < 2) ||
    (free.includes(3) && distances < 2)
  ) {
    throw new RangeError(
      `The model has ${free.length} unknowns, which ${runs.length} runs at ${spacings} spacings and ` +
        `${distances} streaming distances do not fix. Add runs, or give spacingPower and distancePower.`,
    );
  }
  const misfits = (at: Unknowns): number[] =>
    errors.map((error, i) => error - evaluate(at, h[i], dx[i])[0]);
  const slopes = (at: Unknowns): number[][] =>
    h.map((_, i) => evaluate(at, h[i], dx[i])[1].filter((_, j) => free.includes(j)));

  // Each start has both terms as large as they can be without passing any run.
  const n = checkFinite('distancePower', distancePower ?? 1);
  const powers =
    spacingPower === undefined ? [2, 4, 6] : [checkFinite('spacingPower', spacingPower)];
  const [best] = powers
    .map((m) => {
      const a = Math.min(...errors.map((error, i) => error - 2 * dx[i]));
      const b = Math.min(...errors.map((error, i) => error - m * h[i] + n * dx[i]));
      return minimise([a, b, m, n], free, misfits, slopes);
    })
    .sort((one, other) => sumOfSquares(misfits(one)) - sumOfSquares(misfits(other)));

  const left = misfits(best);
  const { uncertainty } = fitLinear(slopes(best), left);
  const within = (unknown: number): number => uncertainty[free.indexOf(unknown)] ?? 0;
  const [lbm, interpolation] = best.map(Math.exp);
  return {
    lbm,
    interpolation,
    spacingPower: best[2],
    distancePower: best[3],
    uncertainty: {
      lbm: lbm * within(0),
      interpolation: interpolation * within(1),
      spacingPower: within(2),
      distancePower: within(3),
    },
    scatter: Math.exp(Math.sqrt(sumOfSquares(left) / left.length)),
    worst: Math.exp(Math.max(...left.map(Math.abs))),
    predict(spacing, streamingDistance) {
      checkPositive('spacing', spacing);
      checkPositive('streamingDistance', streamingDistance);
      return Math.exp(evaluate(best, Math.log(spacing), Math.log(streamingDistance))[0]);
    },
  };
}
