// The lid-driven cavity at Re 1000, started from a coarser cloud. --quick solves Re 100 on few nodes.
import { mkdirSync, writeFileSync } from 'node:fs';
import { createSimulation, generateNodes, movingWall, probeLine, rectangle } from 'meshless-lbm';
import { solveSteady, spacingNear, streamFunction, transferFields } from 'meshless-lbm';
import type { Simulation } from 'meshless-lbm';
import { arrange, plotField, plotLines, toPng } from 'meshless-lbm/plot';
import { createPool } from 'meshless-lbm/threads';

const quick = process.argv.includes('--quick');
const reynolds = quick ? 100 : 1000;
const box = rectangle({ min: [0, 0], max: [1, 1] });
const pool = await createPool();

function solve(near: number, start?: Simulation): Simulation {
  const spacing = spacingNear(box, { near, far: 3 * near, over: 0.25 });
  const nodes = generateNodes(box, { spacing });
  const flow = createSimulation({
    nodes,
    viscosity: 1 / reynolds,
    referenceSpeed: 0.7, // only the lid itself is faster
    boundaries: { top: movingWall([1, 0]) },
    initial: start && transferFields(start, nodes),
    pool,
  });
  const { steps } = solveSteady(flow, { tolerance: 1e-2 });
  const psi = streamFunction(flow).reduce((a, b) => Math.min(a, b));
  const result = start ? `ψ = ${psi.toFixed(4)} in the main vortex` : 'a rough flow to start from';
  console.log(`${nodes.count} nodes, ${steps} steps: ${result}`);
  return flow;
}

const flow = quick ? solve(1 / 60, solve(1 / 30)) : solve(1 / 140, solve(1 / 70));

const { ux, uy } = flow.fields();
const speed = ux.map((u, node) => Math.hypot(u, uy[node]));
const upright = probeLine(flow, { from: [0.5, 0], to: [0.5, 1] });
const level = probeLine(flow, { from: [0, 0.5], to: [1, 0.5] });
const figure = arrange([
  plotField(flow.nodes, speed, {
    title: `Re ${reynolds}`,
    label: 'speed',
    range: [0, 1],
    streamlines: { ux, uy },
  }),
  plotLines(
    [
      { x: upright.y, y: upright.ux, label: 'u at x = 0.5' },
      { x: level.x, y: level.uy, label: 'v at y = 0.5' },
    ],
    { labelX: 'place along the centreline', labelY: 'velocity' },
  ),
]);
const path = quick ? 'out/cavity-quick.png' : 'out/cavity.png';
mkdirSync('out', { recursive: true });
writeFileSync(path, toPng(figure));
console.log(`Wrote ${path}`);
