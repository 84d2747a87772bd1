// Binds a channel's arrays to the WebAssembly kernels, or to their TypeScript twins.
import { withinNodes, type Kernel } from '../support/kernel.js';
import { addressOf, canRun, instantiate } from '../support/wasm.js';
import { binary as fillBinary } from './fill.generated.js';
import { binary } from './interpolate.generated.js';
import { lanes, remainders } from './interpolate.js';
import type { ChannelArrays, Tables } from './storage.js';
import { byTiles, type TileKernel } from './tiles.js';

type Fill = 'fillF64' | 'fillMixed' | 'fillPair' | 'fillField';
type Lanes = 'lanesF64' | 'lanesMixed' | 'lanesPair' | 'lanesField';

type Exports<Name extends string> = Record<Name, (...integers: number[]) => void>;

export interface ChannelData {
  readonly memory?: WebAssembly.Memory;
  readonly tables: Tables;
  readonly arrays: ChannelArrays;
}

export function hasSimd(): boolean {
  return canRun(binary);
}

/** The WebAssembly kernels of one thread, which has a buffer of its own. */
class Simd {
  private readonly fills: Exports<Fill>;
  private readonly wasm: Exports<Lanes | 'remainders' | 'remaindersField'>;
  private readonly buffer: number;

  constructor(
    memory: WebAssembly.Memory,
    private readonly tables: Tables,
    thread: number,
  ) {
    this.fills = instantiate(fillBinary, memory);
    this.wasm = instantiate(binary, memory);
    this.buffer = addressOf(tables.buffers.subarray(thread * tables.bufferBytes));
  }

  /** Returns the address of a tile's first entry in `recordNodes`. */
  private records(): (tile: number) => number {
    const { firstRecord, recordNodes } = this.tables;
    const address = addressOf(recordNodes);
    return (tile) => (address + 4 * firstRecord[tile]) | 0;
  }

  /** @param extra - Gives the last argument of the kernel that is named. */
  fill(name: Fill, from: Float64Array, extra: (tile: number) => number = () => 0): TileKernel {
    const { buffer } = this;
    const [run, records, source] = [this.fills[name], this.records(), addressOf(from)];
    return (tile) => run(records(tile), records(tile + 1), source, buffer, extra(tile));
  }

  /** @param extra - Gives the last argument of the kernel that is named. */
  lanes(name: Lanes, arrays: ChannelArrays, extra = this.records()): TileKernel {
    const { tables, buffer } = this;
    const { width } = tables;
    const plane = tables.plane * tables.weights.BYTES_PER_ELEMENT;
    const [members, weights, slots] = [tables.members, tables.weights, tables.slots].map(addressOf);
    const [source, target] = [arrays.source, arrays.target].map(addressOf);
    const run = this.wasm[name];
    return (tile, start, end) =>
      run(start, end, width, members, weights, plane, slots, source, target, buffer, extra(tile));
  }

  /** @param field - One value a node, to read in place of the channel's source. */
  remainders(arrays: ChannelArrays, field?: Float64Array): TileKernel {
    const { width, firstRemainder, remainderWeights, remainderRoutes } = this.tables;
    const [members, weights, routes] = [this.tables.members, remainderWeights, remainderRoutes].map(
      addressOf,
    );
    const [source, target, reflected] = [
      field ?? arrays.source,
      arrays.target,
      arrays.reflected,
    ].map(addressOf);
    const [run, records] = [
      field ? this.wasm.remaindersField : this.wasm.remainders,
      this.records(),
    ];
    return (tile, start, end) => {
      const first = firstRemainder[start];
      const last = firstRemainder[end];
      if (first === last) return;
      run(first, last, width, members, records(tile), weights, routes, source, target, reflected);
    };
  }
}

function inTurn(tables: Tables, ...kernels: TileKernel[]): Kernel {
  const run = byTiles(tables, (tile, start, end) => {
    for (let i = 0; i < kernels.length; i++) kernels[i](tile, start, end);
  });
  return withinNodes(tables.firstRemainder.length - 1, run);
}

export function streamKernel({ memory, tables, arrays }: ChannelData, thread: number): Kernel {
  if (!memory) return inTurn(tables, lanes(tables, arrays), remainders(tables, arrays));
  const simd = new Simd(memory, tables, thread);
  const mixed = tables.weights instanceof Float32Array;
  return inTurn(
    tables,
    simd.fill(mixed ? 'fillMixed' : 'fillF64', arrays.source, (tile) => tables.centers[tile]),
    simd.lanes(mixed ? 'lanesMixed' : 'lanesF64', arrays),
    simd.remainders(arrays),
  );
}

/** Streams two channels of one storage, in `'f64'`. */
export function pairKernel([one, other]: readonly Required<ChannelData>[], thread: number): Kernel {
  const simd = new Simd(one.memory, one.tables, thread);
  const gap = (addressOf(other.arrays.source) - addressOf(one.arrays.source)) | 0;
  return inTurn(
    one.tables,
    simd.fill('fillPair', one.arrays.source, () => gap),
    simd.lanes('lanesPair', one.arrays, () => gap),
    simd.remainders(one.arrays),
    simd.remainders(other.arrays),
  );
}

/** Streams one value a node along all links, in `'f64'`. */
export function fieldKernel(
  { memory, tables, arrays, field }: Required<ChannelData> & { field: Float64Array },
  thread: number,
): Kernel {
  const simd = new Simd(memory, tables, thread);
  return inTurn(
    tables,
    simd.fill('fillField', field),
    simd.lanes('lanesField', arrays),
    simd.remainders(arrays, field),
  );
}
