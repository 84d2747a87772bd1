import type { SparseMatrix } from '../linalg/sparse.js';
import type { Simulation } from '../solver/simulation.js';
import { createCache, shapeWith } from './cache.js';
import { panelPoints, type LinePoint } from './control-volume.js';
import { columnsOf, movedInto, sample, valueMatrix } from './sampler.js';
import { chainsOf } from './surface.js';

const cachedWall = createCache<{ points: LinePoint[]; matrix: SparseMatrix }>();

/**
 * The volume that leaves the fluid through a boundary, per unit time and depth. Inflow is negative.
 *
 * @throws RangeError for a name that the shape does not have.
 */
export function boundaryFlux(flow: Simulation, name: string): number {
  const shape = shapeWith('boundaryFlux', flow, name);
  const { points, matrix } = cachedWall(flow, name, (warn) => {
    const points = chainsOf(flow.nodes, shape, name).flat().flatMap(panelPoints);
    return { points, matrix: valueMatrix(flow.nodes, movedInto(shape, columnsOf(points)), warn) };
  });
  const fields = flow.fields();
  const [ux, uy] = [sample(matrix, fields.ux), sample(matrix, fields.uy)];
  return points.reduce((sum, { nx, ny }, i) => sum + ux[i] * nx + uy[i] * ny, 0);
}
