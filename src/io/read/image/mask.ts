// Turns a mask of pixels into a smooth field, whose zero level is their outline.
import type { PeriodicAxes } from '../../../geometry/shape.js';

export interface Mask {
  readonly width: number;
  readonly height: number;
  /** 1 inside and 0 outside, at `[row * width + column]`, with row 0 at the bottom. */
  readonly inside: Uint8Array;
  readonly periodic: PeriodicAxes;
}

/**
 * 2B - B², for the binomial filter B of 7 taps, from its middle outwards. It has no second moment,
 * so unlike a plain blur it does not shrink round grains.
 */
const KERNEL = [1636, 1128, 273, -92, -66, -12, -1].map((weight) => weight / 4096);
const REACH = KERNEL.length - 1;
/** The least size of the field at a pixel's centre, so that no pixel changes sides. */
export const FLOOR = 0.05;
/** The same for a feature one pixel thick: what the filter leaves beside it, so it keeps its width. */
const THIN_FLOOR = 0.45;
/** How often the outline's drift is taken back, and by how much of the field for each pixel of it. */
const CORRECTIONS = 2;
const GAIN = 0.7;

/** Where an index beyond the frame points to: the periodic image, or else the mirror image. */
export function fold(index: number, size: number, periodic: boolean | undefined): number {
  if (index >= 0 && index < size) return index;
  const period = periodic ? size : 2 * size;
  const wrapped = ((index % period) + period) % period;
  return wrapped < size ? wrapped : period - 1 - wrapped;
}

/** Filters a field in place, along rows and then columns. */
function smooth(field: Float32Array, { width, height, periodic }: Mask): void {
  const filter = (start: number, stride: number, line: Float32Array, wraps?: boolean): void => {
    const size = line.length - 2 * REACH;
    for (let i = 0; i < line.length; i++)
      line[i] = field[start + stride * fold(i - REACH, size, wraps)];
    for (let i = 0; i < size; i++) {
      let sum = KERNEL[0] * line[i + REACH];
      for (let k = 1; k <= REACH; k++)
        sum += KERNEL[k] * (line[i + REACH - k] + line[i + REACH + k]);
      field[start + stride * i] = sum;
    }
  };
  const [row, column] = [width, height].map((size) => new Float32Array(size + 2 * REACH));
  for (let j = 0; j < height; j++) filter(j * width, 1, row, periodic.x);
  for (let i = 0; i < width; i++) filter(i, width, column, periodic.y);
}

/** Calls `visit` for each pixel with a neighbour of the other kind: left, right, below or above. */
function forEachRimPixel(mask: Mask, visit: (pixel: number, around: Int32Array) => void): void {
  const { width, height, inside, periodic } = mask;
  const around = new Int32Array(4);
  for (let j = 0; j < height; j++) {
    for (let i = 0, pixel = j * width; i < width; i++, pixel++) {
      around[0] = j * width + fold(i - 1, width, periodic.x);
      around[1] = j * width + fold(i + 1, width, periodic.x);
      around[2] = fold(j - 1, height, periodic.y) * width + i;
      around[3] = fold(j + 1, height, periodic.y) * width + i;
      const sum = inside[around[0]] + inside[around[1]] + inside[around[2]] + inside[around[3]];
      if (sum !== 4 * inside[pixel]) visit(pixel, around);
    }
  }
}

/** A smooth field that is positive at exactly the pixels inside, and keeps their area locally. */
export function smoothField(mask: Mask): Float32Array {
  const { inside } = mask;
  const field = new Float32Array(inside.length);
  const change = new Float32Array(inside).map((value) => 2 * value - 1);
  for (let round = 0; ; round++) {
    smooth(change, mask);
    for (let pixel = 0; pixel < field.length; pixel++) {
      const sign = 2 * inside[pixel] - 1;
      field[pixel] = sign * Math.max(sign * (field[pixel] + change[pixel]), FLOOR);
    }
    forEachRimPixel(mask, (pixel, [left, right, below, above]) => {
      const other = 1 - inside[pixel];
      const thin =
        (inside[left] === other && inside[right] === other) ||
        (inside[below] === other && inside[above] === other);
      if (thin && Math.abs(field[pixel]) < THIN_FLOOR)
        field[pixel] = other ? -THIN_FLOOR : THIN_FLOOR;
    });
    if (round === CORRECTIONS) return field;

    // How far the outline lies outside the pixels' shared sides. The next filtering averages that
    // away along a staircase, and leaves the drift of throats and small grains to be taken back.
    change.fill(0);
    forEachRimPixel(mask, (pixel, around) => {
      for (const next of around) {
        if (inside[next] === inside[pixel]) continue;
        const drift = (field[pixel] + field[next]) / Math.abs(field[pixel] - field[next]) / 2;
        change[pixel] -= GAIN * drift;
      }
    });
  }
}
