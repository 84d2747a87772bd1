// Labels: their markup, their width and their outlines.
import type { Point } from '../../support/points.js';
import { EM, GLYPHS } from './font.generated.js';
import type { TextMark } from './marks.js';

/** A stretch of a label. Its size and its rise above the baseline are parts of the label's size. */
export interface Run {
  readonly text: string;
  readonly size: number;
  readonly rise: number;
}

/** From the middle of a capital down to the baseline, as a part of the size. */
export const BASELINE = 0.36;

/** Splits a label at `^{raised}` and `_{lowered}` parts. */
export function runsOf(label: string): Run[] {
  return label
    .normalize()
    .replace(/[\t\r\n]+/g, ' ')
    .split(/([\^_]\{[^{}]*\})/)
    .map((text, i) =>
      i % 2 === 0
        ? { text, size: 1, rise: 0 }
        : { text: text.slice(2, -1), size: 0.72, rise: text[0] === '^' ? 0.38 : -0.2 },
    )
    .filter((run) => run.text !== '');
}

const glyphOf = (character: string): [number, string] => GLYPHS[character] ?? GLYPHS['□']!;

export function missingCharacters(label: string): string[] {
  return runsOf(label).flatMap((run) => [...run.text].filter((character) => !GLYPHS[character]));
}

export function textWidth(label: string, size: number): number {
  let width = 0;
  for (const run of runsOf(label)) {
    for (const character of run.text) width += glyphOf(character)[0] * run.size;
  }
  return (width * size) / EM;
}

function glyphRings(path: string): Point[][] {
  const rings: Point[][] = [];
  for (const [, command, numbers] of path.matchAll(/([MLQ])([^MLQ]+)/g)) {
    const [a, b, x, y] = numbers.split(' ').map(Number);
    if (command === 'M') rings.push([]);
    const ring = rings.at(-1)!;
    if (command !== 'Q') {
      ring.push([a, b]);
      continue;
    }
    const [fromX, fromY] = ring.at(-1)!;
    for (const t of [0.25, 0.5, 0.75, 1]) {
      const [p, q, r] = [(1 - t) ** 2, 2 * t * (1 - t), t * t];
      ring.push([p * fromX + q * a + r * x, p * fromY + q * b + r * y]);
    }
  }
  return rings;
}

/** The outlines of a label's letters, in place. */
export function textRings({ text, x, y, size, anchor, upwards }: TextMark): Point[][] {
  const rings: Point[][] = [];
  let pen = -textWidth(text, size) * { start: 0, middle: 0.5, end: 1 }[anchor];
  for (const run of runsOf(text)) {
    const unit = (size * run.size) / EM;
    const place = ([u, v]: Point): Point => {
      const [along, down] = [pen + u * unit, (BASELINE - run.rise) * size - v * unit];
      return upwards ? [x + down, y - along] : [x + along, y + down];
    };
    for (const character of run.text) {
      const [advance, path] = glyphOf(character);
      rings.push(...glyphRings(path).map((ring) => ring.map(place)));
      pen += advance * unit;
    }
  }
  return rings;
}
