import { escapeXml } from '../../support/xml.js';
import { drawingOf, INK, WHITE } from './marks.js';
import type { Figure, ImageMark, Mark, PathMark, TextMark } from './marks.js';
import { encodePng } from './palette.js';
import { DASH } from './raster.js';
import { BASELINE, runsOf } from './text.js';

/** Image pixels to a pixel of the figure: a field prints at 288 dpi. */
const IMAGE_SCALE = 3;

type Attributes = Record<string, string | number | undefined>;

const short = (value: number): number => Math.round(value * 100) / 100;

function element(name: string, attributes: Attributes, content = ''): string {
  const list = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? '' : ` ${key}="${typeof value === 'number' ? short(value) : value}"`,
  );
  return `<${name}${list.join('')}${content ? `>${content}</${name}>` : '/>'}`;
}

/**
 * The text of an SVG file that stands alone. Lines and labels stay vectors and text, and a field
 * is an embedded image of 288 dpi.
 *
 * @throws TypeError unless `figure` comes from a plot or from `arrange`.
 */
export function toSvg(figure: Figure): string {
  const { width, height, marks } = drawingOf('figure', figure);
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    'xmlns:xlink': 'http://www.w3.org/1999/xlink',
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    'font-family': 'DejaVu Sans, Verdana, sans-serif',
    'stroke-linejoin': 'round',
    'stroke-linecap': 'round',
  };
  const paper = element('rect', { width, height, fill: WHITE });
  return `${element('svg', attributes, ['', paper, ...marks.map(svgOf), ''].join('\n'))}\n`;
}

function svgOf(mark: Mark): string {
  switch (mark.kind) {
    case 'group': {
      const transform = `translate(${short(mark.x)} ${short(mark.y)})`;
      return element('g', { transform }, mark.marks.map(svgOf).join('\n'));
    }
    case 'dots': {
      const circles = mark.dots.map(([cx, cy, r]) => element('circle', { cx, cy, r }));
      return element('g', { fill: mark.fill }, circles.join(''));
    }
    case 'path':
      return path(mark);
    case 'text':
      return text(mark);
    case 'image':
      return image(mark);
  }
}

function path({ lines, closed, fill, stroke, width, dashed, opacity }: PathMark): string {
  const d = lines.map(
    (line) => `M${line.map((point) => point.map(short).join(',')).join(' ')}${closed ? 'Z' : ''}`,
  );
  return element('path', {
    d: d.join(''),
    fill: fill ?? 'none',
    stroke,
    'stroke-width': width,
    'stroke-dasharray': dashed ? DASH.join(' ') : undefined,
    opacity,
  });
}

function text({ text, x, y, size, anchor, upwards, fill = INK }: TextMark): string {
  const spans = runsOf(text).map((run, i, runs) => {
    const dy = ((runs[i - 1]?.rise ?? 0) - run.rise) * size;
    if (dy === 0 && run.size === 1) return escapeXml(run.text);
    return element('tspan', { dy, 'font-size': run.size * size }, escapeXml(run.text));
  });
  const attributes = {
    x,
    y: y + BASELINE * size,
    'font-size': size,
    'text-anchor': anchor,
    fill,
    transform: upwards ? `rotate(-90 ${short(x)} ${short(y)})` : undefined,
  };
  return element('text', attributes, spans.join(''));
}

function image({ x, y, width, height, paint }: ImageMark): string {
  const [columns, rows] = [width, height].map((length) => Math.ceil(length * IMAGE_SCALE));
  const bytes = encodePng({ columns, rows, data: paint(columns, rows) });
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  const source = { preserveAspectRatio: 'none', 'xlink:href': `data:image/png;base64,${base64}` };
  return element('image', { x, y, width, height, ...source });
}
