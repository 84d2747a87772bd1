// The reference kernels of meshless streaming. interpolate.as.ts holds their SIMD twins.
import { laneStart, type ChannelArrays, type Tables } from './storage.js';
import { mostRecords, RECORD, type TileKernel } from './tiles.js';

/** Interpolates the eight lanes of each stencil, under either rule and in either precision. */
export function lanes(tables: Tables, { source, target }: ChannelArrays): TileKernel {
  const { width, firstRecord, recordNodes, members, weights, vector, slots } = tables;
  const mixed = weights instanceof Float32Array;
  const buffer = new (mixed ? Float32Array : Float64Array)(RECORD * mostRecords(tables));

  function fill(tile: number): void {
    const center = 9 * tables.centers[tile];
    for (let record = firstRecord[tile], at = 0; record < firstRecord[tile + 1]; record++) {
      const from = 9 * recordNodes[record];
      for (let k = 1; k < 9; k++)
        buffer[at++] = source[from + k] - (mixed ? source[center + k] : 0);
    }
  }

  return (tile, start, end) => {
    fill(tile);
    for (let node = start; node < end; node++) {
      const stencil = node * width;
      for (let lane = 0; lane < 8; lane++) {
        let at = laneStart(tables, node, lane);
        let sum = 0;
        if (mixed) {
          // Differences from the first member keep a constant exact, whatever the weights' rounding.
          const base = members[stencil];
          for (let j = 1; j < width; j++, at += vector) {
            sum += weights[at] * (buffer[members[stencil + j] + lane] - buffer[base + lane]);
          }
          sum += source[9 * recordNodes[firstRecord[tile] + base / RECORD] + lane + 1];
        } else {
          for (let j = 0; j < width; j++, at += vector) {
            sum += weights[at] * buffer[members[stencil + j] + lane];
          }
        }
        target[slots.length === 0 ? 9 * node + lane + 1 : slots[8 * node + lane]] = sum;
      }
      target[9 * node] = source[9 * node];
    }
  };
}

/** Interpolates the rows that have no lane. It runs after `lanes`, whose cut links it overwrites. */
export function remainders(
  tables: Tables,
  { source, target, reflected }: ChannelArrays,
): TileKernel {
  const { width, firstRecord, recordNodes, members } = tables;
  const { firstRemainder, remainderRoutes, remainderWeights } = tables;
  return (tile, start, end) => {
    for (let remainder = firstRemainder[start]; remainder < firstRemainder[end]; remainder++) {
      const stencil = remainderRoutes[4 * remainder] * width;
      const direction = remainderRoutes[4 * remainder + 1];
      let sum = 0;
      for (let j = 0; j < width; j++) {
        const member = recordNodes[firstRecord[tile] + members[stencil + j] / RECORD];
        sum += remainderWeights[remainder * width + j] * source[9 * member + direction];
      }
      target[remainderRoutes[4 * remainder + 2]] = sum;
      const link = remainderRoutes[4 * remainder + 3];
      if (link >= 0) reflected[link] = sum;
    }
  };
}
