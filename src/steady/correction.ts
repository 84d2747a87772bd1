// One round of a guided solve: a few of the flow's own steps, and the guide's correction to their mean.
import { addScaled } from '../linalg/vectors.js';
import type { Task } from '../support/task.js';
import { changed, fieldsOf, fromOpenings } from './guide/fields.js';
import type { Guide } from './guide/guide.js';
import type { FlowMap } from './state.js';

export interface Average {
  readonly mean: Float64Array;
  /** The same mean of the changes in a step, which is the residual of `mean`. */
  readonly rate: Float64Array;
}

function accumulate(
  { mean, rate }: Average,
  now: Float64Array,
  start: Float64Array,
  weight: number,
  slope: number,
): void {
  for (let i = 0; i < now.length; i++) {
    const moved = now[i] - start[i];
    mean[i] += weight * moved;
    rate[i] += slope * moved;
  }
}

/**
 * Marches for two windows, and averages over the second with the weights of a tent. That leaves little
 * sound in the residual, which the guide would amplify.
 */
export function* averageSteps(map: FlowMap, state: Float64Array, window: number): Task<Average> {
  map.write(state);
  yield* map.step(window);
  const [mean, rate, now] = [0, 1, 2].map(() => new Float64Array(map.length));
  const half = window / 2;
  for (let step = 1; step <= window; step++) {
    yield* map.step(1);
    const weight = Math.min(step, window - step) / half ** 2;
    accumulate({ mean, rate }, map.read(now), state, weight, (step > half ? 1 : -1) / half ** 2);
  }
  addScaled(mean, 1, state);
  return { mean, rate };
}

/**
 * Takes out of the rates the even leak that the next mass correction will give back.
 *
 * @param scaled - The fields, if that scales the populations: momentum then seems to leak with the mass.
 */
function discountLeaks(guide: Guide, rates: Float64Array, scaled?: Float64Array): void {
  const { block } = guide.equations;
  const leaks = guide.levels(rates);
  const densities = scaled && guide.levels(scaled);
  for (let at = 0; at < rates.length; at += block) {
    for (let field = 0; field < block; field++) rates[at + field] -= leaks[at + field];
    for (let field = 0; densities && field < 3; field++)
      rates[at + field] -=
        (leaks[at] * (scaled[at + field] - densities[at + field])) / (1 + densities[at]);
  }
}

/** The mean state, changed by what the guide expects to cancel its residual. */
export function correct(map: FlowMap, guide: Guide, { mean, rate }: Average): Float64Array {
  const gap = fromOpenings(map, guide.transfer, ({ role, steering }) =>
    steering.densityGap(map.populations(mean), map.part(rate, role)),
  );
  const rates = fieldsOf(map, rate, 0);
  const isScaled = map.flow.settings.equilibrium === 'compressible';
  discountLeaks(guide, rates, isScaled ? fieldsOf(map, mean) : undefined);
  const next = changed(map, mean, guide.prolong(guide.correct(guide.transfer.toGuide(rates), gap)));
  for (const { role, steering } of map.flow.openings ?? [])
    steering.follow(
      map.populations(mean),
      map.populations(next),
      map.part(rate, role),
      map.part(next, role),
    );
  return next;
}
