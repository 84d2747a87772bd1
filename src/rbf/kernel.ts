// The weights w of a stencil solve the saddle-point system
//
//     | A   P | | w |   | a |     A: splines at the nodes      a: the operator on each spline
//     | Pᵀ  0 | | λ | = | b |     P: monomials at the nodes    b: the operator on each monomial
//
// Block elimination takes half the work of an LU of the whole, and its pivots say which half is at
// fault. Eliminating Pᵀ with partial pivoting picks one basic node for each monomial, and leaves
// [B | C] such that w_basic = B b − C w_free. With Z = [−C; I] and D = Zᵀ A, the free weights solve
//
//     S w_free = Zᵀ a − D_basic B b,    S = D Z,
//
// where S is definite, so it needs no pivoting. This file is the reference, and the fallback for
// engines without SIMD; kernel.as.ts does the same arithmetic in the same order.
import { canRun, createMemory, instantiate, tryCreateMemory } from '../support/wasm.js';
import { binary } from './kernel.generated.js';
import { MAX_SIZE, termCount } from './options.js';

// Offsets into one Float64Array, in which every matrix has rows ROW apart.
const ROW = MAX_SIZE + 2;
const X = 0;
const Y = ROW;
const ORDER = 2 * ROW;
const TARGETS = 3 * ROW;
const WEIGHTS = 4 * ROW;
const BASIS = 12 * ROW;
const SPLINE = 57 * ROW;
const AT_TARGETS = 185 * ROW;
const MONOMIALS = AT_TARGETS + 8;
const SOLUTION = AT_TARGETS + 16;
const LENGTH = 314 * ROW;

interface Routines {
  /**
   * Eliminates the monomials at the first `size` points, which it reorders. Returns their spread:
   * the smallest pivot beside that of evenly placed nodes, from 0 (singular) to 1.
   */
  factorPolynomials(size: number, degree: number): number;
  /** Inverts S and returns its smallest pivot, which falls to 0 as two nodes meet. */
  factorSplines(power: number): number;
  /** Weights times `scale` for the value (0, 0), a slope (1, 0) or (0, 1), or the Laplacian (2, 2). */
  solve(orderX: number, orderY: number, scale: number): void;
}

/** Dense algebra for one stencil at a time, whose nodes lie in the unit disc. */
export interface Kernel extends Routines {
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** Where each point was before the reordering; the basic nodes come first. */
  readonly order: Float64Array;
  /** Eight x, then eight y. */
  readonly targets: Float64Array;
  /** `[member * 8 + target]`, in the members' first order. Factoring overwrites it. */
  readonly weights: Float64Array;
  /** Whoever factored last: a kernel is shared, so the others must factor again. */
  user: unknown;
}

function withViews(routines: Routines, memory: Float64Array): Kernel {
  return {
    factorPolynomials: routines.factorPolynomials,
    factorSplines: routines.factorSplines,
    solve: routines.solve,
    x: memory.subarray(X, Y),
    y: memory.subarray(Y, ORDER),
    order: memory.subarray(ORDER, TARGETS),
    targets: memory.subarray(TARGETS, TARGETS + 16),
    weights: memory.subarray(WEIGHTS, BASIS),
    user: undefined,
  };
}

function oddPower(squared: number, exponent: number): number {
  let value = Math.sqrt(squared);
  for (let e = 1; e < exponent; e += 2) value *= squared;
  return value;
}

export function createTypeScriptKernel(): Kernel {
  const m = new Float64Array(LENGTH);
  let [size, terms, degree, power] = [0, 0, 0, 0];

  function product(
    mode: 'set' | 'subtract' | 'subtractTransposed',
    out: number,
    left: number,
    right: number,
    rows: number,
    inner: number,
    columns: number,
  ): void {
    const down = mode === 'subtractTransposed' ? 1 : ROW;
    const across = mode === 'subtractTransposed' ? ROW : 1;
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < columns; j++) {
        let sum = 0;
        for (let k = 0; k < inner; k++)
          sum += m[left + i * down + k * across] * m[right + k * ROW + j];
        const at = out + i * ROW + j;
        m[at] = mode === 'set' ? sum : m[at] - sum;
      }
    }
  }

  /** One step of in-place Gauss-Jordan inversion, on the pivot (k, k). */
  function eliminate(matrix: number, rows: number, columns: number, k: number): void {
    const pivotRow = matrix + k * ROW;
    const inverse = 1 / m[pivotRow + k];
    m[pivotRow + k] = 1;
    for (let j = 0; j < columns; j++) m[pivotRow + j] *= inverse;
    for (let row = matrix; row < matrix + rows * ROW; row += ROW) {
      if (row === pivotRow) continue;
      const multiplier = m[row + k];
      m[row + k] = 0;
      for (let j = 0; j < columns; j++) m[row + j] -= multiplier * m[pivotRow + j];
    }
  }

  /** Row by row: 1; x, y; x², xy, y²; ... at the given points. */
  function fillMonomials(out: number, xs: number, ys: number, count: number): void {
    for (let j = 0; j < count; j++) {
      m[out + j] = 1;
      for (let d = 1, at = out + j + ROW; d <= degree; d++, at += ROW) {
        for (let i = 0; i < d; i++, at += ROW) m[at] = m[xs + j] * m[at - d * ROW];
        m[at] = m[ys + j] * m[at - (d + 1) * ROW];
      }
    }
  }

  /** In place, from the top down, since each monomial's derivative is made of lower ones. */
  function differentiateMonomials(orderX: number, orderY: number): void {
    for (let d = degree, k = terms - 1; d >= 0; d--) {
      for (let b = d; b >= 0; b--, k--) {
        const inX = derivativeFactor(d - b, orderX);
        const inY = derivativeFactor(b, orderY);
        const lower = MONOMIALS + (orderX === 2 ? k - 2 * d + 1 : k - d) * ROW;
        for (let t = 0; t < 8; t++) {
          m[MONOMIALS + k * ROW + t] =
            (inX > 0 ? inX * m[lower + t] : 0) + (inY > 0 ? inY * m[lower - orderY * ROW + t] : 0);
        }
      }
    }
  }

  function swapColumns(matrix: number, rows: number, a: number, b: number): void {
    for (let row = matrix; row < matrix + rows * ROW; row += ROW) {
      const kept = m[row + a];
      m[row + a] = m[row + b];
      m[row + b] = kept;
    }
  }

  function factorPolynomials(newSize: number, newDegree: number): number {
    [size, degree, terms] = [newSize, newDegree, termCount(newDegree)];
    for (let j = 0; j < size; j++) m[ORDER + j] = j;
    fillMonomials(BASIS, X, Y, size);
    let spread = 1;
    for (let d = 0, k = 0; d <= degree; d++) {
      for (; k < termCount(d); k++) {
        const row = BASIS + k * ROW;
        let best = k;
        for (let j = k; j < size; j++) if (Math.abs(m[row + j]) > Math.abs(m[row + best])) best = j;
        spread = Math.min(spread, Math.abs(m[row + best]) * 4 ** d);
        if (!(spread > 1e-12)) return 0;
        swapColumns(X, 3, k, best);
        swapColumns(BASIS, terms, k, best);
        eliminate(BASIS, terms, size, k);
      }
    }
    return spread;
  }

  function factorSplines(newPower: number): number {
    power = newPower;
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) {
        const squared = (m[X + j] - m[X + i]) ** 2 + (m[Y + j] - m[Y + i]) ** 2;
        m[SPLINE + i * ROW + j] = m[SPLINE + j * ROW + i] = oddPower(squared, power);
      }
    }
    const free = size - terms;
    const d = SPLINE + terms * ROW;
    product('subtractTransposed', d, BASIS + terms, SPLINE, free, terms, size);
    product('subtract', d + terms, d, BASIS + terms, free, terms, free);
    const sign = power % 4 === 3 ? 1 : -1;
    let smallest = 1;
    for (let k = 0; k < free; k++) {
      smallest = Math.min(smallest, sign * m[d + terms + k * ROW + k]);
      if (!(smallest > 0)) return 0;
      eliminate(d + terms, free, free, k);
    }
    return smallest;
  }

  function solve(orderX: number, orderY: number, scale: number): void {
    const order = orderX + orderY;
    const exponent = order === 0 ? power : power - 2;
    // r itself has no derivative at its node, and adds none.
    const factor = order === 0 ? 1 : exponent < 0 ? 0 : order === 1 ? power : power * power;
    for (let i = 0; i < size; i++) {
      for (let t = 0; t < 8; t++) {
        const dx = m[TARGETS + t] - m[X + i];
        const dy = m[TARGETS + 8 + t] - m[Y + i];
        const value = oddPower(dx * dx + dy * dy, exponent) * factor;
        m[AT_TARGETS + i * ROW + t] = order === 1 ? value * (orderX === 1 ? dx : dy) : value;
      }
    }
    fillMonomials(MONOMIALS, TARGETS, TARGETS + 8, 8);
    if (order > 0) differentiateMonomials(orderX, orderY);
    const free = size - terms;
    const d = SPLINE + terms * ROW;
    const residual = AT_TARGETS + terms * ROW;
    product('set', SOLUTION, BASIS, MONOMIALS, terms, terms, 8);
    product('subtractTransposed', residual, BASIS + terms, AT_TARGETS, free, terms, 8);
    product('subtract', residual, d, SOLUTION, free, terms, 8);
    product('set', SOLUTION + terms * ROW, d + terms, residual, free, free, 8);
    product('subtract', SOLUTION, BASIS + terms, SOLUTION + terms * ROW, terms, free, 8);
    for (let i = 0; i < size; i++) {
      const out = WEIGHTS + m[ORDER + i] * 8;
      for (let t = 0; t < 8; t++) m[out + t] = m[SOLUTION + i * ROW + t] * scale;
    }
  }

  return withViews({ factorPolynomials, factorSplines, solve }, m);
}

/** The factor that differentiating x^exponent once or twice brings down; 0 for no derivative. */
function derivativeFactor(exponent: number, order: number): number {
  return order === 2 ? exponent * (exponent - 1) : exponent * order;
}

export function createWasmKernel(memory = createMemory(8 * LENGTH)): Kernel {
  return withViews(instantiate<Routines>(binary, memory), new Float64Array(memory.buffer));
}

let shared: Kernel | undefined;

/** This thread's one kernel. Each WASM memory reserves gigabytes of addresses, so they are few. */
export function sharedKernel(): Kernel {
  if (shared) return shared;
  const memory = canRun(binary) && tryCreateMemory(8 * LENGTH);
  return (shared = memory ? createWasmKernel(memory) : createTypeScriptKernel());
}
