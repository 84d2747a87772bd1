import type { Shape } from '../geometry/shape.js';
import type { Neighbours } from '../search/search.js';
import type { ConvexCell } from './convex-cell.js';
import type { Draft } from './draft.js';
import type { NodeSet } from './node-set.js';
import { labelRegions } from './regions.js';
import { VoronoiCells, type Contact, type Gatherer } from './voronoi.js';

/**
 * Weighting each node by its cell is the trapezoidal rule, with an error of h² f′ / 12 at a wall.
 * Moving the sample this share of the way to the cell's centroid cancels it, as in Gregory's rule.
 */
const CENTROID_SHARE = 2 / 3;

/**
 * Finds the nodes' areas and regions.
 * @param rule 'cells' gives the plain Voronoi areas, 'corrected' better weights for integrals.
 */
export function measure(
  shape: Shape,
  draft: Draft,
  contacts: ReadonlyMap<number, Contact>,
  neighbours: Gatherer,
  rule: 'cells' | 'corrected',
): Pick<NodeSet, 'area' | 'region' | 'regionCount'> & { cellArea: Float64Array } {
  const count = draft.x.length;
  const voronoi = new VoronoiCells(shape, draft, contacts, neighbours);
  const cellArea = new Float64Array(count);
  const area = new Float64Array(count);
  const atWall = new Uint8Array(count);
  let finest = Infinity;
  for (let i = 0; i < count; i++) {
    voronoi.build(i);
    cellArea[i] = Math.max(voronoi.cell.area, 1e-9 * draft.spacing[i] ** 2);
    atWall[i] = +voronoi.touchesWall;
    finest = Math.min(finest, draft.spacing[i]);
    if (rule === 'corrected') shiftTowardsCentroid(i, voronoi.cell, neighbours.found, area);
  }
  for (let i = 0; i < count; i++) area[i] = Math.max(cellArea[i] + area[i], cellArea[i] / 4);

  const { region, areas } = labelRegions(shape, voronoi.groups, count, 1e-3 * finest);
  // Straight cuts miss a little of each curved wall, so the cells at walls make up the difference.
  matchAreas(area, region, areas, atWall);
  matchAreas(area, region, areas);
  return { area, region, regionCount: areas.length, cellArea };
}

/** Adds the weights of `moment · ∇f`, with the gradient fitted to the cell's neighbours. */
function shiftTowardsCentroid(
  node: number,
  { corners, count, momentX, momentY }: ConvexCell,
  { indices, dx, dy }: Neighbours,
  weights: Float64Array,
): void {
  let [xx, xy, yy] = [0, 0, 0];
  for (let i = 0; i < count; i++) {
    const j = corners[3 * i + 2] | 0;
    if (j < 0) continue;
    const trust = trustIn(corners, count, i, dx[j], dy[j]);
    xx += trust * dx[j] * dx[j];
    xy += trust * dx[j] * dy[j];
    yy += trust * dy[j] * dy[j];
  }
  const determinant = xx * yy - xy * xy;
  // Neighbours nearly in a line, as in a wedge, give no gradient.
  if (determinant <= 0.047 * (xx + yy) ** 2) return;
  const alongX = (CENTROID_SHARE * (yy * momentX - xy * momentY)) / determinant;
  const alongY = (CENTROID_SHARE * (xx * momentY - xy * momentX)) / determinant;
  for (let i = 0; i < count; i++) {
    const j = corners[3 * i + 2] | 0;
    if (j < 0) continue;
    const weight = trustIn(corners, count, i, dx[j], dy[j]) * (alongX * dx[j] + alongY * dy[j]);
    weights[indices[j]] += weight;
    weights[node] -= weight;
  }
}

/** The length of an edge over the distance to the neighbour behind it. */
function trustIn(
  corners: Float64Array,
  count: number,
  edge: number,
  dx: number,
  dy: number,
): number {
  const from = 3 * edge;
  const to = edge + 1 === count ? 0 : from + 3;
  const cross = dx * (corners[to + 1] - corners[from + 1]) - dy * (corners[to] - corners[from]);
  return cross / (dx * dx + dy * dy);
}

/** Scales the chosen nodes, by a factor of two at most, or else all, to give each region its area. */
function matchAreas(
  area: Float64Array,
  region: Int32Array,
  wanted: readonly number[],
  chosen?: Uint8Array,
): void {
  const total = new Float64Array(wanted.length);
  const adjustable = new Float64Array(wanted.length);
  for (let i = 0; i < area.length; i++) {
    total[region[i]] += area[i];
    if (!chosen || chosen[i]) adjustable[region[i]] += area[i];
  }
  const factors = wanted.map((target, r) => {
    const factor = target > 0 ? 1 + (target - total[r]) / adjustable[r] : 1;
    return chosen ? Math.min(2, Math.max(0.5, factor)) : factor;
  });
  for (let i = 0; i < area.length; i++) {
    if (!chosen || chosen[i]) area[i] *= factors[region[i]];
  }
}
