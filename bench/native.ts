// Builds the C++ baselines at run time, for the machine that runs them.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const FLAGS = ['-O3', '-march=native', '-DNDEBUG', '-fopenmp', '-I/usr/include/eigen3'];

const programs = new Map<string, string | undefined>();

/** The path of the program built from `bench/NAME.cpp`, in a folder that lasts as long as this process. */
export function buildNative(name: string): string | undefined {
  if (!programs.has(name)) {
    const folder = mkdtempSync(join(tmpdir(), 'meshless-lbm-'));
    process.once('exit', () => rmSync(folder, { recursive: true }));
    const source = fileURLToPath(new URL(`${name}.cpp`, import.meta.url));
    const program = join(folder, name);
    const built = spawnSync('g++', [...FLAGS, source, '-o', program]).status === 0;
    if (!built) console.log('The C++ baseline is left out: it needs g++ and libeigen3-dev.\n');
    programs.set(name, built ? program : undefined);
  }
  return programs.get(name);
}

/**
 * Keeps this thread and other processes on one core during `run`, where `taskset` exists. Virtual
 * cores can differ twofold for minutes, which turns do not even out if each program has its own.
 */
export function onOneCore<T>(others: readonly number[], run: () => T): T {
  const taskset = (...words: string[]): string =>
    spawnSync('taskset', ['-pc', ...words], { encoding: 'utf8' }).stdout ?? '';
  const cores = /: (\d[\d,-]*)/.exec(taskset(String(process.pid)))?.[1];
  if (!cores) return run();
  const allow = (list: string): void =>
    [process.pid, ...others].forEach((pid) => taskset(list, String(pid)));
  allow(String(parseInt(cores)));
  try {
    return run();
  } finally {
    allow(cores);
  }
}
