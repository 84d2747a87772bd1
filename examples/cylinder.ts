// Vortices shed by a cylinder in a channel at Re 100: case 2D-2 of Schäfer and Turek (1996).
// Ctrl-C stops it, and the same command goes on. --quick is coarse and short.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { boundaryForce, circle, createSimulation, dominantFrequency } from 'meshless-lbm';
import { generateNodes, pressureOutlet, rectangle, spacingNear, subtract } from 'meshless-lbm';
import { velocityInlet, vorticity, type InitialValue } from 'meshless-lbm';
import { runResumable } from 'meshless-lbm/node';
import { arrange, plotField, plotLines, toPng } from 'meshless-lbm/plot';
import { createPool } from 'meshless-lbm/threads';

const { quick, threads } = parseArgs({
  options: { quick: { type: 'boolean' }, threads: { type: 'string' } },
}).values;
const name = quick ? 'out/cylinder-quick' : 'out/cylinder';
const [diameter, meanSpeed, endTime] = [0.1, 1, quick ? 1.7 : 4.5];

const cylinder = circle({ center: [0.2, 0.2], radius: diameter / 2, name: 'cylinder' });
const channel = subtract(rectangle({ min: [0, 0], max: [2.2, 0.41] }), cylinder);
const [near, far] = quick ? [0.005, 0.025] : [0.002, 0.016];

const inflow = (y: number): number => (6 * meanSpeed * y * (0.41 - y)) / 0.41 ** 2;

/** The inflow, slowed round the cylinder. A hard edge would ring through the channel as sound. */
function start(x: number, y: number): InitialValue {
  const gap = Math.hypot(x - 0.2, y - 0.2) - diameter / 2;
  const slowed = Math.exp(-((gap / 0.03) ** 2));
  // The blocked fluid turns aside, so that the velocity has no divergence.
  const blocked =
    (3 * meanSpeed * (0.41 * (y * y - 0.04) - (2 * (y ** 3 - 0.008)) / 3)) / 0.41 ** 2;
  const turn = (2 * gap * slowed * blocked) / 0.03 ** 2 / (gap + diameter / 2);
  // An eddy behind the cylinder starts the shedding early.
  const eddy = 44 * Math.exp(-((x - 0.36) ** 2 + (y - 0.2) ** 2) / 0.06 ** 2);
  return {
    velocity: [
      (1 - slowed) * inflow(y) + (turn - eddy) * (y - 0.2),
      eddy * (x - 0.36) - turn * (x - 0.2),
    ],
  };
}

const flow = createSimulation({
  nodes: generateNodes(channel, { spacing: spacingNear(cylinder, { near, far, over: 0.4 }) }),
  viscosity: 1e-3,
  referenceSpeed: quick ? 2.2 : 3.5,
  boundaries: { left: velocityInlet((_, y) => [inflow(y), 0]), right: pressureOutlet(0) },
  initial: start,
  pool: await createPool({ threads: threads === undefined ? undefined : Number(threads) }),
});

mkdirSync('out', { recursive: true });
const stride = Math.round(0.005 / flow.timeStep);
const scale = 0.5 * meanSpeed ** 2 * diameter;
const { time, drag, lift } = await runResumable(
  flow,
  `${name}.checkpoint`,
  ({ keep, notes, resumed }) => {
    console.log(
      `${flow.nodes.count} nodes${resumed ? `, resumed at t = ${flow.time.toFixed(2)}` : ''}`,
    );
    while (flow.time < endTime) {
      flow.step(stride);
      const force = boundaryForce(flow, 'cylinder');
      notes.time.push(flow.time);
      notes.drag.push(force.x / scale);
      notes.lift.push(force.y / scale);
      keep();
    }
    return notes;
  },
  { notes: { time: [] as number[], drag: [] as number[], lift: [] as number[] } },
);
rmSync(`${name}.checkpoint`);

const settled = time.findIndex((t) => t > endTime - 1);
const frequency = dominantFrequency(lift.slice(settled), stride * flow.timeStep);
console.log(
  `Strouhal number ${((frequency * diameter) / meanSpeed).toFixed(3)} (published: 0.302)`,
);
console.log(`largest Cd      ${Math.max(...drag.slice(settled)).toFixed(3)} (3.227)`);
console.log(`largest Cl      ${Math.max(...lift.slice(settled)).toFixed(3)} (0.987)`);

const wake = plotField(flow.nodes, vorticity(flow), { label: 'vorticity', range: [-40, 40] });
const history = plotLines(
  [
    { x: time, y: drag, label: 'C_{d}' },
    { x: time, y: lift, label: 'C_{l}' },
  ],
  { labelX: 'time', rangeY: [-2, 5], boxWidth: 900, boxHeight: 250 },
);
writeFileSync(`${name}.png`, toPng(arrange([wake, history], { columns: 1 })));
console.log(`Wrote ${name}.png`);
