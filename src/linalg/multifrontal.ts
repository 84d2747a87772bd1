// LU by the multifrontal method. Each front is a dense matrix that gathers its own entries and what
// its children left, eliminates its own unknowns a panel at a time, and leaves the rest to its parent.
import type { Task } from '../support/task.js';
import { MAX_WASM_BYTES } from '../support/wasm.js';
import { createHeap, type Heap, type RealsType } from './dense.js';
import { frontSize, OVERRUN, type Analysis, type Front } from './symbolic.js';

/** A pivot below this share of its column's largest entry waits for a later front, which has more rows to offer. */
const PIVOT_THRESHOLD = 0.02;

/** Pivots in a panel. Wide ones spare a large front's trips to memory, and narrow ones a small front's sweep. */
const panelWidth = (order: number): number => (order > 400 ? 32 : 16);

/** One step of block elimination, of [A U; B C] to C − B A⁻¹ U. */
export interface Panel {
  readonly width: number;
  /** The unknowns of the rows and columns, A's first. */
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  /** Where [A⁻¹; −B A⁻¹] lies in the heap, with U after it. */
  readonly at: number;
}

/** What is left of a front: a square matrix in the heap. Its first rows and columns may still be eliminated. */
interface Remainder {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly eligible: number;
  readonly at: number;
  readonly stride: number;
}

/** A heap, and where its parts start: scratch for two vectors or lists, the two stacks, the factors. */
export interface Workspace extends Heap {
  readonly vector: number;
  readonly stacks: readonly number[];
  readonly factors: number;
}

/** @param slack - The room for fronts and factors, over what they take if no pivot is delayed. */
export function createWorkspace(
  { pattern, block, stackSizes, factorSize }: Analysis,
  type: RealsType,
  slack: number,
  simd?: boolean,
): Workspace {
  const most = MAX_WASM_BYTES / type.BYTES_PER_ELEMENT;
  const vector = 2 * block * pattern.rowStart.length + 4 * OVERRUN;
  const needed = stackSizes[0] + stackSizes[1] + factorSize + OVERRUN;
  const room = (size: number): number =>
    Math.floor(size * Math.min(slack, (most - 2 * vector) / needed));
  const stacks = [2 * vector, 2 * vector + room(stackSizes[0])];
  const factors = stacks[1] + room(stackSizes[1]);
  return {
    ...createHeap(type, factors + room(factorSize + OVERRUN), simd),
    vector,
    stacks,
    factors,
  };
}

/** The panels in their order, or why there are none: an unknown without a pivot, or a full heap. */
export type Elimination = { readonly panels: Panel[] } | { readonly singularAt: number } | 'full';

/** @param values - `[entry][row in its block][column in its block]`. */
export function* eliminate(
  { pattern, block, fronts }: Analysis,
  values: ArrayLike<number>,
  { reals, integers, kernels, stacks, factors }: Workspace,
): Task<Elimination> {
  const unknowns = block * (pattern.rowStart.length - 1);
  const [rowAt, columnAt] = [new Int32Array(unknowns), new Int32Array(unknowns)];
  const panels: Panel[] = [];
  let free = factors;

  /** The unknowns of a front: its own, those that its children delayed, and its border's. */
  function list(
    { vertices, border }: Front,
    delayed: Int32Array[],
    placeOf: Int32Array,
  ): Int32Array {
    const own = block * vertices.length;
    const count = delayed.reduce((sum, { length }) => sum + length, own + block * border.length);
    const all = new Int32Array(count);
    let at = 0;
    for (const vertex of vertices) for (let i = 0; i < block; i++) all[at++] = block * vertex + i;
    for (const each of delayed) for (const unknown of each) all[at++] = unknown;
    for (const vertex of border) for (let i = 0; i < block; i++) all[at++] = block * vertex + i;
    for (let i = 0; i < count; i++) placeOf[all[i]] = i;
    return all;
  }

  function addEntries(entries: Int32Array, { at, stride }: Remainder): void {
    for (let pair = 0; pair < entries.length; pair += 2) {
      const entry = entries[pair + 1];
      const corner =
        at + rowAt[block * entries[pair]] + stride * columnAt[block * pattern.columnIndex[entry]];
      for (let i = 0, from = block * block * entry; i < block; i++)
        for (let j = 0; j < block; j++) reals[corner + i + stride * j] += values[from++];
    }
  }

  function addChild({ rows, columns, at, stride }: Remainder, parent: Remainder): void {
    let end = 0;
    for (let j = 0; j < columns.length; j++) integers[end++] = columnAt[columns[j]];
    for (let i = 0; i < rows.length; i++) {
      if (i === 0 || rowAt[rows[i]] !== rowAt[rows[i - 1]] + 1) {
        integers[end++] = rowAt[rows[i]];
        integers[end++] = 0;
      }
      integers[end - 1]++;
    }
    const runs = (end - columns.length) / 2;
    kernels.extendAdd(columns.length, runs, 0, at, stride, parent.at, parent.stride);
  }

  function exchange(array: Int32Array | typeof reals, one: number, other: number): void {
    const value = array[one];
    array[one] = array[other];
    array[other] = value;
  }

  /** Eliminates all that has a sound pivot. Returns nothing if the heap is full. */
  function* reduce(front: Remainder): Task<Remainder | undefined> {
    let { rows, columns, eligible, at } = front;
    const { stride } = front;
    for (let untried = eligible; untried > 0;) {
      const order = rows.length;
      const wanted = Math.min(untried, panelWidth(order));
      if (free + wanted * (2 * order - wanted) + OVERRUN > reals.length) return undefined;
      kernels.pack(order, wanted, at, stride, free);
      const width = kernels.sweep(order, wanted, free, eligible, PIVOT_THRESHOLD, 0);
      if (width === 0) {
        const last = --untried;
        for (let i = 0; i < order; i++) exchange(reals, at + i, at + stride * last + i);
        exchange(columns, 0, last);
        continue;
      }
      const [rest, right, upper] = [order - width, at + stride * width, free + order * width];
      for (let i = 0; i < width; i++) exchange(rows, i, integers[i]);
      kernels.swapRows(width, rest, right, stride, 0);
      kernels.pack(width, rest, right, stride, upper);
      kernels.multiplyAdd(
        rest,
        rest,
        width,
        free + width,
        order,
        upper,
        width,
        right + width,
        stride,
      );
      panels.push({ width, rows, columns, at: free });
      free = upper + width * rest;
      [rows, columns] = [rows.slice(width), columns.slice(width)];
      at = right + width;
      eligible -= width;
      untried -= width;
      if (order > 200 || panels.length % 16 === 0) yield;
    }
    return { rows, columns, eligible, at, stride };
  }

  // A front's children lie on the other stack, so nothing has to move when they are freed.
  const [tops, ends] = [[...stacks], [stacks[1], factors]];
  const waiting: (Remainder & { readonly base: number })[] = [];
  for (const front of fronts) {
    const children = waiting.splice(waiting.length - front.children);
    const delayed = (key: 'rows' | 'columns'): Int32Array[] =>
      children.map((child) => child[key].subarray(0, child.eligible));
    const rows = list(front, delayed('rows'), rowAt);
    const columns = list(front, delayed('columns'), columnAt);
    const stack = front.depth % 2;
    const base = tops[stack];
    tops[stack] += frontSize(rows.length);
    if (tops[stack] > ends[stack]) return 'full';
    reals.fill(0, base, tops[stack]);
    const eligible = rows.length - block * front.border.length;
    const assembled = { rows, columns, eligible, at: base, stride: rows.length + OVERRUN };
    addEntries(front.entries, assembled);
    for (const child of children) addChild(child, assembled);
    if (children.length > 0) tops[1 - stack] = children[0].base;
    const remainder = yield* reduce(assembled);
    if (!remainder) return 'full';
    // With no border there are no more rows to wait for.
    if (remainder.eligible > 0 && front.border.length === 0)
      return { singularAt: remainder.columns[0] };
    waiting.push({ ...remainder, base });
  }
  return { panels };
}

/** Solves with the panels, by forward and back substitution. It spoils `b`. */
export function substitute(
  panels: readonly Panel[],
  { reals, kernels, vector }: Workspace,
  b: Float64Array,
): Float64Array {
  for (const { width, rows, at } of panels) {
    const order = rows.length;
    for (let i = 0; i < width; i++) reals[i] = b[rows[i]];
    reals.fill(0, vector, vector + order + OVERRUN);
    kernels.multiplyAdd(order - width, 1, width, at + width, order, 0, 0, vector + width, 0);
    for (let i = width; i < order; i++) b[rows[i]] += reals[vector + i];
  }
  const x = new Float64Array(b.length);
  for (let panel = panels.length - 1; panel >= 0; panel--) {
    const { width, rows, columns, at } = panels[panel];
    const order = rows.length;
    for (let i = width; i < order; i++) reals[i] = -x[columns[i]];
    for (let i = 0; i < width; i++) reals[vector + i] = b[rows[i]];
    kernels.multiplyAdd(width, 1, order - width, at + order * width, width, width, 0, vector, 0);
    reals.fill(0, 0, width);
    kernels.multiplyAdd(width, 1, width, at, order, vector, 0, 0, 0);
    for (let i = 0; i < width; i++) x[columns[i]] = reals[i];
  }
  return x;
}
