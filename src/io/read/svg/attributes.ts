// What an element's attributes say: text, lengths, and the outline of a basic shape.
import type { Point } from '../../../support/points.js';
import { FileFormatError, quote } from '../../error.js';
import { ENTITY, entityError, type SvgElement } from './document.js';
import { parseLength, parseNumbers } from './values.js';

export function attribute({ attributes, line }: SvgElement, name: string): string | undefined {
  const value = attributes.get(name)?.trim();
  if (value?.includes(ENTITY)) throw entityError(line);
  return value === '' || value === 'inherit' || value === 'auto' ? undefined : value;
}

export function lengthOf(
  element: SvgElement,
  name: string,
  [width, height]: Point,
): number | undefined {
  const text = attribute(element, name);
  if (text === undefined) return undefined;
  const whole =
    name === 'r' ? Math.hypot(width, height) / Math.SQRT2 : /x|width/.test(name) ? width : height;
  const value = parseLength(text, whole);
  if (Number.isFinite(value) && (value >= 0 || /^c?[xy]/.test(name))) return value;
  throw new FileFormatError(
    `${name} is ${quote(text)}, which is no valid length. Give it in user units.`,
    element.line,
  );
}

/** The path that SVG defines as the equivalent of each basic shape. */
export function pathData(element: SvgElement, viewport: Point): string {
  const { tag, line } = element;
  if (tag === 'path') return attribute(element, 'd')?.replace(/^none$/, '') ?? '';
  if (tag === 'polygon' || tag === 'polyline') {
    const numbers = parseNumbers(attribute(element, 'points') ?? '', line);
    if (numbers.length % 2) throw new FileFormatError('points lacks its last y. Correct it.', line);
    return numbers.length === 0 ? '' : `M${numbers.join(' ')}${tag === 'polygon' ? 'Z' : ''}`;
  }
  const length = (name: string): number | undefined => lengthOf(element, name, viewport);
  const lengths = (...names: string[]): number[] => names.map((name) => length(name) ?? 0);
  if (tag === 'line') return `M${lengths('x1', 'y1', 'x2', 'y2').join(' ')}`;
  let [rx, ry] =
    tag === 'circle'
      ? lengths('r', 'r')
      : [length('rx') ?? length('ry') ?? 0, length('ry') ?? length('rx') ?? 0];
  const [x, y, width, height] =
    tag === 'rect'
      ? lengths('x', 'y', 'width', 'height')
      : [...lengths('cx', 'cy').map((centre, axis) => centre - (axis ? ry : rx)), 2 * rx, 2 * ry];
  if (width === 0 || height === 0) return '';
  [rx, ry] = rx * ry === 0 ? [0, 0] : [Math.min(rx, width / 2), Math.min(ry, height / 2)];
  const [across, down, arc] = [width - 2 * rx, height - 2 * ry, `a${rx} ${ry} 0 0 1`];
  return (
    `M${x + rx} ${y}h${across}${arc} ${rx} ${ry}v${down}${arc} ${-rx} ${ry}` +
    `h${-across}${arc} ${-rx} ${-ry}v${-down}${arc} ${rx} ${-ry}Z`
  );
}
