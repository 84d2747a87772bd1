import type { SparseMatrix } from './sparse.js';

/** Where a square matrix has entries. */
export type Pattern = Pick<SparseMatrix, 'rowStart' | 'columnIndex'>;

/** The neighbours of a vertex are `neighbours` from `first[vertex]` up to `first[vertex + 1]`. */
export interface Graph {
  readonly count: number;
  readonly first: Int32Array;
  readonly neighbours: Int32Array;
}

/** The pattern of A + Aᵀ, without its diagonal. */
export function graphOf({ rowStart, columnIndex }: Pattern): Graph {
  const count = rowStart.length - 1;
  const first = new Int32Array(count + 1);
  for (let row = 0; row < count; row++) {
    first[row + 1] += rowStart[row + 1] - rowStart[row];
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) first[columnIndex[at] + 1]++;
  }
  for (let vertex = 0; vertex < count; vertex++) first[vertex + 1] += first[vertex];
  const neighbours = new Int32Array(first[count]);
  const end = first.slice(0, count);
  for (let row = 0; row < count; row++) {
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
      neighbours[end[row]++] = columnIndex[at];
      neighbours[end[columnIndex[at]]++] = row;
    }
  }
  const seenFrom = new Int32Array(count).fill(-1);
  let kept = 0;
  for (let vertex = 0, at = 0; vertex < count; vertex++) {
    for (seenFrom[vertex] = vertex; at < end[vertex]; at++) {
      if (seenFrom[neighbours[at]] === vertex) continue;
      seenFrom[neighbours[at]] = vertex;
      neighbours[kept++] = neighbours[at];
    }
    first[vertex + 1] = kept;
  }
  return { count, first, neighbours };
}

/** Whether each vertex has far more neighbours than most, as a constraint on a mean does. */
export function findDense({ count, first }: Graph): Uint8Array {
  const most = Math.max(40, (10 * first[count]) / count);
  return new Uint8Array(count).map((_, vertex) => Number(first[vertex + 1] - first[vertex] > most));
}

/**
 * Positions for vertices that have none: each is the difference of the hops from two far-apart
 * vertices. Separate components lie in a row.
 */
export function layOut(graph: Graph, dense: Uint8Array): { x: Float64Array; y: Float64Array } {
  const { count, first, neighbours } = graph;
  const [x, y] = [new Float64Array(count), new Float64Array(count)];
  const hops = [0, 1, 2, 3].map(() => new Int32Array(count).fill(-1));
  const nearestLandmark = new Int32Array(count).fill(-1);
  const queue = new Int32Array(count);

  function search(start: number, distance: Int32Array): Int32Array {
    let end = 0;
    distance[(queue[end++] = start)] = 0;
    for (let next = 0; next < end; next++) {
      const vertex = queue[next];
      for (let at = first[vertex]; at < first[vertex + 1]; at++) {
        const other = neighbours[at];
        if (distance[other] < 0 && !dense[other])
          distance[(queue[end++] = other)] = distance[vertex] + 1;
      }
    }
    return queue.subarray(0, end);
  }

  for (let seed = 0, offset = 0; seed < count; seed++) {
    if (dense[seed] || nearestLandmark[seed] >= 0) continue;
    let component = search(seed, nearestLandmark);
    for (const distance of hops) {
      const furthest = component.reduce((a, b) =>
        nearestLandmark[b] > nearestLandmark[a] ? b : a,
      );
      component = search(furthest, distance);
      for (const vertex of component) {
        if (distance === hops[0] || distance[vertex] < nearestLandmark[vertex])
          nearestLandmark[vertex] = distance[vertex];
      }
    }
    for (const vertex of component) {
      x[vertex] = offset + component.length + hops[0][vertex] - hops[1][vertex];
      y[vertex] = hops[2][vertex] - hops[3][vertex];
    }
    offset += 2 * component.length;
  }
  return { x, y };
}
