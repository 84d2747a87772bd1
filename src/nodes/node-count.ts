// The limit on the number of nodes, which turns a slip of units into an error and not a crash.
import { checkInteger, show } from '../support/check.js';

export const DEFAULT_MAX_NODES = 4_000_000;

export function resolveMaxNodes(maxNodes: number | undefined): number {
  return checkInteger('maxNodes', maxNodes ?? DEFAULT_MAX_NODES, 1);
}

export function checkNodeCount(count: number, maxNodes: number): void {
  if (count <= maxNodes) return;
  throw new RangeError(
    `The spacing needs about ${show(Number(count.toPrecision(2)))} nodes or more, but maxNodes is ` +
      `${maxNodes}. Use a larger spacing, check its units, or raise maxNodes.`,
  );
}
