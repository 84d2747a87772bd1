// Air in a 4 cm box between a warm and a cool wall, at Ra 1e5. --quick solves Ra 1e4 on few nodes.
import { mkdirSync, writeFileSync } from 'node:fs';
import { buoyancy, createSimulation, fixedValue, generateNodes, rectangle } from 'meshless-lbm';
import { scalar, scalarFlux, solveSteady, spacingNear } from 'meshless-lbm';
import { heatedCavity } from 'meshless-lbm/cases';
import { plotField, toPng } from 'meshless-lbm/plot';
import { createPool } from 'meshless-lbm/threads';

const quick = process.argv.includes('--quick');
const rayleigh = quick ? 1e4 : 1e5;

// Metres, seconds and kelvins.
const [side, gravity, mean] = [0.04, 9.81, 300];
const [viscosity, diffusivity, expansion] = [1.57e-5, 2.21e-5, 1 / mean];
const difference = (rayleigh * viscosity * diffusivity) / (gravity * expansion * side ** 3);

const box = rectangle({ min: [0, 0], max: [side, side] });
const spacing = quick
  ? side / 24
  : spacingNear(box, { near: side / 80, far: side / 45, over: side / 8 });
const flow = createSimulation({
  nodes: generateNodes(box, { spacing }),
  viscosity,
  referenceSpeed: 0.3 * Math.sqrt(gravity * expansion * difference * side),
  pool: await createPool(),
  scalars: {
    temperature: scalar({
      diffusivity,
      initial: mean,
      boundaries: {
        left: fixedValue(mean + difference / 2),
        right: fixedValue(mean - difference / 2),
      },
    }),
  },
  forces: [buoyancy({ scalar: 'temperature', gravity: [0, -gravity], expansion, reference: mean })],
});
const { steps } = solveSteady(flow, { tolerance: 1e-2 });

const nusselt = scalarFlux(flow, 'temperature', 'right') / (diffusivity * difference);
console.log(`${flow.nodes.count} nodes, ${steps} steps, walls ${difference.toFixed(1)} K apart`);
const published = heatedCavity({ rayleigh }).reference!.values.nusseltCold;
console.log(`Nusselt number ${nusselt.toFixed(3)}; de Vahl Davis has ${published}`);

const fields = flow.fields();
const figure = plotField(flow.nodes, fields.scalars.temperature, {
  title: `Ra = 10^{${Math.log10(rayleigh)}}`,
  label: 'temperature (K)',
  labelX: 'x (m)',
  labelY: 'y (m)',
  colormap: 'blue-red',
  range: [mean - difference / 2, mean + difference / 2],
  streamlines: fields,
  boxWidth: 360,
});
const path = quick ? 'out/heated-cavity-quick.png' : 'out/heated-cavity.png';
mkdirSync('out', { recursive: true });
writeFileSync(path, toPng(figure));
console.log(`Wrote ${path}`);
