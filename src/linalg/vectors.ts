export function dot(a: Float64Array, b: Float64Array): number {
  let even = 0;
  let odd = 0;
  let i = 1;
  for (; i < a.length; i += 2) {
    even += a[i - 1] * b[i - 1];
    odd += a[i] * b[i];
  }
  return even + odd + (i === a.length ? a[i - 1] * b[i - 1] : 0);
}

export function norm(a: Float64Array): number {
  return Math.sqrt(dot(a, a));
}

/** `into += factor * values`. */
export function addScaled(into: Float64Array, factor: number, values: Float64Array): void {
  for (let i = 0; i < into.length; i++) into[i] += factor * values[i];
}

export function difference(a: Float64Array, b: Float64Array, scale = 1): Float64Array {
  const result = new Float64Array(a.length);
  for (let i = 0; i < a.length; i++) result[i] = scale * (a[i] - b[i]);
  return result;
}

/** The index of the entry that is largest in size, or of a NaN. */
export function largestAt(values: Float64Array): number {
  let best = 0;
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) return i;
    if (Math.abs(values[i]) > Math.abs(values[best])) best = i;
  }
  return best;
}
