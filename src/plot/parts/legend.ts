import type { Point } from '../../support/points.js';
import { boxMark, WHITE, type Box, type Mark, type Size } from '../render/marks.js';
import { textWidth } from '../render/text.js';
import { TICK_SIZE } from './axis.js';
import { clipLines } from './clip.js';
import { label } from './frame.js';
import { lookMarks, type Look } from './series.js';

const ROW = 17;
const INSET = 8;

/** The lines that a mark draws; for a label, one along it. */
function linesOf(mark: Mark): readonly (readonly Point[])[] {
  if (mark.kind === 'path') return mark.lines;
  if (mark.kind !== 'text') return [];
  const half = textWidth(mark.text, mark.size) / 2;
  return [[-half, half].map((along): Point => [mark.x + along, mark.y])];
}

/** A legend in a corner of the box where it hides none of `drawn`, or else beside the box. */
export function legendMarks(
  entries: readonly { readonly text: string; readonly look: Look }[],
  drawn: readonly Mark[],
  plot: Size,
): Mark[] {
  if (entries.length === 0) return [];
  const width = 42 + Math.max(...entries.map(({ text }) => textWidth(text, TICK_SIZE)));
  const height = entries.length * ROW + 6;
  const lines = drawn.flatMap(linesOf);
  const isFree = ({ x, y }: Box): boolean => {
    const shifted = lines.map((line) => line.map(([u, v]): Point => [u - x + 4, v - y + 4]));
    return clipLines(shifted, { width: width + 8, height: height + 8 }).length === 0;
  };
  const corners = [INSET, plot.height - height - INSET].flatMap((y) =>
    [plot.width - width - INSET, INSET].map((x) => ({ x, y, width, height })),
  );
  const fits = corners.every(({ x, y }) => x > 0 && y > 0);
  const box = (fits && corners.find(isFree)) || { x: plot.width + 10, y: 0, width, height };

  return [
    boxMark(box, { fill: WHITE, stroke: '#c8c8c8', width: 0.6 }),
    ...entries.flatMap(({ text, look }, row) => {
      const at = (along: number): Point => [box.x + along, box.y + 3 + (row + 0.5) * ROW];
      const sample = lookMarks(look, [[at(6), at(29)]], [at(17.5)]);
      return [...sample, label(text, ...at(35), { anchor: 'start' })];
    }),
  ];
}
