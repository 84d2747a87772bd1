// Solves ∇²u = f on a plate, with u given on its edges and ∂u/∂n on its hole: RBF-FD with no flow solver.
// Run it with `npx tsx --tsconfig examples/tsconfig.json examples/poisson.ts`.
import { circle, factorSparse, generateNodes, gradientMatrices } from 'meshless-lbm';
import { laplacianMatrix, rectangle, subtract, type NodeSet } from 'meshless-lbm';

const exact = (x: number, y: number) => Math.sin(3 * x) * Math.cos(2 * y);
const slopeX = (x: number, y: number) => 3 * Math.cos(3 * x) * Math.cos(2 * y);
const slopeY = (x: number, y: number) => -2 * Math.sin(3 * x) * Math.sin(2 * y);

/** Solves with the slope given on the boundary `sloped` and the value on all others, and returns the largest error. */
export function poissonError(nodes: NodeSet, sloped: string): number {
  const { x, y, spacing, period, boundary, shape } = nodes;
  const walls = Array.from(boundary.node, (node, i) => ({
    node,
    nx: boundary.normalX[i],
    ny: boundary.normalY[i],
    hasSlope: shape!.curves[boundary.curve[i]].name === sloped,
  }));
  const slopes = walls.filter(({ hasSlope }) => hasSlope);

  // The unknowns: the nodes, and then a ghost one spacing outside each node with a given slope.
  const points = {
    x: Float64Array.from([...x, ...slopes.map(({ node, nx }) => x[node] + spacing[node] * nx)]),
    y: Float64Array.from([...y, ...slopes.map(({ node, ny }) => y[node] + spacing[node] * ny)]),
    period,
  };
  // The rows: one at each node, and then a second at each of those wall nodes.
  const rows = {
    x: [...x, ...slopes.map(({ node }) => x[node])],
    y: [...y, ...slopes.map(({ node }) => y[node])],
  };
  // Matrices on the same stencils have the same pattern, so their rows can be exchanged.
  const matrix = laplacianMatrix(points, rows);
  const gradient = gradientMatrices(points, rows);
  const rightSide = Float64Array.from(rows.x, (at, row) => -13 * exact(at, rows.y[row]));
  function setRow(row: number, weight: (at: number) => number, value: number): void {
    for (let at = matrix.rowStart[row]; at < matrix.rowStart[row + 1]; at++)
      matrix.values[at] = weight(at);
    rightSide[row] = value;
  }

  // A given value takes the place of the equation. A given slope joins it, in the second row.
  for (const { node } of walls.filter(({ hasSlope }) => !hasSlope))
    setRow(node, (at) => Number(matrix.columnIndex[at] === node), exact(x[node], y[node]));
  slopes.forEach(({ node, nx, ny }, ghost) => {
    const slope = nx * slopeX(x[node], y[node]) + ny * slopeY(x[node], y[node]);
    setRow(
      nodes.count + ghost,
      (at) => nx * gradient.x.values[at] + ny * gradient.y.values[at],
      slope,
    );
  });

  const u = factorSparse(matrix, { points }).solve(rightSide);
  return x.reduce((most, _, i) => Math.max(most, Math.abs(u[i] - exact(x[i], y[i]))), 0);
}

const plate = subtract(
  rectangle({ min: [0, 0], max: [1, 1] }),
  circle({ center: [0.4, 0.5], radius: 0.2, name: 'hole' }),
);
for (const across of [20, 40, 80]) {
  const nodes = generateNodes(plate, { spacing: 1 / across });
  const error = poissonError(nodes, 'hole');
  console.log(`h = 1/${across}: ${nodes.count} nodes, largest error ${error.toExponential(1)}`);
}
