import type { Graph } from './graph.js';

/** What {@link createCoverFinder} reads from, and writes to, its `side` array. */
export const [OUTSIDE, LEFT, RIGHT, SEPARATOR] = [0, 1, 2, 3];

/**
 * Returns a function that moves into the separator the fewest vertices that touch every edge from
 * left to right. By Kőnig's theorem a largest matching of those edges tells which they are.
 */
export function createCoverFinder(
  { count, first, neighbours }: Graph,
  side: Uint8Array,
): (leftEdge: readonly number[]) => void {
  const partner = new Int32Array(count).fill(-1);
  const reachedFrom = new Int32Array(count).fill(-1);
  const reached: number[] = [];

  /** Follows alternating paths from unmatched left vertices, up to an unmatched right one or -1. */
  function explore(starts: number[]): number {
    for (const vertex of starts) {
      for (let at = first[vertex]; at < first[vertex + 1]; at++) {
        const other = neighbours[at];
        if (side[other] !== RIGHT || reachedFrom[other] >= 0) continue;
        reachedFrom[other] = vertex;
        reached.push(other);
        if (partner[other] < 0) return other;
        starts.push(partner[other]);
      }
    }
    return -1;
  }

  function forgetPaths(): void {
    while (reached.length > 0) reachedFrom[reached.pop()!] = -1;
  }

  return (leftEdge) => {
    for (const start of leftEdge) {
      for (let right = explore([start]); right >= 0;) {
        const left = reachedFrom[right];
        const freed = partner[left];
        partner[left] = right;
        partner[right] = left;
        right = freed;
      }
      forgetPaths();
    }
    explore(leftEdge.filter((vertex) => partner[vertex] < 0));
    for (const left of leftEdge) {
      const right = partner[left];
      if (right < 0) continue;
      side[reachedFrom[right] >= 0 ? right : left] = SEPARATOR;
      partner[left] = partner[right] = -1;
    }
    forgetPaths();
  };
}
