// The CSS properties that decide what region is drawn, and the values that are understood of each.
import { parseCssTransform, parseLength, parseOrigin } from './values.js';

interface Property {
  readonly initial: string;
  readonly inherited?: true;
  isUnderstood(value: string): boolean;
}

const oneOf =
  (pattern: RegExp) =>
  (value: string): boolean =>
    pattern.test(value);
const any = (): boolean => true;
const isLength = (value: string): boolean => value === 'auto' || parseLength(value, 1) < Infinity;
const isOpacity = oneOf(/^[+-]?(\d+|\d*\.\d+)(e[+-]?\d+)?%?$/i);
const DISPLAY =
  /^(none|contents|(inline|block|flow|flex|grid|table|list-item|ruby|run-in)[\w -]*)$/i;

/** These change what is painted in ways that are not followed, unless they are `none`. */
// prettier-ignore
export const EFFECTS = [
  'clip-path', 'mask', 'mask-image', 'filter', 'translate', 'rotate', 'scale', 'offset', 'offset-path',
  'animation', 'animation-name', 'zoom', 'all',
];

const alike = (names: readonly string[], property: Property): [string, Property][] =>
  names.map((name) => [name, property]);

// prettier-ignore
export const PROPERTIES = new Map<string, Property>([
  ['fill', { initial: 'black', inherited: true, isUnderstood: any }],
  ['stroke', { initial: 'none', inherited: true, isUnderstood: any }],
  ['color', { initial: 'black', inherited: true, isUnderstood: any }],
  ['stroke-width', { initial: '1', inherited: true, isUnderstood: any }],
  ...alike(['fill-opacity', 'stroke-opacity'], { initial: '1', inherited: true, isUnderstood: isOpacity }),
  ['fill-rule', { initial: 'nonzero', inherited: true, isUnderstood: oneOf(/^(nonzero|evenodd)$/i) }],
  ['visibility', { initial: 'visible', inherited: true, isUnderstood: oneOf(/^(visible|hidden|collapse)$/i) }],
  ['opacity', { initial: '1', isUnderstood: isOpacity }],
  ['display', { initial: 'inline', isUnderstood: oneOf(DISPLAY) }],
  ['overflow', { initial: 'visible', isUnderstood: oneOf(/^(visible|auto|hidden|scroll|clip)$/i) }],
  ['transform', { initial: 'none', isUnderstood: (value) => !!parseCssTransform(value, [1, 1]) }],
  ['transform-origin', { initial: '50% 50%', isUnderstood: (value) => parseOrigin(value, [1, 1]).every(Number.isFinite) }],
  ['transform-box', { initial: 'view-box', isUnderstood: any }],
  ['d', { initial: 'none', isUnderstood: oneOf(/^(none|path\(\s*(["'])[^"']*\2\s*\))$/) }],
  ...alike(['x', 'y', 'cx', 'cy', 'r', 'rx', 'ry', 'width', 'height'], { initial: 'auto', isUnderstood: isLength }),
  ...alike(EFFECTS, { initial: 'none', isUnderstood: any }),
]);

/** The values of the inherited properties at an element, in lower case. */
export type Inherited = Readonly<Record<string, string>>;

const INHERITED = [...PROPERTIES].filter(([, { inherited }]) => inherited);

export function inherit(attributes: ReadonlyMap<string, string>, parent?: Inherited): Inherited {
  const values: Record<string, string> = {};
  for (const [name, { initial, isUnderstood }] of INHERITED) {
    const own = attributes.get(name)?.trim().toLowerCase() ?? '';
    const isSet = !/^(|inherit|unset|revert|initial)$/.test(own) && isUnderstood(own);
    values[name] = isSet ? own : own === 'initial' ? initial : (parent?.[name] ?? initial);
  }
  return values;
}

const CLEAR_COLOUR =
  /^(transparent|#[\da-f]{3}0|#[\da-f]{6}00|[a-z]+\((([^,]*,){3}|[^/]*\/)\s*(0+(\.0*)?|\.0+)%?\s*\))$/;

/** Whether the fill or the stroke is turned off, or is there but wholly transparent. */
export function paintOf(style: Inherited, part: 'fill' | 'stroke'): 'none' | 'clear' | 'seen' {
  const colour = style[part] === 'currentcolor' ? style.color : style[part];
  if (colour === 'none' || (part === 'stroke' && parseFloat(style['stroke-width']) === 0))
    return 'none';
  return CLEAR_COLOUR.test(colour) || parseFloat(style[`${part}-opacity`]) <= 0 ? 'clear' : 'seen';
}
