import type { Curve } from '../geometry/shape.js';
import type { NodeSet } from '../nodes/node-set.js';
import { jointsOf, turnOf } from '../nodes/outlines.js';
import type { BoundaryContext } from '../plugins/boundary.js';
import { matrixOfRows, type SparseMatrix } from '../linalg/sparse.js';
import type { CutLinks } from '../streaming/streaming.js';
import { regionsOfCurves } from '../streaming/links.js';
import { liesAlongAxis } from '../streaming/specular.js';
import { shortestOffset } from '../support/points.js';
import { drainThrough } from './wall-motion.js';

/** Points along a boundary at which it measures the flow: its own nodes, where it has any. */
export interface Stations {
  readonly count: number;
  /** The index into the shape's `curves`. */
  readonly curve: Int32Array;
  /** The station that follows on its curve, or -1 at the end of an open one. */
  readonly next: Int32Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** The local node spacing, and the length of boundary that the station stands for. */
  readonly spacing: Float64Array;
  readonly length: Float64Array;
  readonly region: Int32Array;
  /** How far inside the nodes lie that it reads: 0 if it stands on one. */
  readonly depth: Float64Array;
  readonly normalX: Float64Array;
  readonly normalY: Float64Array;
  /** Whether it is the last before a corner with another opening, or with a slanted mirror. */
  readonly atOpenCorner: readonly boolean[];
  /** Takes values on the nodes to the stations. */
  readonly fromNodes: SparseMatrix;
  /** Takes values at the stations to the links. */
  readonly toLinks: SparseMatrix;
  /** The same for a speed, which is 0 at a wall. Extrapolated into that corner, it would grow there. */
  readonly speedToLinks: SparseMatrix;
}

interface Station {
  readonly curve: number;
  readonly along: number;
  readonly spacing: number;
  readonly length: number;
  /** The node that it stands on, if it does. */
  readonly node?: number;
}

/** Off the nodes, closer stations would ask more of the links than they can tell apart. */
const SPACINGS_APART = 2;

function stationsOn(nodes: NodeSet, curve: number, length: number, links: CutLinks): Station[] {
  const { boundary } = nodes;
  const own: Station[] = [];
  for (let i = 0; i < boundary.count; i++) {
    if (boundary.curve[i] !== curve) continue;
    const node = boundary.node[i];
    own.push({
      curve,
      along: boundary.along[i],
      spacing: nodes.spacing[node],
      length: boundary.length[i],
      node,
    });
  }
  const link = links.curve.indexOf(curve);
  if (own.length > 0 || link < 0) return own;
  const spacing = nodes.spacing[links.node[link]];
  const count = Math.max(1, Math.round(length / (SPACINGS_APART * spacing)));
  return Array.from({ length: count }, (_, i) => ({
    curve,
    along: ((i + 0.5) * length) / count,
    spacing,
    length: length / count,
  }));
}

/** Two stations, and the share of the way from the first to the second. */
type Bracket = [before: number, after: number, blend: number];

/**
 * The two stations around a place on a curve, among those from `first` to `last`. Past the end
 * stations of an open curve the blend extrapolates, so that a profile can reach zero at a corner.
 */
function bracket(
  stations: readonly Station[],
  first: number,
  last: number,
  curve: Curve,
  along: number,
): Bracket {
  if (first === last) return [first, first, 0];
  if (curve.closed && (along < stations[first].along || along > stations[last].along)) {
    const gap = curve.length - stations[last].along + stations[first].along;
    return [last, first, ((along - stations[last].along + curve.length) % curve.length) / gap];
  }
  let before = first;
  while (before + 1 < last && stations[before + 1].along <= along) before++;
  const from = stations[before].along;
  return [before, before + 1, (along - from) / (stations[before + 1].along - from)];
}

/** The weights of the parabola through a bracket and the next station. A line would leave ripples in the pressure. */
function parabola(
  stations: readonly Station[],
  [first, last]: number[],
  [before, after, blend]: Bracket,
): Map<number, number> {
  const third = (blend < 0.5 && before > first) || after === last ? before - 1 : after + 1;
  if (after === before) return new Map([[before, 1]]);
  if (after < before || third < first)
    return new Map([
      [before, 1 - blend],
      [after, blend],
    ]);
  const from = stations[before].along;
  const at = (stations[third].along - from) / (stations[after].along - from);
  const bend = (blend * (blend - 1)) / (at * (at - 1));
  return new Map([
    [before, 1 - blend + (at - 1) * bend],
    [after, blend - at * bend],
    [third, bend],
  ]);
}

/**
 * A station on a node reads that node. Any other reads the nodes whose links it drives, each by the
 * flux that it drives there: acting and measuring in the same place keeps the feedback stable.
 */
function readings(
  stations: readonly Station[],
  brackets: readonly Bracket[],
  links: CutLinks,
): Map<number, number>[] {
  const rows = stations.map(
    ({ node }) => new Map<number, number>(node === undefined ? [] : [[node, 1]]),
  );
  brackets.forEach(([before, after, blend], link) => {
    if (stations[before].node !== undefined) return;
    const node = links.node[link];
    const add = (row: Map<number, number>, share: number): unknown =>
      row.set(node, (row.get(node) ?? 0) + share * drainThrough(links, link));
    add(rows[before], 1 - blend);
    add(rows[after], blend);
  });
  return rows.map((row) => {
    const total = [...row.values()].reduce((sum, value) => sum + value, 0);
    return new Map(
      [...row].map(([node, value]) => [node, total > 0 ? value / total : 1 / row.size]),
    );
  });
}

/** The cosine of the turn from which a joint is a corner. */
const CORNER = 0.9;

/** What lies round the corner at the end of a curve. */
type Beyond = 'wall' | 'opening' | 'slanted mirror' | undefined;

/** For each curve: at its start, and at its end. */
function cornersOf({ nodes: { shape }, boundaries = {}, resting }: BoundaryContext): Beyond[][] {
  if (!shape) return [];
  const { curves } = shape;
  const kinds = curves.map((curve): Beyond => {
    const { open, mirror } = boundaries[curve.name] ?? {};
    if (open) return 'opening';
    if (mirror && !liesAlongAxis(curve)) return 'slanted mirror';
    return resting?.has(curve.name) ? 'wall' : undefined;
  });
  const corners = curves.map((): Beyond[] => []);
  for (const { curve, next } of jointsOf(shape).filter((each) => Math.cos(turnOf(each)) <= CORNER))
    [corners[curve][1], corners[next][0]] = [kinds[next], kinds[curve]];
  return corners;
}

export function placeStations(context: BoundaryContext): Stations {
  const { nodes, boundaryName, links } = context;
  const curves = nodes.shape?.curves ?? [];
  const stations: Station[] = [];
  const ranges = curves.map(({ name, length }, curve) => {
    const first = stations.length;
    if (name === boundaryName) stations.push(...stationsOn(nodes, curve, length, links));
    return [first, stations.length - 1];
  });
  const points = stations.map(({ curve, along }) => curves[curve].pointAt(along));
  const x = Float64Array.from(points, (point) => point.x);
  const y = Float64Array.from(points, (point) => point.y);
  const corners = cornersOf(context);
  const brackets = Array.from(links.curve, (curve, link) => {
    const [first, last] = ranges[curve];
    // Two openings that extrapolate into one corner drive each other.
    const least = corners[curve][0] === 'opening' ? stations[first].along : -Infinity;
    const most = corners[curve][1] === 'opening' ? stations[last].along : Infinity;
    const along = Math.max(least, Math.min(most, links.along[link]));
    return bracket(stations, first, last, curves[curve], along);
  });
  const rows = brackets.map((each, link) => parabola(stations, ranges[links.curve[link]], each));
  const speedRows = brackets.map(([before, after, blend], link) => {
    const curve = links.curve[link];
    const side = blend < 0 ? 0 : 1;
    const isPast = (blend < 0 || blend > 1) && stations[before].node !== undefined;
    if (!isPast || corners[curve][side] !== 'wall') return rows[link];
    const [at, a, b] = [links.along[link], stations[before].along, stations[after].along].map(
      (along) => along - side * curves[curve].length,
    );
    const weight = (own: number, other: number): number =>
      (at * (at - other)) / (own * (own - other));
    return new Map([
      [before, weight(a, b)],
      [after, weight(b, a)],
    ]);
  });
  const read = readings(stations, brackets, links);
  const depthOf = (node: number, i: number): number =>
    shortestOffset(x[i] - nodes.x[node], nodes.period.x) * points[i].normalX +
    shortestOffset(y[i] - nodes.y[node], nodes.period.y) * points[i].normalY;
  const regions = regionsOfCurves(nodes, links);
  return {
    count: stations.length,
    curve: Int32Array.from(stations, (station) => station.curve),
    next: Int32Array.from(stations, ({ curve }, i) =>
      i < ranges[curve][1] ? i + 1 : curves[curve].closed ? ranges[curve][0] : -1,
    ),
    x,
    y,
    spacing: Float64Array.from(stations, (station) => station.spacing),
    length: Float64Array.from(stations, (station) => station.length),
    region: Int32Array.from(stations, ({ curve }) => Math.max(0, regions[curve])),
    depth: Float64Array.from(read, (row, i) =>
      stations[i].node === undefined
        ? [...row].reduce((sum, [node, share]) => sum + share * depthOf(node, i), 0)
        : 0,
    ),
    normalX: Float64Array.from(points, (point) => point.normalX),
    normalY: Float64Array.from(points, (point) => point.normalY),
    atOpenCorner: stations.map(({ curve }, i) =>
      ranges[curve].some((end, side) => end === i && (corners[curve][side] ?? 'wall') !== 'wall'),
    ),
    fromNodes: matrixOfRows(read, nodes.count),
    toLinks: matrixOfRows(rows, stations.length),
    speedToLinks: matrixOfRows(speedRows, stations.length),
  };
}
