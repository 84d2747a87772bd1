// The guide's own steady state, which is where the true steps start.
import { addScaled, difference } from '../../linalg/vectors.js';
import type { Task } from '../../support/task.js';
import type { FlowMap } from '../state.js';
import { ratesOfChange, type Operating } from './equations.js';
import { changed, fieldsOf, fromOpenings, lineariseForce, topSpeed } from './fields.js';
import type { Guide } from './guide.js';

/** Continuation starts with the viscosity of this Reynolds number on the widest gap, and lowers it by steps. */
const FIRST_REYNOLDS = 150;
const LOWERING = 2.5;

/** Corrections, as shares of the flow: the longest taken, one that lets the viscosity fall, and the last. */
const [LONGEST, CLOSE, DONE] = [0.5, 0.3, 0.05];

/** Factors are renewed at this staleness, and from `FRESH` on if a correction fails to halve. */
const [FRESH, STALE] = [0.1, 0.6];

/** Iterations without coming closer, after which the closest fields must do. */
const PATIENCE = 8;

/**
 * Newton's method from rest, with continuation in the viscosity. Factors are kept while they serve.
 * Returns nothing if it never comes close.
 *
 * @param wanted - The density, less 1, at the nodes of open boundaries.
 */
function* solveGuide(
  guide: Guide,
  rest: Operating,
  wanted: Float64Array,
): Task<Float64Array | undefined> {
  const { equations, width } = guide;
  const { block, diffusivities, walls } = equations;
  const least = Math.min(...diffusivities.slice(1, rest.force.slope ? block : 3));
  function newtonStep(at: Operating): Float64Array {
    const gap = wanted.map((density, node) => density - at.fields[block * node]);
    const next = at.fields.slice();
    addScaled(next, 1, guide.correct(ratesOfChange(equations, at), gap));
    return next;
  }
  const at = (fields: Float64Array, floor: number): Operating =>
    guide.operating(fields, rest.force, floor > least ? floor : 0);

  let floor = (walls.speed * width) / FIRST_REYNOLDS;
  if (guide.staleness(at(rest.fields, floor)) > FRESH) yield* guide.factor(at(rest.fields, floor));
  let fields = newtonStep(at(rest.fields, floor));
  // Where forces or pressures drive the flow, its speed is known only now, and falls with the viscosity.
  const viscosity = Math.max(floor, diffusivities[1]);
  const speed = topSpeed(fields, block);
  const raised = Math.sqrt((speed * viscosity * width) / FIRST_REYNOLDS);
  if (speed > 3 * walls.speed && raised > least) {
    floor = raised;
    const slowing = Math.min(1, viscosity / raised);
    fields = fields.map((value, i) =>
      i % block === 1 || i % block === 2 ? slowing * value : value,
    );
  }

  let { perSpacing } = at(fields, floor);
  let closest: Float64Array | undefined;
  /** Where the viscosity fell. While the corrections stay large, it goes back a stage, and on with more care. */
  const stages: { fields: Float64Array; floor: number; perSpacing: number }[] = [];
  let [close, lowering] = [CLOSE, LOWERING];
  for (let waited = 0, last = 1, toBeat = CLOSE; waited < PATIENCE; waited++) {
    // Under a given force, speed and artificial viscosity would otherwise swing against each other.
    perSpacing = (perSpacing + at(fields, floor).perSpacing) / 2;
    const now = { ...at(fields, floor), perSpacing };
    let next = newtonStep(now);
    const staleness = guide.staleness(now);
    if (
      staleness > STALE ||
      (staleness > FRESH && !(Math.max(...guide.separations(fields, next)) < last / 2))
    ) {
      yield* guide.factor(now);
      next = newtonStep(now);
    }
    const [speed, ...scalars] = guide.separations(fields, next);
    const stalls = speed > Math.max(0.8 * last, CLOSE) && waited > 1;
    last = Math.max(speed, ...scalars);
    if (!Number.isFinite(last)) break;
    if (stalls && stages.length > 0 && close > DONE) {
      ({ fields, floor, perSpacing } = stages.pop()!);
      [close, lowering, waited] = [close / 2.5, lowering ** 0.7, 0];
      continue;
    }
    // A scalar that moves nothing cannot lead the flow astray.
    const length = rest.force.slope ? last : speed;
    if (length > LONGEST) addScaled(next, 1 - LONGEST / length, difference(fields, next));
    fields = next;
    const lowest = Math.max(least, perSpacing);
    if (floor <= lowest && last < DONE) return fields;
    if (last < toBeat) [closest, toBeat, waited] = [fields, 0.9 * last, 0];
    if (floor > lowest && last < close) {
      stages.push({ fields, floor, perSpacing });
      [floor, toBeat] = [floor / lowering, CLOSE];
    }
    yield;
  }
  return closest;
}

/** A state of the flow that has the guide's own steady fields. Of `start` it keeps what is conserved. */
export function* firstGuess(
  map: FlowMap,
  guide: Guide,
  start: Float64Array,
): Task<Float64Array | undefined> {
  const { block } = guide.equations;
  const restart = (state: Float64Array): Float64Array =>
    fromOpenings(map, guide.transfer, ({ role, steering }) =>
      steering.start(map.populations(state), map.part(state, role)),
    );
  // Where no wall holds the fluid, its mean momentum is conserved.
  const given = fieldsOf(map, start);
  const kept = guide.levels(given);
  const halt = given.map((value, i) => (i % block === 1 || i % block === 2 ? kept[i] - value : 0));
  const rest = changed(map, start, halt);
  const [fields, wanted] = [fieldsOf(map, rest), restart(rest)];
  const force = lineariseForce(map, rest);
  map.write(start);
  const solved = yield* solveGuide(guide, guide.restrict(fields, force), wanted);
  if (!solved) return undefined;
  const change = difference(guide.transfer.fromGuide(solved), fields);
  const guess = changed(map, rest, difference(change, guide.levels(change)));
  restart(guess);
  return guess;
}
