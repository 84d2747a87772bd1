// What a figure is made of. Lengths are pixels, from the top left corner, with y pointing down.
import { show } from '../../support/check.js';
import type { Point } from '../../support/points.js';

/** Lines or closed rings. Rings fill by the non-zero rule. Colours are `#rrggbb`. */
export interface PathMark {
  readonly kind: 'path';
  readonly lines: readonly (readonly Point[])[];
  readonly closed?: boolean;
  readonly fill?: string;
  readonly stroke?: string;
  readonly width?: number;
  readonly dashed?: boolean;
  readonly opacity?: number;
}

export interface DotsMark {
  readonly kind: 'dots';
  readonly dots: readonly (readonly [x: number, y: number, radius: number])[];
  readonly fill: string;
}

/** One line of text whose capitals are centred on `y`, or on `x` if it runs upwards. */
export interface TextMark {
  readonly kind: 'text';
  readonly text: string;
  readonly x: number;
  readonly y: number;
  readonly size: number;
  readonly anchor: 'start' | 'middle' | 'end';
  readonly upwards?: boolean;
  readonly fill?: string;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Box extends Size {
  readonly x: number;
  readonly y: number;
}

/** A picture that is painted once its resolution is known, as RGBA bytes from the top row down. */
export interface ImageMark extends Box {
  readonly kind: 'image';
  paint(columns: number, rows: number): Uint8ClampedArray;
}

export interface GroupMark {
  readonly kind: 'group';
  readonly x: number;
  readonly y: number;
  readonly marks: readonly Mark[];
}

export type Mark = PathMark | DotsMark | TextMark | ImageMark | GroupMark;

/** A finished picture, for `toSvg`, `toPng` or `arrange`. Later changes to its data leave it alone. */
export interface Figure {
  /** In CSS pixels, 96 to the inch. */
  readonly width: number;
  /** In CSS pixels. */
  readonly height: number;
}

export interface Drawing extends Figure {
  readonly marks: readonly Mark[];
  /** The box that the axes enclose. */
  readonly frame: Box;
}

export const INK = '#1a1a1a';
export const WHITE = '#ffffff';

export function drawingOf(name: string, figure: Figure): Drawing {
  if (!Array.isArray((figure as Drawing | undefined)?.marks)) {
    throw new TypeError(
      `${name} is ${show(figure)}, but must be a figure. ` +
        'Pass the result of plotField, plotNodes, plotLines, plotMap or arrange.',
    );
  }
  return figure as Drawing;
}

export function ringOf({ x, y, width, height }: Box): Point[] {
  return [
    [x, y],
    [x + width, y],
    [x + width, y + height],
    [x, y + height],
  ];
}

export function boxMark(box: Box, style: Partial<PathMark>): PathMark {
  return { kind: 'path', lines: [ringOf(box)], closed: true, ...style };
}

/** A regular polygon that starts at the top, turned by `turn` of one side. */
export function regularRing(
  x: number,
  y: number,
  radius: number,
  sides: number,
  turn = 0,
): Point[] {
  return Array.from({ length: sides }, (_, i) => {
    const angle = (2 * Math.PI * (i + turn)) / sides;
    return [x + radius * Math.sin(angle), y - radius * Math.cos(angle)];
  });
}
