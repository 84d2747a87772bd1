// A NACA 2412 section at 8° in a tunnel with slip walls, at Re 500: lift, drag, moment and pressure.
// Ctrl-C stops it, and the same command goes on. --quick solves Re 50 on few nodes.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import {
  boundaryForce,
  createSimulation,
  freeSlip,
  generateNodes,
  nacaAirfoil,
} from 'meshless-lbm';
import { pressureOutlet, probe, rectangle, rotate, solveSteady, spacingNear } from 'meshless-lbm';
import { subtract, velocityInlet, wallStress, type Point } from 'meshless-lbm';
import { runResumable } from 'meshless-lbm/node';
import { arrange, plotField, plotLines, toPng } from 'meshless-lbm/plot';
import { createPool } from 'meshless-lbm/threads';

const quick = process.argv.includes('--quick');
const name = quick ? 'out/airfoil-quick' : 'out/airfoil';
const [reynolds, near, far] = quick ? [50, 0.025, 0.2] : [500, 0.008, 0.12];

// The chord, the speed and the density are 1. Nose up is a clockwise turn.
const quarterChord: Point = [0.25, 0];
const wing = rotate(nacaAirfoil('2412', { name: 'wing' }), (-8 * Math.PI) / 180, quarterChord);
const tunnel = subtract(rectangle({ min: [-2, -2], max: [4, 2] }), wing);

const flow = createSimulation({
  nodes: generateNodes(tunnel, { spacing: spacingNear(wing, { near, far, over: 1.2 }) }),
  viscosity: 1 / reynolds,
  referenceSpeed: 1.2,
  boundaries: {
    left: velocityInlet([1, 0]),
    right: pressureOutlet(0),
    top: freeSlip(),
    bottom: freeSlip(),
  },
  initial: () => ({ velocity: [1, 0] }),
  pool: await createPool(),
});
mkdirSync('out', { recursive: true });
await runResumable(flow, `${name}.checkpoint`, ({ keep }) =>
  solveSteady(flow, { tolerance: 1e-2, onProgress: keep }),
);
rmSync(`${name}.checkpoint`);

const force = boundaryForce(flow, 'wing', { about: quarterChord });
console.log(`${flow.nodes.count} nodes, ${flow.steps} steps`);
console.log(`Cl ${(2 * force.y).toFixed(3)}, Cd ${(2 * force.x).toFixed(3)}`);
console.log(`Cm ${(-2 * force.torque).toFixed(3)} about the quarter chord, nose up`);

const ahead = probe(flow, [-2, 0]).pressure;
const { x, pressure } = wallStress(flow, 'wing');
const { ux, uy } = flow.fields();
const speed = ux.map((u, node) => Math.hypot(u, uy[node]));
const figure = arrange([
  plotField(flow.nodes, speed, {
    title: `NACA 2412, Re ${reynolds}`,
    label: 'speed',
    streamlines: { ux, uy },
    view: { min: [-0.4, -0.6], max: [1.8, 0.6] },
  }),
  plotLines([{ x, y: pressure.map((p) => 2 * (ahead - p)) }], { labelX: 'x', labelY: '−C_{p}' }),
]);
writeFileSync(`${name}.png`, toPng(figure));
console.log(`Wrote ${name}.png`);
