import { type Edge, squaredDistance } from './edge.js';

const LEAF_SIZE = 4;
/** Long slanting edges side by side all share their boxes, and their pairs would take hours. */
const MAX_PAIRS = { any: 2e7, perEdge: 50 };

/**
 * A hierarchy of boxes over edges, whose queries allocate nothing: they leave their answer in
 * `found`, valid until the next query.
 */
export class EdgeTree {
  /** Indices into `edges`. */
  readonly found: Int32Array;
  private readonly order: Int32Array;
  /** `[minX, minY, maxX, maxY]` for each node. */
  private readonly boxes: Float64Array;
  /** Two a node: a leaf's range of `order`, or a branch's first child and −1. */
  private readonly links: Int32Array;
  private readonly stack: Int32Array;
  private nodeCount = 1;

  constructor(readonly edges: readonly Edge[]) {
    this.found = new Int32Array(edges.length);
    this.order = new Int32Array(edges.length).map((_, i) => i);
    this.boxes = new Float64Array(8 * edges.length + 4);
    this.links = new Int32Array(4 * edges.length + 2);
    const ends = new Float64Array(4 * edges.length);
    edges.forEach(({ x0, y0, x1, y1 }, i) => {
      ends[4 * i] = Math.min(x0, x1);
      ends[4 * i + 1] = Math.min(y0, y1);
      ends[4 * i + 2] = Math.max(x0, x1);
      ends[4 * i + 3] = Math.max(y0, y1);
    });
    this.stack = new Int32Array(this.build(ends, 0, 0, edges.length) + 1);
  }

  /** Finds the edges that may come within `pad` of a segment, and returns how many. */
  nearSegment(x: number, y: number, dx: number, dy: number, pad: number): number {
    const { boxes, links, stack, order, found } = this;
    const minX = Math.min(x, x + dx) - pad;
    const minY = Math.min(y, y + dy) - pad;
    const maxX = Math.max(x, x + dx) + pad;
    const maxY = Math.max(y, y + dy) + pad;
    let count = 0;
    stack[0] = 0;
    for (let top = 1; top > 0;) {
      const node = stack[--top];
      const left = boxes[4 * node];
      const bottom = boxes[4 * node + 1];
      const right = boxes[4 * node + 2];
      const upper = boxes[4 * node + 3];
      if (left > maxX || right < minX || bottom > maxY || upper < minY) continue;
      const offLine = dx * (bottom - y + (upper - y)) - dy * (left - x + (right - x));
      const reach =
        Math.abs(dx) * (upper - bottom + 2 * pad) + Math.abs(dy) * (right - left + 2 * pad);
      if (Math.abs(offLine) > reach) continue;
      const first = links[2 * node];
      const end = links[2 * node + 1];
      if (end < 0) {
        stack[top++] = first;
        stack[top++] = first + 1;
      }
      for (let i = first; i < end; i++) found[count++] = order[i];
    }
    return count;
  }

  /**
   * The squared distance to the nearest edge, which goes to `found[0]`, if that is below `limit`.
   * Otherwise `limit`.
   */
  nearest(x: number, y: number, limit: number): number {
    const { links, stack, order, edges } = this;
    let best = limit;
    stack[0] = 0;
    for (let top = 1; top > 0;) {
      const node = stack[--top];
      if (this.squaredGap(node, x, y) >= best) continue;
      const first = links[2 * node];
      const end = links[2 * node + 1];
      if (end < 0) {
        const nearer = this.squaredGap(first, x, y) <= this.squaredGap(first + 1, x, y) ? 0 : 1;
        stack[top++] = first + 1 - nearer;
        stack[top++] = first + nearer;
      }
      for (let i = first; i < end; i++) {
        const squared = squaredDistance(edges[order[i]], x, y);
        if (squared < best) {
          best = squared;
          this.found[0] = order[i];
        }
      }
    }
    return best;
  }

  /** Visits once each pair of edges that may come within `pad` of each other, lower index first. */
  forEachPair(pad: number, visit: (i: number, j: number) => void): void {
    const { boxes, links, order } = this;
    const width = (node: number): number =>
      boxes[4 * node + 2] - boxes[4 * node] + boxes[4 * node + 3] - boxes[4 * node + 1];
    const most = MAX_PAIRS.any + MAX_PAIRS.perEdge * order.length;
    let pairs = 0;
    const descend = (a: number, b: number): void => {
      for (let axis = 0; axis < 2; axis++) {
        if (boxes[4 * a + axis] > boxes[4 * b + 2 + axis] + pad) return;
        if (boxes[4 * b + axis] > boxes[4 * a + 2 + axis] + pad) return;
      }
      const [firstA, endA] = [links[2 * a], links[2 * a + 1]];
      const [firstB, endB] = [links[2 * b], links[2 * b + 1]];
      if (endA >= 0 && endB >= 0) {
        if ((pairs += (endA - firstA) * (endB - firstB)) > most) {
          throw new RangeError(
            `The outlines have more than ${most} pairs of edges close together, which is the ` +
              'limit. Simplify them.',
          );
        }
        for (let i = firstA; i < endA; i++) {
          for (let j = a === b ? i + 1 : firstB; j < endB; j++) {
            visit(Math.min(order[i], order[j]), Math.max(order[i], order[j]));
          }
        }
      } else if (a === b) {
        descend(firstA, firstA);
        descend(firstA, firstA + 1);
        descend(firstA + 1, firstA + 1);
      } else if (endA < 0 && (endB >= 0 || width(a) > width(b))) {
        descend(firstA, b);
        descend(firstA + 1, b);
      } else {
        descend(a, firstB);
        descend(a, firstB + 1);
      }
    };
    descend(0, 0);
  }

  private squaredGap(node: number, x: number, y: number): number {
    const { boxes } = this;
    const left = boxes[4 * node] - x;
    const below = boxes[4 * node + 1] - y;
    const right = x - boxes[4 * node + 2];
    const above = y - boxes[4 * node + 3];
    // v + |v| is twice max(v, 0), without a branch to mispredict.
    const dx = left + Math.abs(left) + (right + Math.abs(right));
    const dy = below + Math.abs(below) + (above + Math.abs(above));
    return 0.25 * (dx * dx + dy * dy);
  }

  /** Splits a range across the middle of its edges' centres, and returns the subtree's depth. */
  private build(ends: Float64Array, node: number, first: number, end: number): number {
    const { boxes, links, order } = this;
    let [axis, cut, widest] = [0, 0, -1];
    for (let k = 0; k < 2; k++) {
      let [min, max, low, high] = [Infinity, -Infinity, Infinity, -Infinity];
      for (let i = first; i < end; i++) {
        const from = ends[4 * order[i] + k];
        const to = ends[4 * order[i] + k + 2];
        if (from < min) min = from;
        if (to > max) max = to;
        if (from + to < low) low = from + to;
        if (from + to > high) high = from + to;
      }
      boxes[4 * node + k] = min;
      boxes[4 * node + k + 2] = max;
      if (high - low > widest) [axis, cut, widest] = [k, (low + high) / 2, high - low];
    }
    links[2 * node] = first;
    links[2 * node + 1] = end;
    if (end - first <= LEAF_SIZE) return 1;

    let middle = first;
    for (let i = first; i < end; i++) {
      const index = order[i];
      if (ends[4 * index + axis] + ends[4 * index + axis + 2] >= cut) continue;
      order[i] = order[middle];
      order[middle++] = index;
    }
    if (middle === first || middle === end) middle = (first + end) >> 1;
    const child = this.nodeCount;
    this.nodeCount += 2;
    links[2 * node] = child;
    links[2 * node + 1] = -1;
    const depth = this.build(ends, child, first, middle);
    return 1 + Math.max(depth, this.build(ends, child + 1, middle, end));
  }
}
