import { checkChoice, checkInteger, checkPair, checkValues, show } from '../support/check.js';
import { type Cell, NOT_PERIODIC, type Span, liesOnSide } from './cell.js';
import { type Edge, type Label, edited, hasLength, norm, segment } from './edge.js';
import { givenLabel } from './input.js';
import { joinEdges } from './joints.js';
import { EdgeShape, checkShape } from './edge-shape.js';
import type { Shape } from './shape.js';

/** A shape as plain values that survive JSON and structured cloning. */
export interface ShapeData {
  readonly version: 1;
  /** The `[min, max]` of x and of y, where that axis is periodic. */
  readonly cell: readonly (Span | null)[];
  readonly labels: readonly Label[];
  /**
   * For each edge `[x0, y0, x1, y1, label, flags]`, then `[centerX, centerY, radius]` for an arc.
   * The flags are 1 for a periodic side, and 2 and 4 for a splice at the start and end.
   */
  readonly edges: readonly (readonly number[])[];
}

export function shapeToData(shape: Shape): ShapeData {
  const source = checkShape('shape', shape);
  const labels: Label[] = [];
  const indices = new Map<string, number>();
  const edges = source.edges.map((edge) => {
    const { name, origin } = edge.label;
    const key = `${origin} ${name}`;
    if (!indices.has(key)) indices.set(key, labels.push({ name, origin }) - 1);
    const flags = Number(edge.seam) + 2 * Number(edge.spliced0) + 4 * Number(edge.spliced1);
    const row = [edge.x0, edge.y0, edge.x1, edge.y1, indices.get(key) as number, flags];
    return edge.radius ? [...row, edge.centerX, edge.centerY, edge.radius] : row;
  });
  const cell = source.cell.map((span): Span | null => (span ? [...span] : null));
  return { version: 1, cell, labels, edges };
}

/** The shape that `shapeToData` described, to the last bit. Throws if the data is malformed. */
export function shapeFromData(data: unknown): Shape {
  try {
    return parse((data ?? {}) as ShapeData);
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new RangeError(`The saved shape is damaged. ${reason} Use another copy.`, { cause });
  }
}

function parse(data: ShapeData): EdgeShape {
  if (data.version !== 1) throw new RangeError(`Its version is ${show(data.version)}, not 1.`);
  for (const key of ['cell', 'labels', 'edges'] as const) {
    if (!Array.isArray(data[key])) throw new TypeError(`${key} is ${show(data[key])}, no array.`);
  }
  const spanOf = (axis: number): Span | undefined =>
    data.cell[axis] === null ? undefined : checkPair(`cell[${axis}]`, data.cell[axis]);
  const cell: Cell = [spanOf(0), spanOf(1)];
  const labels = Array.from(data.labels, (label, i) => ({
    name: givenLabel(`labels[${i}].name`, label?.name).name,
    origin: checkChoice(`labels[${i}].origin`, label.origin, ['given', 'default', 'ambiguous']),
  }));
  const edges = Array.from(data.edges, (row, i) => {
    const name = `edges[${i}]`;
    checkValues(name, row, row?.length === 9 ? 9 : 6);
    const [x0, y0, x1, y1, index, flags, centerX, centerY, radius] = row;
    const label = labels[checkInteger(`${name}[4]`, index, 0, labels.length - 1)];
    checkInteger(`${name}[5]`, flags, 0, 7);
    const [seam, spliced0, spliced1] = [1, 2, 4].map((bit) => (flags & bit) !== 0);
    const rest = { centerX, centerY, radius, seam, spliced0, spliced1 };
    const edge = edited(segment(x0, y0, x1, y1, label), rest);
    const fault = faultOf(edge, cell);
    if (fault) throw new RangeError(`${name} ${fault}.`);
    return edge;
  });
  joinEdges(edges, NOT_PERIODIC); // Throws where an outline is open.
  return new EdgeShape(edges, cell);
}

function faultOf(edge: Edge, cell: Cell): string | undefined {
  const { x0, y0, x1, y1, centerX, centerY, radius } = edge;
  if (!hasLength(edge)) return 'has no length';
  const coordinates = [
    [x0, x1],
    [y0, y1],
  ];
  const isBeyond = (span: Span | undefined, axis: number): boolean =>
    !!span && coordinates[axis].some((value) => value < span[0] || value > span[1]);
  if (cell.some(isBeyond)) return 'lies outside the periodic cell';
  if (edge.seam && !cell.some((span, axis) => span && liesOnSide(edge, axis, span))) {
    return 'is marked as a periodic side, but lies on none';
  }
  if (!radius) return undefined;
  // The ends, from the centre, in units of the radius.
  const [ax, bx] = [x0, x1].map((x) => (x - centerX) / radius);
  const [ay, by] = [y0, y1].map((y) => (y - centerY) / radius);
  const errors = [norm(ax, ay) - 1, norm(bx, by) - 1].map(Math.abs);
  const backwards = Math.sign(radius) * (ay * bx - ax * by);
  const isArc = Math.max(...errors, -ax * bx, -ay * by, backwards) < 1e-4;
  return isArc ? undefined : 'is no arc within a quadrant of its circle';
}
