// What surrounds a plot: axes, labels, a title and a colour bar. The box's top left is at (0, 0).
import type { Point } from '../../support/points.js';
import { boxMark, INK } from '../render/marks.js';
import type { Box, Drawing, Mark, Size, TextMark } from '../render/marks.js';
import { textWidth } from '../render/text.js';
import { TICK_SIZE, ticksOf, type Tick } from './axis.js';
import { levelOf, type ColorScale } from './colors.js';
import type { FrameOptions } from './options.js';

const LABEL_SIZE = 12;
const TITLE_SIZE = 13;
const MARGIN = 8;
const BAR_WIDTH = 12;
const LINE = { stroke: INK, width: 0.8 };

export function label(text: string, x: number, y: number, style: Partial<TextMark> = {}): TextMark {
  return { kind: 'text', text, x, y, size: TICK_SIZE, anchor: 'middle', ...style };
}

export function titleMarks(title: string | undefined, middle: number, y: number): Mark[] {
  return title ? [label(title, middle, y, { size: TITLE_SIZE })] : [];
}

/** The ticks and labels along one side of a box. */
function axisMarks(
  box: Box,
  side: 'bottom' | 'left' | 'right',
  ticks: readonly Tick[],
  name: string | undefined,
): Mark[] {
  const place = (at: number, out: number): Point =>
    side === 'bottom'
      ? [box.x + at * box.width, box.y + box.height + out]
      : [side === 'left' ? box.x - out : box.x + box.width + out, box.y + (1 - at) * box.height];
  const anchor = ({ bottom: 'middle', left: 'end', right: 'start' } as const)[side];
  const upwards = side !== 'bottom';
  const lines = ticks.map((tick) => [place(tick.at, 0), place(tick.at, tick.label ? 4 : 2)]);
  const labels = ticks.flatMap(({ at, label: text }) =>
    text ? [label(text, ...place(at, upwards ? 7 : 14), { anchor })] : [],
  );
  const marks: Mark[] = [{ kind: 'path', lines, ...LINE }, ...labels];
  if (name) {
    const depth = upwards
      ? Math.max(0, ...labels.map(({ text }) => textWidth(text, TICK_SIZE)))
      : 12;
    marks.push(label(name, ...place(0.5, depth + 19), { size: LABEL_SIZE, upwards }));
  }
  return marks;
}

/** A colour bar: on the right, or below a long thin box. A pointed end says that values go on. */
function colorBar(size: Size, scale: ColorScale, name: string | undefined, top: number): Mark[] {
  const below = size.width > 2.6 * size.height;
  const length = below ? Math.max(size.width / 2, 200) : Math.max(size.height, 120);
  const [start, end] = scale.exceeded.map((exceeded) => (exceeded ? 9 : 0));
  const long = length - start - end;
  const box: Box = below
    ? { x: Math.round((size.width - length) / 2) + start, y: top, width: long, height: BAR_WIDTH }
    : { x: size.width + 16, y: end, width: BAR_WIDTH, height: long };
  const place = (along: number, across: number): Point =>
    below
      ? [box.x + along, box.y + across * BAR_WIDTH]
      : [box.x + across * BAR_WIDTH, box.y + long - along];
  const tips = [
    [place(0, 1), place(-start, 0.5), place(0, 0)],
    [place(long, 0), place(long + end, 0.5), place(long, 1)],
  ];
  const { hex, pixels } = scale.table;
  const paint = (columns: number, rows: number): Uint8ClampedArray => {
    const at = (i: number): number =>
      below ? ((i % columns) + 0.5) / columns : 1 - (Math.floor(i / columns) + 0.5) / rows;
    const image = new Uint32Array(columns * rows).map((_, i) => pixels[levelOf(at(i))]);
    return new Uint8ClampedArray(image.buffer);
  };
  const ticks = ticksOf(scale.range, scale.log, long, below);
  return [
    { kind: 'image', ...box, paint },
    ...tips.map((tip, i): Mark => ({ kind: 'path', lines: [tip], fill: hex[levelOf(i)] })),
    { kind: 'path', lines: [tips.flat()], closed: true, ...LINE },
    ...axisMarks(box, below ? 'bottom' : 'right', ticks, name),
  ];
}

export interface Plot extends Size {
  readonly marks: readonly Mark[];
  readonly ticksX: readonly Tick[];
  readonly ticksY: readonly Tick[];
  readonly colors?: ColorScale;
  /** Whether a line goes round the box. Default: true. */
  readonly boxed?: boolean;
}

/** The finished figure of a plot. */
export function framed(plot: Plot, options: FrameOptions & { readonly label?: string }): Drawing {
  const box = { x: 0, y: 0, width: plot.width, height: plot.height };
  const belowAxis = box.height + (options.labelX ? 48 : 32);
  const marks = [
    ...plot.marks,
    ...(plot.boxed === false ? [] : [boxMark(box, LINE)]),
    ...axisMarks(box, 'bottom', plot.ticksX, options.labelX),
    ...axisMarks(box, 'left', plot.ticksY, options.labelY),
    ...titleMarks(options.title, box.width / 2, -16),
    ...(plot.colors ? colorBar(box, plot.colors, options.label, belowAxis) : []),
  ];
  return fitted(marks, box);
}

/** Two opposite corners of what a mark covers, for the kinds that can lie outside a plot's box. */
function reachOf(mark: Mark): readonly Point[] {
  if (mark.kind === 'path') return mark.lines.flat();
  if (mark.kind !== 'text') return [];
  const width = textWidth(mark.text, mark.size);
  const start = -width * { start: 0, middle: 0.5, end: 1 }[mark.anchor];
  return [start, start + width].map((along, i): Point => {
    const across = (i === 0 ? -0.6 : 0.6) * mark.size;
    return mark.upwards ? [mark.x + across, mark.y - along] : [mark.x + along, mark.y + across];
  });
}

/** A figure just large enough for the box and the marks. */
export function fitted(marks: readonly Mark[], box: Size, margin = MARGIN): Drawing {
  let [left, top, right, bottom] = [0, 0, box.width, box.height];
  for (const [x, y] of marks.flatMap(reachOf)) {
    [left, right] = [Math.min(left, x), Math.max(right, x)];
    [top, bottom] = [Math.min(top, y), Math.max(bottom, y)];
  }
  const [x, y] = [Math.ceil(margin - left), Math.ceil(margin - top)];
  return {
    width: Math.ceil(x + right + margin),
    height: Math.ceil(y + bottom + margin),
    frame: { x, y, width: box.width, height: box.height },
    marks: [{ kind: 'group', x, y, marks }],
  };
}
