// Hands a flow's nodes, weights and populations to step.cpp, and asks it for timings.
import { execFileSync, spawn } from 'node:child_process';
import { appendFileSync, closeSync, openSync, readSync, rmSync, writeSync } from 'node:fs';
import { D2Q9, type Simulation } from 'meshless-lbm';
import { createStencilSolver } from '../src/rbf/stencil-solver.js';
import { findStencils } from '../src/rbf/stencils.js';
import { buildNative } from './native.js';

export interface Baseline {
  /** Nanoseconds a node for one step: CPU time on one thread, the clock's on more. */
  step(count: number, threads: number): number;
  /** Bytes read in a nanosecond, from an array as large as the flow's weights. */
  bandwidth(threads: number): number;
  readonly pid: number;
  close(): void;
}

const CHECK_STEPS = 10;
const READ_PASSES = 8;

/** Writes the file that step.cpp reads, and returns the bytes of its weights. */
function writeInput(path: string, flow: Simulation): number {
  const { count } = flow.nodes;
  const stencils = findStencils(flow.nodes);
  const { width, members } = stencils;
  const solver = createStencilSolver(stencils);
  const back = (e: number) => -e * flow.settings.streamingDistance;
  const [dx, dy] = [D2Q9.ex, D2Q9.ey].map((e) => Float64Array.from(e.slice(1), back));
  const weights = new Float64Array(8 * width * count);
  for (let node = 0; node < count; node++) {
    solver.factor(node);
    weights.set(solver.solve('value', dx, dy, 8), 8 * width * node);
  }
  const head = [Int32Array.of(count, width), Float64Array.of(1 / flow.relaxationTime)];
  for (const array of [...head, members, weights, flow.snapshot().populations]) {
    appendFileSync(path, new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
  }
  return weights.byteLength;
}

/** The norm of the momentum along a diagonal, which step.cpp also computes. */
function checksumOf(flow: Simulation): number {
  const f = flow.snapshot().populations;
  let sum = 0;
  for (let at = 0; at < f.length; at += 9) sum += (f[at + 5] - f[at + 7]) ** 2;
  return Math.sqrt(sum);
}

/** Starts the baseline on a periodic BGK flow, and checks that the two compute the same. */
export function startBaseline(flow: Simulation): Baseline | undefined {
  const program = buildNative('step');
  if (!program) return undefined;
  const [input, ...pipes] = ['input', 'commands', 'answers'].map((name) => `${program}.${name}`);
  const weightBytes = writeInput(input, flow);
  // Named pipes can be read synchronously, which lets the baseline take turns like any contestant.
  execFileSync('mkfifo', pipes);
  const { pid } = spawn('sh', ['-c', 'exec "$0" "$1" < "$2" > "$3"', program, input, ...pipes], {
    stdio: 'inherit',
  });
  const commands = openSync(pipes[0], 'w');
  const answers = openSync(pipes[1], 'r');

  function ask(command: string, count: number, threads: number) {
    writeSync(commands, `${command} ${count} ${threads}\n`);
    const line = Buffer.alloc(256);
    const answer = line.toString('utf8', 0, readSync(answers, line));
    if (!answer) throw new Error('The C++ baseline ended early.');
    const [wall, cpu, checksum] = answer.split(' ').map(Number);
    return { time: (threads === 1 ? cpu : wall) / count, checksum };
  }
  function time(command: string, count: number, threads: number): number {
    ask(command, 1, threads);
    return ask(command, count, threads).time;
  }
  function close(): void {
    [commands, answers].forEach((pipe) => closeSync(pipe));
    [input, ...pipes].forEach((path) => rmSync(path));
  }

  flow.step(CHECK_STEPS);
  const [ours, theirs] = [checksumOf(flow), ask('step', CHECK_STEPS, 1).checksum];
  if (!(Math.abs(theirs / ours - 1) < 1e-10)) {
    close();
    throw new Error(`The baseline's checksum is ${theirs}, but the library's is ${ours}.`);
  }
  return {
    step: (count, threads) => time('step', count, threads) / flow.nodes.count,
    bandwidth: (threads) => weightBytes / time('read', READ_PASSES, threads),
    pid: pid!,
    close,
  };
}
