// SVG's numbers, lengths and transforms.
import type { Point } from '../../../support/points.js';
import { FileFormatError, quote } from '../../error.js';
import { parseNumber } from '../number.js';

/** The map (x, y) → (a x + c y + e, b x + d y + f). */
export type Matrix = readonly [a: number, b: number, c: number, d: number, e: number, f: number];

const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];
const NUMBER = /[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?/gi;
/** User units in each absolute unit, by CSS's 96 to the inch. */
// prettier-ignore
const UNITS = new Map([['', 1], ['px', 1], ['in', 96], ['cm', 96 / 2.54], ['mm', 96 / 25.4], ['pt', 96 / 72], ['pc', 16]]);

export const apply = ([a, b, c, d, e, f]: Matrix, [x, y]: Point): Point => [
  a * x + c * y + e,
  b * x + d * y + f,
];

/** The map that applies `inner` first. */
export function compose(outer: Matrix, inner: Matrix): Matrix {
  const linear: Matrix = [outer[0], outer[1], outer[2], outer[3], 0, 0];
  const [a, b, c, d, e, f] = inner;
  return [...apply(linear, [a, b]), ...apply(linear, [c, d]), ...apply(outer, [e, f])];
}

export const translation = (x: number, y: number): Matrix => [1, 0, 0, 1, x, y];

export function rotation(degrees: number): Matrix {
  const angle = (degrees * Math.PI) / 180;
  // Quarter turns are exact, so that sides stay parallel to the axes.
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)].map((value) =>
    degrees % 90 === 0 ? Math.round(value) : value,
  );
  return [cos, sin, -sin, cos, 0, 0];
}

export function parseNumbers(text: string, line: number): number[] {
  const numbers = (text.match(NUMBER) ?? []).map(Number);
  if (/[^\s,]/.test(text.replace(NUMBER, '')) || !numbers.every(Number.isFinite)) {
    throw new FileFormatError(`${quote(text)} is no list of numbers. Correct it.`, line);
  }
  return numbers;
}

/** A length in user units, or NaN. Percentages are of `whole`. */
export function parseLength(text: string, whole: number): number {
  const trimmed = text.trim().toLowerCase();
  const unit = /(%|[a-z]{2})$/.exec(trimmed)?.[0] ?? '';
  const factor = unit === '%' ? whole / 100 : (UNITS.get(unit) ?? NaN);
  return factor * parseNumber(trimmed.slice(0, trimmed.length - unit.length).trim());
}

function transformOf(name: string, values: number[]): Matrix | undefined {
  const [first, second, third] = values;
  const skew = Math.tan((first * Math.PI) / 180);
  switch (`${name} ${values.length}`) {
    case 'matrix 6':
      return [first, second, third, values[3], values[4], values[5]];
    case 'translate 1':
    case 'translate 2':
      return translation(first, second ?? 0);
    case 'scale 1':
    case 'scale 2':
      return [first, 0, 0, second ?? first, 0, 0];
    case 'rotate 1':
      return rotation(first);
    case 'rotate 3':
      return compose(
        compose(translation(second, third), rotation(first)),
        translation(-second, -third),
      );
    case 'skewX 1':
      return [1, 0, skew, 1, 0, 0];
    case 'skewY 1':
      return [1, skew, 0, 1, 0, 0];
  }
}

export function parseTransform(text: string, line: number): Matrix {
  let matrix = IDENTITY;
  if (text.trim() === 'none') return matrix;
  const parts = text.split(')');
  parts.forEach((part, i) => {
    if (i === parts.length - 1 && part.trim() === '') return;
    const [name, values = '', extra] = part.split('(');
    const step = transformOf(name.replace(/[\s,]/g, ''), parseNumbers(values, line));
    if (!step || extra !== undefined || i === parts.length - 1) {
      throw new FileFormatError(`${quote(text)} is no SVG transform. Correct it.`, line);
    }
    matrix = compose(matrix, step);
  });
  return matrix;
}

/** The map that fits a `viewBox` into a viewport of the given size, by `preserveAspectRatio`. */
export function fitViewBox(box: readonly number[], size: Point, aspect: string): Matrix {
  const stretch = [size[0] / box[2], size[1] / box[3]];
  const scales = aspect.includes('none')
    ? stretch
    : stretch.map(() => (aspect.includes('slice') ? Math.max : Math.min)(...stretch));
  const [x, y] = ['x', 'Y'].map((letter, axis) => {
    const align = aspect.includes(`${letter}Min`) ? 0 : aspect.includes(`${letter}Max`) ? 1 : 0.5;
    return align * (size[axis] - box[axis + 2] * scales[axis]) - box[axis] * scales[axis];
  });
  return [scales[0], 0, 0, scales[1], x, y];
}
