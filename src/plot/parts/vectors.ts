// Streamlines and arrows. They are found in pixels, so that any domain gets an even cover.
import Flatbush from 'flatbush';
import type { VectorField } from '../../nodes/checks.js';
import type { NodeSet } from '../../nodes/node-set.js';
import { triangulate, vertexValues } from '../../nodes/triangulate.js';
import type { Point } from '../../support/points.js';
import type { Mark } from '../render/marks.js';
import { clipLines, clipRings, isInside } from './clip.js';
import type { Viewport } from './domain.js';

/** The vector at a pixel, with y pointing down, or nothing outside the fluid. */
type Sampler = (at: Point) => Point | undefined;

/** The length of a step along a streamline, in pixels. */
const STEP = 1.5;

function createSampler(nodes: NodeSet, field: VectorField, port: Viewport): Sampler {
  const mesh = triangulate(nodes);
  const { x, y, triangles } = mesh;
  if (triangles.length === 0) return () => undefined;
  const [ux, uy] = [vertexValues(mesh, field.ux), vertexValues(mesh, field.uy)];
  const index = new Flatbush(triangles.length / 3);
  for (let t = 0; t < triangles.length; t += 3) {
    const [a, b, c] = triangles.subarray(t, t + 3);
    const [left, right] = [Math.min(x[a], x[b], x[c]), Math.max(x[a], x[b], x[c])];
    index.add(left, Math.min(y[a], y[b], y[c]), right, Math.max(y[a], y[b], y[c]));
  }
  index.finish();
  return (at) => {
    const [px, py] = port.toWorld(...at);
    for (const t of index.search(px, py, px, py)) {
      const [a, b, c] = triangles.subarray(3 * t, 3 * t + 3);
      const cross = (p: number, q: number): number =>
        (x[p] - px) * (y[q] - py) - (x[q] - px) * (y[p] - py);
      const [wa, wb, wc] = [cross(b, c), cross(c, a), cross(a, b)];
      const sum = wa + wb + wc;
      if (Math.min(wa, wb, wc) < -1e-9 * sum) continue;
      const blend = (u: Float64Array): number => (wa * u[a] + wb * u[b] + wc * u[c]) / sum;
      return [blend(ux), -blend(uy)];
    }
    return undefined;
  };
}

/** The points of the lines so far, in square cells, to ask whether any is near. */
function createOccupancy(cell: number): {
  add(point: Point): void;
  near(point: Point, distance: number): boolean;
} {
  const cells = new Map<number, Point[]>();
  const keyOf = (x: number, y: number): number =>
    Math.floor(x / cell) * 65536 + Math.floor(y / cell);
  return {
    add(point) {
      const key = keyOf(...point);
      if (!cells.get(key)?.push(point)) cells.set(key, [point]);
    },
    near: ([x, y], distance) =>
      [-cell, 0, cell].some((dx) =>
        [-cell, 0, cell].some((dy) =>
          cells
            .get(keyOf(x + dx, y + dy))
            ?.some(([u, v]) => (u - x) ** 2 + (v - y) ** 2 < distance ** 2),
        ),
      ),
  };
}

/**
 * Lines along the field, about `gap` pixels apart. Each new one starts beside an earlier one, and
 * ends where it comes close to another, at a wall, or where it closes.
 */
export function traceStreamlines(
  nodes: NodeSet,
  field: VectorField,
  port: Viewport,
  gap: number,
): Point[][] {
  const sample = createSampler(nodes, field, port);
  const taken = createOccupancy(gap);
  const advance = (from: Point, along: Point | undefined, length: number): Point | undefined => {
    const speed = along ? Math.hypot(...along) : 0;
    if (!along || speed === 0) return undefined;
    return [from[0] + (length * along[0]) / speed, from[1] + (length * along[1]) / speed];
  };
  const crossesWall = (from: Point, to: Point): boolean => {
    const [[x0, y0], [x1, y1]] = [port.toWorld(...from), port.toWorld(...to)];
    return nodes.shape?.castRay(x0, y0, x1 - x0, y1 - y0) !== undefined;
  };

  const follow = (seed: Point, step: number): Point[] => {
    const line = [seed];
    const own = createOccupancy(gap);
    const lag = Math.ceil(gap / STEP);
    for (let at = seed; isInside(at, port);) {
      const middle = advance(at, sample(at), step / 2);
      const next = middle && advance(at, sample(middle), step);
      if (!next || crossesWall(at, next) || taken.near(next, 0.45 * gap)) break;
      const before = line.at(-2) ?? at;
      const turn =
        (next[0] - at[0]) * (at[0] - before[0]) + (next[1] - at[1]) * (at[1] - before[1]);
      if (turn < 0) break; // at a sink
      if (line.length > 4 && Math.hypot(next[0] - seed[0], next[1] - seed[1]) < STEP) {
        return [...line, seed];
      }
      if (line.length > 2 * lag) own.add(line[line.length - lag]);
      if (own.near(next, 0.2 * gap)) break; // a tight spiral
      line.push((at = next));
    }
    return line;
  };

  const lines: Point[][] = [];
  const start = (seed: Point): void => {
    const margin = Math.min(seed[0], seed[1], port.width - seed[0], port.height - seed[1]);
    if (margin < 0.2 * gap || taken.near(seed, 0.95 * gap)) return;
    const ahead = follow(seed, STEP);
    const closed = ahead.length > 1 && ahead.at(-1) === seed;
    const line = closed ? ahead : [...follow(seed, -STEP).slice(1).reverse(), ...ahead];
    if (line.length * STEP < 1.5 * gap) return;
    lines.push(line);
    line.forEach(taken.add);
  };
  let spawned = 0;
  for (const seed of gridPoints(port, gap / 2)) {
    for (start(seed); spawned < lines.length; spawned++) {
      const line = lines[spawned];
      for (let i = 1; i < line.length; i += 3) {
        const across: Point = [line[i][1] - line[i - 1][1], line[i - 1][0] - line[i][0]];
        for (const side of [gap, -gap]) start(advance(line[i], across, side) ?? line[i]);
      }
    }
  }
  return clipLines(lines, port);
}

/** The centres of cells about `gap` pixels wide that tile the viewport. */
function gridPoints({ width, height }: Viewport, gap: number): Point[] {
  const centres = (length: number): number[] => {
    const count = Math.max(1, Math.round(length / gap));
    return Array.from({ length: count }, (_, i) => ((i + 0.5) * length) / count);
  };
  return centres(height).flatMap((y) => centres(width).map((x): Point => [x, y]));
}

/** An arrowhead at `tip`, pointing away from `tail`. */
function arrowhead(tail: Point, [x, y]: Point, length: number): Point[] {
  const scale = length / Math.hypot(x - tail[0], y - tail[1]);
  const [dx, dy] = [(x - tail[0]) * scale, (y - tail[1]) * scale];
  return [
    [x, y],
    [x - dx - 0.4 * dy, y - dy + 0.4 * dx],
    [x - dx + 0.4 * dy, y - dy - 0.4 * dx],
  ];
}

function arrowMarks(lines: Point[][], heads: Point[][], port: Viewport, ink: string): Mark[] {
  return [
    { kind: 'path', lines: clipLines(lines, port), stroke: ink, width: 0.75, opacity: 0.85 },
    { kind: 'path', lines: clipRings(heads, port), closed: true, fill: ink },
  ];
}

const usualGap = ({ width, height }: Viewport): number =>
  Math.max(8, Math.min(Math.sqrt(width * height) / 20, Math.min(width, height) / 12));

export function streamlineMarks(
  nodes: NodeSet,
  field: VectorField,
  port: Viewport,
  ink: string,
  gap = usualGap(port),
): Mark[] {
  const lines = traceStreamlines(nodes, field, port, gap);
  const heads = lines
    .filter((line) => line.length > 16)
    .map((line) => arrowhead(line[(line.length >> 1) - 3], line[line.length >> 1], 5));
  return arrowMarks(lines, heads, port, ink);
}

/** Arrows centred on a grid. Their lengths are in proportion, the longest just short of the gap. */
export function gridArrowMarks(
  nodes: NodeSet,
  field: VectorField,
  port: Viewport,
  ink: string,
  gap = 1.4 * usualGap(port),
): Mark[] {
  const sample = createSampler(nodes, field, port);
  const arrows = gridPoints(port, gap).map((at) => ({ at, u: sample(at) ?? ([0, 0] as const) }));
  const fastest = arrows.reduce((most, { u }) => Math.max(most, Math.hypot(...u)), 0);
  const [shafts, heads]: Point[][][] = [[], []];
  for (const { at, u } of arrows) {
    const length = (0.9 * gap * Math.hypot(...u)) / fastest;
    if (!(length > 1)) continue;
    const scale = length / Math.hypot(...u);
    const point = (part: number): Point => [
      at[0] + part * scale * u[0],
      at[1] + part * scale * u[1],
    ];
    const head = Math.min(5.5, 0.5 * length);
    shafts.push([point(-0.5), point(0.5 - head / length)]);
    heads.push(arrowhead(at, point(0.5), head));
  }
  return arrowMarks(shafts, heads, port, ink);
}
