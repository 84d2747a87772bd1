// The options that all plots share, and their checks.
import { checkInteger, checkOptions, show } from '../../support/check.js';

/** What every plot takes. In any label, `^{…}` is raised and `_{…}` is lowered. */
export interface FrameOptions {
  /** Above the plot. Default: none. */
  readonly title?: string;
  /** Below the x axis. Default: none. */
  readonly labelX?: string;
  /** Beside the y axis. Default: none. */
  readonly labelY?: string;
  /** The width of the whole figure, in pixels, from 20 to 4000. Default: that of the box and labels. */
  readonly width?: number;
  /** The same for its height. */
  readonly height?: number;
  /** In place of `width`: that of the box inside the axes, as for panels that are to match. */
  readonly boxWidth?: number;
  /** In place of `height`: that of the box. */
  readonly boxHeight?: number;
}

/** The shortest and the longest side of a box or a figure, in pixels. */
export const SIDE = { least: 20, most: 4000 };

export function checkText(name: string, value: unknown): string | undefined {
  if (value !== undefined && typeof value !== 'string') {
    throw new TypeError(`${name} is ${show(value)}, but must be text.`);
  }
  return value;
}

export function checkList(name: string, value: unknown, ofWhat: string, least = 0): void {
  if (!Array.isArray(value) || value.length < least) {
    const rule = `an array of ${ofWhat}${least > 0 ? ', not empty' : ''}`;
    throw new TypeError(`${name} is ${show(value)}, but must be ${rule}.`);
  }
}

/** Checks the shared options, and that the others are among the plot's `own`. */
export function checkFrameOptions(owner: string, options: FrameOptions, own: string[]): void {
  const texts = ['title', 'labelX', 'labelY'] as const;
  const sides = [
    ['width', 'boxWidth'],
    ['height', 'boxHeight'],
  ] as const;
  checkOptions(owner, options, [...texts, ...sides.flat(), ...own]);
  for (const name of texts) checkText(name, options[name]);
  for (const names of sides) {
    const given = names.filter((name) => options[name] !== undefined);
    for (const name of given) checkInteger(name, options[name], SIDE.least, SIDE.most);
    if (given.length > 1) throw new TypeError(`${owner} takes ${given.join(' or ')}, not both.`);
  }
}
