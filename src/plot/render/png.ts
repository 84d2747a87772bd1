import { rgb } from 'd3-color';
import { checkOptions, checkPositive, show, showList } from '../../support/check.js';
import type { Point } from '../../support/points.js';
import { createWarner, type WarningHandler } from '../../support/warn.js';
import { drawingOf, INK, regularRing } from './marks.js';
import type { Figure, ImageMark, Mark } from './marks.js';
import { encodePng } from './palette.js';
import { dashesOf, fillRings, strokeRings, type Raster } from './raster.js';
import { missingCharacters, textRings } from './text.js';

/** The options of {@link toPng}. */
export interface PngOptions {
  /** Image pixels to a pixel of the figure. Default: 2, which prints at 192 dpi. */
  readonly scale?: number;
  /** Hears each warning once. Default: `console.warn`. */
  readonly onWarning?: WarningHandler;
}

const MAX_PIXELS = 64e6;

/**
 * The bytes of a PNG file, on white, with a palette of 256 colours. It needs no installed font.
 * Warns of characters that the built-in font lacks.
 *
 * @throws RangeError beyond 64 million pixels; TypeError unless `figure` comes from a plot or `arrange`.
 */
export function toPng(figure: Figure, options: PngOptions = {}): Uint8Array {
  checkOptions('toPng', options, ['scale', 'onWarning']);
  const { width, height, marks } = drawingOf('figure', figure);
  const scale = checkPositive('scale', options.scale ?? 2);
  const warn = createWarner(options.onWarning);
  const [columns, rows] = [Math.ceil(width * scale), Math.ceil(height * scale)];
  if (columns * rows > MAX_PIXELS) {
    throw new RangeError(
      `scale is ${show(scale)}, which makes ${columns} × ${rows} pixels, but the limit is ` +
        '64 million. Lower the scale, or use toSvg.',
    );
  }
  const raster = { columns, rows, data: new Uint8ClampedArray(4 * columns * rows).fill(255) };
  const missing = new Set<string>();

  const draw = (mark: Mark, left: number, top: number): void => {
    const place = ([x, y]: Point): Point => [(left + x) * scale, (top + y) * scale];
    const fill = (rings: readonly (readonly Point[])[], color: string, opacity = 1): void => {
      const { r, g, b } = rgb(color);
      const placed = rings.map((ring) => ring.map(place));
      fillRings(raster, placed, [r, g, b], opacity);
    };
    if (mark.kind === 'group') {
      for (const inner of mark.marks) draw(inner, left + mark.x, top + mark.y);
    } else if (mark.kind === 'image') {
      const corner = place([mark.x + mark.width, mark.y + mark.height]);
      paste(raster, mark, place([mark.x, mark.y]), corner);
    } else if (mark.kind === 'text') {
      for (const character of missingCharacters(mark.text)) missing.add(character);
      fill(textRings(mark), mark.fill ?? INK);
    } else if (mark.kind === 'dots') {
      const sides = (radius: number): number => Math.ceil(6 * Math.sqrt(radius * scale) + 3);
      const rings = mark.dots.map(([x, y, radius]) => regularRing(x, y, radius, sides(radius)));
      fill(rings, mark.fill);
    } else {
      if (mark.fill) fill(mark.lines, mark.fill, mark.opacity);
      if (!mark.stroke) return;
      const lines = mark.lines.map((line) => (mark.closed ? [...line, line[0]] : line));
      const pieces = mark.dashed ? lines.flatMap(dashesOf) : lines;
      const rings = pieces.flatMap((line) => strokeRings(line, mark.width ?? 1));
      fill(rings, mark.stroke, mark.opacity);
    }
  };
  for (const mark of marks) draw(mark, 0, 0);

  if (missing.size > 0) {
    warn(`The built-in font has no ${showList([...missing])}: the PNG shows boxes. Use toSvg.`);
  }
  return encodePng(raster);
}

/** Copies an image's opaque pixels into the box between two corners. */
function paste(raster: Raster, image: ImageMark, from: Point, to: Point): void {
  const [left, top, right, bottom] = [...from, ...to].map(Math.round);
  const [columns, rows] = [right - left, bottom - top];
  if (columns === 0 || rows === 0) return;
  const source = new Uint32Array(image.paint(columns, rows).buffer);
  const target = new Uint32Array(raster.data.buffer);
  source.forEach((pixel, i) => {
    const at = (top + Math.floor(i / columns)) * raster.columns + left + (i % columns);
    if (pixel !== 0) target[at] = pixel;
  });
}
