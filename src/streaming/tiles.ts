// Streaming works on one tile of consecutive nodes at a time, and first copies all the populations
// that the tile's stencils read into a small buffer. Those cache misses overlap, while a gather's
// would come one by one, and a place in the buffer takes half the bytes of a node's number.
import type { Stencils } from '../rbf/contracts.js';
import type { Kernel } from '../support/kernel.js';
import { BLOCK_NODES } from '../support/pool.js';

/** A record in the buffer holds the eight moving populations of a node. */
export const RECORD = 8;

const MAX_RECORDS = 2 ** 16 / RECORD;

export interface Tiles {
  /** Nodes in a tile. */
  readonly tileSize: number;
  /** A tile's records run from `firstRecord[tile]` up to `firstRecord[tile + 1]`. */
  readonly firstRecord: Int32Array;
  /** The node that each record is copied from. They ascend within a tile. */
  readonly recordNodes: Int32Array;
  /** `[node * width + j]`: the entry of the buffer at which a member's record starts. */
  readonly members: Uint16Array;
  /** Each tile's central node. Mixed precision rounds differences from its populations to 32 bits. */
  readonly centers: Int32Array;
}

/** A divisor of the pool's block, so small that 16 bits do for nodes in any order. */
export function chooseTileSize(width: number): number {
  return Math.min(BLOCK_NODES, 2 ** Math.floor(Math.log2(MAX_RECORDS / width)));
}

/** The node nearest the mean of the nodes from `start` up to `end`. */
function centralNode({ x, y }: Stencils, start: number, end: number): number {
  const [meanX, meanY] = [x, y].map(
    (values) => values.subarray(start, end).reduce((sum, value) => sum + value) / (end - start),
  );
  const distance = (node: number): number => (x[node] - meanX) ** 2 + (y[node] - meanY) ** 2;
  let center = start;
  for (let node = start; node < end; node++) if (distance(node) < distance(center)) center = node;
  return center;
}

/** Lists each tile's records, and turns the stencils' members into entries of its buffer. */
export function findTiles(stencils: Stencils): Tiles {
  const { members, width } = stencils;
  const count = members.length / width;
  const tileSize = chooseTileSize(width);
  const firstRecord = new Int32Array(Math.ceil(count / tileSize) + 1);
  const local = new Uint16Array(members.length);
  const lastTile = new Int32Array(count).fill(-1);
  const entry = new Uint16Array(count);
  const found = new Int32Array(tileSize * width);
  const lists: Int32Array[] = [];
  for (let tile = 0; tile < firstRecord.length - 1; tile++) {
    const start = tile * found.length;
    const end = Math.min(members.length, start + found.length);
    let records = 0;
    for (let at = start; at < end; at++) {
      if (lastTile[members[at]] !== tile) found[records++] = members[at];
      lastTile[members[at]] = tile;
    }
    const list = found.slice(0, records).sort();
    for (let record = 0; record < records; record++) entry[list[record]] = RECORD * record;
    for (let at = start; at < end; at++) local[at] = entry[members[at]];
    lists.push(list);
    firstRecord[tile + 1] = firstRecord[tile] + records;
  }
  const recordNodes = new Int32Array(firstRecord[lists.length]);
  lists.forEach((list, tile) => recordNodes.set(list, firstRecord[tile]));
  const centers = Int32Array.from(lists, (_, tile) =>
    centralNode(stencils, tile * tileSize, Math.min(count, (tile + 1) * tileSize)),
  );
  return { tileSize, firstRecord, recordNodes, members: local, centers };
}

/** The records of the tile that has the most. */
export function mostRecords({ firstRecord }: Tiles): number {
  return firstRecord.reduce((most, end, i) => Math.max(most, end - (firstRecord[i - 1] ?? 0)), 0);
}

/** Work on the nodes from `start` up to `end`, which all lie in one tile. */
export type TileKernel = (tile: number, start: number, end: number) => void;

/** Cuts any range at the edges of tiles. */
export function byTiles({ tileSize }: Tiles, run: TileKernel): Kernel {
  return (start, end) => {
    for (let first = start; first < end;) {
      const tile = (first / tileSize) | 0;
      const last = Math.min(end, (tile + 1) * tileSize);
      run(tile, first, last);
      first = last;
    }
  };
}
