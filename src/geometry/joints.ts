import { showPoint } from '../support/check.js';
import type { Point } from '../support/points.js';
import { type Cell, wrap } from './cell.js';
import { type Edge, angleBetween, lengthOf, pointOn, reversed } from './edge.js';

/** How edges join end to start. */
export interface Joints {
  /** The closed loops, as indices of edges in order. */
  readonly loops: number[][];
  /** For each edge, whether the outline touches itself at its start (bit 1) or end (bit 2). */
  readonly pinches: Uint8Array;
}

/** Follows edges into loops, across the periodic sides of `cell` too. */
export function joinEdges(edges: readonly Edge[], cell: Cell): Joints {
  const leavingAt = indexByStart(edges, cell);
  const pinches = new Uint8Array(edges.length);
  const taken = new Uint8Array(edges.length);
  const next = edges.map((edge, i) => {
    const all = leavingAt(edge.x1, edge.y1);
    const free = all.length === 1 && !taken[all[0]] ? all : all.filter((j) => !taken[j]);
    if (free.length === 0) {
      throw new RangeError(
        `The outline is open at ${showPoint(edge.x1, edge.y1)}, but must be closed. ` +
          'Build the shape again from its source.',
      );
    }
    const chosen = free.length === 1 ? free[0] : sharpestLeft(edge, free, edges);
    if (all.length > 1) {
      pinches[i] |= 2;
      pinches[chosen] |= 1;
    }
    taken[chosen] = 1;
    return chosen;
  });

  const loops: number[][] = [];
  const seen = new Uint8Array(edges.length);
  for (let first = 0; first < edges.length; first++) {
    const loop: number[] = [];
    for (let i = first; !seen[i]; i = next[i]) {
      seen[i] = 1;
      loop.push(i);
    }
    if (loop.length > 0) loops.push(loop);
  }
  return { loops, pinches };
}

/** Looks up the edges that start exactly at a point, or at its periodic image, in their order. */
function indexByStart(edges: readonly Edge[], cell: Cell): (x: number, y: number) => number[] {
  const place = new Float64Array(2);
  const bits = new Int32Array(place.buffer);
  const shift = Math.clz32(2 * edges.length + 1);
  const slotOf = (x: number, y: number): number => {
    place[0] = wrap(x, cell[0]) + 0;
    place[1] = wrap(y, cell[1]) + 0;
    let hash = 0;
    for (let k = 0; k < 4; k++) hash = Math.imul(hash ^ (hash >>> 15) ^ bits[k], 0x9e3779b1);
    return hash >>> shift;
  };
  const first = new Int32Array(2 ** (32 - shift)).fill(-1);
  const after = new Int32Array(edges.length);
  for (let i = edges.length - 1; i >= 0; i--) {
    const slot = slotOf(edges[i].x0, edges[i].y0);
    after[i] = first[slot];
    first[slot] = i;
  }
  return (x, y) => {
    const found: number[] = [];
    for (let i = first[slotOf(x, y)]; i >= 0; i = after[i]) {
      const { x0, y0 } = edges[i];
      if (wrap(x0, cell[0]) === place[0] && wrap(y0, cell[1]) === place[1]) found.push(i);
    }
    return found;
  };
}

/** The way on that stays in the same wedge of fluid. Chords, unlike tangents, tell cusps apart. */
function sharpestLeft(arriving: Edge, choices: number[], edges: readonly Edge[]): number {
  const step = choices.reduce((min, i) => Math.min(min, lengthOf(edges[i])), lengthOf(arriving));
  const chord = (edge: Edge): Point => {
    const [x, y] = pointOn(edge, step);
    return [x - edge.x0, y - edge.y0];
  };
  const back = chord(reversed(arriving));
  const wedge = (i: number): number => {
    const angle = angleBetween(...chord(edges[i]), ...back);
    return angle > 0 ? angle : angle + 2 * Math.PI;
  };
  return choices.reduce((a, b) => (wedge(b) < wedge(a) ? b : a));
}
