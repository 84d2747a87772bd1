// Writes a time series and has the readers of VTK and meshio, whichever are installed, check it.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { circle, generateNodes, polygon, rectangle, subtract } from '../src/index.js';
import { toPvd, toVtu } from '../src/io/index.js';

/** One frame, as read-vtk.py reports it. */
interface ReadBack {
  reader: string;
  time: number;
  points: number[][];
  triangles: number[][];
  fields: Record<string, number[] | number[][]>;
}

const shape = subtract(
  rectangle({ min: [0, 0], max: [2, 1], periodic: { x: true } }),
  circle({ center: [0.6, 0.5], radius: 0.2 }),
  polygon([
    [1.1, 0.4],
    [1.7, 0.6],
    [1.1, 0.42],
  ]),
);
const AREA = 2 - Math.PI * 0.2 ** 2 - (0.6 * 0.02) / 2;
const NAME = `=p <"ω" & 'τ'>`;
const TIMES = [0, 0.1 + 0.2];
const nodes = generateNodes(shape, { spacing: 0.03 });
const scalarAt = (time: number): Float64Array => nodes.y.map((y) => Math.exp(y + time));

function missesOf({ time, points, triangles, fields }: ReadBack): string[] {
  let area = 0;
  const edges = new Set<string>();
  for (const triangle of triangles) {
    triangle.forEach((a, i) => {
      const b = triangle[(i + 1) % 3];
      area += (points[a][0] * points[b][1] - points[b][0] * points[a][1]) / 2;
      edges.add([a, b].sort().join());
    });
  }
  const startsWith = (read: unknown[] | undefined, written: unknown[]): boolean =>
    JSON.stringify(read?.slice(0, nodes.count)) === JSON.stringify(written);
  const positions = Array.from(nodes.x, (x, i) => [x, nodes.y[i], 0]);
  const checks = {
    [`area ${area}, not ${AREA}`]: Math.abs(area / AREA - 1) < 1e-4,
    'two holes': points.length - edges.size + triangles.length === 1 - 2, // Euler's formula
    names: Object.keys(fields).join() === [NAME, 'velocity'].join(),
    positions: startsWith(points, positions),
    scalars: startsWith(fields[NAME], [...scalarAt(time)]),
    vectors: startsWith(fields.velocity, positions),
    time: TIMES.includes(time),
  };
  return Object.keys(checks).filter((name) => !checks[name]);
}

const folder = mkdtempSync(join(tmpdir(), 'check-vtk-'));
try {
  const frames = TIMES.map((time, i) => ({ time, file: `a&b ${i}.vtu` }));
  for (const { time, file } of frames) {
    const fields = { [NAME]: scalarAt(time), velocity: { ux: nodes.x, uy: nodes.y } };
    writeFileSync(join(folder, file), toVtu(nodes, fields));
  }
  const series = join(folder, 'series.pvd');
  writeFileSync(series, toPvd(frames));

  const script = fileURLToPath(new URL('read-vtk.py', import.meta.url));
  const output = execFileSync(process.env.PYTHON ?? '/usr/bin/python3', [script, series], {
    encoding: 'utf8',
    maxBuffer: 1e8,
  });
  const results: ReadBack[] = JSON.parse(output);
  if (new Set(results.map(({ time }) => time)).size !== TIMES.length) {
    throw new Error(`The series has ${TIMES.length} frames, but not all were read back.`);
  }
  for (const result of results) {
    const misses = missesOf(result);
    console.log(
      `${result.reader}, t = ${result.time}: ${misses.length ? 'WRONG' : 'ok'}`,
      ...misses,
    );
    if (misses.length > 0) process.exitCode = 1;
  }
} finally {
  rmSync(folder, { recursive: true });
}
