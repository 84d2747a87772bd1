// The lid-driven cavity at Re 1000, started from a coarser cloud. --quick solves Re 100 on few nodes.
import { mkdirSync, writeFileSync } from 'node:fs';
import { createSimulation, probeLine, solveSteady, streamFunction } from 'meshless-lbm';
import { transferFields, type Simulation } from 'meshless-lbm';
import { lidDrivenCavity } from 'meshless-lbm/cases';
import { arrange, plotField, plotLines, toPng } from 'meshless-lbm/plot';
import { createPool } from 'meshless-lbm/threads';

const quick = process.argv.includes('--quick');
const reynolds = quick ? 100 : 1000;
const pool = await createPool();

function solve(near: number, start?: Simulation): Simulation {
  const cavity = lidDrivenCavity({ reynolds, resolution: { near, far: 3 * near } });
  const options = cavity.options({ referenceSpeed: 0.7, pool }); // only the lid itself is faster
  const { nodes } = options;
  const flow = createSimulation({ ...options, initial: start && transferFields(start, nodes) });
  const { steps } = solveSteady(flow, { tolerance: 1e-2 });
  const psi = streamFunction(flow).reduce((a, b) => Math.min(a, b));
  const result = start ? `ψ = ${psi.toFixed(4)} in the main vortex` : 'a rough flow to start from';
  console.log(`${nodes.count} nodes, ${steps} steps: ${result}`);
  return flow;
}

const flow = quick ? solve(1 / 60, solve(1 / 30)) : solve(1 / 140, solve(1 / 70));

const { stations, reference, centrelineError } = lidDrivenCavity({ reynolds });
const { source, values } = reference!;
console.log(`The centrelines are within ${centrelineError(flow).toFixed(3)} of ${source}`);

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
      {
        x: [...stations.y, ...stations.x],
        y: [...values.ux, ...values.uy],
        label: 'published',
        style: 'points',
      },
    ],
    { labelX: 'place along the centreline', labelY: 'velocity' },
  ),
]);
const path = quick ? 'out/cavity-quick.png' : 'out/cavity.png';
mkdirSync('out', { recursive: true });
writeFileSync(path, toPng(figure));
console.log(`Wrote ${path}`);
