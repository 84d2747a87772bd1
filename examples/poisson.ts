// Solves ∇²u = f on a plate, with u given on its edges and ∂u/∂n on its hole: RBF-FD with no flow solver.
// Run it with `npx tsx --tsconfig examples/tsconfig.json examples/poisson.ts`.
import { circle, factorSparse, generateNodes, gradientMatrices } from 'meshless-lbm';
import { laplacianMatrix, rectangle, subtract } from 'meshless-lbm';

const exact = (x: number, y: number) => Math.sin(3 * x) * Math.cos(2 * y);
const slopeX = (x: number, y: number) => 3 * Math.cos(3 * x) * Math.cos(2 * y);
const slopeY = (x: number, y: number) => -2 * Math.sin(3 * x) * Math.sin(2 * y);
const plate = subtract(
  rectangle({ min: [0, 0], max: [1, 1] }),
  circle({ center: [0.4, 0.5], radius: 0.2, name: 'hole' }),
);

for (const spacing of [1 / 20, 1 / 40, 1 / 80]) {
  const nodes = generateNodes(plate, { spacing });
  const { x, y, boundary } = nodes;
  // Matrices on the same stencils have the same pattern, so their rows can be exchanged.
  const matrix = laplacianMatrix(nodes);
  const gradient = gradientMatrices(nodes);
  const rightSide = x.map((_, i) => -13 * exact(x[i], y[i]));

  boundary.node.forEach((node, i) => {
    const [nx, ny] = [boundary.normalX[i], boundary.normalY[i]];
    const onHole = plate.curves[boundary.curve[i]].name === 'hole';
    for (let at = matrix.rowStart[node]; at < matrix.rowStart[node + 1]; at++) {
      matrix.values[at] = onHole
        ? nx * gradient.x.values[at] + ny * gradient.y.values[at]
        : Number(matrix.columnIndex[at] === node);
    }
    rightSide[node] = onHole
      ? nx * slopeX(x[node], y[node]) + ny * slopeY(x[node], y[node])
      : exact(x[node], y[node]);
  });

  const u = factorSparse(matrix, { points: nodes }).solve(rightSide);
  const error = Math.max(...u.map((value, i) => Math.abs(value - exact(x[i], y[i]))));
  console.log(
    `h = 1/${1 / spacing}: ${nodes.count} nodes, largest error ${error.toExponential(1)}`,
  );
}
