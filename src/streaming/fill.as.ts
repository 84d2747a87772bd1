// Copies what a tile's stencils read into its buffer: the AssemblyScript twins of `fill` in
// interpolate.ts. Arrays are byte addresses, and a node's moving populations start 8 bytes into its 72.

function copyRecord(from: usize, to: usize): void {
  v128.store(to, v128.load(from, 8));
  v128.store(to, v128.load(from, 24), 16);
  v128.store(to, v128.load(from, 40), 32);
  v128.store(to, v128.load(from, 56), 48);
}

/** Here and below, the nodes of a tile's records are listed from `record` up to `last`. */
export function fillF64(record: usize, last: usize, source: usize, buffer: usize): void {
  for (; record < last; record += 4, buffer += 64) {
    inline.always(copyRecord(source + 72 * load<u32>(record), buffer));
  }
}

/** Each record is followed by that of a second channel, whose arrays lie `gap` bytes further. */
export function fillPair(
  record: usize,
  last: usize,
  source: usize,
  buffer: usize,
  gap: usize,
): void {
  for (; record < last; record += 4, buffer += 128) {
    const from = source + 72 * load<u32>(record);
    inline.always(copyRecord(from, buffer));
    inline.always(copyRecord(from + gap, buffer + 64));
  }
}

export function fillField(record: usize, last: usize, field: usize, buffer: usize): void {
  for (; record < last; record += 4, buffer += 8) {
    store<f64>(buffer, load<f64>(field + 8 * load<u32>(record)));
  }
}

export function fillMixed(
  record: usize,
  last: usize,
  source: usize,
  buffer: usize,
  centerNode: usize,
): void {
  const center = source + 72 * centerNode;
  const a0 = v128.load(center, 8);
  const b0 = v128.load(center, 24);
  const c0 = v128.load(center, 40);
  const d0 = v128.load(center, 56);
  for (; record < last; record += 4, buffer += 32) {
    const from = source + 72 * load<u32>(record);
    const a = f32x4.demote_f64x2_zero(f64x2.sub(v128.load(from, 8), a0));
    const b = f32x4.demote_f64x2_zero(f64x2.sub(v128.load(from, 24), b0));
    const c = f32x4.demote_f64x2_zero(f64x2.sub(v128.load(from, 40), c0));
    const d = f32x4.demote_f64x2_zero(f64x2.sub(v128.load(from, 56), d0));
    v128.store(buffer, v128.shuffle<f64>(a, b, 0, 2));
    v128.store(buffer, v128.shuffle<f64>(c, d, 0, 2), 16);
  }
}
