// Nested dissection: a separator cuts the graph in two, and is eliminated after both halves, so that
// neither fills in the other.
import type { Points } from '../support/points.js';
import type { Task } from '../support/task.js';
import { findDense, layOut, type Graph } from './graph.js';
import { createCoverFinder, LEFT, OUTSIDE, RIGHT, SEPARATOR } from './vertex-cover.js';

/** A separator, or a part too small to cut. */
export interface Supernode {
  readonly vertices: Int32Array;
  readonly depth: number;
  /** How many parts it separates. */
  readonly children: number;
}

/** Cuts are tried across these. Each is at a right angle to the one two further on. */
const DIRECTIONS = [
  [1, 0],
  [1, 1],
  [0, 1],
  [-1, 1],
];

/** The least share of a part that a cut leaves on either side. */
const LEAST_SHARE = 0.25;

interface Cut {
  readonly direction: number;
  /** How many vertices lie to its left. */
  readonly position: number;
  readonly cost: number;
}

/** The vertices in the order of a key. Ties go by number, so that one native sort of numbers does it. */
function sortBy(vertices: Int32Array, key: (vertex: number) => number): Int32Array {
  const keys = new Float64Array(vertices.length);
  for (let i = 0; i < keys.length; i++) keys[i] = key(vertices[i]);
  const sorted = keys.slice().sort();
  const taken = new Int32Array(keys.length);
  const order = new Int32Array(keys.length);
  for (let i = 0; i < keys.length; i++) {
    let low = 0;
    for (let high = keys.length; low < high;) {
      const middle = (low + high) >> 1;
      if (sorted[middle] < keys[i]) low = middle + 1;
      else high = middle;
    }
    order[low + taken[low]++] = vertices[i];
  }
  return order;
}

/**
 * The supernodes, each after those that it separates.
 *
 * @param leafSize - A part of at most so many vertices is not cut.
 */
export function* dissect(graph: Graph, leafSize: number, points?: Points): Task<Supernode[]> {
  const { count, first, neighbours } = graph;
  const dense = findDense(graph);
  const { x, y } = points ?? layOut(graph, dense);
  const all = new Int32Array(count).map((_, vertex) => vertex);
  const sparse = all.filter((vertex) => !dense[vertex]);
  // A part is the same range of each order, and `rank` is a vertex's place there, or -1 once it is taken.
  const orders = DIRECTIONS.map(([a, b]) => sortBy(sparse, (v) => a * x[v] + b * y[v]));
  const rank = new Int32Array(count).fill(-1);
  const [opened, scratch] = [new Int32Array(count + 1), new Int32Array(count)];
  const side = new Uint8Array(count);
  const cover = createCoverFinder(graph, side);
  const supernodes: Supernode[] = [];

  /** Counts, for every cut at once, the vertices to its left that have a neighbour to its right. */
  function bestCut(direction: number, start: number, end: number): Cut {
    const order = orders[direction];
    for (let i = start; i < end; i++) rank[order[i]] = i;
    opened.fill(0, start, end);
    const size = end - start;
    let [position, cost] = [0, Infinity];
    for (let i = start, crossing = 0; i < end - LEAST_SHARE * size; i++) {
      let furthest = i;
      for (let at = first[order[i]], last = first[order[i] + 1]; at < last; at++)
        furthest = Math.max(furthest, rank[neighbours[at]]);
      opened[furthest]--;
      crossing += 1 + opened[i];
      const left = i + 1 - start;
      const own = (crossing + 1) / Math.sqrt(left * (size - left));
      if (left >= LEAST_SHARE * size && own < cost) [position, cost] = [left, own];
    }
    return { direction, position, cost };
  }

  function markSides({ direction, position }: Cut, start: number, end: number): void {
    const order = orders[direction];
    for (let i = start; i < end; i++) side[order[i]] = i < start + position ? LEFT : RIGHT;
    const leftEdge: number[] = [];
    for (let i = start; i < start + position; i++) {
      let at = first[order[i]];
      while (at < first[order[i] + 1] && side[neighbours[at]] !== RIGHT) at++;
      if (at < first[order[i] + 1]) leftEdge.push(order[i]);
    }
    cover(leftEdge);
  }

  /** Sorts a part by side and keeps each side's order. Returns where the right and the separator start. */
  function partition(order: Int32Array, start: number, end: number): number[] {
    let to = start;
    const ends = [LEFT, RIGHT, SEPARATOR].map((wanted) => {
      for (let i = start; i < end; i++) if (side[order[i]] === wanted) scratch[to++] = order[i];
      return to;
    });
    order.set(scratch.subarray(start, end), start);
    return ends;
  }

  function* split(start: number, end: number, depth: number): Task<void> {
    if (end - start <= leafSize) {
      supernodes.push({ vertices: orders[0].subarray(start, end), depth, children: 0 });
      return;
    }
    const cut = orders
      .map((_, direction) => bestCut(direction, start, end))
      .reduce((best, next) => (next.cost < best.cost ? next : best));
    markSides(cut, start, end);
    const [[right, separator]] = orders.map((order) => partition(order, start, end));
    // In order along the cut, a separator borders each later part in one unbroken run.
    const along = orders[(cut.direction + 2) % 4];
    for (let i = start; i < end; i++) {
      side[along[i]] = OUTSIDE;
      rank[along[i]] = -1;
    }
    if (end - start > 500) yield;
    yield* split(start, right, depth + 1);
    yield* split(right, separator, depth + 1);
    supernodes.push({ vertices: along.subarray(separator, end), depth, children: 2 });
  }

  yield* split(0, sparse.length, 1);
  supernodes.push({ vertices: all.filter((vertex) => dense[vertex]), depth: 0, children: 1 });
  return supernodes;
}
