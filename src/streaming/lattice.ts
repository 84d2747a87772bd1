import { EX, EY } from '../d2q9/velocities.js';
import type { Lattice, NodeSet } from '../nodes/node-set.js';
import { allocate, share } from '../support/arrays.js';
import { showPoint } from '../support/check.js';
import { portable, withinNodes, type Kernel } from '../support/kernel.js';
import type { Channel, OwnStreaming, OwnLinks, StreamingSettings } from './streaming.js';
import { linksOf } from './links.js';
import { bounced, tracePaths, type Path } from './trace.js';

interface ShiftData {
  readonly source: Float64Array;
  readonly target: Float64Array;
  readonly reflected: Float64Array;
  /** The entry of `source` that each entry of `target` copies. */
  readonly from: Int32Array;
  /** A cut link reflects `source[from[slot]]`, blended towards `source[further]`. */
  readonly further: Int32Array;
  readonly blend: Float64Array;
  readonly links: Pick<OwnLinks, 'firstOfNode' | 'slot' | 'gain'>;
}

export function shiftKernel({
  source,
  target,
  reflected,
  from,
  further,
  blend,
  links,
}: ShiftData): Kernel {
  const { firstOfNode, slot, gain } = links;
  return withinNodes(from.length / 9, (start, end) => {
    for (let at = 9 * start; at < 9 * end; at++) target[at] = source[from[at]];
    for (let link = firstOfNode[start]; link < firstOfNode[end]; link++) {
      const at = slot[link];
      reflected[link] = target[at] + blend[link] * (source[further[link]] - target[at]);
      target[at] = gain[link] * reflected[link] + (1 - gain[link]) * source[at];
    }
  });
}

/** The node some whole columns and rows away from a node, or -1 if there is none. */
type Neighbour = (node: number, columns: number, rows: number) => number;

function neighbourFinder({ x, y, period }: NodeSet, lattice: Lattice): Neighbour {
  const { spacing, originX, originY, columns, rows, nodeAt } = lattice;
  const index = (position: number, count: number, wraps: boolean): number => {
    const site = Math.round(position);
    if (wraps) return (site + count) % count;
    return site >= 0 && site < count ? site : -1;
  };
  return (node, right, up) => {
    const column = index((x[node] - originX) / spacing + right, columns, period.x !== undefined);
    const row = index((y[node] - originY) / spacing + up, rows, period.y !== undefined);
    return column < 0 || row < 0 ? -1 : nodeAt[row * columns + column];
  };
}

/** The path as it would be with its walls halfway between sites, so that it starts on a site. */
function ontoSite(path: Path, neighbour: Neighbour): Path {
  const { node, arriving, departing } = path;
  const simple = path.mirrorings + path.reversals === 1;
  if (!simple) return bounced(path);
  const offsetX = -(EX[arriving] + EX[departing]) / 2;
  const offsetY = -(EY[arriving] + EY[departing]) / 2;
  return neighbour(node, offsetX, offsetY) < 0 ? bounced(path) : { ...path, offsetX, offsetY };
}

/**
 * Moves each wall from halfway to its true place by the linear rule of Bouzidi, Firdaouss and
 * Lallemand: a near wall interpolates before streaming, a far one after.
 */
function interpolateWalls(
  paths: readonly Path[],
  links: OwnLinks,
  { further, blend }: Pick<ShiftData, 'further' | 'blend'>,
  neighbour: Neighbour,
): void {
  paths.forEach(({ node, arriving, departing, offsetX, offsetY, hit }, link) => {
    const awayX = (EX[arriving] - EX[departing]) / 2;
    const awayY = (EY[arriving] - EY[departing]) / 2;
    const q = hit.fraction;
    if (q >= 0.5) {
      links.gain[link] = 1 / (2 * q);
    } else {
      // The next site away from the wall is of no use if a second wall lies before it.
      const next = neighbour(node, offsetX + awayX, offsetY + awayY);
      const blocked = links.slot
        .subarray(links.firstOfNode[node], links.firstOfNode[node + 1])
        .includes(9 * node + departing);
      if (next < 0 || (blocked && offsetX === 0 && offsetY === 0)) return;
      further[link] = 9 * next + departing;
      blend[link] = 1 - 2 * q;
    }
    links.gapX[link] = -Math.abs(1 - 2 * q) * awayX;
    links.gapY[link] = -Math.abs(1 - 2 * q) * awayY;
  });
}

/** The standard lattice's streaming: an index shift, with bounce-back at walls. */
export function latticeStreaming(
  nodes: NodeSet,
  lattice: Lattice,
  settings: StreamingSettings,
  options: { mirrors: readonly string[]; channels: number; shared: boolean },
): OwnStreaming {
  const { shared } = options;
  const neighbour = neighbourFinder(nodes, lattice);
  // Reaching a little further finds the walls that pass through a site, which holds no node.
  const reach = 1 + 1e-5;
  const paths = tracePaths(nodes, reach * lattice.spacing, options.mirrors).map((path) => {
    const fraction =
      settings.bounceBack === 'staircase' ? 0.5 : Math.min(1, reach * path.hit.fraction);
    return ontoSite({ ...path, hit: { ...path.hit, fraction } }, neighbour);
  });
  const links = linksOf(paths, nodes.count);

  const from = allocate(Int32Array, 9 * nodes.count, shared);
  for (let node = 0; node < nodes.count; node++) {
    for (let k = 0; k < 9; k++) from[9 * node + k] = 9 * neighbour(node, -EX[k], -EY[k]) + k;
  }
  paths.forEach(({ node, departing, offsetX, offsetY }, link) => {
    from[links.slot[link]] = 9 * neighbour(node, offsetX, offsetY) + departing;
  });
  const loose = from.findIndex((entry) => entry < 0);
  if (loose >= 0) {
    const node = Math.floor(loose / 9);
    throw new RangeError(
      `Node ${node} at ${showPoint(nodes.x[node], nodes.y[node])} has a link that meets neither ` +
        'a node nor a wall. Make the nodes with latticeNodes, and leave them unchanged.',
    );
  }

  const walls = {
    further: allocate(Int32Array, links.count, shared),
    blend: allocate(Float64Array, links.count, shared),
  };
  interpolateWalls(paths, links, walls, neighbour);
  const tables = {
    ...walls,
    from,
    links: {
      firstOfNode: share(links.firstOfNode, shared),
      slot: share(links.slot, shared),
      gain: share(links.gain, shared),
    },
  };
  const channels = Array.from({ length: options.channels }, (): Channel => {
    const arrays = {
      source: allocate(Float64Array, 9 * nodes.count, shared),
      target: allocate(Float64Array, 9 * nodes.count, shared),
      reflected: allocate(Float64Array, links.count, shared),
    };
    const stream = portable('shift', shiftKernel, { ...tables, ...arrays });
    return { ...arrays, stream };
  });
  return { nodes, settings, backend: 'typescript', links, channels };
}
