// AssemblyScript twins of interpolate.ts. Arrays are byte addresses, laid out as in storage.ts.
// A node's populations take 72 bytes, and its eight moving ones start 8 bytes in.
// The loops over members are not unrolled: V8 then runs out of registers, at twice the cost.

/** The entry of the buffer at which a member's record starts: eight times the record's number. */
function entryOf(member: usize): usize {
  return <usize>load<u16>(member);
}

/** A member's own number, from the list of its tile's records. */
function nodeOf(member: usize, records: usize): usize {
  return <usize>load<u32>(records + (entryOf(member) >> 1));
}

function scatter(slots: usize, target: usize, pair: v128): void {
  v128.store64_lane(target + 8 * load<u32>(slots), pair, 0);
  v128.store64_lane(target + 8 * load<u32>(slots, 4), pair, 1);
}

/** Stores a stencil's eight sums: at its own node if `slots` is 0. */
function deliver(
  node: usize,
  slots: usize,
  source: usize,
  target: usize,
  a: v128,
  b: v128,
  c: v128,
  d: v128,
): void {
  const to = target + 72 * node;
  if (slots === 0) {
    v128.store(to, a, 8);
    v128.store(to, b, 24);
    v128.store(to, c, 40);
    v128.store(to, d, 56);
  } else {
    inline.always(scatter(slots + 32 * node, target, a));
    inline.always(scatter(slots + 32 * node + 8, target, b));
    inline.always(scatter(slots + 32 * node + 16, target, c));
    inline.always(scatter(slots + 32 * node + 24, target, d));
  }
  store<f64>(to, load<f64>(source + 72 * node));
}

export function lanesF64(
  start: usize,
  end: usize,
  width: usize,
  members: usize,
  weights: usize,
  plane: usize,
  slots: usize,
  source: usize,
  target: usize,
  buffer: usize,
): void {
  let member = members + 2 * width * start;
  let weight = weights + 16 * width * start;
  for (let node = start; node < end; node++) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    const last = member + 2 * width;
    do {
      const from = buffer + 8 * entryOf(member);
      a = f64x2.add(a, f64x2.mul(v128.load(weight), v128.load(from)));
      b = f64x2.add(b, f64x2.mul(v128.load(weight + plane), v128.load(from, 16)));
      c = f64x2.add(c, f64x2.mul(v128.load(weight + 2 * plane), v128.load(from, 32)));
      d = f64x2.add(d, f64x2.mul(v128.load(weight + 3 * plane), v128.load(from, 48)));
      member += 2;
      weight += 16;
    } while (member < last);
    inline.always(deliver(node, slots, source, target, a, b, c, d));
  }
}

/** `lanesF64` for two channels, with one load of each weight. The second lies `gap` bytes further. */
export function lanesPair(
  start: usize,
  end: usize,
  width: usize,
  members: usize,
  weights: usize,
  plane: usize,
  slots: usize,
  source: usize,
  target: usize,
  buffer: usize,
  gap: usize,
): void {
  let member = members + 2 * width * start;
  let weight = weights + 16 * width * start;
  for (let node = start; node < end; node++) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    let a2 = a;
    let b2 = a;
    let c2 = a;
    let d2 = a;
    const last = member + 2 * width;
    do {
      const from = buffer + 16 * entryOf(member);
      let w = v128.load(weight);
      a = f64x2.add(a, f64x2.mul(w, v128.load(from)));
      a2 = f64x2.add(a2, f64x2.mul(w, v128.load(from, 64)));
      w = v128.load(weight + plane);
      b = f64x2.add(b, f64x2.mul(w, v128.load(from, 16)));
      b2 = f64x2.add(b2, f64x2.mul(w, v128.load(from, 80)));
      // Never true, as the tables come first. Without a branch here V8 starts all twelve loads at
      // once and runs out of registers, which costs all that the shared weights save.
      if (from === 0) break;
      w = v128.load(weight + 2 * plane);
      c = f64x2.add(c, f64x2.mul(w, v128.load(from, 32)));
      c2 = f64x2.add(c2, f64x2.mul(w, v128.load(from, 96)));
      w = v128.load(weight + 3 * plane);
      d = f64x2.add(d, f64x2.mul(w, v128.load(from, 48)));
      d2 = f64x2.add(d2, f64x2.mul(w, v128.load(from, 112)));
      member += 2;
      weight += 16;
    } while (member < last);
    inline.always(deliver(node, slots, source, target, a, b, c, d));
    inline.always(deliver(node, slots, source + gap, target + gap, a2, b2, c2, d2));
  }
}

/** `lanesF64` for a field of one value a node, which all directions carry. */
export function lanesField(
  start: usize,
  end: usize,
  width: usize,
  members: usize,
  weights: usize,
  plane: usize,
  slots: usize,
  _source: usize,
  target: usize,
  buffer: usize,
): void {
  let member = members + 2 * width * start;
  let weight = weights + 16 * width * start;
  for (let node = start; node < end; node++) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    const last = member + 2 * width;
    do {
      const value = v128.load64_splat(buffer + entryOf(member));
      a = f64x2.add(a, f64x2.mul(v128.load(weight), value));
      b = f64x2.add(b, f64x2.mul(v128.load(weight + plane), value));
      c = f64x2.add(c, f64x2.mul(v128.load(weight + 2 * plane), value));
      d = f64x2.add(d, f64x2.mul(v128.load(weight + 3 * plane), value));
      member += 2;
      weight += 16;
    } while (member < last);
    // Nothing rests, so the source is left unread.
    inline.always(deliver(node, slots, target, target, a, b, c, d));
  }
}

function upperHalf(values: v128): v128 {
  return f64x2.promote_low_f32x4(v128.shuffle<f64>(values, values, 1, 1));
}

export function lanesMixed(
  start: usize,
  end: usize,
  width: usize,
  members: usize,
  weights: usize,
  plane: usize,
  slots: usize,
  source: usize,
  target: usize,
  buffer: usize,
  records: usize,
): void {
  let member = members + 2 * width * start;
  let weight = weights + 16 * (width - 1) * start;
  for (let node = start; node < end; node++) {
    const last = member + 2 * width;
    const base = buffer + 4 * entryOf(member);
    const from = source + 72 * nodeOf(member, records);
    const baseAxes = v128.load(base);
    const baseDiagonals = v128.load(base, 16);
    let axes = f32x4.splat(0);
    let diagonals = axes;
    for (member += 2; member < last; member += 2, weight += 16) {
      const at = buffer + 4 * entryOf(member);
      axes = f32x4.add(axes, f32x4.mul(v128.load(weight), f32x4.sub(v128.load(at), baseAxes)));
      diagonals = f32x4.add(
        diagonals,
        f32x4.mul(v128.load(weight + plane), f32x4.sub(v128.load(at, 16), baseDiagonals)),
      );
    }
    const a = f64x2.add(v128.load(from, 8), f64x2.promote_low_f32x4(axes));
    const b = f64x2.add(v128.load(from, 24), upperHalf(axes));
    const c = f64x2.add(v128.load(from, 40), f64x2.promote_low_f32x4(diagonals));
    const d = f64x2.add(v128.load(from, 56), upperHalf(diagonals));
    inline.always(deliver(node, slots, source, target, a, b, c, d));
  }
}

/** `source` has `nodeStride` bytes from node to node, and `directionStride` within one. */
function sumRemainders(
  first: usize,
  last: usize,
  width: usize,
  members: usize,
  records: usize,
  weights: usize,
  routes: usize,
  source: usize,
  target: usize,
  reflected: usize,
  nodeStride: usize,
  directionStride: usize,
): void {
  let weight = weights + 8 * width * first;
  for (let route = routes + 16 * first; route < routes + 16 * last; route += 16) {
    let member = members + 2 * width * load<u32>(route);
    const values = source + directionStride * load<u32>(route, 4);
    let sum = 0.0;
    for (const end = member + 2 * width; member < end; member += 2, weight += 8) {
      sum += load<f64>(weight) * load<f64>(values + nodeStride * nodeOf(member, records));
    }
    store<f64>(target + 8 * load<u32>(route, 8), sum);
    const link = load<i32>(route, 12);
    if (link >= 0) store<f64>(reflected + 8 * link, sum);
  }
}

export function remainders(
  first: usize,
  last: usize,
  width: usize,
  members: usize,
  records: usize,
  weights: usize,
  routes: usize,
  source: usize,
  target: usize,
  reflected: usize,
): void {
  inline.always(
    sumRemainders(
      first,
      last,
      width,
      members,
      records,
      weights,
      routes,
      source,
      target,
      reflected,
      72,
      8,
    ),
  );
}

export function remaindersField(
  first: usize,
  last: usize,
  width: usize,
  members: usize,
  records: usize,
  weights: usize,
  routes: usize,
  source: usize,
  target: usize,
  reflected: usize,
): void {
  inline.always(
    sumRemainders(
      first,
      last,
      width,
      members,
      records,
      weights,
      routes,
      source,
      target,
      reflected,
      8,
      0,
    ),
  );
}
