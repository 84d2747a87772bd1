// The AssemblyScript twin of two-rate.ts. It does the same operations in the same order, and so gives
// the same bits. Vectors hold the directions (1, 2), (3, 4), (5, 6) and (7, 8), or (x, y).

function lower(pair: v128): v128 {
  return v128.shuffle<f64>(pair, pair, 0, 0);
}

function upper(pair: v128): v128 {
  return v128.shuffle<f64>(pair, pair, 1, 1);
}

function swapped(pair: v128): v128 {
  return v128.shuffle<f64>(pair, pair, 1, 0);
}

/** Needs a node at least: V8 keeps constants out of a loop only if its test comes last. */
function relaxSome(
  start: usize,
  end: usize,
  before: usize,
  after: usize,
  compressible: bool,
  rate: f64,
  oddRate: f64,
): void {
  const rest = rate * (4.0 / 9.0);
  const evenAxis = f64x2.splat(rate * (1.0 / 9.0));
  const evenDiagonal = f64x2.splat(rate * (1.0 / 36.0));
  const oddAxis = f64x2.splat(3 * oddRate * (1.0 / 9.0));
  const oddDiagonal = f64x2.splat(3 * oddRate * (1.0 / 36.0));
  const evenLoss = f64x2.splat(rate / 2);
  const oddLoss = f64x2.splat(oddRate / 2);
  let at = 72 * start;
  do {
    const f0 = load<f64>(before + at);
    const a = v128.load(before + at, 8);
    const b = v128.load(before + at, 24);
    const c = v128.load(before + at, 40);
    const d = v128.load(before + at, 56);
    const axisSum = f64x2.add(a, b);
    const diagonalSum = f64x2.add(c, d);
    const axisGap = f64x2.sub(a, b);
    const diagonalGap = f64x2.sub(c, d);
    const rho =
      f0 +
      (f64x2.extract_lane(axisSum, 0) + f64x2.extract_lane(axisSum, 1)) +
      (f64x2.extract_lane(diagonalSum, 0) + f64x2.extract_lane(diagonalSum, 1));
    const falling = upper(diagonalGap);
    const j = f64x2.add(
      f64x2.add(axisGap, lower(diagonalGap)),
      v128.shuffle<f64>(f64x2.neg(falling), falling, 0, 2),
    );
    const jDiagonal = v128.shuffle<f64>(f64x2.add(j, swapped(j)), f64x2.sub(swapped(j), j), 0, 2);
    const squares = f64x2.mul(j, j);
    let perInertia = 1.0;
    if (compressible) perInertia = 1 / rho;
    const jj = f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1);
    const isotropic = f64x2.splat(rho - 1.5 * perInertia * jj);
    const quadratic = f64x2.splat(4.5 * perInertia);

    store<f64>(after + at, f0 + (rest * f64x2.extract_lane(isotropic, 0) - rate * f0));

    let shape = f64x2.add(isotropic, f64x2.mul(f64x2.mul(quadratic, j), j));
    let even = f64x2.sub(f64x2.mul(evenAxis, shape), f64x2.mul(evenLoss, axisSum));
    let odd = f64x2.sub(f64x2.mul(oddAxis, j), f64x2.mul(oddLoss, axisGap));
    v128.store(after + at, f64x2.add(a, f64x2.add(even, odd)), 8);
    v128.store(after + at, f64x2.add(b, f64x2.sub(even, odd)), 24);

    shape = f64x2.add(isotropic, f64x2.mul(f64x2.mul(quadratic, jDiagonal), jDiagonal));
    even = f64x2.sub(f64x2.mul(evenDiagonal, shape), f64x2.mul(evenLoss, diagonalSum));
    odd = f64x2.sub(f64x2.mul(oddDiagonal, jDiagonal), f64x2.mul(oddLoss, diagonalGap));
    v128.store(after + at, f64x2.add(c, f64x2.add(even, odd)), 40);
    v128.store(after + at, f64x2.add(d, f64x2.sub(even, odd)), 56);
    at += 72;
  } while (at < 72 * end);
}

/** `before` and `after` are byte addresses. A branch in the loop would spill its registers. */
export function relax(
  start: usize,
  end: usize,
  before: usize,
  after: usize,
  compressible: bool,
  rate: f64,
  oddRate: f64,
): void {
  if (start >= end) return;
  if (compressible) inline.always(relaxSome(start, end, before, after, true, rate, oddRate));
  else inline.always(relaxSome(start, end, before, after, false, rate, oddRate));
}
