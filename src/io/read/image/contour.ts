// Traces a smooth outline around the pixels of a mask. Lengths are in pixels.
import type { Point } from '../../../support/points.js';
import { distance } from '../distance.js';
import { checkLimit } from '../limits.js';
import { FLOOR, fold, smoothField, type Mask } from './mask.js';

/** Closer vertices would only add kinks. */
const SHORTEST_EDGE = 0.4;
/** Edges are split while the outline turns by more than this across them, in radians. */
const SMOOTH_TURN = 0.25;
const SPLIT_ROUNDS = 3;
const SIMPLER = 'Crop the picture, or remove its noise.';

/**
 * Marching squares, with the inside on the left. Along each axis the samples lie at the pixels'
 * centres and twice on the frame: once with the field's value there, once outside, which closes
 * the loops exactly along the frame. Pixels inside that touch only at a corner stay apart.
 */
function march(mask: Mask, field: Float32Array): Point[][] {
  const { width, height, periodic } = mask;
  const across = width + 4;
  const onFrame = (a: number, b: number): number =>
    (a + b < 0 ? -1 : 1) * Math.max(Math.abs(a + b) / 2, FLOOR);
  const inRow = (i: number, row: number): number =>
    i > 1 && i < width + 2
      ? field[row * width + i - 2]
      : onFrame(
          field[row * width + fold(i - 2, width, periodic.x)],
          field[row * width + fold(i - 2, width, false)],
        );
  const valueAt = (i: number, j: number): number => {
    if (i === 0 || j === 0 || i === width + 3 || j === height + 3) return -1;
    if (j > 1 && j < height + 2) return inRow(i, j - 2);
    return onFrame(inRow(i, fold(j - 2, height, periodic.y)), inRow(i, fold(j - 2, height, false)));
  };
  const place = (index: number, size: number): number => Math.min(Math.max(index - 1.5, 0), size);
  /** A link is `2 * sample`, plus 1 if it leads up from that sample and not to the right. */
  const crossing = (link: number): Point => {
    const [i, j, up] = [(link >> 1) % across, Math.floor((link >> 1) / across), link & 1];
    const part = valueAt(i, j) / (valueAt(i, j) - valueAt(i + 1 - up, j + up));
    const [x, y] = [place(i, width), place(j, height)];
    return [x + part * (place(i + 1 - up, width) - x), y + part * (place(j + up, height) - y)];
  };

  const next = new Map<number, number>();
  const links = [0, 3, 2 * across, 1]; // a square's sides, counter-clockwise from the bottom
  for (let j = 0; j < height + 3; j++) {
    for (let i = 0, corners = 0; i < width + 3; i++) {
      // One bit a corner, counter-clockwise from the bottom left.
      corners =
        ((corners >> 1) & 1) |
        ((corners & 4) << 1) |
        (valueAt(i + 1, j) > 0 ? 2 : 0) |
        (valueAt(i + 1, j + 1) > 0 ? 4 : 0);
      if (corners === 0 || corners === 15) continue;
      const isInside = (corner: number): boolean => ((corners >> (corner & 3)) & 1) === 1;
      for (let side = 0; side < 4; side++) {
        if (!isInside(side) || isInside(side + 1)) continue;
        let exit = side + 3;
        while (isInside(exit)) exit += 3;
        const square = 2 * (j * across + i);
        next.set(square + links[side], square + links[exit & 3]);
      }
    }
  }
  const loops: Point[][] = [];
  for (const start of next.keys()) {
    const loop: Point[] = [];
    for (let link = start; next.has(link);) {
      loop.push(crossing(link));
      const following = next.get(link)!;
      next.delete(link);
      link = following;
    }
    loops.push(loop);
  }
  return loops;
}

/** Drops vertices that are too close together, but no pinned one. */
function thinOut(loop: readonly Point[], isPinned: (point: Point) => boolean): Point[] {
  const spaced: Point[] = [];
  loop.forEach((point, i) => {
    const [last, next] = [spaced.at(-1), loop[(i + 1) % loop.length]];
    const crowded =
      (last && distance(point, last) < SHORTEST_EDGE) ||
      ((isPinned(next) || i === loop.length - 1) && distance(point, next) < SHORTEST_EDGE);
    if (distance(point, next) > 0 && (isPinned(point) || !crowded)) spaced.push(point);
  });
  return spaced.length > 3
    ? spaced
    : loop.filter((point, i) => distance(point, loop.at(i - 1)!) > 0);
}

/** Splits edges in bends, at the middle of the cubic that has the outline's tangents at their ends. */
function refine(loop: readonly Point[], isPinned: (point: Point) => boolean): Point[] {
  const lengths = loop.map((point, i) => distance(point, loop[(i + 1) % loop.length]));
  // The turn per length of the two edges, which share it in proportion to their lengths.
  const bends = loop.map((point, i) => {
    if (isPinned(point)) return 0;
    const [before, after] = [loop.at(i - 1)!, loop[(i + 1) % loop.length]];
    const [ux, uy] = [point[0] - before[0], point[1] - before[1]];
    const [vx, vy] = [after[0] - point[0], after[1] - point[1]];
    return Math.atan2(ux * vy - uy * vx, ux * vx + uy * vy) / (lengths.at(i - 1)! + lengths[i]);
  });
  return loop.flatMap(([x, y], i): Point[] => {
    const j = (i + 1) % loop.length;
    if (lengths[i] * (Math.abs(bends[i]) + Math.abs(bends[j])) < SMOOTH_TURN) return [loop[i]];
    const bulge = (lengths[i] * (bends[i] + bends[j])) / 8;
    const [dx, dy] = [loop[j][0] - x, loop[j][1] - y];
    const middle: Point = [x + dx / 2 + bulge * dy, y + dy / 2 - bulge * dx];
    return isPinned(middle) ? [loop[i]] : [loop[i], middle];
  });
}

/** The number of sides that a pixel inside shares with one outside, or with the frame. */
function countBorders({ width, height, inside }: Mask): number {
  let borders = 0;
  for (let i = 0; i < width; i++) borders += inside[i] + inside[inside.length - 1 - i];
  for (let j = 0; j < height; j++) borders += inside[j * width] + inside[(j + 1) * width - 1];
  for (let start = 0; start < inside.length; start += width) {
    for (let i = start + 1; i < start + width; i++) borders += inside[i] ^ inside[i - 1];
  }
  for (let i = width; i < inside.length; i++) borders += inside[i] ^ inside[i - width];
  return borders;
}

/**
 * The closed outlines of a mask, with its inside on their left. Where they meet or follow the frame
 * they lie exactly on it, and on a periodic axis at the same places on both sides.
 */
export function traceOutlines(mask: Mask): Point[][] {
  const isPinned = ([x, y]: Point): boolean =>
    x <= 0 || y <= 0 || x >= mask.width || y >= mask.height;
  // Smoothing keeps every pixel on its side, so the outlines cross each of these.
  checkLimit('outline points', countBorders(mask), SIMPLER);
  let points = 0;
  return march(mask, smoothField(mask)).map((traced) => {
    let loop = thinOut(traced, isPinned);
    for (let round = 0; round < SPLIT_ROUNDS; round++) loop = refine(loop, isPinned);
    checkLimit('outline points', (points += loop.length), SIMPLER);
    return loop.filter((point, i, all) =>
      [0, 1].every(
        (axis) =>
          point[axis] !== all.at(i - 1)![axis] || point[axis] !== all[(i + 1) % all.length][axis],
      ),
    );
  });
}
