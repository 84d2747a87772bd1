// A cloud with lines of symmetry is filled on one side of them, and reflected.
import { subtract } from '../geometry/booleans.js';
import { rectangle } from '../geometry/primitives.js';
import type { Shape } from '../geometry/shape.js';
import { checkFinite, checkOptions, show, showPoint } from '../support/check.js';
import { clearanceAt, WALL_MARGIN, type Draft } from './draft.js';
import type { WallNode } from './wall-nodes.js';

/** Lines of symmetry: `{ y: 0 }` is the line y = 0. */
export interface MirrorLines {
  readonly x?: number;
  readonly y?: number;
}

/** Nodes before relaxing. The wall nodes come first. */
export interface Filling {
  readonly walls: WallNode[];
  readonly raw: Draft<number[]>;
}

/** Each node is the reflection of its `source`, in the lines for which its sign is −1. A sign of 0 holds it on that line. */
export interface Image {
  readonly source: number;
  readonly signs: readonly number[];
}

const AXES = ['x', 'y'] as const;
const CUT = 'the line of symmetry';

/** In spacings: how far a wall's image may lie off the boundary, which polygons for curves need. */
const SLACK = 0.02;

function refuse(lines: MirrorLines, found: string): never {
  throw new RangeError(
    `mirror is ${JSON.stringify(lines)}, but the shape is not symmetric about that: ${found}. ` +
      'Give a line through its middle, or leave mirror out.',
  );
}

/** The part of the shape that lies above each line. */
export function partOf(shape: Shape, lines: MirrorLines): Shape {
  checkOptions('mirror', lines, AXES);
  const { min, max } = shape.bounds;
  const size = Math.max(max[0] - min[0], max[1] - min[1]);
  return AXES.reduce((part, name, axis) => {
    if (lines[name] === undefined) return part;
    const line = checkFinite(`mirror.${name}`, lines[name]);
    if (shape.period[name])
      throw new RangeError(
        `mirror.${name} is ${show(line)}, but the shape is periodic in ${name}. Leave it out.`,
      );
    if (Math.abs(min[axis] + max[axis] - 2 * line) > 1e-3 * size)
      refuse(lines, `it spans ${show([min[axis], max[axis]])} in ${name}`);
    const [x, y] = AXES.map((_, other) => (other === axis ? line : max[other] + size));
    const rest = subtract(
      part,
      rectangle({ min: [min[0] - size, min[1] - size], max: [x, y], name: CUT }),
    );
    if (Math.abs(2 * rest.area - part.area) > 1e-4 * part.area)
      refuse(
        lines,
        `its halves have areas of ${show(rest.area)} and ${show(part.area - rest.area)}`,
      );
    // A small body below the line hardly changes the area.
    for (const curve of part.curves) {
      const middle = curve.pointAt(curve.length / 2);
      const image = reflected({ [name]: line }, [-1, -1], middle.x, middle.y);
      if (!part.nearestBoundary(...image, 1e-3 * size))
        refuse(lines, `it has no boundary at ${showPoint(...image)}`);
    }
    return rest;
  }, shape);
}

function reflected(
  { x, y }: MirrorLines,
  [signX, signY]: readonly number[],
  atX: number,
  atY: number,
): [number, number] {
  return [
    x === undefined ? atX : x + signX * (atX - x),
    y === undefined ? atY : y + signY * (atY - y),
  ];
}

/** The filling of the whole shape, from that of its part. */
export function reflectFilling(
  shape: Shape,
  part: Shape,
  lines: MirrorLines,
  { walls, raw }: Filling,
): Filling & { images: Image[] } {
  const whole: Filling = { walls: [], raw: { x: [], y: [], spacing: [], clearance: [] } };
  const images: Image[] = [];
  const isWall = (i: number): boolean =>
    i < walls.length && part.curves[walls[i].curve].name !== CUT;
  const order = [...raw.x.keys()].sort((a, b) => Number(isWall(b)) - Number(isWall(a)));
  for (const i of order) {
    const spacing = raw.spacing[i];
    const clearance = isWall(i) ? 0 : clearanceAt(shape, raw.x[i], raw.y[i], 4 * spacing);
    if (!isWall(i) && clearance < WALL_MARGIN * spacing) continue;
    const [alongX, alongY] = AXES.map((name) => {
      if (lines[name] === undefined) return [1];
      return Math.abs(raw[name][i] - lines[name]) < 1e-6 * spacing ? [0] : [1, -1];
    });
    const source = images.length;
    for (const signs of alongX.flatMap((signX) => alongY.map((signY) => [signX, signY]))) {
      let [x, y] = reflected(lines, signs, raw.x[i], raw.y[i]);
      if (isWall(i)) {
        const wall =
          shape.nearestBoundary(x, y, SLACK * spacing) ??
          refuse(lines, `it has no boundary at ${showPoint(x, y)}`);
        ({ x, y } = wall);
        whole.walls.push({ ...wall, spacing });
      }
      images.push({ source, signs });
      for (const [key, value] of Object.entries({ x, y, spacing, clearance }))
        whole.raw[key as keyof Draft].push(value);
    }
  }
  return { ...whole, images };
}

/** Undoes what rounding, or a spacing that is not symmetric, did to the inner nodes while they relaxed. */
export function restoreSymmetry(
  { x, y, spacing, clearance }: Draft,
  lines: MirrorLines,
  images: readonly Image[],
  places: Int32Array,
): void {
  images.forEach(({ source, signs }, i) => {
    const [from, to] = [places[source], places[i]];
    if (clearance[to] === 0) return;
    [x[to], y[to]] = reflected(lines, signs, x[from], y[from]);
    [spacing[to], clearance[to]] = [spacing[from], clearance[from]];
  });
}
