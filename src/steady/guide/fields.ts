// Between a flow's state and the guide's fields, `[block * node + field]`.
import { densityAt, momentumXAt, momentumYAt } from '../../d2q9/moments.js';
import { difference } from '../../linalg/vectors.js';
import type { NodeSet } from '../../nodes/node-set.js';
import type { Opening } from '../../solver/simulation.js';
import type { FlowMap } from '../state.js';
import type { LinearForce } from './equations.js';
import { COEFFICIENTS, TERMS } from './terms.js';
import type { Transfer } from './transfer.js';

export function blockOf(map: FlowMap): number {
  return 3 + map.scalarRoles.length;
}

/** @param level - What to take off the density: 1 for a state, and 0 for a change of state. */
export function fieldsOf(map: FlowMap, state: Float64Array, level = 1): Float64Array {
  const [{ count }, block] = [map.flow.nodes, blockOf(map)];
  const fields = new Float64Array(block * count);
  for (let node = 0; node < count; node++) {
    fields[block * node] = densityAt(state, 9 * node) - level;
    fields[block * node + 1] = momentumXAt(state, 9 * node);
    fields[block * node + 2] = momentumYAt(state, 9 * node);
  }
  map.scalars(state).forEach((values, i) => {
    for (let node = 0; node < count; node++) fields[block * node + 3 + i] = values[node];
  });
  return fields;
}

/** The largest lattice speed in some fields. */
export function topSpeed(fields: Float64Array, block: number): number {
  let top = 0;
  for (let at = 1; at < fields.length; at += block)
    top = Math.max(top, fields[at] ** 2 + fields[at + 1] ** 2);
  return Math.sqrt(top);
}

/** Fields that hold each region's mean by area wherever `wanted[region][field]` is set, and 0 elsewhere. */
export function regionMeans(
  { count, area, region, regionCount }: NodeSet,
  fields: Float64Array,
  wanted: readonly (readonly boolean[])[],
): Float64Array {
  if (!wanted.flat().includes(true)) return new Float64Array(fields.length);
  const block = fields.length / count;
  const [sums, areas] = [new Float64Array(block * regionCount), new Float64Array(regionCount)];
  for (let node = 0; node < count; node++) {
    areas[region[node]] += area[node];
    for (let field = 0; field < block; field++)
      sums[block * region[node] + field] += area[node] * fields[block * node + field];
  }
  const means = new Float64Array(fields.length);
  for (let node = 0; node < count; node++) {
    for (let field = 0, own = region[node]; field < block; field++)
      if (wanted[own][field]) means[block * node + field] = sums[block * own + field] / areas[own];
  }
  return means;
}

/** The mean of one field, and the root mean square of its departure from that. */
export function statisticsOf(fields: Float64Array, block: number, field: number): [number, number] {
  const count = fields.length / block;
  let [sum, squares] = [0, 0];
  for (let at = field; at < fields.length; at += block) sum += fields[at];
  for (let at = field; at < fields.length; at += block) squares += (fields[at] - sum / count) ** 2;
  return [sum / count, Math.sqrt(squares / count)];
}

/**
 * How far apart two sets of fields are, relative to the larger: in the velocity, then in each scalar.
 *
 * @param least - For each field, the size below which it counts for little.
 */
export function separations(a: Float64Array, b: Float64Array, least: readonly number[]): number[] {
  const block = least.length;
  const gap = difference(a, b);
  const size = (fields: Float64Array, ...parts: number[]): number =>
    Math.hypot(...parts.flatMap((field) => statisticsOf(fields, block, field)));
  const scalars = least.slice(3).map((floor, i) => {
    const [[mean, spread], [, other]] = [a, b].map((fields) => statisticsOf(fields, block, 3 + i));
    const apart = size(gap, 3 + i);
    return apart && apart / Math.max(spread, other, apart, floor, 1e-6 * Math.abs(mean));
  });
  return [size(gap, 1, 2) / Math.max(size(a, 1, 2), size(b, 1, 2), least[1]), ...scalars];
}

/** A copy of a state whose fields have changed so, by a change of equilibrium. */
export function changed(map: FlowMap, state: Float64Array, change: Float64Array): Float64Array {
  const [{ count }, block] = [map.flow.nodes, blockOf(map)];
  const [next, c] = [state.slice(), COEFFICIENTS];
  for (let node = 0, at = 0; node < count; node++, at += block) {
    const ux = momentumXAt(state, 9 * node);
    const uy = momentumYAt(state, 9 * node);
    const dx = change[at + 1];
    const dy = change[at + 2];
    const xx = dx * (2 * ux + dx);
    const xy = dx * uy + (ux + dx) * dy;
    const yy = dy * (2 * uy + dy);
    for (let k = 0, i = 0; k < 9; k++, i += TERMS)
      next[9 * node + k] +=
        c[i] * change[at] +
        c[i + 1] * dx +
        c[i + 2] * dy +
        c[i + 3] * xx +
        c[i + 4] * xy +
        c[i + 5] * yy;
  }
  map.scalars(next).forEach((values, i) => {
    for (let node = 0; node < count; node++) values[node] += change[block * node + 3 + i];
  });
  return next;
}

/** Takes values at the links of each open boundary to the guide's nodes. */
export function fromOpenings(
  { flow: { nodes, openings = [] } }: FlowMap,
  { openToGuide }: Transfer,
  valuesOf: (opening: Opening) => Float64Array,
): Float64Array {
  const [means, links] = [new Float64Array(nodes.count), new Float64Array(nodes.count)];
  for (const opening of openings) {
    valuesOf(opening).forEach((value, link) => {
      const node = opening.node[link];
      means[node] += (value - means[node]) / ++links[node];
    });
  }
  return openToGuide(means);
}

/**
 * The flow's forces near a state, found by trial, so that any plugin serves. A force is taken to depend
 * only on its own node. The flow is left in that state.
 */
export function lineariseForce(map: FlowMap, state: Float64Array): LinearForce {
  const { flow } = map;
  const [{ count }, block] = [flow.nodes, blockOf(map)];
  function forceAt(trial: Float64Array): Float64Array {
    map.write(trial);
    const { x, y } = flow.acceleration();
    const force = new Float64Array(2 * count);
    for (let row = 0; row < force.length; row++)
      force[row] = (row % 2 ? y : x)[row >> 1] / flow.units.acceleration;
    return force;
  }
  if (flow.plugins.forces.length === 0) return { value: new Float64Array(2 * count) };
  const fields = fieldsOf(map, state);
  const force = forceAt(state);
  const [value, slope] = [force.slice(), new Float64Array(2 * count * block)];
  for (let field = 1; field < block; field++) {
    const nudge =
      1e-6 * (field < 3 ? 0.01 : Math.hypot(...statisticsOf(fields, block, field)) || 1);
    const change = new Float64Array(fields.length);
    for (let at = field; at < change.length; at += block) change[at] = nudge;
    const nudged = forceAt(changed(map, state, change));
    for (let row = 0; row < force.length; row++) {
      slope[block * row + field] = (nudged[row] - force[row]) / nudge;
      value[row] -= slope[block * row + field] * fields[block * (row >> 1) + field];
    }
  }
  map.write(state);
  return slope.some((each) => each !== 0) ? { value, slope } : { value };
}
