import { checkFinite, checkPositive, show } from '../support/check.js';
import type { Period, Point } from '../support/points.js';
import { type Cell, NOT_PERIODIC, type Span, periodOf } from './cell.js';
import { WallCurves } from './curves.js';
import { type Edge, areaOf, boundsOf, closestOn, flattened, resolutionOf, sizeOf } from './edge.js';
import { joinEdges } from './joints.js';
import { Locator } from './locator.js';
import { firstExit } from './ray.js';
import type { BoundaryPoint, Bounds, Curve, RayHit, Shape } from './shape.js';

/** Far above the largest shape, and far below where squares overflow. */
const MAX_COORDINATE = 1e100;

/** The one implementation of `Shape`: closed outlines of edges within one periodic cell. */
export class EdgeShape implements Shape {
  readonly area: number;
  readonly bounds: Bounds;
  readonly period: Period;
  readonly boundaryNames: readonly string[];
  readonly ambiguousNames: readonly string[];
  readonly curves: readonly Curve[];
  readonly cell: Cell;
  readonly #boundary: WallCurves;
  /** Built by the first query, since most shapes only ever go into a boolean. */
  #locator: Locator | undefined;

  constructor(
    readonly edges: readonly Edge[],
    cell: Cell = NOT_PERIODIC,
  ) {
    const { min, max } = boundsOf(edges);
    const [x, y] = cell.map((span): Span | undefined => span && [span[0] + 0, span[1] + 0]);
    this.cell = [x, y];
    this.bounds = {
      min: [x?.[0] ?? min[0], y?.[0] ?? min[1]],
      max: [x?.[1] ?? max[0], y?.[1] ?? max[1]],
    };
    this.period = { ...(x && { x: periodOf(x) }), ...(y && { y: periodOf(y) }) };
    this.area = areaOf(edges);
    checkResolved(this.area, this.bounds);

    const walls = edges.filter((edge) => !edge.seam);
    this.#boundary = new WallCurves(walls, cell);
    this.curves = this.#boundary.curves;
    this.boundaryNames = [...new Set(this.curves.map((curve) => curve.name))];
    const ambiguous = walls.filter((wall) => wall.label.origin === 'ambiguous');
    this.ambiguousNames = [...new Set(ambiguous.map((wall) => wall.label.name))];
  }

  contains(x: number, y: number): boolean {
    checkCoordinate('x', x);
    checkCoordinate('y', y);
    return this.#locate().contains(x, y);
  }

  castRay(x: number, y: number, dx: number, dy: number): RayHit | undefined {
    checkCoordinate('x', x);
    checkCoordinate('y', y);
    checkCoordinate('dx', dx);
    checkCoordinate('dy', dy);
    const locator = this.#locate();
    const squared = dx * dx + dy * dy;
    if (squared === 0 || this.curves.length === 0) return undefined;
    const clearance = locator.clearance(x + dx / 2, y + dy / 2);
    if (clearance > 0 && squared <= 4 * clearance * clearance) return undefined;
    return firstExit(this.#boundary, locator, x, y, dx, dy);
  }

  nearestBoundary(
    x: number,
    y: number,
    within = Infinity,
  ): (BoundaryPoint & { readonly distance: number }) | undefined {
    checkCoordinate('x', x);
    checkCoordinate('y', y);
    if (typeof within !== 'number' || !(within >= 0)) {
      throw new RangeError(`within is ${show(within)}, but must be a distance of at least 0.`);
    }
    const locator = this.#locate();
    if (locator.clearance(x, y) >= within) return undefined;
    const distance = locator.nearest(x, y, within);
    if (distance === Infinity) return undefined;
    const { wall, shiftX, shiftY } = locator.last;
    const place = closestOn(this.#boundary.walls[wall], x - shiftX, y - shiftY);
    const { normalX, normalY, curve, along } = this.#boundary.describe(wall, place[0], place[1]);
    return { x: place[0] + shiftX, y: place[1] + shiftY, normalX, normalY, curve, along, distance };
  }

  outlines(tolerance = 1e-5 * sizeOf(this.bounds)): Point[][] {
    const chordError = Math.max(checkPositive('tolerance', tolerance), resolutionOf(this.bounds));
    return joinEdges(this.edges, NOT_PERIODIC).loops.map((loop) =>
      loop.flatMap((i) => flattened(this.edges[i], chordError)),
    );
  }

  #locate(): Locator {
    const { edges, bounds, cell } = this;
    return (this.#locator ??= new Locator(edges, this.#boundary.walls, bounds, cell));
  }
}

function checkCoordinate(name: string, value: number): void {
  if (typeof value === 'number' && Math.abs(value) <= MAX_COORDINATE) return;
  checkFinite(name, value, 'Give each coordinate as an argument of its own.');
  throw new RangeError(
    `${name} is ${show(value)}, but must be within ${MAX_COORDINATE} of 0. ` +
      'A ray as long as the diagonal of the bounds crosses the whole shape.',
  );
}

function checkResolved(area: number, bounds: Bounds): void {
  const size = sizeOf(bounds);
  if (size > 1e60 || (size > 0 && size < 1e-60)) {
    throw new RangeError(
      `The shape is ${show(size)} across, but must be from 1e-60 to 1e60. Use other units.`,
    );
  }
  if (!(area > 10 * resolutionOf(bounds) * size)) {
    throw new RangeError(
      `The shape is empty: its area of ${show(area)}, from ${show(bounds.min)} to ` +
        `${show(bounds.max)}, is lost in rounding. Make it wider, or move it nearer the origin.`,
    );
  }
}

/** Refuses anything but a shape. Not by `instanceof`: ESM and CJS each have their own class. */
export function checkShape(name: string, shape: Shape): EdgeShape {
  const given = shape as Partial<EdgeShape> | undefined;
  if (!Array.isArray(given?.edges) || typeof given.contains !== 'function') {
    const remedy = Array.isArray(shape)
      ? 'Spread a list of shapes with ..., or make a polygon of a list of points.'
      : 'Make one with rectangle, circle, polygon or the like.';
    throw new TypeError(`${name} is ${show(shape)}, but must be a shape. ${remedy}`);
  }
  return shape as EdgeShape;
}
