import type { Task } from '../support/task.js';
import { MAX_WASM_BYTES } from '../support/wasm.js';
import type { RealsType } from './dense.js';
import { createWorkspace, eliminate, substitute, type Workspace } from './multifrontal.js';
import type { Analysis } from './symbolic.js';

/** No factors can be had: the matrix is singular, or they do not fit in memory. */
export class FactorError extends RangeError {}

/** Solves A x = b, as accurately as the factors allow. */
export type Solve = (b: ArrayLike<number>) => Float64Array;

/** Factors one matrix after another on the same pattern. Each overwrites the factors before it. */
export type Factoriser = (values: ArrayLike<number>) => Task<Solve>;

/** The memory that a factorisation takes if no pivot is delayed. */
export function bytesOf({ factorSize, stackSizes }: Analysis, type: RealsType): number {
  return (factorSize + stackSizes[0] + stackSizes[1]) * type.BYTES_PER_ELEMENT;
}

export function singularError(unknown: number): FactorError {
  return new FactorError(
    `The matrix is singular, or so nearly that no solution can be trusted: it leaves unknown ` +
      `${unknown} free. Fix one value in each separate part, as a problem with only Neumann or ` +
      'periodic boundaries needs, and look for empty or repeated rows.',
  );
}

function tooLargeError(bytes: number): FactorError {
  return new FactorError(
    `The factors of this matrix need at least ${(bytes / 2 ** 30).toFixed(1)} GiB, but they must ` +
      "fit in free memory, and in WebAssembly's 4 GiB. Use fewer nodes or smaller stencils, " +
      'and give the points.',
  );
}

/** A power of two near 1 / size, so that scaling rounds nothing. */
function inversePower(size: number): number {
  return size > 0 ? 2 ** Math.min(1000, -Math.round(Math.log2(size))) : 1;
}

export interface Scaling {
  readonly rows: Float64Array;
  readonly columns: Float64Array;
}

/** Scales each row and then each column to a size near 1, so that pivots can be compared. */
export function equilibrate(
  { pattern: { rowStart, columnIndex }, block }: Analysis,
  values: ArrayLike<number>,
  scaled: Float32Array | Float64Array,
): Scaling {
  const unknowns = block * (rowStart.length - 1);
  const [rows, columns] = [new Float64Array(unknowns), new Float64Array(unknowns)];
  const area = block * block;
  for (let vertex = 0; vertex < rowStart.length - 1; vertex++) {
    for (let i = 0; i < block; i++) scaleRow(vertex, i);
  }
  for (let column = 0; column < unknowns; column++) columns[column] = inversePower(columns[column]);
  for (let at = 0; at < columnIndex.length; at++) {
    for (let j = 0; j < block; j++) {
      const scale = columns[block * columnIndex[at] + j];
      for (let to = area * at + j; scale !== 1 && to < area * (at + 1); to += block)
        scaled[to] *= scale;
    }
  }

  function scaleRow(vertex: number, i: number): void {
    const start = rowStart[vertex];
    const end = rowStart[vertex + 1];
    let sum = 0;
    for (let at = area * start + block * i; at < area * end; at += area)
      for (let j = 0; j < block; j++) sum += Math.abs(values[at + j]);
    const scale = (rows[block * vertex + i] = inversePower(sum));
    for (let entry = start, at = area * start + block * i; entry < end; entry++, at += area) {
      for (let j = 0, column = block * columnIndex[entry]; j < block; j++, column++) {
        const size = Math.abs((scaled[at + j] = scale * values[at + j]));
        if (size > columns[column]) columns[column] = size;
      }
    }
  }
  return { rows, columns };
}

/** @throws FactorError, as does the returned function. */
export function createFactoriser(analysis: Analysis, type: RealsType, simd?: boolean): Factoriser {
  const bytes = bytesOf(analysis, type);
  if (bytes > 0.95 * MAX_WASM_BYTES) throw tooLargeError(bytes);
  let slack = 1.5;
  function allocate(): Workspace {
    try {
      return createWorkspace(analysis, type, slack, simd);
    } catch {
      throw tooLargeError(slack * bytes);
    }
  }
  let workspace = allocate();

  return function* (values) {
    const scaled = new type(values.length);
    const { rows, columns } = equilibrate(analysis, values, scaled);
    let found = yield* eliminate(analysis, scaled, workspace);
    for (; found === 'full'; found = yield* eliminate(analysis, scaled, workspace)) {
      if (slack * bytes >= MAX_WASM_BYTES) throw tooLargeError(MAX_WASM_BYTES);
      slack *= 3;
      workspace = allocate();
    }
    if ('singularAt' in found) throw singularError(found.singularAt);
    const { panels } = found;
    return (b) => {
      // At a size near 1, a right-hand side neither overflows nor underflows in 32 bits.
      const right = new Float64Array(rows.length);
      let largest = 0;
      for (let i = 0; i < right.length; i++)
        largest = Math.max(largest, Math.abs((right[i] = rows[i] * b[i])));
      const scale = inversePower(largest);
      for (let i = 0; i < right.length; i++) right[i] *= scale;
      const x = substitute(panels, workspace, right);
      for (let i = 0; i < x.length; i++) x[i] *= columns[i] / scale;
      return x;
    };
  };
}
