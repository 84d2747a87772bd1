// The AssemblyScript twins of dense.ts, for f32 and f64. Within a kernel, places are byte addresses.

function addProduct<T>(sum: v128, a: v128, b: v128): v128 {
  return v128.add<T>(sum, v128.mul<T>(a, b));
}

function tiny<T>(): T {
  return <T>(sizeof<T>() == 4 ? 1e-18 : 1e-150);
}

function flush<T>(value: T): T {
  return abs<T>(value) < tiny<T>() ? <T>0 : value;
}

/** `to = factor * from`, flushed, over a length in bytes. */
function copyScaled<T>(to: usize, factor: T, from: usize, bytes: usize): void {
  let i: usize = 0;
  for (; i + 16 <= bytes; i += 16) {
    const value = v128.mul<T>(v128.splat<T>(factor), v128.load(from + i));
    const small = v128.lt<T>(v128.abs<T>(value), v128.splat<T>(tiny<T>()));
    v128.store(to + i, v128.andnot(value, small));
  }
  for (; i < bytes; i += sizeof<T>()) store<T>(to + i, flush<T>(factor * load<T>(from + i)));
}

/** `to += factor * from`, over a length in bytes. */
function addScaled<T>(to: usize, factor: T, from: usize, bytes: usize): void {
  const factors = v128.splat<T>(factor);
  let i: usize = 0;
  for (; i + 32 <= bytes; i += 32) {
    v128.store(to + i, addProduct<T>(v128.load(to + i), factors, v128.load(from + i)));
    v128.store(to + i, addProduct<T>(v128.load(to + i, 16), factors, v128.load(from + i, 16)), 16);
  }
  for (; i < bytes; i += sizeof<T>())
    store<T>(to + i, load<T>(to + i) + factor * load<T>(from + i));
}

/** One column of C. It reads four columns of A at a time, each from end to end, as memory likes best. */
function multiplyColumn<T>(
  bytes: usize,
  depth: usize,
  a: usize,
  aStride: usize,
  b: usize,
  c: usize,
): void {
  const size = sizeof<T>();
  let k = b;
  for (; k + 4 * size <= b + depth; k += 4 * size, a += 4 * aStride) {
    const f0 = v128.load_splat<T>(k);
    const f1 = v128.load_splat<T>(k + size);
    const f2 = v128.load_splat<T>(k + 2 * size);
    const f3 = v128.load_splat<T>(k + 3 * size);
    for (let i: usize = 0, at = a; i < bytes; i += 16, at += 16) {
      const first = addProduct<T>(v128.mul<T>(f0, v128.load(at)), f1, v128.load(at + aStride));
      const both = addProduct<T>(
        addProduct<T>(first, f2, v128.load(at + 2 * aStride)),
        f3,
        v128.load(at + 3 * aStride),
      );
      v128.store(c + i, v128.add<T>(v128.load(c + i), both));
    }
  }
  for (; k < b + depth; k += size, a += aStride) addScaled<T>(c, load<T>(k), a, bytes);
}

/** Four columns of C, two vectors of rows at a time: eight sums that stay in registers. */
function multiplyFour<T>(
  bytes: usize,
  depth: usize,
  a: usize,
  aStride: usize,
  b: usize,
  bStride: usize,
  c: usize,
  cStride: usize,
): void {
  for (let i: usize = 0; i < bytes; i += 32) {
    const c0 = c + i;
    const c1 = c0 + cStride;
    const c2 = c1 + cStride;
    const c3 = c2 + cStride;
    let upper0 = v128.load(c0);
    let lower0 = v128.load(c0, 16);
    let upper1 = v128.load(c1);
    let lower1 = v128.load(c1, 16);
    let upper2 = v128.load(c2);
    let lower2 = v128.load(c2, 16);
    let upper3 = v128.load(c3);
    let lower3 = v128.load(c3, 16);
    for (let k = b, at = a + i; k < b + depth; k += sizeof<T>(), at += aStride) {
      const upper = v128.load(at);
      const lower = v128.load(at, 16);
      let factor = v128.load_splat<T>(k);
      upper0 = addProduct<T>(upper0, factor, upper);
      lower0 = addProduct<T>(lower0, factor, lower);
      factor = v128.load_splat<T>(k + bStride);
      upper1 = addProduct<T>(upper1, factor, upper);
      lower1 = addProduct<T>(lower1, factor, lower);
      factor = v128.load_splat<T>(k + 2 * bStride);
      upper2 = addProduct<T>(upper2, factor, upper);
      lower2 = addProduct<T>(lower2, factor, lower);
      factor = v128.load_splat<T>(k + 3 * bStride);
      upper3 = addProduct<T>(upper3, factor, upper);
      lower3 = addProduct<T>(lower3, factor, lower);
    }
    v128.store(c0, upper0);
    v128.store(c0, lower0, 16);
    v128.store(c1, upper1);
    v128.store(c1, lower1, 16);
    v128.store(c2, upper2);
    v128.store(c2, lower2, 16);
    v128.store(c3, upper3);
    v128.store(c3, lower3, 16);
  }
}

function multiplyAdd<T>(
  rows: usize,
  columns: usize,
  depth: usize,
  a: usize,
  aStride: usize,
  b: usize,
  bStride: usize,
  c: usize,
  cStride: usize,
): void {
  const size = sizeof<T>();
  if (columns == 1) {
    multiplyColumn<T>(size * rows, size * depth, size * a, size * aStride, size * b, size * c);
    return;
  }
  for (let j: usize = 0; j < columns; j += 4, b += 4 * bStride, c += 4 * cStride)
    multiplyFour<T>(
      size * rows,
      size * depth,
      size * a,
      size * aStride,
      size * b,
      size * bStride,
      size * c,
      size * cStride,
    );
}

function pack<T>(rows: usize, columns: usize, from: usize, stride: usize, to: usize): void {
  const size = sizeof<T>();
  for (let j: usize = 0; j < columns; j++)
    copyScaled<T>(size * (to + j * rows), <T>1, size * (from + j * stride), size * rows);
}

function swap<T>(one: usize, other: usize, count: usize, stride: usize): void {
  if (one == other) return;
  for (let at: usize = 0; at < count * stride; at += stride) {
    const value = load<T>(one + at);
    store<T>(one + at, load<T>(other + at));
    store<T>(other + at, value);
  }
}

function largestAt<T>(start: usize, end: usize): usize {
  let best = start;
  let largest = <T>0;
  for (let at = start; at < end; at += sizeof<T>()) {
    const value = abs<T>(load<T>(at));
    if (value > largest) {
      largest = value;
      best = at;
    }
  }
  return best;
}

function sweep<T>(
  rows: usize,
  columns: usize,
  panel: usize,
  candidates: usize,
  threshold: f64,
  pivots: usize,
): usize {
  const size = sizeof<T>();
  const start = size * panel;
  const stride = size * rows;
  for (let j: usize = 0; j < columns; j++) {
    const column = start + j * stride;
    const row = largestAt<T>(column + size * j, column + size * candidates) - column;
    const pivot = load<T>(column + row);
    const largest = abs<T>(load<T>(largestAt<T>(column + size * j, column + stride)));
    if (!(abs<T>(pivot) > max<T>(tiny<T>(), <T>threshold * largest))) return j;
    store<u32>(4 * (pivots + j), row / size);
    swap<T>(start + size * j, start + row, columns, stride);
    store<T>(column + size * j, <T>-1);
    copyScaled<T>(column, <T>-1 / pivot, column, stride);
    for (let other = start; other < start + columns * stride; other += stride) {
      if (other == column) continue;
      const factor = flush<T>(load<T>(other + size * j));
      store<T>(other + size * j, <T>0);
      if (factor != <T>0) addScaled<T>(other, factor, column, stride);
    }
  }
  return columns;
}

function swapRows<T>(count: usize, columns: usize, a: usize, stride: usize, pivots: usize): void {
  const size = sizeof<T>();
  for (let i: usize = 0; i < count; i++)
    swap<T>(size * (a + i), size * (a + load<u32>(4 * (pivots + i))), columns, size * stride);
}

function extendAdd<T>(
  columns: usize,
  runs: usize,
  places: usize,
  from: usize,
  fromStride: usize,
  to: usize,
  toStride: usize,
): void {
  const size = sizeof<T>();
  const pairs = 4 * (places + columns);
  for (let j: usize = 0; j < columns; j++) {
    const column = to + toStride * load<u32>(4 * (places + j));
    for (
      let pair = pairs, at = size * (from + j * fromStride);
      pair < pairs + 8 * runs;
      pair += 8
    ) {
      const bytes = size * load<u32>(pair, 4);
      addScaled<T>(size * (column + load<u32>(pair)), <T>1, at, bytes);
      at += bytes;
    }
  }
}

export function multiplyAdd32(
  rows: usize,
  columns: usize,
  depth: usize,
  a: usize,
  aStride: usize,
  b: usize,
  bStride: usize,
  c: usize,
  cStride: usize,
): void {
  multiplyAdd<f32>(rows, columns, depth, a, aStride, b, bStride, c, cStride);
}
export function multiplyAdd64(
  rows: usize,
  columns: usize,
  depth: usize,
  a: usize,
  aStride: usize,
  b: usize,
  bStride: usize,
  c: usize,
  cStride: usize,
): void {
  multiplyAdd<f64>(rows, columns, depth, a, aStride, b, bStride, c, cStride);
}
export function pack32(rows: usize, columns: usize, from: usize, stride: usize, to: usize): void {
  pack<f32>(rows, columns, from, stride, to);
}
export function pack64(rows: usize, columns: usize, from: usize, stride: usize, to: usize): void {
  pack<f64>(rows, columns, from, stride, to);
}
export function sweep32(
  rows: usize,
  columns: usize,
  panel: usize,
  candidates: usize,
  threshold: f64,
  pivots: usize,
): usize {
  return sweep<f32>(rows, columns, panel, candidates, threshold, pivots);
}
export function sweep64(
  rows: usize,
  columns: usize,
  panel: usize,
  candidates: usize,
  threshold: f64,
  pivots: usize,
): usize {
  return sweep<f64>(rows, columns, panel, candidates, threshold, pivots);
}
export function swapRows32(
  count: usize,
  columns: usize,
  a: usize,
  stride: usize,
  pivots: usize,
): void {
  swapRows<f32>(count, columns, a, stride, pivots);
}
export function swapRows64(
  count: usize,
  columns: usize,
  a: usize,
  stride: usize,
  pivots: usize,
): void {
  swapRows<f64>(count, columns, a, stride, pivots);
}
export function extendAdd32(
  columns: usize,
  runs: usize,
  places: usize,
  from: usize,
  fromStride: usize,
  to: usize,
  toStride: usize,
): void {
  extendAdd<f32>(columns, runs, places, from, fromStride, to, toStride);
}
export function extendAdd64(
  columns: usize,
  runs: usize,
  places: usize,
  from: usize,
  fromStride: usize,
  to: usize,
  toStride: usize,
): void {
  extendAdd<f64>(columns, runs, places, from, fromStride, to, toStride);
}
