// Finds the winding number beside pieces of outlines that meet only at their ends.
import { EdgeTree } from './edge-tree.js';
import {
  type Edge,
  boundsOf,
  edited,
  lengthOf,
  midpointOf,
  normalAt,
  sizeOf,
  xAtHeight,
} from './edge.js';

/** An edge between two numbered vertices, which meets no other but at its ends. */
export interface Piece {
  edge: Edge;
  layer: number;
  from: number;
  to: number;
  /** The winding number on its left minus that on its right. */
  weight: number;
}

/** Rounding cannot swap two pieces at a vertex that part by this angle, and by this many tolerances. */
const CLEAR = { angle: 1e-4, distance: 100 };

/**
 * The winding number on the left of each chain, a run of pieces with no branch. A ray finds one,
 * and the chains that meet it follow from their order round the vertex.
 *
 * @param known - The tree of the edges before they were cut, which serves again if none was.
 */
export function windingsOnLeft(
  pieces: readonly Piece[],
  chains: readonly (readonly number[])[],
  vertexCount: number,
  tolerance: number,
  known: EdgeTree,
): Float64Array {
  const countAlongRay = windingCounter(pieces, known);
  // A spoke is twice the number of a chain, plus 1 for its end and 0 for its start.
  const pieceOf = (spoke: number): Piece => {
    const chain = chains[spoke >> 1];
    return pieces[chain[spoke & 1 ? chain.length - 1 : 0]];
  };
  const vertexOf = new Int32Array(2 * chains.length);
  // The last spoke of each vertex that is not yet visited, and the one before each spoke.
  const last = new Int32Array(vertexCount).fill(-1);
  const before = new Int32Array(vertexOf.length);
  for (let spoke = 0; spoke < vertexOf.length; spoke++) {
    const vertex = (vertexOf[spoke] = spoke & 1 ? pieceOf(spoke).to : pieceOf(spoke).from);
    before[spoke] = last[vertex];
    last[vertex] = spoke;
  }

  const windings = new Float64Array(chains.length).fill(NaN);
  const pending: number[] = [];
  const settle = (chain: number, winding: number): void => {
    if (!Number.isNaN(windings[chain])) return;
    windings[chain] = winding;
    pending.push(2 * chain, 2 * chain + 1);
  };
  const goRound = (first: number, spokes: readonly number[]): void => {
    const start = headingOf(pieceOf(first).edge, first & 1);
    const turns = spokes.map((spoke) => {
      const turn = headingOf(pieceOf(spoke).edge, spoke & 1) - start;
      return { spoke, turn: turn < 0 ? turn + 2 * Math.PI : turn };
    });
    turns.sort((a, b) => a.turn - b.turn);
    const angle = turns.reduce(
      (least, { turn }, k) => Math.min(least, (turns[k + 1]?.turn ?? 2 * Math.PI) - turn),
      Infinity,
    );
    const isClear = (spoke: number): boolean => {
      const { edge } = pieceOf(spoke);
      // An arc may bend back towards its neighbour.
      const reach = Math.min(
        lengthOf(edge),
        edge.radius ? angle * Math.abs(edge.radius) : Infinity,
      );
      return angle * reach > CLEAR.distance * tolerance;
    };
    if (angle < CLEAR.angle || !spokes.every(isClear)) return;
    // Counter-clockwise, a piece that leaves is passed from right to left, and one that arrives from left to right.
    let winding = windings[first >> 1] - (first & 1 ? 0 : pieceOf(first).weight);
    for (const { spoke } of turns) {
      const { weight } = pieceOf(spoke);
      settle(spoke >> 1, spoke & 1 ? winding : winding + weight);
      winding += spoke & 1 ? -weight : weight;
    }
  };

  chains.forEach((chain, i) => {
    if (!Number.isNaN(windings[i])) return;
    // The longest piece is the least likely to have another within rounding of its middle.
    const probe = chain.reduce((a, b) =>
      lengthOf(pieces[b].edge) > lengthOf(pieces[a].edge) ? b : a,
    );
    settle(i, countAlongRay(probe));
    for (let spoke = pending.pop(); spoke !== undefined; spoke = pending.pop()) {
      const spokes: number[] = [];
      for (let other = last[vertexOf[spoke]]; other >= 0; other = before[other]) spokes.push(other);
      last[vertexOf[spoke]] = -1;
      if (spokes.some((other) => Number.isNaN(windings[other >> 1]))) goRound(spoke, spokes);
    }
  });
  return windings;
}

/** The direction in which an edge runs away from its start (0) or its end (1). */
function headingOf(edge: Edge, end: number): number {
  const [x, y] = end ? normalAt(edge, edge.x1, edge.y1) : normalAt(edge, edge.x0, edge.y0);
  return end ? Math.atan2(-x, y) : Math.atan2(x, -y);
}

/** Counts along a ray from a piece's middle: towards +x, or towards +y from a flat piece. */
function windingCounter(pieces: readonly Piece[], known: EdgeTree): (index: number) => number {
  const edges = pieces.map((piece) => piece.edge);
  const isKnown =
    edges.length === known.edges.length && edges.every((edge, i) => edge === known.edges[i]);
  const tree = isKnown ? known : new EdgeTree(edges);
  const reach = 2 * sizeOf(boundsOf(edges));
  return (index) => {
    const own = edges[index];
    const flat = Math.abs(own.x1 - own.x0) > Math.abs(own.y1 - own.y0);
    const [x, y] = midpointOf(own);
    const count = tree.nearSegment(x, y, flat ? 0 : reach, flat ? reach : 0, 1e-9 * reach);
    const [along, height] = flat ? [y, -x] : [x, y];
    let winding = (flat ? own.x1 < own.x0 : own.y1 > own.y0) ? pieces[index].weight : 0;
    for (let k = 0; k < count; k++) {
      const i = tree.found[k];
      const { x0, y0, x1, y1 } = edges[i];
      // Most neighbours of the ray do not reach it.
      if (i === index || (flat ? x0 >= x === x1 >= x : y0 <= y === y1 <= y)) continue;
      const isAhead = (flat ? Math.min(y0, y1) : Math.min(x0, x1)) > along;
      if (isAhead || xAtHeight(flat ? turnedClockwise(edges[i]) : edges[i], height) > along)
        winding += (flat ? x1 < x0 : y1 > y0) ? pieces[i].weight : -pieces[i].weight;
    }
    return winding;
  };
}

function turnedClockwise(edge: Edge): Edge {
  const { x0, y0, x1, y1, centerX, centerY } = edge;
  return edited(edge, { x0: y0, y0: -x0, x1: y1, y1: -x1, centerX: centerY, centerY: -centerX });
}
