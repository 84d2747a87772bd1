import type { Shape } from '../geometry/shape.js';
import { wrapInto } from '../support/points.js';
import type { CellGrid } from './cell-grid.js';
import { clearanceAt, WALL_MARGIN, type Draft } from './draft.js';
import type { SpacingField } from './spacing-field.js';

/** The rounds that share one list of pairs. With longer stages, unlisted pairs collapse. */
const STAGES = [4, 5, 6];
/** In spacings: how far nodes repel, which pairs are listed, and the longest move in a round. */
const REPEL_RANGE = 1.4;
const LIST_RANGE = 1.8;
const LONGEST_MOVE = 0.25;
const MOBILITY = 0.3;

/**
 * Evens the cloud out in place: interior nodes repel like compressed springs, and wall nodes stay.
 * Leaves `grid` holding the result.
 */
export function relax(shape: Shape, field: SpacingField, grid: CellGrid, draft: Draft): void {
  const { x, y, spacing, clearance } = draft;
  const { bounds, period } = shape;
  const push = new Float64Array(2 * x.length);
  grid.refill(x, y, spacing);
  // A pair repels through its nearest images alone, which in so short a period would do harm.
  if (Math.min(period.x ?? Infinity, period.y ?? Infinity) < 1.9 * REPEL_RANGE * field.coarsest)
    return;
  for (const rounds of STAGES) {
    const pairs = listPairs(grid, draft);
    for (let round = 0; round < rounds; round++) {
      repel(draft, pairs, period.x ?? Infinity, period.y ?? Infinity, push);
      move(shape, draft, push);
    }
    for (let i = 0; i < x.length; i++) {
      if (clearance[i] === 0) continue;
      x[i] = wrapInto(x[i], bounds.min[0], period.x);
      y[i] = wrapInto(y[i], bounds.min[1], period.y);
      if (rounds === STAGES.at(-1)) spacing[i] = field.at(x[i], y[i]);
    }
    grid.refill(x, y, spacing);
  }
}

/** Close pairs, each once, as `[first, second]`. */
function listPairs(grid: CellGrid, { x, y, spacing }: Draft): Int32Array {
  let pairs = new Int32Array(8 * x.length);
  let end = 0;
  for (let i = 0; i < x.length; i++) {
    const count = grid.gather(x[i], y[i], LIST_RANGE * spacing[i], spacing[i]);
    if (end + 2 * count > pairs.length) {
      const larger = new Int32Array(2 * (end + count));
      larger.set(pairs);
      pairs = larger;
    }
    const { indices } = grid.found;
    for (let j = 0; j < count; j++) {
      pairs[end] = i;
      pairs[end + 1] = indices[j];
      end += 2 * +(indices[j] > i);
    }
  }
  return pairs.subarray(0, end);
}

function repel(
  { x, y, spacing }: Draft,
  pairs: Int32Array,
  periodX: number,
  periodY: number,
  push: Float64Array,
): void {
  push.fill(0);
  for (let at = 0; at < pairs.length; at += 2) {
    const i = pairs[at];
    const j = pairs[at + 1];
    let dx = x[j] - x[i];
    let dy = y[j] - y[i];
    if (2 * Math.abs(dx) > periodX) dx -= periodX * Math.sign(dx);
    if (2 * Math.abs(dy) > periodY) dy -= periodY * Math.sign(dy);
    const strain =
      (REPEL_RANGE * (spacing[i] + spacing[j])) / (2 * Math.sqrt(dx * dx + dy * dy)) - 1;
    // The positive part, without a branch.
    const force = (MOBILITY / 2) * (strain + Math.abs(strain));
    push[2 * i] -= force * dx;
    push[2 * i + 1] -= force * dy;
    push[2 * j] += force * dx;
    push[2 * j + 1] += force * dy;
  }
}

function move(shape: Shape, { x, y, spacing, clearance }: Draft, push: Float64Array): void {
  for (let i = 0; i < x.length; i++) {
    if (clearance[i] === 0) continue;
    const wanted = Math.sqrt(push[2 * i] ** 2 + push[2 * i + 1] ** 2);
    const share = wanted > LONGEST_MOVE * spacing[i] ? (LONGEST_MOVE * spacing[i]) / wanted : 1;
    const newX = x[i] + share * push[2 * i];
    const newY = y[i] + share * push[2 * i + 1];
    let clear = clearance[i] - share * wanted;
    if (clear < WALL_MARGIN * spacing[i]) {
      clear = clearanceAt(shape, newX, newY, 4 * spacing[i]);
      if (clear < WALL_MARGIN * spacing[i]) continue;
    }
    x[i] = newX;
    y[i] = newY;
    clearance[i] = clear;
  }
}
