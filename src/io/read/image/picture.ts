// What the decoders of pictures give, and what they share.

export interface Picture {
  readonly width: number;
  readonly height: number;
  /** One value a pixel, from 0 to 1, at `[row * width + column]`, with row 0 at the top. */
  readonly values: Float32Array;
  /** A pixel's height over its width, as the file states it. */
  readonly pixelAspect: number;
}

/** Turns red, green, blue and opacity, each from 0 to 1, into a pixel's one value. */
export type Measure = (red: number, green: number, blue: number, alpha: number) => number;

/** A sample of 1, 2, 4, 8 or 16 bits, with the highest first. */
export function sampleAt(row: Uint8Array, index: number, depth: number): number {
  if (depth === 16) return (row[2 * index] << 8) | row[2 * index + 1];
  const bit = index * depth;
  return (row[bit >> 3] >> (8 - depth - (bit & 7))) & ((1 << depth) - 1);
}
