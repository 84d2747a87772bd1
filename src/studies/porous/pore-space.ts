// Percolation, read exactly from a shape's outlines: no gap is too narrow to be found.
import { NOT_PERIODIC, liesOnSide, type Cell } from '../../geometry/cell.js';
import { areaOf, boundsOf, lengthOf, pointOn, xAtHeight, type Edge } from '../../geometry/edge.js';
import { joinEdges } from '../../geometry/joints.js';
import { EdgeShape, checkShape } from '../../geometry/edge-shape.js';
import type { Bounds, Shape } from '../../geometry/shape.js';
import { checkOptions, checkPositive, show } from '../../support/check.js';
import type { Point } from '../../support/points.js';
import { Windings } from './windings.js';

/** The options of {@link poreSpace}. */
export interface PoreSpaceOptions {
  /**
   * The area of fluid and solid together. Default: that of the shape's bounds, which on an axis that
   * is not periodic reach only as far as the fluid does.
   */
  readonly sampleArea?: number;
}

/** A body of fluid that leads nowhere. */
export interface Pocket {
  readonly area: number;
  /** A point on its wall. */
  readonly position: Point;
}

/** How the fluid of a periodic medium hangs together. */
export interface PoreSpace {
  /** The share of the sample that is fluid. */
  readonly porosity: number;
  /** The same without the sealed pockets. */
  readonly connectedPorosity: number;
  /** The sealed pockets, largest first. */
  readonly pockets: readonly Pocket[];
  /** Whether a push along each axis drives a flow. */
  readonly percolates: { readonly x: boolean; readonly y: boolean };
  /** If the mean flow can take one direction only, as in a slit, the unit vector along it. */
  readonly direction?: Point;
  /** The shape without its pockets; absent if nothing percolates. */
  readonly connected?: Shape;
}

/** A closed outline within the cell. Its area is negative if it goes round a solid. */
interface Outline {
  readonly edges: readonly Edge[];
  readonly area: number;
  readonly bounds: Bounds;
}

function encloses({ edges, bounds: { min, max } }: Outline, [x, y]: Point): boolean {
  if (x < min[0] || x > max[0] || y < min[1] || y > max[1]) return false;
  const crossed = edges.filter((edge) => edge.y0 > y !== edge.y1 > y && xAtHeight(edge, y) < x);
  return crossed.length % 2 === 1;
}

/** A point of the outline, off centre since outlines tend to touch at ends and middles. */
function pointOf({ edges }: Outline): Point {
  const wall = edges.find((edge) => !edge.seam) ?? edges[0];
  return pointOn(wall, 0.382 * lengthOf(wall));
}

/** Joins each solid island to the innermost outline around it. */
function joinIslands(outlines: readonly Outline[], bodies: Windings): void {
  const outer = outlines
    .flatMap(({ area }, i) => (area > 0 ? [i] : []))
    .sort((a, b) => outlines[a].area - outlines[b].area);
  const largest = outer.pop()!;
  outlines.forEach((outline, island) => {
    if (outline.area > 0) return;
    const point = pointOf(outline);
    bodies.join(outer.find((i) => encloses(outlines[i], point)) ?? largest, island, 0, 0);
  });
}

/** Joins the outlines that meet across a periodic side. Their seams there have equal ends. */
function joinSeams(outlines: readonly Outline[], cell: Cell, bodies: Windings): void {
  cell.forEach((span, axis) => {
    const waiting = new Map<number, number>();
    outlines.forEach(({ edges }, outline) => {
      for (const edge of edges) {
        if (!span || !edge.seam || !liesOnSide(edge, axis, span)) continue;
        const level = axis ? Math.min(edge.x0, edge.x1) : Math.min(edge.y0, edge.y1);
        const way = (axis ? edge.y0 : edge.x0) === span[1] ? 1 : -1;
        const other = waiting.get(level);
        if (other === undefined) waiting.set(level, outline);
        else bodies.join(outline, other, axis ? 0 : way, axis ? way : 0);
      }
    });
  });
}

function checkMedium(shape: Shape): EdgeShape {
  const region = checkShape('The medium', shape);
  if (region.cell.some(Boolean)) return region;
  throw new RangeError(
    'The medium has no periodic side, so no flow can pass through it. Join its sides with ' +
      'withPeriodicSides, or read a picture with { mirror: true }.',
  );
}

function sampleAreaOf({ area, bounds: { min, max } }: Shape, given?: number): number {
  if (given === undefined) return (max[0] - min[0]) * (max[1] - min[1]);
  if (checkPositive('sampleArea', given) >= (1 - 1e-9) * area) return given;
  throw new RangeError(
    `sampleArea is ${show(given)}, but must be at least the fluid's, ${show(area)}. Check its units.`,
  );
}

/** The unit vector along a way round the cell, pointing right or straight up. */
function directionOf([alongX, alongY]: Point, { period }: Shape): Point {
  const [x, y] = [alongX * (period.x ?? 0), alongY * (period.y ?? 0)];
  const length = Math.sign(x || y) * Math.hypot(x, y);
  return [x / length + 0, y / length + 0];
}

/**
 * The porosity of a periodic medium, its sealed pockets, and the directions in which it percolates.
 * Solids that touch in one point seal it; any wider gap is open.
 *
 * @throws unless the shape is periodic on at least one axis.
 */
export function poreSpace(shape: Shape, options: PoreSpaceOptions = {}): PoreSpace {
  const { edges: all, cell } = checkMedium(shape);
  checkOptions('poreSpace', options, ['sampleArea']);
  const sampleArea = sampleAreaOf(shape, options.sampleArea);
  const outlines = joinEdges(all, NOT_PERIODIC).loops.map((loop): Outline => {
    const edges = loop.map((i) => all[i]);
    return { edges, area: areaOf(edges), bounds: boundsOf(edges) };
  });
  const bodies = new Windings(outlines.length);
  joinIslands(outlines, bodies);
  joinSeams(outlines, cell, bodies);

  const pockets = new Map<number, Pocket>();
  const open: Outline[] = [];
  // Bodies cannot cross, so all that percolate do so in the same directions.
  let ways: readonly Point[] = [];
  outlines.forEach((outline, i) => {
    if (bodies.of(i).length > 0) {
      ways = bodies.of(i);
      open.push(outline);
    } else {
      const { area = 0, position = pointOf(outline) } = pockets.get(bodies.find(i)) ?? {};
      pockets.set(bodies.find(i), { area: area + outline.area, position });
    }
  });
  const openEdges = open.flatMap((outline) => outline.edges);
  const connected =
    open.length === 0 ? undefined : pockets.size === 0 ? shape : new EdgeShape(openEdges, cell);
  return {
    porosity: shape.area / sampleArea,
    connectedPorosity: (connected?.area ?? 0) / sampleArea,
    pockets: [...pockets.values()].sort((a, b) => b.area - a.area),
    percolates: { x: ways.some(([x]) => x !== 0), y: ways.some(([, y]) => y !== 0) },
    ...(ways.length === 1 && { direction: directionOf(ways[0], shape) }),
    ...(connected && { connected }),
  };
}
