// A small anti-aliased rasteriser: everything that a figure holds becomes filled rings.
import type { Point } from '../../support/points.js';
import { regularRing } from './marks.js';

/** RGBA bytes, from the top row down. */
export interface Raster {
  readonly columns: number;
  readonly rows: number;
  readonly data: Uint8ClampedArray;
}

/** The lengths of a dash and of the gap after it. */
export const DASH = [5, 4] as const;

/** Scan lines a pixel row. Along a row, coverage is exact to a `STEPS`th of a pixel. */
const SAMPLES = 8;
const STEPS = 64;

/** Blends a colour into the pixels inside the rings, by the non-zero rule. */
export function fillRings(
  { columns, rows, data }: Raster,
  rings: readonly (readonly Point[])[],
  color: readonly number[],
  opacity: number,
): void {
  // For each scan line, where edges cross it: twice the position in steps, plus 1 if downwards.
  const crossings = new Array<number[] | undefined>(rows * SAMPLES);
  for (const ring of rings) {
    ring.forEach(([x0, y0], i) => {
      const [x1, y1] = ring[(i + 1) % ring.length];
      const first = Math.max(0, Math.ceil(Math.min(y0, y1) * SAMPLES - 0.5));
      const end = Math.min(rows * SAMPLES, Math.ceil(Math.max(y0, y1) * SAMPLES - 0.5));
      for (let line = first; line < end; line++) {
        const x = x0 + (((line + 0.5) / SAMPLES - y0) / (y1 - y0)) * (x1 - x0);
        const step = Math.round(Math.min(columns, Math.max(0, x)) * STEPS);
        (crossings[line] ??= []).push(2 * step + (y1 > y0 ? 1 : 0));
      }
    });
  }

  const change = new Int32Array(columns + 2); // of the coverage, from one pixel to the next
  for (let row = 0; row < rows; row++) {
    let [left, right] = [columns, -1];
    for (let line = row * SAMPLES; line < (row + 1) * SAMPLES; line++) {
      if (!crossings[line]) continue;
      let winding = 0;
      for (const crossing of Int32Array.from(crossings[line]!).sort()) {
        const wasInside = Number(winding !== 0);
        winding += crossing & 1 ? 1 : -1;
        const enters = Number(winding !== 0) - wasInside;
        const column = Math.floor((crossing >> 1) / STEPS);
        const part = (crossing >> 1) % STEPS;
        change[column] += enters * (STEPS - part);
        change[column + 1] += enters * part;
        left = Math.min(left, column);
        right = Math.max(right, column + 1);
      }
    }
    for (let column = left, coverage = 0; column <= right; column++) {
      coverage += change[column];
      change[column] = 0;
      if (coverage === 0) continue;
      const alpha = (opacity * coverage) / (SAMPLES * STEPS);
      const at = 4 * (row * columns + column);
      for (let c = 0; c < 3; c++) data[at + c] += alpha * (color[c] - data[at + c]);
    }
  }
}

/** Rings, all turning the same way, whose union is the line with round joins and ends. */
export function strokeRings(line: readonly Point[], width: number): Point[][] {
  return line.flatMap(([x, y], i) => {
    const join = regularRing(x, y, width / 2, 8);
    const [toX, toY] = line[i + 1] ?? line[i];
    const across = width / 2 / Math.hypot(toX - x, toY - y);
    if (across === Infinity) return [join];
    const [nx, ny] = [(toY - y) * across, (x - toX) * across];
    const band: Point[] = [
      [x + nx, y + ny],
      [toX + nx, toY + ny],
      [toX - nx, toY - ny],
      [x - nx, y - ny],
    ];
    return [join, band];
  });
}

export function dashesOf(line: readonly Point[]): Point[][] {
  const pieces: Point[][] = [[line[0]]]; // dashes and gaps in turn
  let left: number = DASH[0];
  for (let i = 1; i < line.length; i++) {
    const [[x0, y0], [x1, y1]] = [line[i - 1], line[i]];
    const length = Math.hypot(x1 - x0, y1 - y0);
    for (; left < length; left += DASH[(pieces.length - 1) % 2]) {
      const cut: Point = [x0 + (left / length) * (x1 - x0), y0 + (left / length) * (y1 - y0)];
      pieces.at(-1)!.push(cut);
      pieces.push([cut]);
    }
    left -= length;
    pieces.at(-1)!.push(line[i]);
  }
  return pieces.filter((_, i) => i % 2 === 0);
}
