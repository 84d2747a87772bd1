// How the separate bodies of fluid lie to the boundaries.
import type { NodeSet } from '../nodes/node-set.js';
import type { Boundary } from '../plugins/boundary.js';
import type { CutLinks } from '../streaming/streaming.js';

/** The region of fluid that each of the shape's curves bounds; -1 if it cuts no link. */
export function regionsOfCurves(nodes: NodeSet, links: CutLinks): Int32Array {
  const regions = new Int32Array(nodes.shape?.curves.length ?? 0).fill(-1);
  links.curve.forEach((curve, link) => (regions[curve] = nodes.region[links.node[link]]));
  return regions;
}

/** Whether each region is without an open boundary. */
export function closedRegions(
  nodes: NodeSet,
  regionOfCurve: Int32Array,
  boundaries: Readonly<Record<string, Boundary>>,
): boolean[] {
  const closed = new Array<boolean>(nodes.regionCount).fill(true);
  nodes.shape?.curves.forEach(({ name }, curve) => {
    if (boundaries[name]?.open && regionOfCurve[curve] >= 0) closed[regionOfCurve[curve]] = false;
  });
  return closed;
}
