// The AssemblyScript twins of kernels.ts, which give the same bits. Arrays are byte addresses, and
// vectors hold the directions (1, 2), (3, 4), (5, 6) and (7, 8).

/** The sum over the eight moving directions. */
function sum(a: v128, b: v128, c: v128, d: v128): f64 {
  const axes = f64x2.add(a, b);
  const diagonals = f64x2.add(c, d);
  const halves = f64x2.add(
    v128.shuffle<f64>(axes, diagonals, 0, 2),
    v128.shuffle<f64>(axes, diagonals, 1, 3),
  );
  return f64x2.extract_lane(halves, 0) + f64x2.extract_lane(halves, 1);
}

function blend(p: v128, x: v128, q: v128, y: v128): v128 {
  return f64x2.add(f64x2.mul(p, x), f64x2.mul(q, y));
}

export function emit(
  start: usize,
  end: usize,
  values: usize,
  deviations: usize,
  reference: usize,
  collided: usize,
  source: usize,
  compressible: bool,
  lag: f64,
  evenLimit: f64,
): void {
  const offset = load<f64>(reference);
  for (let node = start; node < end; node++) {
    const f = collided + 72 * node;
    const g = source + 72 * node;
    const n = deviations + 64 * node;
    const a = v128.load(f, 8);
    const b = v128.load(f, 24);
    const c = v128.load(f, 40);
    const d = v128.load(f, 56);
    let rho = 1.0;
    if (!compressible) {
      const axes = f64x2.add(a, b);
      const diagonals = f64x2.add(c, d);
      rho =
        load<f64>(f) +
        (f64x2.extract_lane(axes, 0) + f64x2.extract_lane(axes, 1)) +
        (f64x2.extract_lane(diagonals, 0) + f64x2.extract_lane(diagonals, 1));
    }
    const oddKept = 1 - rho / (0.5 * rho + lag);
    const evenKept = oddKept < evenLimit ? oddKept : evenLimit;
    const own = f64x2.splat(0.5 * (evenKept + oddKept));
    const opposite = f64x2.splat(0.5 * (evenKept - oddKept));
    const value = f64x2.splat(load<f64>(values + 8 * node) - offset);
    const na = v128.load(n);
    const nb = v128.load(n, 16);
    v128.store(g, f64x2.add(f64x2.mul(value, a), inline.always(blend(own, na, opposite, nb))), 8);
    v128.store(g, f64x2.add(f64x2.mul(value, b), inline.always(blend(own, nb, opposite, na))), 24);
    const nc = v128.load(n, 32);
    const nd = v128.load(n, 48);
    v128.store(g, f64x2.add(f64x2.mul(value, c), inline.always(blend(own, nc, opposite, nd))), 40);
    v128.store(g, f64x2.add(f64x2.mul(value, d), inline.always(blend(own, nd, opposite, nc))), 56);
    store<f64>(g, -evenKept * inline.always(sum(na, nb, nc, nd)));
  }
}

/** `production` is 0 without sources, and `capacity` is 0 for an incompressible fluid. */
export function absorb(
  start: usize,
  end: usize,
  values: usize,
  deviations: usize,
  reference: usize,
  streamed: usize,
  target: usize,
  production: usize,
  capacity: usize,
): void {
  const offset = load<f64>(reference);
  for (let node = start; node < end; node++) {
    const f = streamed + 72 * node;
    const g = target + 72 * node;
    const n = deviations + 64 * node;
    const a = v128.load(f, 8);
    const b = v128.load(f, 24);
    const c = v128.load(f, 40);
    const d = v128.load(f, 56);
    const ga = v128.load(g, 8);
    const gb = v128.load(g, 24);
    const gc = v128.load(g, 40);
    const gd = v128.load(g, 56);
    const moving = inline.always(sum(a, b, c, d));
    const old = load<f64>(values + 8 * node);
    const before = old - offset;
    let change = load<f64>(g) + (inline.always(sum(ga, gb, gc, gd)) - before * moving);
    if (capacity !== 0) {
      const density = load<f64>(f) + moving;
      store<f64>(capacity + 8 * node, density);
      change /= density;
    }
    const value = f64x2.splat(before + change);
    v128.store(n, f64x2.sub(ga, f64x2.mul(value, a)));
    v128.store(n, f64x2.sub(gb, f64x2.mul(value, b)), 16);
    v128.store(n, f64x2.sub(gc, f64x2.mul(value, c)), 32);
    v128.store(n, f64x2.sub(gd, f64x2.mul(value, d)), 48);
    if (production !== 0) change += load<f64>(production + 8 * node);
    store<f64>(values + 8 * node, old + change);
  }
}
