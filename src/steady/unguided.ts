// A steady solve by marching, with or without Anderson acceleration.
import { difference, norm } from '../linalg/vectors.js';
import { CHECK_INTERVAL } from '../solver/step/step.js';
import { DivergenceError } from '../solver/guards/divergence.js';
import type { Task } from '../support/task.js';
import { Anderson, depthFor } from './anderson.js';
import { Amplification } from './distance.js';
import { createNorm } from './norm.js';
import type { SteadySettings } from './options.js';
import type { Progress } from './progress.js';
import { slowestDecaySteps } from './slowest-mode.js';
import { persists, suspectMode } from './stability.js';
import type { FlowMap } from './state.js';

/** Steps between two mixings: a whole number of check intervals, so that each is the same map. */
const INTERVAL = 12 * CHECK_INTERVAL;

const DEPTH = 40;

/** A residual this many times the best so far means that the mixing has gone astray. */
const SETBACK = 10;

/**
 * Marches and mixes until the flow is steady or the steps run out. A mixture that does harm is
 * dropped, and the march goes on from the last good state. Returns whether it is steady but unstable.
 */
export function* solveUnguided(
  map: FlowMap,
  { accelerate, maxSteps }: SteadySettings,
  progress: Progress,
): Task<boolean> {
  // A guide that failed takes nothing from these steps.
  const [interval, lastStep] = [Math.min(INTERVAL, maxSteps), map.steps + maxSteps];
  // Scalars show how large they are only once the boundaries have acted.
  if (map.scalarRoles.length > 0) yield* map.step(interval);
  let marched = map.read();
  const measure = createNorm(map, [marched]);
  const { observe, relative } = measure;
  const anderson = new Anderson(accelerate ? depthFor(DEPTH, map.length) : 0);
  const decaySteps = slowestDecaySteps(map.flow);
  const amplification = new Amplification();
  for (let state = marched, best = Infinity; map.steps + interval <= lastStep;) {
    const mixed = anderson.secants.length > 0;
    let outcome: Float64Array | undefined;
    try {
      outcome = yield* map.apply(state, interval);
    } catch (error) {
      if (!(mixed && error instanceof DivergenceError)) throw error;
    }
    const residual = outcome && observe(difference(outcome, state));
    if (!outcome || !residual || (mixed && norm(residual) > SETBACK * best)) {
      anderson.forget();
      best = Infinity;
      map.write((state = marched));
      continue;
    }
    best = Math.min(best, norm(residual));
    amplification.add(observe(state), residual);
    marched = outcome;
    state = anderson.next(outcome, residual);

    const sizes = measure.sizes(outcome);
    const changes = relative(residual, sizes);
    const left = changes.map(
      (each, i) => each * Math.max(amplification.factor, decaySteps[i] / interval),
    );
    const error = Math.max(...relative(observe(difference(state, outcome)), sizes), ...left);
    progress.record(Math.max(...changes) / interval, error);
    if (progress.report()) {
      // The history is searched for a growing mode at no cost in steps.
      const mode = suspectMode(measure, anderson.secants);
      const rounds = Math.max(20, map.steps / interval);
      return !!mode && (yield* persists(map, measure, mode, interval, rounds));
    }
  }
  return false;
}
