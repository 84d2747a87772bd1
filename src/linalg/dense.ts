// The dense work of a sparse factorisation. dense.as.ts holds the SIMD twins.
import { canRun, instantiate, tryCreateMemory } from '../support/wasm.js';
import { binary } from './dense.generated.js';

export type Reals = Float32Array | Float64Array;
export type RealsType = Float32ArrayConstructor | Float64ArrayConstructor;

/**
 * Matrices are stored by columns in one heap, and given as the index of their first entry and the
 * stride between columns. Lists of integers lie in the same heap, counted in 32-bit words.
 */
export interface DenseKernels {
  /** C += A B. It may overwrite up to 7 rows and 3 columns past the end of C. */
  multiplyAdd(
    rows: number,
    columns: number,
    depth: number,
    a: number,
    aStride: number,
    b: number,
    bStride: number,
    c: number,
    cStride: number,
  ): void;
  /** Copies a matrix without gaps. Values that would lead to slow subnormal products become 0. */
  pack(rows: number, columns: number, from: number, stride: number, to: number): void;
  /**
   * Gauss–Jordan elimination by columns, which turns a packed panel [A; B] into [A⁻¹; −B A⁻¹].
   * Pivots come from the first `candidates` rows, and each column's is noted in `pivots`. Returns
   * the columns done, which is fewer than all if one has no pivot of `threshold` times its largest entry.
   */
  sweep(
    rows: number,
    columns: number,
    panel: number,
    candidates: number,
    threshold: number,
    pivots: number,
  ): number;
  /** Exchanges each of the first `count` rows, in turn, with the one that `pivots` names. */
  swapRows(count: number, columns: number, a: number, stride: number, pivots: number): void;
  /**
   * Adds a matrix into a larger one. `places` lists the column that each column goes to, and then
   * `runs` pairs: the row that some consecutive rows go to, and how many they are.
   */
  extendAdd(
    columns: number,
    runs: number,
    places: number,
    from: number,
    fromStride: number,
    to: number,
    toStride: number,
  ): void;
}

export interface Heap {
  readonly reals: Reals;
  readonly integers: Int32Array;
  readonly kernels: DenseKernels;
}

function plainKernels(heap: Reals, integers: Int32Array): DenseKernels {
  const tiny = heap instanceof Float32Array ? 1e-18 : 1e-150;
  const flush = (value: number): number => (Math.abs(value) < tiny ? 0 : value);

  function swap(one: number, other: number, count: number, stride: number): void {
    for (let at = 0; at < count * stride; at += stride)
      [heap[one + at], heap[other + at]] = [heap[other + at], heap[one + at]];
  }

  function addScaled(to: number, factor: number, from: number, count: number): void {
    for (let i = 0; i < count; i++) heap[to + i] += factor * heap[from + i];
  }

  function largestAt(column: number, start: number, end: number): number {
    let best = start;
    for (let i = start; i < end; i++)
      if (Math.abs(heap[column + i]) > Math.abs(heap[column + best])) best = i;
    return best;
  }

  return {
    multiplyAdd(rows, columns, depth, a, aStride, b, bStride, c, cStride) {
      for (let j = 0; j < columns; j++) {
        for (let k = 0; k < depth; k++)
          addScaled(c + j * cStride, heap[b + j * bStride + k], a + k * aStride, rows);
      }
    },
    pack(rows, columns, from, stride, to) {
      for (let j = 0; j < columns; j++)
        for (let i = 0; i < rows; i++) heap[to++] = flush(heap[from + j * stride + i]);
    },
    sweep(rows, columns, panel, candidates, threshold, pivots) {
      for (let j = 0; j < columns; j++) {
        const column = panel + j * rows;
        const row = largestAt(column, j, candidates);
        const pivot = heap[column + row];
        const largest = Math.abs(heap[column + largestAt(column, j, rows)]);
        if (!(Math.abs(pivot) > Math.max(tiny, threshold * largest))) return j;
        integers[pivots + j] = row;
        swap(panel + j, panel + row, columns, rows);
        heap[column + j] = -1;
        for (let i = 0; i < rows; i++) heap[column + i] = flush(heap[column + i] / -pivot);
        for (let other = panel; other < panel + columns * rows; other += rows) {
          if (other === column) continue;
          const factor = flush(heap[other + j]);
          heap[other + j] = 0;
          addScaled(other, factor, column, rows);
        }
      }
      return columns;
    },
    swapRows(count, columns, a, stride, pivots) {
      for (let i = 0; i < count; i++) swap(a + i, a + integers[pivots + i], columns, stride);
    },
    extendAdd(columns, runs, places, from, fromStride, to, toStride) {
      for (let j = 0; j < columns; j++) {
        const column = to + toStride * integers[places + j];
        for (let run = 0, at = from + j * fromStride; run < runs; run++) {
          const pair = places + columns + 2 * run;
          addScaled(column + integers[pair], 1, at, integers[pair + 1]);
          at += integers[pair + 1];
        }
      }
    },
  };
}

/** Room for `length` numbers. Pages that stay unused cost nothing. */
export function createHeap(type: RealsType, length: number, simd = canRun(binary)): Heap {
  const bytes = length * type.BYTES_PER_ELEMENT;
  const memory = simd ? tryCreateMemory(bytes) : undefined;
  const buffer = memory?.buffer ?? new ArrayBuffer(bytes);
  const [reals, integers] = [new type(buffer), new Int32Array(buffer)];
  if (!memory) return { reals, integers, kernels: plainKernels(reals, integers) };
  const twins = instantiate<Record<string, unknown>>(binary, memory);
  const bits = 8 * type.BYTES_PER_ELEMENT;
  const names = ['multiplyAdd', 'pack', 'sweep', 'swapRows', 'extendAdd'];
  const kernels = Object.fromEntries(names.map((name) => [name, twins[name + bits]]));
  return { reals, integers, kernels: kernels as unknown as DenseKernels };
}
