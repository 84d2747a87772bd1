// A steady solve that a guide steers: where it starts, when it gives up, and what it checks at the end.
import { FactorError } from '../linalg/lu.js';
import { difference, largestAt } from '../linalg/vectors.js';
import { CHECK_INTERVAL } from '../solver/step/step.js';
import { fluidOf } from '../solver/setup/fluid.js';
import { meanSpacing } from '../solver/setup/settings.js';
import type { Simulation } from '../solver/simulation.js';
import { MAX_LATTICE_SPEED } from '../solver/guards/warnings.js';
import { OVERSHOOT_STEPS } from '../solver/guards/divergence.js';
import type { Task } from '../support/task.js';
import { createGuide } from './guide/create.js';
import { DOUBT, findGrowingMode, type Mode } from './guide/eigenmode.js';
import { blockOf, changed, fieldsOf, lineariseForce, topSpeed } from './guide/fields.js';
import type { Guide } from './guide/guide.js';
import { firstGuess } from './guide/newton.js';
import { warnOfRipples } from './guide/ripples.js';
import { GuidedIteration, type Ending } from './guided-iteration.js';
import type { Norm } from './norm.js';
import type { SteadySettings } from './options.js';
import type { Progress } from './progress.js';
import { persists } from './stability.js';
import type { FlowMap } from './state.js';

/** Holds a guide for the next flow on the same nodes. */
export interface SharedGuide {
  guide?: Guide;
}

interface Start {
  readonly state: Float64Array;
  /** A force that depends on the flow often allows several steady states, of which the start picks one. */
  readonly matters: boolean;
}

/** A state whose correction is below this share of the flow is worth keeping. */
const NEAR = 0.15;

/** The most steps for which a disturbance is followed. */
const LONGEST_TRIAL = 100_000;
const TRIAL_ROUNDS = 24;

/** Whether the flow has neither steps nor a start: no more momentum than a step of the force gives. */
function isFresh(map: FlowMap, start: Float64Array): boolean {
  const { flow } = map;
  if (flow.steps > 0) return false;
  const { x, y } = flow.acceleration();
  const kick = Math.hypot(x[largestAt(x)], y[largestAt(y)]) / flow.units.acceleration;
  return topSpeed(fieldsOf(map, start), blockOf(map)) <= kick + 1e-14;
}

/** The steps must smooth what a coarser guide misses: a check interval for every 6 streaming distances of that. */
function windowsFor({ nodes, units }: Simulation, { equations }: Guide): number {
  const missed = (meanSpacing(equations.nodes) - meanSpacing(nodes)) / units.length;
  return Math.max(1, Math.ceil(missed / 6));
}

/** Tries the flow's own start, then the guide's, and then longer windows from the best state. */
function* iterate(
  map: FlowMap,
  iteration: GuidedIteration,
  guide: Guide,
  start: Start,
  maxSteps: number,
): Task<Ending> {
  const windows = windowsFor(map.flow, guide);
  if (!isFresh(map, start.state)) {
    const ending = yield* iteration.run(start.state, windows, NEAR, maxSteps);
    if (start.matters || (ending !== 'far' && ending !== 'astray')) return ending;
  }
  const guess = yield* firstGuess(map, guide, start.state);
  if (!guess) return 'astray';
  const ending = yield* iteration.run(guess, windows, Infinity, maxSteps);
  if (ending !== 'astray') return ending;
  return yield* iteration.run(nearest(iteration) ?? guess, 4 * windows, Infinity, maxSteps);
}

function nearest({ best }: GuidedIteration): Float64Array | undefined {
  return best && best.correction < NEAR ? best.state : undefined;
}

/** The guide names suspects at no cost in steps, and the flow's own steps try them. */
function findInstability(map: FlowMap, guide: Guide, measure: Norm): Task<Mode | undefined> {
  const steady = map.read();
  const at = guide.restrict(fieldsOf(map, steady), lineariseForce(map, steady));
  return findGrowingMode(guide, at, ({ fields, growth, frequency }) => {
    const steps = Math.min(LONGEST_TRIAL, 2 / Math.max(growth, DOUBT * frequency));
    const interval = CHECK_INTERVAL * Math.ceil(steps / TRIAL_ROUNDS / CHECK_INTERVAL);
    // So small that the change of equilibrium is linear.
    const scale = 1e-6 / topSpeed(fields, blockOf(map));
    const change = guide.transfer.fromGuide(fields).map((value) => scale * value);
    const disturbance = difference(changed(map, steady, change), steady);
    return persists(map, measure, disturbance, interval, TRIAL_ROUNDS);
  });
}

function* warnOfResult(map: FlowMap, guide: Guide, isUnstable: boolean): Task<void> {
  const fields = fieldsOf(map, map.read());
  warnOfRipples(map.flow, guide, fields);
  // The flow itself warns of its Mach number, but only once a speed has lasted.
  if (!isUnstable && topSpeed(fields, blockOf(map)) > MAX_LATTICE_SPEED)
    yield* map.step(OVERSHOOT_STEPS + CHECK_INTERVAL);
}

type Outcome = 'done' | 'unstable' | 'failed';

/**
 * Leaves the flow steady, or out of steps (`'done'`); steady but `'unstable'` in time; or, if it has
 * `'failed'` or is stopped, in the last good state.
 */
export function* solveGuided(
  map: FlowMap,
  { maxSteps, guideMemory }: SteadySettings,
  progress: Progress,
  shared: SharedGuide,
): Task<Outcome> {
  const { flow } = map;
  if (fluidOf(flow.plugins, flow.settings).twoPhase || maxSteps < 4 * CHECK_INTERVAL)
    return 'failed';
  const state = map.read();
  const force = lineariseForce(map, state);
  const start = { state, matters: force.slope !== undefined };
  const guide = (shared.guide ??= yield* createGuide(flow, force, guideMemory));
  if (!guide) return 'failed';
  const before = guide.factorisations;
  progress.guide = () => ({
    guideNodes: guide.equations.nodes.count,
    factorisations: guide.factorisations - before,
    guideBytes: guide.bytes,
  });

  const iteration = new GuidedIteration(map, guide, state, force, progress);
  let outcome: Outcome = 'failed';
  let fallback: Float64Array | undefined = start.matters ? state : undefined;
  try {
    const ending = yield* iterate(map, iteration, guide, start, maxSteps);
    if (ending === 'out of steps' && !start.matters) outcome = 'done';
    if (ending === 'steady') {
      const mode = yield* findInstability(map, guide, iteration.measure!);
      // A flow that leaves without oscillating may settle elsewhere, as only its history can tell.
      if (mode?.frequency === 0) fallback = state;
      else {
        yield* warnOfResult(map, guide, mode !== undefined);
        outcome = mode ? 'unstable' : 'done';
        progress.report();
      }
    }
  } catch (error) {
    if (!(error instanceof FactorError)) throw error;
  } finally {
    if (outcome === 'failed') map.write(fallback ?? nearest(iteration) ?? state);
  }
  return outcome;
}
