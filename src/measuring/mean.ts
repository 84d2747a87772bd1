import type { NodeSet } from '../nodes/node-set.js';
import { checkValues } from '../support/check.js';

/**
 * The mean over the fluid of a value at each node, weighted by the nodes' areas. A plain mean
 * would favour the places where the nodes are dense.
 *
 * @throws unless `values` has one finite number for each node.
 */
export function areaMean(nodes: NodeSet, values: ArrayLike<number>): number {
  if (typeof nodes?.area !== 'object') {
    throw new TypeError('areaMean takes a node set and its values: areaMean(flow.nodes, values).');
  }
  checkValues('values', values, nodes.count);
  let [sum, area] = [0, 0];
  for (let node = 0; node < nodes.count; node++) {
    sum += nodes.area[node] * values[node];
    area += nodes.area[node];
  }
  return sum / area;
}
