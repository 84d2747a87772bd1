// Cheaper ways to stream several channels, or a plain field. They give the same bits as `stream`.
import { portable, recipeOf, type Kernel } from '../support/kernel.js';
import { memoryOf } from '../support/wasm.js';
import { fieldKernel, pairKernel, type ChannelData } from './kernels.js';
import type { Channel } from './streaming.js';

/** The arrays of a channel that interpolates in WebAssembly and in 64 bits. */
function simdData({ stream }: Channel): Required<ChannelData> | undefined {
  const recipe = recipeOf(stream);
  if (recipe?.builder !== 'stream') return undefined;
  const { memory, tables, arrays } = recipe.data as ChannelData;
  return memory && tables.weights instanceof Float64Array ? { memory, tables, arrays } : undefined;
}

/** The kernels of one pass that streams these channels of one streaming, two at a time if it can. */
export function streamTogether(channels: readonly Channel[]): Kernel[] {
  const [one, other] = channels.slice(0, 2).map(simdData);
  if (!one || !other) return channels.map(({ stream }) => stream);
  return [portable('streamPair', pairKernel, [one, other]), ...streamTogether(channels.slice(2))];
}

interface SpreadData {
  readonly field: Float64Array;
  readonly source: Float64Array;
}

function spread({ field, source }: SpreadData, start: number, end: number): void {
  for (let node = start; node < end; node++) {
    for (let k = 1; k < 9; k++) source[9 * node + k] = field[node];
  }
}

export function spreadKernel(data: SpreadData): Kernel {
  return (start, end) => spread(data, start, end);
}

/**
 * Stands in for a channel's kernel where all moving directions carry one value, `field[node]`.
 * `prepare` runs on all nodes first, and the resting entries of `target` mean nothing.
 * It is fastest if the field lies in the channel's memory.
 */
export function streamField(
  channel: Channel,
  field: Float64Array,
): { prepare: Kernel[]; stream: Kernel } {
  const { source, stream } = channel;
  const data = simdData(channel);
  return data && memoryOf(source, field)
    ? { prepare: [], stream: portable('streamField', fieldKernel, { ...data, field }) }
    : { prepare: [portable('spread', spreadKernel, { field, source })], stream };
}
