// A solver composed from the layers, with no createSimulation: a shear wave decays between two
// walls, and its rate gives back the viscosity. Velocities and times are in lattice units.
import {
  bgk,
  createStreaming,
  equilibriumPopulations,
  generateNodes,
  moments,
  rectangle,
} from 'meshless-lbm';

const channel = rectangle({ min: [0, 0], max: [0.5, 1], periodic: { x: true } });
const nodes = generateNodes(channel, { spacing: 1 / 40 });
const streaming = createStreaming(nodes);
const { source: collided, target: f, stream } = streaming.channels[0];

const relaxationTime = 0.8;
const { collide } = bgk().bind({
  relaxationTime,
  equilibrium: 'incompressible',
  before: f,
  after: collided,
});

const wave = nodes.y.map((y) => 0.05 * Math.sin(Math.PI * y));
f.set(equilibriumPopulations({ density: wave.map(() => 1), ux: wave, uy: wave.map(() => 0) }));

/** Steps, and returns what is left of the wave. */
function amplitudeAfter(steps: number): number {
  for (let step = 0; step < steps; step++) {
    collide(0, nodes.count);
    stream(0, nodes.count);
  }
  return moments(f).ux.reduce((sum, u, node) => sum + nodes.area[node] * u * wave[node], 0);
}

const rate = Math.log(amplitudeAfter(100) / amplitudeAfter(1000)) / 1000;
const measured = rate / (Math.PI * streaming.settings.streamingDistance) ** 2;
const expected = (relaxationTime - 0.5) / 3;
console.log(`Viscosity ${measured.toFixed(5)}, where (τ − ½) / 3 is ${expected.toFixed(5)}`);
if (Math.abs(measured / expected - 1) > 0.01) throw new Error('The wave decays at the wrong rate.');
