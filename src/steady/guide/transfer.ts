// Between the flow's nodes and those of a coarser guide. Values are `[width * node + i]`.
import type { NodeSet } from '../../nodes/node-set.js';
import { interpolationMatrix } from '../../rbf/matrices.js';

export interface Transfer {
  /** A local mean by area, over the nodes that `only` accepts. */
  toGuide(values: Float64Array, only?: (node: number) => boolean): Float64Array;
  fromGuide(values: Float64Array): Float64Array;
}

export const SAME_NODES: Transfer = { toGuide: (values) => values, fromGuide: (values) => values };

export function createTransfer(fine: NodeSet, coarse: NodeSet): Transfer {
  const {
    rowStart,
    columnIndex,
    values: weights,
  } = interpolationMatrix(coarse, fine, {
    size: 12,
    degree: 2,
    onWarning: () => {},
  });
  return {
    toGuide(values, only) {
      const width = values.length / fine.count;
      const [sums, areas] = [
        new Float64Array(width * coarse.count),
        new Float64Array(coarse.count),
      ];
      for (let node = 0; node < fine.count; node++) {
        if (only && !only(node)) continue;
        for (let at = rowStart[node]; at < rowStart[node + 1]; at++) {
          const area = fine.area[node] * Math.max(0, weights[at]);
          areas[columnIndex[at]] += area;
          for (let i = 0; i < width; i++)
            sums[width * columnIndex[at] + i] += area * values[width * node + i];
        }
      }
      return sums.map((sum, i) => sum && sum / areas[Math.floor(i / width)]);
    },
    fromGuide(values) {
      const width = values.length / coarse.count;
      const result = new Float64Array(width * fine.count);
      for (let node = 0; node < fine.count; node++) {
        for (let at = rowStart[node]; at < rowStart[node + 1]; at++) {
          for (let i = 0; i < width; i++)
            result[width * node + i] += weights[at] * values[width * columnIndex[at] + i];
        }
      }
      return result;
    },
  };
}
