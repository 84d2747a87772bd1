// What can be known of a factorisation from the pattern alone.
import type { Points } from '../support/points.js';
import type { Task } from '../support/task.js';
import { dissect, type Supernode } from './dissection.js';
import { graphOf, type Pattern } from './graph.js';

/** A supernode, and what its dense frontal matrix holds beside it. */
export interface Front extends Supernode {
  /** The later vertices that it is coupled to, in the order of their elimination. */
  readonly border: Int32Array;
  /** The matrix's entries that are added to it, as pairs of row and index. */
  readonly entries: Int32Array;
}

export interface Analysis {
  readonly pattern: Pattern;
  /** The unknowns of one vertex: each entry of the pattern is a square block of this size. */
  readonly block: number;
  readonly fronts: readonly Front[];
  /** The numbers in the factors, and on the stacks of fronts at even and odd depths, if no pivot is delayed. */
  readonly factorSize: number;
  readonly stackSizes: readonly number[];
}

/** Unknowns in a part that is not cut further. */
const LEAF_UNKNOWNS = 48;

/** The kernels run past the last row and column of a matrix by less than this. */
export const OVERRUN = 8;

export function frontSize(order: number): number {
  return (order + OVERRUN) * (order + 4);
}

/** Hands each entry to the first front that eliminates its row or its column. */
function sortEntries(
  { rowStart, columnIndex }: Pattern,
  frontOf: Int32Array,
  fronts: number,
): Int32Array[] {
  const next = new Int32Array(fronts + 1);
  const owner = new Int32Array(columnIndex.length);
  for (let row = 0; row < frontOf.length; row++) {
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
      owner[at] = Math.min(frontOf[row], frontOf[columnIndex[at]]);
      next[owner[at] + 1] += 2;
    }
  }
  for (let front = 0; front < fronts; front++) next[front + 1] += next[front];
  const pairs = new Int32Array(2 * columnIndex.length);
  const lists = Array.from({ length: fronts }, (_, i) => pairs.subarray(next[i], next[i + 1]));
  for (let row = 0; row < frontOf.length; row++) {
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
      pairs[next[owner[at]]++] = row;
      pairs[next[owner[at]]++] = at;
    }
  }
  return lists;
}

export function* analyse(pattern: Pattern, block: number, points?: Points): Task<Analysis> {
  const graph = graphOf(pattern);
  const { count, first, neighbours } = graph;
  const supernodes = yield* dissect(graph, Math.ceil(LEAF_UNKNOWNS / block), points);
  const [order, rank, frontOf] = [0, 1, 2].map(() => new Int32Array(count));
  let placed = 0;
  supernodes.forEach(({ vertices }, front) => {
    for (const vertex of vertices) {
      frontOf[vertex] = front;
      order[(rank[vertex] = placed++)] = vertex;
    }
  });
  const entries = sortEntries(pattern, frontOf, supernodes.length);

  const seenBy = new Int32Array(count).fill(-1);
  const ranks = new Int32Array(count);
  const waiting: { border: Int32Array; size: number }[] = [];
  const [stacks, stackSizes] = [
    [0, 0],
    [0, 0],
  ];
  let factorSize = 0;
  const fronts = supernodes.map((supernode, front): Front => {
    const { vertices, depth } = supernode;
    let found = 0;
    const include = (list: Int32Array, start: number, end: number): void => {
      for (let at = start; at < end; at++) {
        if (frontOf[list[at]] > front && seenBy[list[at]] < front) ranks[found++] = rank[list[at]];
        seenBy[list[at]] = front;
      }
    };
    for (const vertex of vertices) include(neighbours, first[vertex], first[vertex + 1]);
    for (const child of waiting.splice(waiting.length - supernode.children)) {
      include(child.border, 0, child.border.length);
      stacks[(depth + 1) % 2] -= child.size;
    }
    const border = ranks.slice(0, found).sort();
    for (let i = 0; i < found; i++) border[i] = order[border[i]];

    const [own, whole] = [block * vertices.length, block * (vertices.length + found)];
    factorSize += own * (2 * whole - own);
    waiting.push({ border, size: frontSize(whole) });
    stacks[depth % 2] += frontSize(whole);
    stackSizes[depth % 2] = Math.max(stackSizes[depth % 2], stacks[depth % 2]);
    return { ...supernode, border, entries: entries[front] };
  });
  return { pattern, block, fronts, factorSize, stackSizes };
}
