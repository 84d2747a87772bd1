// Booleans and fill rules in three steps: split edges where they meet, find the winding number on
// both sides of each piece, and keep the pieces with the inside on just one side.

import { showPoint } from '../support/check.js';
import type { Point } from '../support/points.js';
import { EdgeTree } from './edge-tree.js';
import {
  type Edge,
  alongEdge,
  boundsOf,
  concatenated,
  edited,
  midpointOf,
  resolutionOf,
  reversed,
  splitAt,
  squaredDistance,
} from './edge.js';
import { meetings } from './meetings.js';
import { VertexPool } from './vertex-pool.js';
import { type Piece, windingsOnLeft } from './winding.js';

/** Closed outlines, which add `weight` to the winding number on their left. */
export interface Layer {
  readonly edges: readonly Edge[];
  readonly weight: number;
}

/** Counts crossings against one limit, over any number of overlays. */
export interface Crossings {
  readonly limit: number;
  count: number;
}

/** Far above any real geometry; it stops a scribble before it exhausts the memory. */
const MAX_CROSSINGS = 2e6;
/** An edge touches this many others where a few outlines share a wall. More count as crossings. */
const USUAL_CONTACTS = 16;

/**
 * The outline of the places whose winding number passes `isInside`, with the layer that each edge
 * came from. Where edges coincide, the earliest wall lends its name.
 */
export function overlay(
  layers: readonly Layer[],
  isInside: (winding: number) => boolean,
  crossings: Crossings = { limit: MAX_CROSSINGS, count: 0 },
): { edge: Edge; layer: number }[] {
  const tree = new EdgeTree(concatenated(layers.map((layer) => layer.edges)));
  if (tree.edges.length === 0) return [];
  const resolution = resolutionOf(boundsOf(tree.edges));
  let place = '';
  // Features just as wide as the tolerance can be judged both ways; another tolerance settles them.
  for (const factor of [1, 3.1, 0.13, 9.7, 0.011]) {
    const tolerance = factor * resolution;
    const pool = new VertexPool(tolerance);
    const all = split(layers, tree, pool, tolerance, crossings);
    const pieces = merge(all, pool.points.length, tolerance);
    const runs = chains(pieces, pool.points.length);
    const windings = windingsOnLeft(pieces, runs, pool.points.length, tolerance, tree);
    const kept = select(pieces, runs, windings, isInside);
    const balance = new Int32Array(pool.points.length);
    for (const { from, to } of kept) {
      balance[from]++;
      balance[to]--;
    }
    const open = balance.findIndex((excess) => excess !== 0);
    if (open < 0) {
      crossings.count += Math.max(0, pool.points.length - tree.edges.length);
      return markSplices(kept, pool.points.length);
    }
    place = showPoint(...pool.points[open]);
  }
  throw new RangeError(
    `The outlines near ${place} are too close to tell apart, yet do not coincide. ` +
      'Make them coincide exactly, or move them clearly apart.',
  );
}

function split(
  layers: readonly Layer[],
  tree: EdgeTree,
  pool: VertexPool,
  tolerance: number,
  { limit, count }: Crossings,
): Piece[] {
  const { edges } = tree;
  const { points } = pool;
  const starts = edges.map((edge) => pool.idOf(edge.x0, edge.y0));
  const ends = edges.map(({ x1, y1 }, i) =>
    edges[i + 1]?.x0 === x1 && edges[i + 1].y0 === y1 ? starts[i + 1] : pool.idOf(x1, y1),
  );
  const cuts = new Map<number, Set<number>>();
  const cut = (i: number, id: number): void => {
    if (id !== starts[i] && id !== ends[i]) cuts.set(i, (cuts.get(i) ?? new Set<number>()).add(id));
  };
  let contacts = 0;
  tree.forEachPair(tolerance, (i, j) => {
    if ((ends[i] === starts[j] || ends[j] === starts[i]) && goesOn(edges[i], edges[j])) return;
    const found = meetings(edges[i], edges[j], tolerance);
    if (found.length === 0) return;
    for (const [x, y] of found) {
      const id = pool.idOf(x, y);
      cut(i, id);
      cut(j, id);
    }
    if (
      Math.max(points.length - edges.length, ++contacts - USUAL_CONTACTS * edges.length) >
      limit - count
    ) {
      throw new RangeError(
        `The outlines cross more than ${limit} times, which is the limit. Simplify them.`,
      );
    }
  });

  const pieces: Piece[] = [];
  let i = 0;
  layers.forEach(({ edges: own, weight }, layer) => {
    for (const whole of own) {
      const [from, to] = [starts[i], ends[i]];
      if (!cuts.has(i) && from !== to && joins(whole, points[from], points[to])) {
        pieces.push({ edge: whole, layer, from, to, weight });
        i++;
        continue;
      }
      const inner = [...(cuts.get(i) ?? [])]
        .map((id) => ({ id, along: alongEdge(whole, ...points[id]) }))
        .sort((a, b) => a.along - b.along)
        .map(({ id }) => id);
      const ids = [starts[i], ...inner, ends[i++]];
      const stops = ids.map((id) => points[id]);
      splitAt(whole, stops).forEach((edge, k) => {
        if (ids[k] !== ids[k + 1]) {
          pieces.push({ edge, layer, from: ids[k], to: ids[k + 1], weight });
        }
      });
    }
  });
  return pieces;
}

const joins = ({ x0, y0, x1, y1 }: Edge, from: Point, to: Point): boolean =>
  x0 === from[0] && y0 === from[1] && x1 === to[0] && y1 === to[1];

/** Whether two segments that follow each other turn by a right angle at most, and so meet only once. */
const goesOn = (a: Edge, b: Edge): boolean =>
  !a.radius && !b.radius && (a.x1 - a.x0) * (b.x1 - b.x0) + (a.y1 - a.y0) * (b.y1 - b.y0) >= 0;

function flip(piece: Piece): Piece {
  const { edge, layer, from, to, weight } = piece;
  return { edge: reversed(edge), layer, from: to, to: from, weight: -weight };
}

/** Makes one piece of those that coincide, and drops those that cancel. */
function merge(pieces: readonly Piece[], vertexCount: number, tolerance: number): Piece[] {
  // The first piece between each pair of vertices, listed at the vertex with the higher number.
  const firsts: Piece[] = [];
  const last = new Int32Array(vertexCount).fill(-1);
  const before = new Int32Array(pieces.length);
  const beside = new Map<Piece, Piece[]>();
  for (const piece of pieces) {
    const vertex = Math.max(piece.from, piece.to);
    let at = last[vertex];
    while (at >= 0 && firsts[at].from + firsts[at].to !== piece.from + piece.to) at = before[at];
    if (at < 0) {
      before[firsts.length] = last[vertex];
      last[vertex] = firsts.push(piece) - 1;
      continue;
    }
    const others = beside.get(firsts[at]) ?? [firsts[at]];
    const twin = others.find(
      ({ edge }) => squaredDistance(edge, ...midpointOf(piece.edge)) <= (2 * tolerance) ** 2,
    );
    if (twin) {
      const aligned = twin.from === piece.from ? piece : flip(piece);
      twin.weight += aligned.weight;
      if (twin.edge.seam && !piece.edge.seam) [twin.edge, twin.layer] = [aligned.edge, piece.layer];
    } else beside.set(firsts[at], [...others, piece]);
  }
  const distinct = beside.size > 0 ? firsts.flatMap((piece) => beside.get(piece) ?? piece) : firsts;
  return distinct.filter((piece) => piece.weight !== 0);
}

/** The pieces that part inside from outside, turned so that the inside is on their left. */
function select(
  pieces: readonly Piece[],
  runs: readonly number[][],
  windings: Float64Array,
  isInside: (winding: number) => boolean,
): Piece[] {
  const kept: Piece[] = [];
  runs.forEach((chain, k) => {
    const insideOnLeft = isInside(windings[k]);
    if (insideOnLeft === isInside(windings[k] - pieces[chain[0]].weight)) return;
    for (const i of chain) kept.push(insideOnLeft ? pieces[i] : flip(pieces[i]));
  });
  return kept;
}

/** Runs of pieces that follow each other with no branch, and so have the same two sides. */
function chains(pieces: readonly Piece[], vertexCount: number): number[][] {
  const degree = new Int32Array(vertexCount);
  const leaving = new Int32Array(vertexCount).fill(-1);
  pieces.forEach(({ from, to }, i) => {
    degree[from]++;
    degree[to]++;
    leaving[from] = i;
  });
  const seen = new Uint8Array(pieces.length);
  const all: number[][] = [];
  for (let first = 0; first < pieces.length; first++) {
    const chain: number[] = [];
    for (let i = first; i >= 0 && !seen[i];) {
      seen[i] = 1;
      chain.push(i);
      i = degree[pieces[i].to] === 2 ? leaving[pieces[i].to] : -1;
    }
    if (chain.length > 0) all.push(chain);
  }
  return all;
}

/** Marks the vertices where the wall passes from one layer to another. */
function markSplices(kept: Piece[], vertexCount: number): Piece[] {
  const walls = kept.filter(({ edge }) => !edge.seam);
  const arriving = new Int32Array(vertexCount).fill(-1);
  for (const { to, layer } of walls) arriving[to] = layer;
  for (const wall of walls) {
    const before = arriving[wall.from];
    if (before >= 0 && before !== wall.layer) wall.edge = edited(wall.edge, { spliced0: true });
  }
  return kept;
}
