// The guide's Jacobian, factored in 32 bits: it only steers, so that is enough.
import { createFactoriser, type Factoriser } from '../../linalg/lu.js';
import { analyse, type Analysis } from '../../linalg/symbolic.js';
import type { Task } from '../../support/task.js';
import {
  differentiateRow,
  openFactors,
  steepestSlopes,
  type Equations,
  type Operating,
} from './equations.js';
import { statisticsOf } from './fields.js';

/**
 * The change of fields that would bring these rates of change to zero.
 *
 * @param gap - The change of density that open boundaries ask at their nodes. Default: none.
 */
export type Correct = (rates: Float64Array, gap?: Float64Array) => Float64Array;

/**
 * The equations' pattern with a border. Where nothing sets a field's level in a region, its mean is
 * held, and a uniform source takes up what the rows do not conserve: one more vertex for each such region.
 */
export interface Bordered {
  readonly equations: Equations;
  readonly analysis: Analysis;
  /** For each region, whether each field floats; and its vertex, or -1. */
  readonly floating: readonly (readonly boolean[])[];
  readonly vertexOf: readonly number[];
}

/** @param dragged - Whether a force depends on the velocity, and so sets its level. */
export function* addBorder(equations: Equations, dragged: boolean): Task<Bordered> {
  const { nodes, pattern, block, walls, scalars } = equations;
  const { count, region } = nodes;
  const floating = walls.floating.map(([density, x, y], i) => [
    ...[density, x && !dragged, y && !dragged],
    ...scalars.map((scalar) => scalar.floating[i]),
  ]);
  const members: number[][] = [];
  const vertexOf = floating.map((each) =>
    each.includes(true) ? count + members.push([]) - 1 : -1,
  );
  const rowStart = new Int32Array(count + members.length + 1);
  const columns = new Int32Array(pattern.columnIndex.length + 2 * count + members.length);
  let end = 0;
  for (let node = 0; node < count; node++) {
    for (let at = pattern.rowStart[node]; at < pattern.rowStart[node + 1]; at++)
      columns[end++] = pattern.columnIndex[at];
    const vertex = vertexOf[region[node]];
    if (vertex >= 0) members[(columns[end++] = vertex) - count].push(node);
    rowStart[node + 1] = end;
  }
  members.forEach((list, i) => {
    columns[end++] = count + i;
    for (const node of list) columns[end++] = node;
    rowStart[count + i + 1] = end;
  });
  const [x, y] = [nodes.x, nodes.y].map((all) => {
    const extended = new Float64Array(count + members.length);
    extended.set(all);
    members.forEach(([node], i) => (extended[count + i] = all[node]));
    return extended;
  });
  const bordered = { rowStart, columnIndex: columns.subarray(0, end) };
  return { equations, analysis: yield* analyse(bordered, block, { x, y }), floating, vertexOf };
}

/** Whether a field of a node has inertia, or follows from the others at once. */
export function hasInertia({ onWall }: Equations, node: number, field: number): boolean {
  return field > 0 && !onWall[node];
}

/** The size in which each field is counted, so that no choice of a scalar's unit costs digits. */
function unitsOf({ block }: Equations, at: Operating): Float64Array {
  return steepestSlopes(at, block).map((slope, field) => {
    if (field < 3) return 1;
    const [mean, spread] = statisticsOf(at.fields, block, field);
    return slope > 0 ? 1e-3 / slope : Math.max(10 * spread, 1e-3 * Math.abs(mean)) || 1;
  });
}

function assemble(
  system: Bordered,
  at: Operating,
  units: Float64Array,
  shift: number,
): Float32Array {
  const { equations, analysis, floating, vertexOf } = system;
  const { nodes, block } = equations;
  const { rowStart, columnIndex } = analysis.pattern;
  const values = new Float32Array(block * block * columnIndex.length);
  const diagonal = (entry: number, field: number): number =>
    block * (block * entry + field) + field;
  const ratios = Float64Array.from(
    { length: block * block },
    (_, i) => units[i % block] / units[Math.floor(i / block)],
  );
  for (let node = 0; node < nodes.count; node++) {
    const start = ratios.length * rowStart[node];
    const end = ratios.length * rowStart[node + 1];
    differentiateRow(equations, at, node, values, start);
    for (let i = start; block > 3 && i < end; i++) values[i] *= ratios[i % ratios.length];
    for (let field = 0; field < block; field++) {
      if (hasInertia(equations, node, field)) values[diagonal(rowStart[node], field)] -= shift;
      // Small, so that the border does not set a row's scale.
      if (floating[nodes.region[node]][field])
        values[diagonal(rowStart[node + 1] - 1, field)] = 1e-9;
    }
  }
  vertexOf.forEach((vertex, region) => {
    for (let field = 0; vertex >= 0 && field < block; field++) {
      if (!floating[region][field]) values[diagonal(rowStart[vertex], field)] = 1;
      else {
        for (let entry = rowStart[vertex] + 1; entry < rowStart[vertex + 1]; entry++)
          values[diagonal(entry, field)] = nodes.area[columnIndex[entry]] / nodes.area[0];
      }
    }
  });
  return values;
}

/** Factors the Jacobian less `shift` times the inertia. Each call overwrites the last one's factors. */
export type Linearise = (at: Operating, shift?: number) => Task<Correct>;

export function createLineariser(system: Bordered): Linearise {
  const { equations, analysis } = system;
  const { block, walls } = equations;
  const factor: Factoriser = createFactoriser(analysis, Float32Array);
  return function* (at, shift = 0) {
    const units = unitsOf(equations, at);
    const solve = yield* factor(assemble(system, at, units, shift));
    const open = [...walls.open.keys()].map((node) => [node, ...openFactors(equations, at, node)]);
    return (rates, gap) => {
      const right = new Float64Array(block * (analysis.pattern.rowStart.length - 1));
      for (let i = 0; i < rates.length; i++) right[i] = -rates[i] / units[i % block];
      for (const [node, x, y] of open) {
        right[block * node + 1] += x * right[block * node];
        right[block * node + 2] += y * right[block * node];
        right[block * node] = -(gap?.[node] ?? 0);
      }
      const change = solve(right).subarray(0, rates.length);
      for (let i = 0; block > 3 && i < change.length; i++) change[i] *= units[i % block];
      return change;
    };
  };
}
