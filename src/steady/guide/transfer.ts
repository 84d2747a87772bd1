// Between the flow's nodes and those of a coarser guide. Values are `[width * node + i]`.
import type { SparseMatrix } from '../../linalg/sparse.js';
import type { NodeSet } from '../../nodes/node-set.js';
import { interpolationMatrix } from '../../rbf/matrices.js';

export interface Transfer {
  /** Local means. */
  toGuide(values: Float64Array): Float64Array;
  /** The same over the nodes of open boundaries alone. */
  openToGuide(values: Float64Array): Float64Array;
  fromGuide(values: Float64Array): Float64Array;
}

const same = (values: Float64Array): Float64Array => values;

export const SAME_NODES: Transfer = { toGuide: same, openToGuide: same, fromGuide: same };

/** Added to each weight of a mean. Without it, what the guide cannot see comes back as a large, false correction. */
const BLUR = 0.04;

/** A sparse matrix, or its transpose, times values that are several wide. */
function product(matrix: SparseMatrix, transposed: boolean, values: Float64Array): Float64Array {
  const { rows, columns, rowStart, columnIndex, values: weights } = matrix;
  const width = values.length / (transposed ? rows : columns);
  const out = new Float64Array(width * (transposed ? columns : rows));
  for (let row = 0; row < rows; row++) {
    const start = rowStart[row];
    const end = rowStart[row + 1];
    for (let i = 0; i < width; i++) {
      let own = transposed ? values[width * row + i] : 0;
      if (!transposed) {
        for (let at = start; at < end; at++)
          own += weights[at] * values[width * columnIndex[at] + i];
        out[width * row + i] = own;
      } else if (own !== 0) {
        for (let at = start; at < end; at++) out[width * columnIndex[at] + i] += weights[at] * own;
      }
    }
  }
  return out;
}

/** @param open - The fine nodes that have links to open boundaries. */
export function createTransfer(fine: NodeSet, coarse: NodeSet, open: Iterable<number>): Transfer {
  const up = interpolationMatrix(coarse, fine, { size: 12, degree: 2, onWarning: () => {} });

  /** Its transpose takes means over some nodes: by area, and without the negative weights, which would sharpen. */
  function averaging(nodes: Iterable<number>, blur: number): SparseMatrix {
    const { rowStart, columnIndex } = up;
    const [values, totals] = [new Float64Array(up.values.length), new Float64Array(coarse.count)];
    for (const node of nodes) {
      for (let at = rowStart[node]; at < rowStart[node + 1]; at++) {
        values[at] = fine.area[node] * (Math.max(0, up.values[at]) + blur);
        totals[columnIndex[at]] += values[at];
      }
    }
    for (let at = 0; at < values.length; at++) values[at] &&= values[at] / totals[columnIndex[at]];
    return { ...up, values };
  }
  const [down, alongOpenings] = [averaging(fine.x.keys(), BLUR), averaging(open, 1e-9)];

  return {
    toGuide: (values) => product(down, true, values),
    openToGuide: (values) => product(alongOpenings, true, values),
    fromGuide: (values) => product(up, false, values),
  };
}
