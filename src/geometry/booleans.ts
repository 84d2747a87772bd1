import { show } from '../support/check.js';
import { type Cell, NOT_PERIODIC, joinSides, liesOnSide, periodOf } from './cell.js';
import { type Edge, boundsOf, edited, mapped, resolutionOf, sizeOf } from './edge.js';
import { type Layer, overlay } from './overlay.js';
import { sidesOf } from './primitives.js';
import { EdgeShape, checkShape } from './edge-shape.js';
import type { Shape } from './shape.js';

// One winding number counts three things: the first shape, the others, and the periodic cell.
const OTHERS = 2 ** 20;
const CELL = 2 ** 44;

/** A body that spans more periods than this is taken for a slip of units. */
const MAX_IMAGES = 400;

const operations = {
  union: {
    keeps: (inFirst: boolean, inOthers: boolean) => inFirst || inOthers,
    whyEmpty: 'its shapes are too small for the distance between them',
  },
  intersect: {
    keeps: (inFirst: boolean, inOthers: boolean) => inFirst && inOthers,
    whyEmpty: 'its shapes have no area in common',
  },
  subtract: {
    keeps: (inFirst: boolean, inOthers: boolean) => inFirst && !inOthers,
    whyEmpty: 'the first shape lies wholly inside the others',
  },
};
type Operation = keyof typeof operations;

/**
 * What lies in any of the shapes. It keeps their names and periodicity; where edges coincide, the
 * earlier shape names them. Throws if two shapes have different periods.
 */
export function union(...shapes: readonly Shape[]): Shape {
  const operands = checkOperands('union', shapes);
  return combine('union', operands, commonCell(operands));
}

/** What lies in all of the shapes, with names and periodicity as in `union`. Throws if nothing does. */
export function intersect(...shapes: readonly Shape[]): Shape {
  const operands = checkOperands('intersect', shapes);
  const cell = commonCell(operands);
  // By halves, since a count of windings cannot tell two shapes from two images of one.
  const common = (list: readonly EdgeShape[]): EdgeShape => {
    if (list.length === 1) return list[0];
    const half = list.length >> 1;
    return combine('intersect', [common(list.slice(0, half)), common(list.slice(half))], cell);
  };
  return common(operands);
}

/**
 * What lies in `shape` and in none of the `bodies`, with names and periodicity as in `union`.
 * A body that crosses a periodic side wraps around. Throws if nothing is left.
 */
export function subtract(shape: Shape, ...bodies: readonly Shape[]): Shape {
  const operands = checkOperands('subtract', [shape, ...bodies]);
  return combine('subtract', operands, commonCell(operands));
}

function checkOperands(operation: Operation, shapes: readonly Shape[]): EdgeShape[] {
  if (shapes.length === 0) throw new TypeError(`${operation} got no shape, but needs at least 1.`);
  return shapes.map((shape, i) => checkShape(`Argument ${i + 1} of ${operation}`, shape));
}

/** The cell of the first periodic shape. */
function commonCell(operands: readonly EdgeShape[]): Cell {
  const [first, ...others] = operands.filter(({ cell }) => cell[0] || cell[1]);
  const describe = ({ period: { x, y } }: EdgeShape): string =>
    [x && `${x} in x`, y && `${y} in y`].filter(Boolean).join(' and ');
  for (const other of others) {
    const differs = (axis: number): boolean =>
      Math.abs(periodOf(first.cell[axis]) - periodOf(other.cell[axis])) >
      resolutionOf(first.bounds) / 2;
    if (differs(0) || differs(1)) {
      throw new RangeError(
        `One shape has the period ${describe(first)} and another ${describe(other)}, but they ` +
          'must agree. Make only one of them periodic: the others wrap around it.',
      );
    }
  }
  return first?.cell ?? NOT_PERIODIC;
}

function combine(operation: Operation, operands: readonly EdgeShape[], cell: Cell): EdgeShape {
  const { keeps, whyEmpty } = operations[operation];
  const layers: Layer[] = operands.map((operand, i) => ({
    edges: imagesIn(cell, operand),
    weight: i === 0 ? 1 : OTHERS,
  }));
  const bounds = boundsOf(layers.flatMap((layer) => layer.edges));
  const periodic = cell.some(Boolean);
  if (periodic) {
    const margin = sizeOf(bounds) / 8;
    const [x, y] = cell.map(
      (span, axis) => span ?? [bounds.min[axis] - margin, bounds.max[axis] + margin],
    );
    const sides = sidesOf({ min: [x[0], y[0]], max: [x[1], y[1]] });
    layers.push({ edges: sides.map((side) => edited(side, { seam: true })), weight: CELL });
  }
  const kept = overlay(
    layers,
    (winding) =>
      (!periodic || winding >= CELL) && keeps(winding % OTHERS > 0, winding % CELL >= OTHERS),
  );
  if (kept.length === 0) {
    throw new RangeError(
      `The shape is empty: ${operation} leaves nothing, as ${whyEmpty}. ` +
        'Check their order, positions and units.',
    );
  }
  return new EdgeShape(joinSides(markAmbiguous(kept), cell, 4 * resolutionOf(bounds)), cell);
}

/** The outlines of every periodic image of a shape that reaches the cell. */
function imagesIn(cell: Cell, { edges, bounds, cell: own }: EdgeShape): readonly Edge[] {
  const [rangeX, rangeY] = cell.map((span, axis) => {
    if (!span) return { first: 0, count: 1 };
    // An image that just touches the cell matters only if it does so with a wall, which it names.
    const ownSpan = own[axis];
    const touches = !ownSpan || edges.some((edge) => !edge.seam && liesOnSide(edge, axis, ownSpan));
    const slack = touches ? 1e-9 : -1e-13;
    const first = Math.ceil((span[0] - bounds.max[axis]) / periodOf(span) - slack);
    const last = Math.floor((span[1] - bounds.min[axis]) / periodOf(span) + slack);
    return { first, count: last - first + 1 };
  });
  if (rangeX.count * rangeY.count > MAX_IMAGES) {
    throw new RangeError(
      `A shape from ${show(bounds.min)} to ${show(bounds.max)} covers more than ${MAX_IMAGES} ` +
        'periodic cells, which is the limit. Check its units, or cut it to about one period.',
    );
  }
  const images: (readonly Edge[])[] = [];
  for (let i = rangeX.first; i < rangeX.first + rangeX.count; i++) {
    for (let j = rangeY.first; j < rangeY.first + rangeY.count; j++) {
      const [dx, dy] = [i * periodOf(cell[0]), j * periodOf(cell[1])];
      // The shape itself goes first, so that its vertices are the ones that others snap to.
      if (i === 0 && j === 0) images.unshift(edges);
      else images.push(edges.map((edge) => mapped(edge, (x, y) => [x + dx, y + dy])));
    }
  }
  return images.flat();
}

/** Marks the default names that walls from more than one shape still carry. */
function markAmbiguous(kept: readonly { edge: Edge; layer: number }[]): Edge[] {
  const owners = new Map<string, number>();
  const shared = new Set<string>();
  for (const { edge, layer } of kept) {
    const { name, origin } = edge.label;
    if (edge.seam || origin === 'given') continue;
    if ((owners.get(name) ?? layer) !== layer) shared.add(name);
    owners.set(name, layer);
  }
  return kept.map(({ edge }) => {
    const { name, origin } = edge.label;
    const ambiguous = origin === 'default' && shared.has(name);
    return ambiguous ? edited(edge, { label: { name, origin: 'ambiguous' } }) : edge;
  });
}
