// Walks the entities of a drawing, through its blocks, and collects the curves that they draw.
import { givenLabel } from '../../../geometry/input.js';
import type { Point } from '../../../support/points.js';
import { FileFormatError, quote } from '../../error.js';
import { createSampling, type CurveAt, type Sampling } from '../curves.js';
import { checkLimit } from '../limits.js';
import {
  apply,
  compose,
  IDENTITY,
  rotation,
  scaling,
  translation,
  type Matrix,
} from '../matrix.js';
import { checkReach } from '../regions.js';
import type { Tally } from '../tally.js';
import type { Drawing, DxfRecord } from './records.js';
import { controlledSpans, fittedSpans } from './splines.js';
import { place, traceSpans, type Polyline, type Strand } from './strand.js';

// Bits of group 70: of a polyline, of its vertex, and of a block.
const [CLOSED, SPATIAL, MESH] = [1, 8, 16 | 64];
const FRAME_POINT = 16;
const EXTERNAL = 4;

/** 1 if an entity faces up the z-axis and -1 if down, as a mirrored one may. */
function facing(entity: DxfRecord): number {
  const [x, y, z] = [entity.number(210, 0), entity.number(220, 0), entity.number(230, 1)];
  if (Math.hypot(x, y) < 1e-6 * Math.abs(z)) return Math.sign(z);
  throw new FileFormatError(
    `The ${entity.type} does not lie in the x-y plane. Turn the drawing into it, or choose other { layers }.`,
    entity.line,
  );
}

/** The map from an entity's own coordinates, whose x points left if it faces down. */
const ownAxes = (entity: DxfRecord): Matrix => scaling(facing(entity), 1);

/** From one angle counter-clockwise on to another. Files round a whole turn. */
function sweepOf(from: number, to: number, turn: number): number {
  if (Math.abs((to - from) / turn - 1) < 1e-6) return turn;
  return (((to - from) % turn) + turn) % turn;
}

function arcOf(entity: DxfRecord): Polyline {
  const [center, radius] = [entity.point(10), entity.number(40)];
  if (radius < 0) entity.fail(`has the radius ${radius}`);
  const start = entity.type === 'ARC' ? entity.number(50) : 0;
  const sweep = entity.type === 'ARC' ? sweepOf(start, entity.number(51), 360) : 360;
  const points = [0, sweep / 2, sweep % 360].map((angle) =>
    apply(compose(translation(...center), rotation(start + angle)), [radius, 0]),
  );
  const bulge = Math.tan((sweep * Math.PI) / 1440);
  return { points, bulges: [bulge, bulge] };
}

function ellipseOf(entity: DxfRecord): CurveAt[] {
  const [[x, y], [dx, dy]] = [entity.point(10), entity.point(11)];
  const ratio = entity.number(40) * facing(entity);
  const start = entity.number(41, 0);
  const sweep = sweepOf(start, entity.number(42, 2 * Math.PI), 2 * Math.PI);
  return [0, 1, 2, 3].map((quarter) => (t) => {
    const angle = start + (sweep * (quarter + t)) / 4;
    const [along, across] = [Math.cos(angle), ratio * Math.sin(angle)];
    return [x + along * dx - across * dy, y + along * dy + across * dx];
  });
}

function polylineOf(entity: DxfRecord): Polyline {
  let points: Point[];
  const bulges: number[] = [];
  if (entity.type === 'POLYLINE') {
    const vertices = entity.members.filter((vertex) => !(vertex.number(70, 0) & FRAME_POINT));
    points = vertices.map((vertex) => vertex.point(10));
    for (const vertex of vertices) bulges.push(vertex.number(42, 0));
  } else {
    points = entity.points(10);
    const stated = entity.number(90, points.length);
    if (stated !== points.length) entity.fail(`states ${stated} points, but has ${points.length}`);
    entity.codes.forEach((code, at) => {
      if (code === 10) bulges.push(0);
      if (code === 42 && bulges.length > 0) bulges[bulges.length - 1] = entity.numberAt(at);
    });
  }
  if (entity.number(70, 0) & CLOSED && points.length > 0) points.push(points[0]);
  return { points, bulges };
}

/** The line of an entity after a map, or nothing if it is of a kind that has none. */
function curveOf(
  entity: DxfRecord,
  matrix: Matrix,
  sampling: Sampling,
  tally: Tally,
): Polyline | undefined {
  const { type, line } = entity;
  const flags = type === 'POLYLINE' ? entity.number(70, 0) : 0;
  if (type === 'LINE')
    return place({ points: [entity.point(10), entity.point(11)], bulges: [] }, matrix, sampling);
  if (type === 'ARC' || type === 'CIRCLE')
    return place(arcOf(entity), compose(matrix, ownAxes(entity)), sampling);
  if (type === 'ELLIPSE') return traceSpans(ellipseOf(entity), matrix, sampling);
  if (type === 'SPLINE') {
    if (entity.codes.includes(10)) return traceSpans(controlledSpans(entity), matrix, sampling);
    tally.add(
      'spline(s) have only fit points, between which programs differ a little. A cubic was taken.',
      line,
    );
    return traceSpans(fittedSpans(entity), matrix, sampling);
  }
  if (!/^(LW)?POLYLINE$/.test(type) || flags & MESH) return undefined;
  if (
    [entity, ...entity.members].some((record) =>
      [40, 41, 43].some((code) => record.numbers(code).some(Boolean)),
    )
  )
    tally.add(
      'polyline(s) have a width, but only their middle was read. Draw their outlines.',
      line,
    );
  return place(
    polylineOf(entity),
    compose(matrix, flags & SPATIAL ? IDENTITY : ownAxes(entity)),
    sampling,
  );
}

/** Whether the points of an entity lie at different heights. */
function slopes(entity: DxfRecord): boolean {
  const heights =
    entity.type === 'POLYLINE'
      ? entity.members.map((vertex) => vertex.number(30, 0))
      : /^(LINE|SPLINE)$/.test(entity.type)
        ? [...entity.numbers(30), ...entity.numbers(31)]
        : [];
  return heights.some((z) => Math.abs(z - heights[0]) > 1e-9 * (1 + Math.abs(z)));
}

/** The map of each copy that an `INSERT` makes of its block. */
function* copiesOf(insert: DxfRecord, block: DxfRecord): Generator<Matrix> {
  const outer = [ownAxes(insert), translation(...insert.point(10)), rotation(insert.number(50, 0))];
  const inner = [
    scaling(insert.number(41, 1), insert.number(42, 1)),
    translation(-block.number(10, 0), -block.number(20, 0)),
  ];
  const [columns, rows] = [70, 71].map((code) => Math.max(1, insert.number(code, 1)));
  const [across, up] = [44, 45].map((code) => insert.number(code, 0));
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++)
      yield [...outer, translation(column * across, row * up), ...inner].reduce(compose);
  }
}

export interface Selection {
  readonly matrix: Matrix;
  readonly tolerance: number;
  /** Whether to read a layer. It hears of each that has an entity. */
  readonly takes: (layer: string, line: number) => boolean;
}

/** The curves of the model space. */
export function collectStrands(
  drawing: Drawing,
  { matrix, tolerance, takes }: Selection,
  tally: Tally,
): Strand[] {
  const strands: Strand[] = [];
  const samplingAt = createSampling(tolerance);
  let [visits, groups] = [0, 0];
  const count = (record: DxfRecord): void => {
    const remedy = 'Blocks count once for each copy. Save a part of the drawing.';
    checkLimit('entities', ++visits, remedy, record.line);
    checkLimit(
      'lines',
      (groups += record.codes.length + record.members.length),
      remedy,
      record.line,
    );
  };

  const insert = (entity: DxfRecord, matrix: Matrix, layer: string, depth: number): void => {
    const name = entity.text(2) ?? '';
    const block = drawing.blocks.get(name.toUpperCase());
    checkLimit('levels of nesting', depth, 'A block may not hold itself.', entity.line);
    if (!block || block.number(70, 0) & EXTERNAL) {
      if (!takes(layer, entity.line)) return;
      throw new FileFormatError(
        `The block ${quote(name)} is not in the file. Bind external references, or choose other { layers }.`,
        entity.line,
      );
    }
    for (const copy of copiesOf(entity, block)) {
      count(block);
      for (const member of block.members) visit(member, compose(matrix, copy), layer, depth + 1);
    }
  };

  const visit = (entity: DxfRecord, matrix: Matrix, outerLayer: string, depth: number): void => {
    const { type, line } = entity;
    count(entity);
    const [onPaper, invisible] = [entity.number(67, 0), entity.number(60, 0)];
    if (onPaper || invisible) return;
    // Within a block, layer 0 stands for the layer of the copy.
    const own = entity.text(8) || '0';
    const layer = own === '0' ? outerLayer : own;
    // A copy's own layer matters only if it is hidden, since its entities may lie on others.
    const isOpen = type === 'INSERT' && !drawing.hiddenLayers.has(layer.toUpperCase());
    if (!isOpen && !takes(layer, line)) return;
    if (type === 'INSERT') return insert(entity, matrix, layer, depth);
    const curve = curveOf(entity, matrix, samplingAt(line), tally);
    if (!curve)
      return tally.add(`${quote(type)} entities were skipped. Only curves are read.`, line);
    if (slopes(entity)) tally.add('curve(s) vary in z, and were projected on the x-y plane.', line);
    checkReach(curve.points, line);
    if (curve.points.length > 1)
      strands.push({ ...curve, label: givenLabel('layer', layer), line });
  };

  for (const entity of drawing.entities) visit(entity, matrix, '0', 1);
  return strands;
}
