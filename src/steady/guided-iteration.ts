// Rounds of steps and corrections, mixed by Anderson acceleration, until the flow is steady.
import { difference } from '../linalg/vectors.js';
import { CHECK_INTERVAL } from '../solver/step/step.js';
import { MAX_LATTICE_SPEED } from '../solver/guards/warnings.js';
import { DivergenceError } from '../solver/guards/divergence.js';
import type { Task } from '../support/task.js';
import { Anderson, depthFor } from './anderson.js';
import { averageSteps, correct, type Average } from './correction.js';
import { Amplification } from './distance.js';
import type { LinearForce } from './guide/equations.js';
import { blockOf, changed, fieldsOf, lineariseForce, topSpeed } from './guide/fields.js';
import type { Guide } from './guide/guide.js';
import { createNorm, type Norm } from './norm.js';
import type { Progress } from './progress.js';
import { slowestDecaySteps } from './slowest-mode.js';
import type { FlowMap } from './state.js';

const DEPTH = 30;

/** A correction falls short of the distance where the guide is stiffer than the flow: by up to 7.5 times in trials. */
const SAFETY = 10;

/** Rounds without halving the correction, after which the guide is taken to be of no more help. */
const PATIENCE = 120;

/** The factors are renewed at this staleness, or at half of it if a round fails to halve the correction. */
const STALE = 0.6;

/** A correction of this many times the flow, or a speed that would draw a warning at once, has gone astray. */
const [WILD_CORRECTION, WILD_SPEED] = [2, 1.9 * MAX_LATTICE_SPEED];

/** `'far'`: the first correction was over the limit. `'astray'`: a longer window may help. */
export type Ending = 'steady' | 'far' | 'astray' | 'stalled' | 'out of steps';

export class GuidedIteration {
  /** The marched state with the smallest correction so far, and that as a share of the flow. */
  best?: { readonly state: Float64Array; readonly correction: number };
  measure?: Norm;
  private decaySteps?: number[];

  constructor(
    private readonly map: FlowMap,
    private readonly guide: Guide,
    private readonly start: Float64Array,
    private force: LinearForce,
    private readonly progress: Progress,
  ) {}

  /** Where the guide holds a level fixed, nothing corrects its drift, which is judged as in a plain march. */
  private drift(change: Float64Array, steps: number, sizes: number[]): number {
    const { map, guide } = this;
    // The flow itself holds the density's.
    if (!guide.floating.some((fields) => fields.includes(true, 1))) return 0;
    const decaySteps = (this.decaySteps ??= slowestDecaySteps(map.flow));
    const block = blockOf(map);
    const means = guide.levels(fieldsOf(map, change, 0)).map((mean, i) => (i % block ? mean : 0));
    const { observe, relative } = this.measure!;
    const drifts = relative(observe(changed(map, new Float64Array(map.length), means)), sizes);
    return Math.max(...drifts.map((each, i) => (each * decaySteps[i]) / steps));
  }

  /** Renews the factors if they no longer serve, and says so. The flow keeps its state. */
  private *refresh({ mean }: Average, marched: Float64Array, isSlow: boolean): Task<boolean> {
    const { map, guide } = this;
    const fields = fieldsOf(map, mean);
    if (guide.staleness(guide.restrict(fields, this.force)) < (isSlow ? STALE / 2 : STALE))
      return false;
    this.force = lineariseForce(map, marched);
    yield* guide.factor(guide.restrict(fields, this.force));
    return true;
  }

  /**
   * If it ends steady, the flow holds that state, which is recorded but not yet reported.
   *
   * @param windows - The length of a window, in check intervals: a whole number, so that each is the same map.
   * @param limit - The largest first correction with which it goes on.
   */
  *run(state: Float64Array, windows: number, limit: number, lastStep: number): Task<Ending> {
    const { map, guide, progress } = this;
    const window = windows * CHECK_INTERVAL;
    const anderson = new Anderson(depthFor(DEPTH, map.length));
    let amplification = new Amplification();
    let [last, isSlow, toHalve, waited] = [Infinity, false, Infinity, 0];
    let first: number | undefined;
    for (; map.steps + 2 * window + CHECK_INTERVAL <= lastStep; limit = Infinity) {
      if (!(topSpeed(fieldsOf(map, state), blockOf(map)) < WILD_SPEED)) return 'astray';
      let average: Average;
      try {
        average = yield* averageSteps(map, state, window);
      } catch (error) {
        if (error instanceof DivergenceError) return 'astray';
        throw error;
      }
      const marched = map.read();
      const {
        observe,
        relative,
        sizes: sizesOf,
      } = (this.measure ??= createNorm(map, [this.start, marched]));
      const sizes = sizesOf(marched);
      const share = (observed: Float64Array): number => Math.max(...relative(observed, sizes));
      if (yield* this.refresh(average, marched, isSlow)) {
        anderson.forget();
        amplification = new Amplification(amplification.factor);
      }

      const outcome = correct(map, guide, average);
      const change = difference(outcome, state);
      const residual = observe(change);
      const correction = share(residual);
      first ??= correction;
      if (correction > limit) return 'far';
      if (!Number.isFinite(correction) || (correction > WILD_CORRECTION && correction > 2 * last))
        return 'astray';
      if (correction < (this.best?.correction ?? Infinity))
        this.best = { state: marched, correction };
      amplification.add(observe(state), residual);
      const next = anderson.next(outcome, residual);
      const extrapolation = share(observe(difference(next, state)));
      const moved = share(observe(difference(average.mean, state)));
      const distance = Math.max(
        moved,
        extrapolation,
        correction * amplification.factor,
        this.drift(change, 2 * window, sizes),
      );
      state = next;
      // The mean lies a window and a half after the start.
      progress.record(moved / (1.5 * window), SAFETY * distance);
      if (progress.result.converged) {
        // A mixture of means is no state that stepping leaves: it lacks the last mass correction.
        yield* map.apply(state, CHECK_INTERVAL);
        return 'steady';
      }
      progress.report();

      // What the mass correction stirs up in each round blurs the mean by about 1e-7. Only a plain march gets past that.
      if (correction < 0.03 * moved) return 'stalled';
      [isSlow, last] = [correction > last / 2, correction];
      if (correction < toHalve) [toHalve, waited] = [correction / 2, 0];
      else if (++waited > PATIENCE) return 'stalled';
    }
    // Calls of a few steps each must not start the same vain rounds again and again.
    return first !== undefined && last < first / 2 ? 'out of steps' : 'stalled';
  }
}
