import { EX, EY } from '../d2q9/velocities.js';
import type { NodeSet } from '../nodes/node-set.js';
import { createDonorFinder } from '../rbf/donors.js';
import { allocate } from '../support/arrays.js';
import type { Tables } from './storage.js';
import type { StencilRule } from './streaming.js';
import type { Path } from './trace.js';

/** Where each row's population sets out from. Rows are numbered `8 * node + direction − 1`. */
export interface Departures {
  /** The offset from the node whose stencil interpolates it, in physical units. */
  readonly dx: Float64Array;
  readonly dy: Float64Array;
  /** The rows that a node's stencil serves: `rows` from `firstRow[node]` up to `firstRow[node + 1]`. */
  readonly firstRow: Int32Array;
  readonly rows: Int32Array;
  /** The row's number among the remainders, or -1 if it has a lane. */
  readonly remainder: Int32Array;
  readonly remainderCount: number;
}

type Offsets = Pick<Departures, 'dx' | 'dy'>;

function rowOf({ node, arriving }: Path): number {
  return 8 * node + arriving - 1;
}

/** The entry of `target` that a row fills. */
export function slotOf(row: number): number {
  return row + (row >> 3) + 1;
}

function offsetsFromNodes(
  nodes: NodeSet,
  paths: readonly Path[],
  distance: number,
  shared: boolean,
): Offsets {
  const dx = allocate(Float64Array, 8 * nodes.count, shared);
  const dy = allocate(Float64Array, 8 * nodes.count, shared);
  for (let row = 0; row < dx.length; row++) {
    dx[row] = -distance * EX[(row & 7) + 1];
    dy[row] = -distance * EY[(row & 7) + 1];
  }
  for (const node of nodes.corners) {
    dx.fill(0, 8 * node, 8 * node + 8);
    dy.fill(0, 8 * node, 8 * node + 8);
  }
  for (const path of paths) {
    dx[rowOf(path)] = distance * path.offsetX;
    dy[rowOf(path)] = distance * path.offsetY;
  }
  return { dx, dy };
}

/** Each row's donor. The offsets are changed to start from it. */
function chooseDonors(nodes: NodeSet, rule: StencilRule, { dx, dy }: Offsets): Int32Array {
  const donors = new Int32Array(dx.length);
  const findDonor = rule === 'nearest' ? createDonorFinder(nodes) : undefined;
  for (let row = 0; row < donors.length; row++) {
    const node = row >> 3;
    donors[row] = node;
    if (!findDonor || (dx[row] === 0 && dy[row] === 0)) continue;
    const donor = findDonor(nodes.x[node] + dx[row], nodes.y[node] + dy[row]);
    donors[row] = donor.node;
    dx[row] = donor.dx;
    dy[row] = donor.dy;
  }
  return donors;
}

export function findDepartures(
  nodes: NodeSet,
  paths: readonly Path[],
  distance: number,
  rule: StencilRule,
  shared: boolean,
): Departures {
  const offsets = offsetsFromNodes(nodes, paths, distance, shared);
  const donors = chooseDonors(nodes, rule, offsets);

  // A counting sort by donor, so that each stencil is factored once for all its rows.
  const firstRow = allocate(Int32Array, nodes.count + 1, shared);
  for (let row = 0; row < donors.length; row++) firstRow[donors[row] + 1]++;
  for (let node = 0; node < nodes.count; node++) firstRow[node + 1] += firstRow[node];
  const rows = allocate(Int32Array, donors.length, shared);
  const next = firstRow.slice();
  for (let row = 0; row < donors.length; row++) rows[next[donors[row]]++] = row;

  const remainder = allocate(Int32Array, donors.length, shared).fill(-1);
  for (const path of paths) remainder[rowOf(path)] = 0;
  let remainderCount = 0;
  for (let donor = 0; donor < nodes.count; donor++) {
    let takenLanes = 0;
    for (let at = firstRow[donor]; at < firstRow[donor + 1]; at++) {
      const row = rows[at];
      const lane = 1 << (row & 7);
      if (remainder[row] === 0 || takenLanes & lane) remainder[row] = remainderCount++;
      else takenLanes |= lane;
    }
  }
  return { ...offsets, firstRow, rows, remainder, remainderCount };
}

/** Writes into the tables what each lane and each remainder reads and fills. */
export function routeRows(
  { firstRow, rows, remainder }: Departures,
  paths: readonly Path[],
  { slots, firstRemainder, remainderRoutes }: Tables,
): void {
  for (let at = 0; at < slots.length; at++) slots[at] = 9 * (at >> 3);
  for (let donor = 0; donor < firstRow.length - 1; donor++) {
    firstRemainder[donor + 1] = firstRemainder[donor];
    for (let at = firstRow[donor]; at < firstRow[donor + 1]; at++) {
      const row = rows[at];
      const slot = slotOf(row);
      if (remainder[row] >= 0) {
        remainderRoutes.set([donor, (row & 7) + 1, slot, -1], 4 * firstRemainder[donor + 1]++);
      } else if (slots.length > 0) {
        slots[8 * donor + (row & 7)] = slot;
      }
    }
  }
  paths.forEach((path, link) => {
    remainderRoutes[4 * remainder[rowOf(path)] + 1] = path.departing;
    remainderRoutes[4 * remainder[rowOf(path)] + 3] = link;
  });
}
