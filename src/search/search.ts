import FlatQueue from 'flatqueue';
import KDBush from 'kdbush';
import { smallest } from '../support/arrays.js';
import { checkFinite, checkInteger, checkPositive, show } from '../support/check.js';
import { wrapInto, type Points } from '../support/points.js';
import { checkPoints } from './check-points.js';

/** Points near a query, nearest first. Ties go by index, then by `dx`, then by `dy`. */
export interface Neighbours {
  /** Into the arrays that the search was made from. */
  readonly indices: Int32Array;
  /** The offsets from the query to each neighbour. They tell a point's periodic images apart. */
  readonly dx: Float64Array;
  readonly dy: Float64Array;
}

/**
 * Neighbour queries on fixed points. On a periodic axis a query may have any coordinate, and each
 * image of a point counts as a neighbour of its own. Each throws for a coordinate that is not finite.
 */
export interface Search {
  /** The `k` nearest points. Throws if there are fewer and no axis is periodic. */
  nearest(x: number, y: number, k: number): Neighbours;
  /** Like `nearest`, but fills the first `k` entries of `out` and allocates nothing. Throws if `out` is too short. */
  nearestInto(x: number, y: number, k: number, out: Neighbours): void;
  /** All points no further away than `radius`. Throws if that is negative or infinite. */
  within(x: number, y: number, radius: number): Neighbours;
}

const LEAF_SIZE = 16;
/** A branch that waits its turn: `[first, last, axis, gapX, gapY, imageX, imageY]`. */
const BRANCH_STRIDE = 7;
const WHOLE_IMAGE = 2;

/**
 * Room for `k` neighbours, to pass to {@link Search.nearestInto}.
 *
 * @throws RangeError unless `k` is a whole number of at least 0.
 */
export function createNeighbours(k: number): Neighbours {
  checkInteger('k', k, 0);
  return { indices: new Int32Array(k), dx: new Float64Array(k), dy: new Float64Array(k) };
}

/**
 * Indexes a copy of the points, in O(n log n).
 * @throws If there are no points, the arrays differ in length, a value is not finite, or a period is not above 0.
 */
export function createSearch(points: Points): Search {
  checkPoints(points);
  return new TreeSearch(points);
}

/** The distance from a position in `[0, period)` to the copy of that range `image` periods on. */
function gapToImage(position: number, period: number, image: number): number {
  if (image === 0) return 0;
  const gap = image > 0 ? image * period - position : position - (image + 1) * period;
  // Rounding must never make a lower bound too high.
  return Math.max(0, gap - 1e-6 * period);
}

/** A best-first walk of kdbush's implicit tree, with each periodic image as one more root. */
class TreeSearch implements Search {
  private readonly ids: Int32Array;
  private readonly coords: Float64Array;
  private readonly originX: number;
  private readonly originY: number;
  /** 0 on an axis that is not periodic. */
  private readonly periodX: number;
  private readonly periodY: number;
  private readonly queue = new FlatQueue<number>();
  private branches = new Float64Array(64 * BRANCH_STRIDE);
  private branchesEnd = 0;
  /** The best so far, unordered; `rank` lists their slots from the nearest on. */
  private best = createNeighbours(0);
  private rank = new Int32Array(0);
  private rankedSquares = new Float64Array(0);

  constructor({ x, y, period }: Points) {
    this.originX = smallest(x);
    this.originY = smallest(y);
    this.periodX = period?.x ?? 0;
    this.periodY = period?.y ?? 0;
    const tree = new KDBush(x.length, LEAF_SIZE);
    for (let i = 0; i < x.length; i++) {
      tree.add(
        wrapInto(x[i], this.originX, this.periodX),
        wrapInto(y[i], this.originY, this.periodY),
      );
    }
    tree.finish();
    this.ids = new Int32Array(tree.ids);
    this.coords = tree.coords as Float64Array;
  }

  nearest(x: number, y: number, k: number): Neighbours {
    const out = createNeighbours(checkInteger('k', k, 1));
    this.nearestInto(x, y, k, out);
    return out;
  }

  nearestInto(x: number, y: number, k: number, out: Neighbours): void {
    checkInteger('k', k, 1);
    if (k > this.ids.length && !this.periodX && !this.periodY) {
      throw new RangeError(
        `k is ${k}, but there are only ${this.ids.length} points. Lower k or add points.`,
      );
    }
    if (!(out?.dx instanceof Float64Array && out.dy instanceof Float64Array && out.indices)) {
      throw new TypeError(`out is ${show(out)}, but must come from createNeighbours(${k}).`);
    }
    if (Math.min(out.indices.length, out.dx.length, out.dy.length) < k) {
      throw new RangeError(`out has no room for ${k} neighbours. Use createNeighbours(${k}).`);
    }
    this.copyBest(this.walk(x, y, k, Infinity), out);
  }

  within(x: number, y: number, radius: number): Neighbours {
    if (radius !== 0) checkPositive('radius', radius);
    for (let room = 64; ; room *= 4) {
      const found = this.walk(x, y, room, radius * radius);
      if (found === room) continue;
      const out = createNeighbours(found);
      this.copyBest(found, out);
      return out;
    }
  }

  private copyBest(count: number, { indices, dx, dy }: Neighbours): void {
    const { best, rank } = this;
    for (let j = 0; j < count; j++) {
      indices[j] = best.indices[rank[j]];
      dx[j] = best.dx[rank[j]];
      dy[j] = best.dy[rank[j]];
    }
  }

  /** Ranks up to `k` points within the squared distance `limit`, and returns how many. */
  private walk(queryX: number, queryY: number, k: number, limit: number): number {
    const x = wrapInto(checkFinite('x', queryX), this.originX, this.periodX);
    const y = wrapInto(checkFinite('y', queryY), this.originY, this.periodY);
    if (this.rank.length < k) {
      this.best = createNeighbours(k);
      this.rank = new Int32Array(k);
      this.rankedSquares = new Float64Array(k);
    }
    const { ids, coords, queue, rank, rankedSquares } = this;
    const { indices, dx: bestX, dy: bestY } = this.best;
    let found = 0;
    queue.clear();
    this.branchesEnd = 0;
    this.defer(0, ids.length - 1, WHOLE_IMAGE, 0, 0, 0, 0);

    while (queue.length > 0 && queue.values[0] <= limit) {
      const at = queue.pop() as number;
      const branches = this.branches;
      let first = branches[at] | 0;
      let last = branches[at + 1] | 0;
      let axis = branches[at + 2] | 0;
      const gapX = branches[at + 3];
      const gapY = branches[at + 4];
      const imageX = branches[at + 5] | 0;
      const imageY = branches[at + 6] | 0;
      const shiftX = imageX * this.periodX;
      const shiftY = imageY * this.periodY;
      if (axis === WHOLE_IMAGE) {
        this.deferNextImages(x - this.originX, y - this.originY, imageX, imageY);
        axis = 0;
      }

      // Go down to the nearest leaf. Each far half waits, and each splitting point as a leaf.
      while (last - first > LEAF_SIZE) {
        const middle = (first + last) >> 1;
        const dx = coords[2 * middle] - x + shiftX;
        const dy = coords[2 * middle + 1] - y + shiftY;
        const across = axis === 0 ? dx : dy;
        const farX = axis === 0 ? dx : gapX;
        const farY = axis === 0 ? gapY : dy;
        axis = 1 - axis;
        if (farX * farX + farY * farY <= limit) {
          if (dx * dx + dy * dy <= limit) this.defer(middle, middle, 0, dx, dy, imageX, imageY);
          if (across > 0) this.defer(middle + 1, last, axis, farX, farY, imageX, imageY);
          else this.defer(first, middle - 1, axis, farX, farY, imageX, imageY);
        }
        if (across > 0) last = middle - 1;
        else first = middle + 1;
      }

      for (let i = first; i <= last; i++) {
        const dx = coords[2 * i] - x + shiftX;
        const dy = coords[2 * i + 1] - y + shiftY;
        const square = dx * dx + dy * dy;
        if (square > limit) continue;
        const id = ids[i];
        if (found === k && square === limit && !this.winsTie(id, dx, dy, rank[k - 1])) continue;
        const slot = found === k ? rank[k - 1] : found++;
        let place = found - 1;
        for (; place > 0; place--) {
          const before = rankedSquares[place - 1];
          if (before < square) break;
          if (before === square && !this.winsTie(id, dx, dy, rank[place - 1])) break;
          rankedSquares[place] = before;
          rank[place] = rank[place - 1];
        }
        rankedSquares[place] = square;
        rank[place] = slot;
        indices[slot] = id;
        bestX[slot] = dx;
        bestY[slot] = dy;
        if (found === k) limit = rankedSquares[k - 1];
      }
    }
    return found;
  }

  private winsTie(id: number, dx: number, dy: number, slot: number): boolean {
    const { best } = this;
    return (id - best.indices[slot] || dx - best.dx[slot] || dy - best.dy[slot]) < 0;
  }

  /** Images spread along the x axis and from there up and down, so each is reached once. */
  private deferNextImages(x: number, y: number, imageX: number, imageY: number): void {
    const { periodX, periodY } = this;
    const last = this.ids.length - 1;
    for (let step = -1; step <= 1; step += 2) {
      if (periodX && imageY === 0 && imageX * step >= 0) {
        const gapX = gapToImage(x, periodX, imageX + step);
        this.defer(0, last, WHOLE_IMAGE, gapX, 0, imageX + step, 0);
      }
      if (periodY && imageY * step >= 0) {
        const gapX = gapToImage(x, periodX, imageX);
        const gapY = gapToImage(y, periodY, imageY + step);
        this.defer(0, last, WHOLE_IMAGE, gapX, gapY, imageX, imageY + step);
      }
    }
  }

  private defer(
    first: number,
    last: number,
    axis: number,
    gapX: number,
    gapY: number,
    imageX: number,
    imageY: number,
  ): void {
    const at = this.branchesEnd;
    if (at === this.branches.length) {
      const larger = new Float64Array(2 * at);
      larger.set(this.branches);
      this.branches = larger;
    }
    const { branches } = this;
    branches[at] = first;
    branches[at + 1] = last;
    branches[at + 2] = axis;
    branches[at + 3] = gapX;
    branches[at + 4] = gapY;
    branches[at + 5] = imageX;
    branches[at + 6] = imageY;
    this.branchesEnd = at + BRANCH_STRIDE;
    this.queue.push(at, gapX * gapX + gapY * gapY);
  }
}
