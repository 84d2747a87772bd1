// Vortices shed by a cylinder in a channel at Re 100: case 2D-2 of Schäfer and Turek (1996).
// Ctrl-C stops it, and the same command goes on. --quick is coarse and short.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { createSimulation, dominantFrequency, vorticity } from 'meshless-lbm';
import { dfgShedding } from 'meshless-lbm/cases';
import { runResumable } from 'meshless-lbm/node';
import { arrange, plotField, plotLines, toPng } from 'meshless-lbm/plot';
import { createPool } from 'meshless-lbm/threads';

const { quick, threads } = parseArgs({
  options: { quick: { type: 'boolean' }, threads: { type: 'string' } },
}).values;
const name = quick ? 'out/cylinder-quick' : 'out/cylinder';
const [diameter, meanSpeed, endTime] = [0.1, 1, quick ? 1.7 : 4.5];

const channel = dfgShedding(quick ? { resolution: { near: 0.005, far: 0.025 } } : {});
const flow = createSimulation(
  channel.options({
    referenceSpeed: quick ? 2.2 : undefined,
    pool: await createPool({ threads: threads === undefined ? undefined : Number(threads) }),
  }),
);

mkdirSync('out', { recursive: true });
const stride = Math.round(0.005 / flow.timeStep);
const { time, drag, lift } = await runResumable(
  flow,
  `${name}.checkpoint`,
  ({ keep, notes, resumed }) => {
    console.log(
      `${flow.nodes.count} nodes${resumed ? `, resumed at t = ${flow.time.toFixed(2)}` : ''}`,
    );
    while (flow.time < endTime) {
      flow.step(stride);
      const { drag, lift } = channel.coefficients(flow);
      notes.time.push(flow.time);
      notes.drag.push(drag);
      notes.lift.push(lift);
      keep();
    }
    return notes;
  },
  { notes: { time: [] as number[], drag: [] as number[], lift: [] as number[] } },
);
rmSync(`${name}.checkpoint`);

const settled = time.findIndex((t) => t > endTime - 1);
const frequency = dominantFrequency(lift.slice(settled), stride * flow.timeStep);
const { strouhal, largestDrag, largestLift } = channel.reference!.values;
const report = (label: string, found: number, published: number): void =>
  console.log(`${label.padEnd(15)} ${found.toFixed(3)} (published: ${published.toFixed(3)})`);
report('Strouhal number', (frequency * diameter) / meanSpeed, strouhal);
report('largest Cd', Math.max(...drag.slice(settled)), largestDrag);
report('largest Cl', Math.max(...lift.slice(settled)), largestLift);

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
