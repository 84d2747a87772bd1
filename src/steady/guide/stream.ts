// At τ = 1 a collision leaves the equilibrium. So the change of a node's mass and momentum in a step is
// a sparse matrix on the equilibrium's terms.
import { mappedPopulation } from '../../d2q9/reflection.js';
import { EX, EY } from '../../d2q9/velocities.js';
import type { Pattern } from '../../linalg/graph.js';
import type { NodeSet } from '../../nodes/node-set.js';
import { cloudOf } from '../../rbf/cloud.js';
import { createStencilSolver } from '../../rbf/stencil-solver.js';
import { findStencils } from '../../rbf/stencils.js';
import type { mirrorsOf } from '../../solver/setup/plugins.js';
import { lowerInNarrowGaps } from '../../streaming/narrow-gaps.js';
import { specularPath } from '../../streaming/specular.js';
import { tracePath, type Path } from '../../streaming/trace.js';
import type { Task } from '../../support/task.js';
import { COEFFICIENTS, TERMS } from './terms.js';

/** A link that meets a boundary, and the weight of each entry of its node's row where it sets out. */
export interface Reflection extends Path {
  readonly weights: Float64Array;
}

/** At a slanted mirror it sets out as a mixture of all nine populations. */
type MixedPath = Path & { readonly mixture?: readonly number[] };

export interface EquilibriumStream {
  /** A row for each node, which starts with the node itself. */
  readonly pattern: Pattern;
  /** `[entry][mass, x or y momentum][term]`, for one of the flow's own steps, with walls at rest. */
  readonly rates: Float64Array;
  /** Each node's link length, in the flow's streaming distances. */
  readonly stride: Float64Array;
  readonly onWall: Uint8Array;
  readonly reflections: readonly Reflection[];
}

/** Links follow the spacing: with one length for all, Newton's method fails on graded clouds. */
const SPACINGS_PER_LINK = 0.7;

/** The equilibrium's coefficients for a mixture of the nine populations. */
function mixTerms(mixture: readonly number[]): Float64Array {
  return new Float64Array(TERMS).map((_, term) =>
    mixture.reduce((sum, part, from) => sum + part * COEFFICIENTS[TERMS * from + term], 0),
  );
}

/** Adds to an entry's rates a share of the population that set out with these terms and arrives as `to`. */
function addArrival(
  rates: Float64Array,
  entry: number,
  share: number,
  terms: Float64Array,
  to: number,
): void {
  const ex = EX[to];
  const ey = EY[to];
  for (let term = 0, at = 3 * TERMS * entry; term < TERMS; term++, at++) {
    const value = share * terms[term];
    rates[at] += value;
    rates[at + TERMS] += ex * value;
    rates[at + 2 * TERMS] += ey * value;
  }
}

/** @param distance - The flow's own streaming distance. */
export function* streamEquilibrium(
  nodes: NodeSet,
  distance: number,
  mirrors: ReturnType<typeof mirrorsOf>,
): Task<EquilibriumStream> {
  const { count, x, y, spacing, shape, lattice } = nodes;
  const stencils = findStencils(nodes, { size: 12, degree: 2 });
  lowerInNarrowGaps(nodes, stencils);
  const { width, members, sizes } = stencils;
  const solver = createStencilSolver(stencils);
  const onWall = new Uint8Array(count);
  for (const node of [...nodes.boundary.node, ...nodes.corners]) onWall[node] = 1;
  const { walls } = cloudOf(nodes);
  const corners = new Set(nodes.corners);
  const rowStart = new Int32Array(count + 1);
  const columnIndex = new Int32Array(count * (width + 1));
  const rates = new Float64Array(3 * TERMS * columnIndex.length);
  const stride = new Float64Array(count);
  const reflections: Reflection[] = [];
  const [dx, dy, entryOf] = [new Float64Array(8), new Float64Array(8), new Int32Array(width)];
  const termsOf = Array.from(EX, (_, k) =>
    mixTerms(Array.from(EX, (_, from) => Number(from === k))),
  );
  const paths = new Array<MixedPath | undefined>(8);

  /** In a narrow periodic cell, several members are images of one node. */
  function listColumns(node: number): void {
    const first = rowStart[node];
    let end = first;
    columnIndex[end++] = node;
    for (let j = 0; j < sizes[node]; j++) {
      const member = members[node * width + j];
      let at = first;
      while (at < end && columnIndex[at] !== member) at++;
      if (at === end) columnIndex[end++] = member;
      entryOf[j] = at;
    }
    rowStart[node + 1] = end;
  }

  function trace(node: number, arriving: number, reach: number): MixedPath | undefined {
    const path = tracePath(nodes, shape!, node, arriving, reach, mirrors.aligned);
    if (!path || !mirrors.slanted.includes(shape!.curves[path.hit.curve].name)) return path;
    const { hit, leaving } = path;
    const { offsetX, offsetY, map } = specularPath(shape!, hit, leaving, reach);
    return {
      ...path,
      offsetX: offsetX - hit.fraction * EX[arriving],
      offsetY: offsetY - hit.fraction * EY[arriving],
      reversals: 0,
      mixture: mappedPopulation(leaving, map),
    };
  }

  function fillRow(node: number): void {
    listColumns(node);
    // A wall that the flow's own links reach must be reached here too.
    const length = lattice
      ? (1 + 1e-5) * lattice.spacing
      : Math.max(SPACINGS_PER_LINK * spacing[node], Math.min(distance, spacing[node]));
    stride[node] = length / distance;
    const reach = corners.has(node) ? 0 : length;
    const nearWall = reach > 0 && walls && !walls.sight.isClear(x[node], y[node], 1.5 * reach);
    for (let k = 1; k < 9; k++) {
      const path = nearWall ? trace(node, k, reach) : undefined;
      dx[k - 1] = reach * (path?.offsetX ?? -EX[k]);
      dy[k - 1] = reach * (path?.offsetY ?? -EY[k]);
      paths[k - 1] = path;
    }
    solver.factor(node);
    const weights = solver.solve('value', dx, dy, 8);
    for (let k = 1; k < 9; k++) {
      const path = paths[k - 1];
      const kept = path && new Float64Array(rowStart[node + 1] - rowStart[node]);
      const terms = path?.mixture ? mixTerms(path.mixture) : termsOf[path?.departing ?? k];
      for (let j = 0; j < sizes[node]; j++) {
        const share = weights[8 * j + k - 1] / stride[node];
        addArrival(rates, entryOf[j], share, terms, k);
        if (kept) kept[entryOf[j] - rowStart[node]] += share;
      }
      addArrival(rates, rowStart[node], -1 / stride[node], termsOf[k], k);
      if (path) reflections.push({ ...path, weights: kept! });
    }
  }

  for (let node = 0; node < count; node++) {
    if (node % 512 === 0) yield;
    fillRow(node);
  }
  const pattern = { rowStart, columnIndex: columnIndex.subarray(0, rowStart[count]) };
  return { pattern, rates, stride, onWall, reflections };
}
