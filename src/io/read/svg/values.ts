// SVG's numbers, lengths and transforms.
import type { Point } from '../../../support/points.js';
import { FileFormatError, quote } from '../../error.js';
import { checkLimit } from '../limits.js';
import { compose, IDENTITY, rotation, scaling, translation, type Matrix } from '../matrix.js';
import { parseNumber } from '../number.js';

const NUMBER = /[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?/gi;
/** User units in each absolute unit, by CSS's 96 to the inch. */
// prettier-ignore
const UNITS = new Map([['', 1], ['px', 1], ['in', 96], ['cm', 96 / 2.54], ['mm', 96 / 25.4], ['pt', 96 / 72], ['pc', 16]]);

// prettier-ignore
const DEGREES = new Map([['deg', 1], ['grad', 0.9], ['rad', 180 / Math.PI], ['turn', 360]]);

export function parseNumbers(text: string, line: number): number[] {
  const numbers: number[] = [];
  for (const match of text.matchAll(NUMBER)) {
    const pairs = Math.ceil(numbers.push(Number(match[0])) / 2);
    checkLimit('outline points', pairs, 'Simplify the drawing.', line);
  }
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
  const [skew, skewDown] = [first, second ?? 0].map((angle) => Math.tan((angle * Math.PI) / 180));
  switch (`${name} ${values.length}`) {
    case 'matrix 6':
      return [first, second, third, values[3], values[4], values[5]];
    case 'translate 1':
    case 'translate 2':
      return translation(first, second ?? 0);
    case 'scale 1':
    case 'scale 2':
      return scaling(first, second);
    case 'rotate 1':
      return rotation(first);
    case 'rotate 3':
      return compose(
        compose(translation(second, third), rotation(first)),
        translation(-second, -third),
      );
    case 'translatex 1':
      return translation(first, 0);
    case 'translatey 1':
      return translation(0, first);
    case 'scalex 1':
      return scaling(first, 1);
    case 'scaley 1':
      return scaling(1, first);
    case 'skewx 1':
    case 'skew 1':
    case 'skew 2':
      return [1, skewDown, skew, 1, 0, 0];
    case 'skewy 1':
      return [1, skew, 0, 1, 0, 0];
  }
}

/** The product of a list of functions, or nothing if one is unknown or has a bad argument. */
function parseFunctions(
  text: string,
  argumentsOf: (name: string, list: string) => number[],
): Matrix | undefined {
  let matrix = IDENTITY;
  if (text.toLowerCase() === 'none') return matrix;
  const parts = text.toLowerCase().split(')');
  if (parts.pop()!.trim() !== '') return undefined;
  for (const part of parts) {
    const [head, list = '', extra] = part.split('(');
    const name = head.replace(/[\s,]/g, '');
    const step = transformOf(name, argumentsOf(name, list));
    if (!step || extra !== undefined || step.some(Number.isNaN)) return undefined;
    matrix = compose(matrix, step);
  }
  return matrix;
}

/** The attribute `transform`, whose numbers have no units. */
export function parseTransform(text: string, line: number): Matrix {
  const matrix = parseFunctions(text, (name, list) =>
    /^(translate[xy]|scale[xy]|skew)$/.test(name) ? [] : parseNumbers(list, line),
  );
  if (matrix) return matrix;
  throw new FileFormatError(`${quote(text)} is no SVG transform. Correct it.`, line);
}

/** CSS's property `transform`, where lengths and angles other than 0 need their units. */
export function parseCssTransform(text: string, viewport: Point): Matrix | undefined {
  return parseFunctions(text, (name, list) =>
    list.split(',').map((argument, i) => {
      const [, number, unit] = /^([^a-df-z%]*)([^]*)$/.exec(argument.trim())!;
      const value = parseNumber(number);
      if (/^(scale|matrix)/.test(name))
        return unit === '' ? value : unit === '%' ? value / 100 : NaN;
      if (name === 'rotate' && i > 0) return NaN;
      if (unit === '') return value === 0 ? 0 : NaN;
      if (!name.startsWith('translate')) return value * (DEGREES.get(unit) ?? NaN);
      return parseLength(argument, viewport[name === 'translatey' ? 1 : i]);
    }),
  );
}

/** The point that `transform-origin` names. Its coordinates are NaN if it names none. */
export function parseOrigin(text: string, viewport: Point): Point {
  const words = text.toLowerCase().split(/\s+/, 2);
  words[1] ??= 'center';
  // Only two keywords may come in either order.
  const isTurned = /top|bottom/.test(words[0]) || /left|right/.test(words[1]);
  if (isTurned && !/\d/.test(words.join())) words.reverse();
  const [x, y] = words.map((word, axis) => {
    const part = [axis ? 'top' : 'left', 'center', axis ? 'bottom' : 'right'].indexOf(word);
    return part < 0 ? parseLength(word, viewport[axis]) : (part / 2) * viewport[axis];
  });
  return [x, y];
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
