import { TARGETS_PER_SOLVE, type Stencils } from '../rbf/contracts.js';
import { createStencilSolver } from '../rbf/stencil-solver.js';
import { share } from '../support/arrays.js';
import { portable, type Kernel } from '../support/kernel.js';
import { schedule, type Pool } from '../support/pool.js';
import type { Departures } from './departures.js';
import { laneStart, type Tables } from './storage.js';

/** Writes the weights of every row that the stencils in its range serve. */
export function weightsKernel(data: {
  stencils: Stencils;
  departures: Departures;
  tables: Tables;
}): Kernel {
  const { dx, dy, remainder, firstRow, rows } = data.departures;
  const { width, weights, vector, run, remainderWeights } = data.tables;
  const firstMember = width - run / vector;
  const solver = createStencilSolver(data.stencils);
  const targetX = new Float64Array(TARGETS_PER_SOLVE);
  const targetY = new Float64Array(TARGETS_PER_SOLVE);

  function store(solved: Float64Array, target: number, row: number, donor: number): void {
    if (remainder[row] >= 0) {
      const first = remainder[row] * width;
      for (let j = 0; j < width; j++) remainderWeights[first + j] = solved[8 * j + target];
    } else {
      let at = laneStart(data.tables, donor, row & 7);
      for (let j = firstMember; j < width; j++, at += vector) weights[at] = solved[8 * j + target];
    }
  }

  return (start, end) => {
    for (let donor = start; donor < end; donor++) {
      const last = firstRow[donor + 1];
      if (firstRow[donor] < last) solver.factor(donor);
      for (let first = firstRow[donor]; first < last; first += TARGETS_PER_SOLVE) {
        const count = Math.min(TARGETS_PER_SOLVE, last - first);
        for (let target = 0; target < count; target++) {
          targetX[target] = dx[rows[first + target]];
          targetY[target] = dy[rows[first + target]];
        }
        const solved = solver.solve('value', targetX, targetY, count);
        for (let target = 0; target < count; target++)
          store(solved, target, rows[first + target], donor);
      }
    }
  };
}

/** Fills in the weights of `tables`. */
export function computeWeights(
  stencils: Stencils,
  departures: Departures,
  tables: Tables,
  pool?: Pool,
): void {
  const shared = pool !== undefined;
  const data = {
    stencils: {
      ...stencils,
      members: share(stencils.members, shared),
      x: share(stencils.x, shared),
      y: share(stencils.y, shared),
      images: share(stencils.images, shared),
      sizes: share(stencils.sizes, shared),
      degrees: share(stencils.degrees, shared),
    },
    departures,
    tables,
  };
  schedule([portable('weights', weightsKernel, data)], stencils.x.length, pool)();
}
