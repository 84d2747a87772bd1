// `npm start`: the paper's two flows on scattered nodes, beside their exact solutions and the lattice.
import { mkdirSync, writeFileSync } from 'node:fs';
import { SingleBar } from 'cli-progress';
import {
  createSimulation,
  generateNodes,
  latticeNodes,
  probe,
  runUntil,
  solveSteady,
} from 'meshless-lbm';
import type { Point, Simulation, SimulationOptions } from 'meshless-lbm';
import { annulus, taylorGreen, type FlowCase } from 'meshless-lbm/cases';
import { plotField, toPng } from 'meshless-lbm/plot';

const quick = process.argv.includes('--quick');
const [vortex, channel] = [taylorGreen(), annulus()];

interface Demonstration {
  readonly title: string;
  readonly file: string;
  readonly flowCase: FlowCase;
  /** Where the speed is shown beside the exact one. */
  readonly at: Point;
  /** The first is drawn. */
  readonly runs: Record<string, SimulationOptions>;
  solve(flow: Simulation, onProgress: (fraction: number) => void): unknown;
}

function vortexDemonstration(spacing: number): Demonstration {
  const scattered = vortex.paperOptions(generateNodes(vortex.shape, { spacing }));
  return {
    title: 'Taylor–Green vortex',
    file: 'taylor-green',
    flowCase: vortex,
    at: [0.5, 0.25],
    runs: {
      meshless: { ...scattered, streamingDistance: spacing / 2 },
      lattice: vortex.paperOptions(latticeNodes(vortex.shape, { spacing })),
    },
    solve: (flow, show) =>
      runUntil(flow, vortex.endTime, { onProgress: ({ fraction }) => show(fraction) }),
  };
}

function channelDemonstration(spacing: number): Demonstration {
  const lattice = channel.options(latticeNodes(channel.shape, { spacing }));
  const tolerance = 1e-5;
  return {
    title: 'Annular channel',
    file: 'annulus',
    flowCase: channel,
    at: [1.5, 0],
    runs: {
      meshless: channel.options(generateNodes(channel.shape, { spacing })),
      'lattice, Bouzidi': lattice,
      'lattice, staircase': { ...lattice, bounceBack: 'staircase' },
    },
    solve: (flow, show) =>
      solveSteady(flow, {
        tolerance,
        onProgress: ({ error }) => show(Math.log(error) / Math.log(tolerance)),
      }),
  };
}

async function solveWithBar(
  name: string,
  flow: Simulation,
  { solve }: Demonstration,
): Promise<void> {
  // Without a terminal the bar is printed as a line now and then.
  const bar = new SingleBar({
    format: `  ${name.padEnd(20)}[{bar}] {percentage}%`,
    clearOnComplete: true,
    noTTYOutput: !quick,
    notTTYSchedule: 5000,
    linewrap: true,
  });
  bar.start(1, 0);
  await solve(flow, (fraction) => bar.update(Math.min(1, Math.max(0, fraction))));
  bar.update(1);
  bar.stop();
}

function draw(flow: Simulation, { title, file }: Demonstration): string {
  const { ux, uy } = flow.fields();
  const speed = ux.map((u, node) => Math.hypot(u, uy[node]));
  const path = `out/${file}.png`;
  mkdirSync('out', { recursive: true });
  writeFileSync(
    path,
    toPng(plotField(flow.nodes, speed, { title, label: 'speed', streamlines: { ux, uy } })),
  );
  return path;
}

const row = (name: string, ...cells: (string | number)[]): string =>
  `  ${name.padEnd(20)}${cells.map((cell) => String(cell).padStart(12)).join('')}`;

for (const shown of [
  vortexDemonstration(quick ? 1 / 20 : 1 / 80),
  channelDemonstration(quick ? 1 / 12 : 1 / 40),
]) {
  console.log(`\n${shown.title}`);
  const rows = [row('', 'nodes', 'steps', 'L2 error', 'speed', 'exact')];
  let picture: string | undefined;
  for (const [name, options] of Object.entries(shown.runs)) {
    const flow = createSimulation({ ...options, ...(quick && { onWarning: () => {} }) });
    await solveWithBar(name, flow, shown);
    const { ux, uy } = probe(flow, shown.at);
    const speeds = [[ux, uy], shown.flowCase.exactVelocity(...shown.at, flow.time)].map((u) =>
      Math.hypot(...u).toPrecision(6),
    );
    rows.push(
      row(
        name,
        flow.nodes.count,
        flow.steps,
        shown.flowCase.error(flow).toExponential(2),
        ...speeds,
      ),
    );
    picture ??= draw(flow, shown);
  }
  console.log(
    `${rows.join('\n')}\n  Speeds are at (${shown.at.join(', ')}). The picture is ${picture}.`,
  );
}
