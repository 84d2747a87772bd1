// Steady solves, guided beside unguided, and a whole process beside FreeFEM's.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { createSimulation, permeability, solveSteady, type SteadyResult } from 'meshless-lbm';
import { dfgCylinder } from 'meshless-lbm/cases';
import { readImage } from 'meshless-lbm/io';
import { randomFlow } from './random-flows.js';
import * as flows from './steady-flows.js';
import { interleave, printTable, ratio, showTiming, wallTime } from './timing.js';

const SEEDS = [1, 2, 3];

/** An unguided solve is cut off after this many node updates, about ten seconds. */
const UNGUIDED_WORK = 1.5e8;

const FLOWS: Record<string, flows.SteadyFlow> = {
  'Cylinder in a channel, Re 20': flows.channelCylinder(),
  'Cavity, Re 1000': flows.cavity(1000, 1 / 90, 1 / 40),
  'Cavity, Re 2500': flows.cavity(2500, 1 / 150, 1 / 70),
  'Cylinder in a 50 × 30 box, Re 40': flows.openCylinder(40),
  '16 overlapping discs': flows.discs,
  'NACA 0012, Re 500, 0°': flows.airfoil(0),
  'NACA 0012, Re 500, 10°': flows.airfoil(10),
  'Channel 100 widths long, inlet': flows.longChannel('inlet'),
  'Channel 100 widths long, pressures': flows.longChannel('pressure'),
  'Heated cavity, Ra 1e5': flows.convection,
};

function timedSolve(options: Parameters<typeof createSimulation>[0], steady = {}) {
  const warnings: string[] = [];
  const flow = createSimulation({ ...options, onWarning: (text) => warnings.push(text) });
  const start = performance.now();
  try {
    const result = solveSteady(flow, { allowPartial: true, ...steady });
    return { ...result, flow, warnings, seconds: (performance.now() - start) / 1000 };
  } catch {
    const failed: SteadyResult = { steps: flow.steps, residual: NaN, error: NaN, converged: false };
    return { ...failed, flow, warnings, seconds: (performance.now() - start) / 1000 };
  }
}

function range(values: number[], digits = 0): string {
  const [low, high] = [Math.min(...values), Math.max(...values)].map((each) =>
    each.toLocaleString('en', { minimumFractionDigits: digits, maximumFractionDigits: digits }),
  );
  return low === high ? low : `${low}–${high}`;
}

function guidedCells(runs: ReturnType<typeof timedSolve>[]): string[] {
  const failed = runs.filter(({ method, converged }) => !converged || method !== 'guided').length;
  return [
    range([runs[0].flow.nodes.count]),
    range(runs.map(({ steps }) => steps)) + (failed ? ` (${failed} not guided to the end)` : ''),
    range(runs.map(({ factorisations }) => factorisations ?? 0)),
    range([Math.max(...runs.map(({ guideBytes }) => (guideBytes ?? 0) / 1e6))]),
    range(
      runs.map(({ seconds }) => seconds),
      1,
    ),
  ];
}

const GUIDED_HEAD = ['Flow', 'Nodes', 'Steps', 'Factorisations', 'Factors, MB', 'Seconds'];

function benchFlows(): void {
  const rows = Object.entries(FLOWS).map(([name, flow]) => {
    const runs = SEEDS.map((seed) => timedSolve(flow(seed), { maxSteps: 20_000 }));
    const maxSteps = Math.round(UNGUIDED_WORK / runs[0].flow.nodes.count);
    const { steps, seconds, converged } = timedSolve(flow(SEEDS[0]), { guide: false, maxSteps });
    const over = converged ? '' : steps < 0.99 * maxSteps ? 'diverged at ' : 'over ';
    return [name, ...guidedCells(runs), over + range([steps]), over + range([seconds], 1)];
  });
  printTable('solveSteady at its defaults: three seeds guided, and the first unguided.', [
    [...GUIDED_HEAD, 'Unguided steps', 'Unguided seconds'],
    ...rows,
  ]);
}

/** Runs a program to its end, and gives what it printed. */
function output(command: string, args: string[], folder: string): string | undefined {
  const cwd = fileURLToPath(new URL(folder, import.meta.url));
  const { status, stdout } = spawnSync(command, args, { cwd, encoding: 'utf8' });
  return status === 0 ? stdout : undefined;
}

/** A user's whole program, on 8,000 nodes graded by hand. */
const CYLINDER = `
import * as lbm from 'meshless-lbm';
const cylinder = lbm.circle({ center: [0.2, 0.2], radius: 0.05, name: 'cylinder' });
const channel = lbm.subtract(lbm.rectangle({ min: [0, 0], max: [2.2, 0.41] }), cylinder);
const spacing = lbm.spacingNear(cylinder, { near: 0.002, far: 0.015, over: 0.3 });
const inflow = lbm.velocityInlet((x, y) => [(1.2 * y * (0.41 - y)) / 0.41 ** 2, 0]);
const flow = lbm.createSimulation({
  nodes: lbm.generateNodes(channel, { spacing }),
  viscosity: 1e-3,
  referenceSpeed: 0.3,
  boundaries: { left: inflow, right: lbm.pressureOutlet(0) },
});
lbm.solveSteady(flow);
console.log(lbm.boundaryForce(flow, 'cylinder').x);`;

function benchProcess(): void {
  if (output('npm', ['run', '-s', 'build'], '..') === undefined)
    throw new Error('The build failed.');
  const ours = () => output(process.execPath, ['--input-type=module', '-e', CYLINDER], '..');
  const theirs = () => output('FreeFem++', '-nw -v 0 dfg.edp -n 32 -area 1'.split(' '), 'freefem');
  const [drag, rival] = [Number(ours()), theirs()];
  const seconds = (run: () => unknown) => () => wallTime(run) / 1e9;
  const times = interleave(
    { ours: seconds(ours), theirs: seconds(theirs) },
    { rounds: 7, warmUps: 0 },
  );
  const published = dfgCylinder().reference!.values.drag;
  const off = (coefficient: number) => `${(100 * (coefficient / published - 1)).toFixed(2)}%`;
  printTable('The cylinder as a whole process, on one thread.', [
    ['Program', 'Drag is off by', 'Seconds', 'Over FreeFEM'],
    [
      'meshless-lbm',
      off(500 * drag),
      showTiming(times.ours, 2),
      rival ? showTiming(ratio(times.ours, times.theirs), 1) : '',
    ],
    rival
      ? ['FreeFEM', off(Number(/Cd (\S+)/.exec(rival)![1])), showTiming(times.theirs, 2), '1']
      : ['FreeFEM', '', 'FreeFem++ is not installed', ''],
  ]);
}

export function benchSteady(): void {
  benchProcess();
  benchFlows();
}

export function benchLargeSteady(): void {
  const rows = [1, 3.2, 11.4].map((refinement) => {
    const run = timedSolve(flows.channelCylinder(refinement)(1));
    const peak = range([process.resourceUsage().maxRSS / 1e6], 1);
    return ['Cylinder in a channel', ...guidedCells([run]), range([run.guideNodes!]), peak];
  });
  printTable('The same flow on more nodes.', [
    [...GUIDED_HEAD, "Guide's nodes", 'Process, GB'],
    ...rows,
  ]);
}

export function benchRandomSteady(): void {
  const counts = { guided: 0, fellBack: 0, onlyUnguided: 0, neither: 0, both: 0, unstable: 0 };
  let widestGap = 0;
  for (let seed = 1; seed <= 200; seed++) {
    const { name, options } = randomFlow(seed);
    const [ours, old] = [true, false].map((guide) =>
      timedSolve(options, { guide, maxSteps: 60_000 }),
    );
    if (ours.converged) counts[ours.method === 'guided' ? 'guided' : 'fellBack']++;
    else counts[old.converged ? 'onlyUnguided' : 'neither']++;
    if (ours.warnings.some((text) => text.includes('unstable in time'))) counts.unstable++;
    if (!ours.converged || ours.method !== 'guided')
      console.log(`${name}: ${ours.method ?? 'diverged'}`);
    if (!ours.converged || !old.converged) continue;
    counts.both++;
    const [a, b] = [ours.flow.fields(), old.flow.fields()];
    const gap = Math.hypot(...a.ux.map((u, i) => Math.hypot(u - b.ux[i], a.uy[i] - b.uy[i])));
    const share = gap / Math.hypot(...b.ux, ...b.uy);
    if (share > 2e-3) console.log(`${name}: the two differ by ${share}`);
    widestGap = Math.max(widestGap, share);
  }
  printTable('200 random set-ups, with 60,000 steps at most.', [
    [
      'Guided',
      'Fell back',
      'Only unguided',
      'Neither way',
      'Warned as unstable',
      'Widest gap between the two',
    ],
    [
      ...[counts.guided, counts.fellBack, counts.onlyUnguided, counts.neither, counts.unstable].map(
        String,
      ),
      `${widestGap.toExponential(1)} in ${counts.both}`,
    ],
  ]);
}

/** @param path - A picture whose light pixels are pores. It is mirrored. */
export function benchPicture(path: string): void {
  const medium = readImage(readFileSync(path), { pore: 'light', mirror: true });
  const rows = [true, false].map((guide) => {
    const start = performance.now();
    const { tensor, convergence, nodes } = permeability(medium, { guide, onProgress: () => {} });
    const seconds = (performance.now() - start) / 1000;
    return [
      guide ? 'Guided' : 'Unguided',
      ...[nodes!.count, convergence.steps, seconds].map((each) => range([each])),
      tensor.xx.toPrecision(5),
    ];
  });
  printTable('permeability at its defaults.', [['', 'Nodes', 'Steps', 'Seconds', 'xx'], ...rows]);
}
