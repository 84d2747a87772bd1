// The options that all plots share, and their checks.
import { checkInteger, checkOptions, show } from '../../support/check.js';

/** What every plot takes. In any label, `^{…}` is raised and `_{…}` is lowered. */
export interface FrameOptions {
  readonly title?: string;
  readonly labelX?: string;
  readonly labelY?: string;
  /** The size of the box inside the axes, in pixels, from 20 to 4000. Labels go around it. */
  readonly width?: number;
  readonly height?: number;
}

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
  checkOptions(owner, options, ['title', 'labelX', 'labelY', 'width', 'height', ...own]);
  for (const name of ['title', 'labelX', 'labelY'] as const) checkText(name, options[name]);
  for (const name of ['width', 'height'] as const) {
    if (options[name] !== undefined) checkInteger(name, options[name], 20, 4000);
  }
}
