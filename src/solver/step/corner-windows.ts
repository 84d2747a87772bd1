// A smooth window around each corner that juts into the fluid, and the weights of its mass balance.
import type { BoundaryPoint, Shape } from '../../geometry/shape.js';
import type { NodeSet } from '../../nodes/node-set.js';
import { jointsOf, pointsOn, turnOf } from '../../nodes/outlines.js';
import { WALL_STENCIL } from '../../plugins/wall-stencil.js';
import { interpolationMatrix } from '../../rbf/matrices.js';
import { createSearch, type Neighbours, type Search } from '../../search/search.js';

/** The least turn of a wall, in radians, that leaks enough to matter. */
const LEAST_TURN = 0.7;

/** In spacings: the radius of the source, and the usual and the least radius of a window. */
const [SOURCE, WIDE, NARROW] = [1.5, 5, 3];

/** The share of its radius within which a window is 1. */
const FLAT = 0.4;

const [RADII, ANGLES] = [6, 96];

interface Corner {
  readonly x: number;
  readonly y: number;
  readonly spacing: number;
  readonly radius: number;
}

/** A node's weights: on its momentum for the flux in, on its density for the mass, and its share of the source. */
export type Weights = [fluxX: number, fluxY: number, mass: number, source: number];

function searchOf(points: readonly { x: number; y: number }[], { period }: NodeSet): Search {
  return createSearch({ x: points.map(({ x }) => x), y: points.map(({ y }) => y), period });
}

function distancesOf({ dx, dy }: Neighbours): number[] {
  return Array.from(dx, (each, i) => Math.hypot(each, dy[i]));
}

/** A window holds only walls at rest, and no other window's source. Corners that lie close share one. */
function findCorners(
  nodes: NodeSet,
  acting: readonly string[],
  points: readonly BoundaryPoint[],
  search: Search,
): Corner[] {
  const spacings = points.map(({ x, y }) => nodes.spacing[search.nearest(x, y, 1).indices[0]]);
  const among = searchOf(points, nodes);
  const apart = points.flatMap(({ x, y }, i) =>
    among.within(x, y, SOURCE * spacings[i]).indices.some((other) => other < i)
      ? []
      : [{ x, y, spacing: spacings[i] }],
  );
  const finest = spacings.reduce((a, b) => Math.min(a, b));
  const moving = nodes
    .shape!.curves.filter(({ name }) => acting.includes(name))
    .flatMap((curve) => pointsOn(curve, Math.min(2000, Math.ceil(curve.length / finest))));
  const others = searchOf([...apart, ...moving], nodes);
  const shortestPeriod = Math.min(...Object.values(nodes.period));
  return apart.flatMap(({ x, y, spacing }) => {
    const distances = distancesOf(others.within(x, y, (WIDE + SOURCE) * spacing));
    const room = Math.min(...distances.filter((distance) => distance > 0)) - SOURCE * spacing;
    const radius = Math.min(WIDE * spacing, room, shortestPeriod / 2);
    return radius < NARROW * spacing ? [] : [{ x, y, spacing, radius }];
  });
}

/** Points of the fluid on a window's slope, each with its gradient times the area that it stands for. */
function slopeOf(shape: Shape, { x, y, radius }: Corner): number[][] {
  const points: number[][] = [];
  for (let i = 0.5; i < RADII; i++) {
    const r = radius * (FLAT + ((1 - FLAT) * i) / RADII);
    const weight = (-4 * Math.PI * r * Math.sin((Math.PI * i) / RADII) ** 2) / (RADII * ANGLES);
    for (let j = 0.5; j < ANGLES; j++) {
      const [c, s] = [Math.cos((2 * Math.PI * j) / ANGLES), Math.sin((2 * Math.PI * j) / ANGLES)];
      if (shape.contains(x + r * c, y + r * s))
        points.push([x + r * c, y + r * s, weight * c, weight * s]);
    }
  }
  return points;
}

/**
 * For each window, by node. Lengths are physical.
 *
 * @param acting - The boundaries that are not walls at rest.
 */
export function cornerWindows(nodes: NodeSet, acting: readonly string[]): Map<number, Weights>[] {
  const joints = nodes.shape ? jointsOf(nodes.shape) : [];
  const points = joints.filter((joint) => turnOf(joint) > LEAST_TURN).map(({ to }) => to);
  if (points.length === 0) return [];
  const search = createSearch(nodes);
  const corners = findCorners(nodes, acting, points, search);
  if (corners.length === 0) return [];
  const slopes = corners.map((corner) => slopeOf(nodes.shape!, corner));
  const [x, y] = [0, 1].map((axis) => slopes.flat().map((point) => point[axis]));
  const options = { ...WALL_STENCIL, onWarning: () => {} };
  const { rowStart, columnIndex, values } = interpolationMatrix(nodes, { x, y }, options);
  let row = 0;
  const windows = corners.map((corner, i) => {
    const window = new Map<number, Weights>();
    const weightsOf = (node: number): Weights =>
      window.get(node) ?? window.set(node, [0, 0, 0, 0]).get(node)!;
    for (const [, , slopeX, slopeY] of slopes[i]) {
      for (let j = rowStart[row++]; j < rowStart[row]; j++) {
        const weights = weightsOf(columnIndex[j]);
        weights[0] += values[j] * slopeX;
        weights[1] += values[j] * slopeY;
      }
    }
    const near = search.within(corner.x, corner.y, corner.radius);
    const distances = distancesOf(near);
    let total = 0;
    near.indices.forEach((node, j) => {
      const t = Math.max(0, (distances[j] / corner.radius - FLAT) / (1 - FLAT));
      const weights = weightsOf(node);
      weights[2] = nodes.area[node] * (1 - t + Math.sin(2 * Math.PI * t) / (2 * Math.PI));
      weights[3] = Math.max(0, 1 - (distances[j] / (SOURCE * corner.spacing)) ** 2) ** 2;
      total += weights[2] * weights[3];
    });
    for (const weights of window.values()) weights[3] /= total;
    // Mass must not pass through a thin wall into another body of fluid.
    const regions = new Set([...window.keys()].map((node) => nodes.region[node]));
    return total > 0 && regions.size === 1 ? [window] : [];
  });
  return windows.flat();
}
