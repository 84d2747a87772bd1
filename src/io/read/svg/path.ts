// Turns SVG path data into polylines, or into a circle where it is exactly one.
import { SVGPathData, SVGPathDataParser, type SVGCommand } from 'svg-pathdata';
import type { Point } from '../../../support/points.js';
import { FileFormatError } from '../../error.js';
import { between, bezierAt, traceCurve, type Sampling } from '../curves.js';
import { distance } from '../distance.js';
import { checkLimit } from '../limits.js';
import { apply, compose, rotation, scaling, translation, type Matrix } from '../matrix.js';

export interface Circle {
  readonly center: Point;
  readonly radius: number;
}

export interface Subpath {
  readonly points: Point[];
  /** Whether it ends with Z or at its start. */
  readonly closed: boolean;
  /** Whether its points all lie on one line. */
  readonly flat: boolean;
  readonly circle?: Circle;
}

type Arc = Extract<SVGCommand, { rX: number }>;

/** A piece of a path, at a parameter from 0 to 1. */
interface Segment {
  readonly at: (t: number) => Point;
  readonly end: Point;
  readonly straight?: boolean;
  /** Of an arc: the map from the unit circle, and the angle that it runs through there. */
  readonly arc?: { readonly frame: Matrix; readonly sweep: number };
}

/** Files round their relative coordinates, so ends meet within these parts of an outline's extents. */
const GAP = { ofLength: 1e-4, ofBreadth: 1e-2 };
/** Path data is parsed in pieces of this many characters, so that it is counted as it grows. */
const PIECE = 65_536;

const bezier = (controls: Point[]): Segment => ({
  at: (t) => bezierAt(controls, t),
  end: controls.at(-1)!,
  straight: controls.length === 2,
});

/** From end points to centre form, as in SVG 1.1, F.6.5 and F.6.6. */
function arc(
  from: Point,
  { x, y, rX, rY, xRot, lArcFlag, sweepFlag }: Arc,
  matrix: Matrix,
): Segment {
  const end = apply(matrix, [x, y]);
  if (rX === 0 || rY === 0) return bezier([apply(matrix, from), end]);
  // Half the chord, in the frame where the ellipse is the unit circle.
  const turned = apply(rotation(-xRot), [(x - from[0]) / 2, (y - from[1]) / 2]);
  const half = Math.hypot(turned[0] / rX, turned[1] / rY);
  // Radii too short for the chord grow. Near that case the centre's square root magnifies rounding.
  const growth = half > 1 - 1e-12 ? half : 1;
  const small = 2 * Math.asin(half / growth);
  const sweep = (lArcFlag ? 2 * Math.PI - small : small) * (sweepFlag ? 1 : -1);
  const start =
    Math.atan2(turned[1] / rY, turned[0] / rX) - sweep / 2 - (Math.sign(sweep) * Math.PI) / 2;
  const frame = [
    translation(...from),
    rotation(xRot),
    scaling(growth * rX, growth * rY),
    translation(-Math.cos(start), -Math.sin(start)),
  ].reduce(compose, matrix);
  const at = (t: number): Point =>
    apply(frame, [Math.cos(start + t * sweep), Math.sin(start + t * sweep)]);
  return { at, end, arc: { frame, sweep } };
}

function asCircle(segments: readonly Segment[]): Circle | undefined {
  if (!segments[0].arc) return undefined;
  const [a, b, , , x, y] = segments[0].arc.frame;
  const circle: Circle = { center: [x, y], radius: Math.hypot(a, b) };
  const isOnIt = (point: Point): boolean =>
    Math.abs(distance(point, circle.center) / circle.radius - 1) < 1e-7;
  const sweep = segments.reduce((sum, segment) => sum + (segment.arc?.sweep ?? NaN), 0);
  const round = segments.every(({ at }) => [0.2, 0.5, 0.7, 1].every((t) => isOnIt(at(t))));
  return round && Math.abs(Math.abs(sweep) - 2 * Math.PI) < 1e-3 ? circle : undefined;
}

/** How far the points reach from the line through the first one and the one farthest from it. */
function breadthOf(points: readonly Point[]): number {
  const [first] = points;
  let [far, farthest] = [first, 0];
  for (const point of points) {
    const away = distance(first, point);
    if (away > farthest) [far, farthest] = [point, away];
  }
  const [dx, dy] = [far[0] - first[0], far[1] - first[1]];
  const across = (point: Point): number =>
    Math.abs((point[0] - first[0]) * dy - (point[1] - first[1]) * dx);
  return (
    points.reduce((most, point) => Math.max(most, across(point)), 0) / (Math.hypot(dx, dy) || 1)
  );
}

function flatten(
  start: Point,
  segments: readonly Segment[],
  closes: boolean,
  { tolerance, count }: Sampling,
): Subpath {
  const size = segments.reduce(
    (most, { at, end }) => Math.max(most, distance(start, at(0.5)), distance(start, end)),
    0,
  );
  const points = [start];
  for (const { at, end, straight } of segments) {
    const before = points.length;
    if (straight) points.push(end);
    else traceCurve(points, at, end, tolerance * size);
    count(points.length - before);
  }
  const breadth = breadthOf(points);
  const meets =
    distance(start, points.at(-1)!) <= Math.min(GAP.ofLength * size, GAP.ofBreadth * breadth);
  if (meets) points.pop();
  const circle = meets ? asCircle(segments) : undefined;
  return { points, closed: closes || meets, flat: breadth <= 1e-12 * size, circle };
}

function parseCommands(data: string, line: number): SVGCommand[] {
  try {
    if (!/^\s*(m|$)/i.test(data)) throw new SyntaxError('It must start with M.');
    // The parser would pass over a number after Z.
    if (/z[\s,]*[\d.+-]/i.test(data)) throw new SyntaxError('A number follows Z.');
    const parser = new SVGPathDataParser();
    const commands: SVGCommand[] = [];
    for (let at = 0; at < data.length; at += PIECE) {
      parser.parse(data.slice(at, at + PIECE), commands);
      checkLimit('outline points', commands.length, 'Simplify the path.', line);
    }
    return parser.finish(commands);
  } catch (error) {
    if (error instanceof FileFormatError) throw error;
    throw new FileFormatError(
      `The path's data is invalid. ${(error as Error).message.replace(/ at index "?\d+"?| ending at \d+/, '')} Correct it.`,
      line,
    );
  }
}

/** The subpaths of path data, mapped by `matrix`. */
export function tracePath(
  data: string,
  matrix: Matrix,
  line: number,
  sampling: Sampling,
): Subpath[] {
  const subpaths: Subpath[] = [];
  let segments: Segment[] = [];
  let start: Point = [0, 0];
  let here = start;
  /** The last control point, with the degree of its curve, for S and T to reflect. */
  let handle: { point: Point; degree: number } | undefined;
  const finish = (closes: boolean): void => {
    if (segments.length > 0)
      subpaths.push(flatten(apply(matrix, start), segments, closes, sampling));
    segments = [];
  };
  for (const command of parseCommands(data, line)) {
    const previous = handle;
    handle = undefined;
    if (command.type === SVGPathData.CLOSE_PATH) {
      finish(true);
      here = start;
      continue;
    }
    const [dx, dy] = command.relative ? here : [0, 0];
    const to: Point = [
      'x' in command ? command.x + dx : here[0],
      'y' in command ? command.y + dy : here[1],
    ];
    const controls: Point[] = [];
    if ('x1' in command) controls.push([command.x1 + dx, command.y1 + dy]);
    else if ('x2' in command || command.type === SVGPathData.SMOOTH_QUAD_TO) {
      const degree = 'x2' in command ? 3 : 2;
      controls.push(previous?.degree === degree ? between(previous.point, here, 2) : here);
    }
    if ('x2' in command) controls.push([command.x2 + dx, command.y2 + dy]);
    if (controls.length > 0) handle = { point: controls.at(-1)!, degree: controls.length + 1 };

    if (command.type === SVGPathData.MOVE_TO) {
      finish(false);
      start = to;
    } else if (handle || distance(here, to) > 0) {
      segments.push(
        command.type === SVGPathData.ARC
          ? arc(here, { ...command, x: to[0], y: to[1] }, matrix)
          : bezier([here, ...controls, to].map((point) => apply(matrix, point))),
      );
    }
    here = to;
  }
  finish(false);
  return subpaths;
}
