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

/** Rounding cannot swap two pieces at a vertex that are this many tolerances long and radians apart. */
const CLEAR = { length: 1e4, angle: 1e-2 };

/**
 * The winding number on the left of each chain, a run of pieces with no branch. A ray finds one,
 * and the chains that meet it follow from their order round the vertex.
 */
export function windingsOnLeft(
  pieces: readonly Piece[],
  chains: readonly (readonly number[])[],
  tolerance: number,
): Float64Array {
  const countAlongRay = windingCounter(pieces);
  // A spoke is twice the number of a chain, plus 1 for its end and 0 for its start.
  const pieceOf = (spoke: number): Piece => pieces[chains[spoke >> 1].at(-(spoke & 1))!];
  const vertexOf = (spoke: number): number => pieceOf(spoke)[spoke & 1 ? 'to' : 'from'];
  const unvisited = new Map<number, number[]>();
  for (let spoke = 0; spoke < 2 * chains.length; spoke++) {
    const others = unvisited.get(vertexOf(spoke));
    if (others) others.push(spoke);
    else unvisited.set(vertexOf(spoke), [spoke]);
  }

  const windings = new Float64Array(chains.length).fill(NaN);
  const known: number[] = [];
  const settle = (chain: number, winding: number): void => {
    if (!Number.isNaN(windings[chain])) return;
    windings[chain] = winding;
    known.push(2 * chain, 2 * chain + 1);
  };
  const goRound = (first: number, spokes: readonly number[]): void => {
    const start = headingOf(pieceOf(first).edge, first & 1);
    const turns = spokes.map((spoke) => {
      const turn = headingOf(pieceOf(spoke).edge, spoke & 1) - start;
      return { spoke, turn: turn < 0 ? turn + 2 * Math.PI : turn };
    });
    turns.sort((a, b) => a.turn - b.turn);
    const isClear = ({ spoke, turn }: (typeof turns)[0], k: number): boolean =>
      (turns[k + 1]?.turn ?? 2 * Math.PI) - turn > CLEAR.angle &&
      lengthOf(pieceOf(spoke).edge) > CLEAR.length * tolerance;
    if (!turns.every(isClear)) return;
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
    for (let spoke = known.pop(); spoke !== undefined; spoke = known.pop()) {
      const spokes = unvisited.get(vertexOf(spoke));
      unvisited.delete(vertexOf(spoke));
      if (spokes) goRound(spoke, spokes);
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
function windingCounter(pieces: readonly Piece[]): (index: number) => number {
  const edges = pieces.map((piece) => piece.edge);
  const tree = new EdgeTree(edges);
  const reach = 2 * sizeOf(boundsOf(edges));
  const turned: Edge[] = [];
  const turnedClockwise = (i: number): Edge => {
    const { x0, y0, x1, y1, centerX, centerY } = edges[i];
    const changes = { x0: y0, y0: -x0, x1: y1, y1: -x1, centerX: centerY, centerY: -centerX };
    return (turned[i] ??= edited(edges[i], changes));
  };
  return (index) => {
    const own = edges[index];
    const flat = Math.abs(own.x1 - own.x0) > Math.abs(own.y1 - own.y0);
    const view = flat ? turnedClockwise : (i: number): Edge => edges[i];
    const count = tree.nearSegment(
      ...midpointOf(own),
      flat ? 0 : reach,
      flat ? reach : 0,
      1e-9 * reach,
    );
    const [x, y] = midpointOf(view(index));
    let winding = view(index).y1 > view(index).y0 ? pieces[index].weight : 0;
    for (let k = 0; k < count; k++) {
      const i = tree.found[k];
      const edge = view(i);
      if (i !== index && xAtHeight(edge, y) > x) {
        winding += edge.y1 > edge.y0 ? pieces[i].weight : -pieces[i].weight;
      }
    }
    return winding;
  };
}
