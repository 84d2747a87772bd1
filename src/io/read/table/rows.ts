// Splits delimited text into rows of cells. Quoting follows RFC 4180.
import { checkLimit } from '../limits.js';
import { parseNumber } from '../number.js';

export interface Row {
  /** Counted from 1. */
  readonly line: number;
  /** Trimmed and unquoted, without empty ones at the end. */
  readonly cells: readonly string[];
}

export interface Rows {
  /** A space stands for any run of white space. */
  readonly delimiter: string;
  readonly rows: readonly Row[];
  /** The comment lines without their marks: numpy and gnuplot put the header in one. */
  readonly comments: readonly Row[];
}

const DELIMITERS = [';', '\t', ',', '|', ' '];
/** The delimiter is chosen on about this many lines, from all over the file. */
const SAMPLE = 400;
/** A quote that stays open for more lines than this is taken as an ordinary character. */
const LINES_IN_A_CELL = 20;
/** A spreadsheet's `#N/A` or `#DIV/0!` is a bad cell, not a comment. */
const COMMENT = /^(#(?!N\/A|[A-Z/0]+[!?])|%|!|\/\/)+/;
/** Spreadsheets in many countries group digits by spaces that do not break. */
const THOUSANDS_SPACE = /(?<=\d)[\u00a0\u202f](?=\d{3}(?!\d))/g;
/** Titles, comments and notes may have figures in this many lines without counting as points. */
const PROSE = 10_000;
const THIN_OUT = 'Thin the points out.';
const TRAILING_COMMENT = /\s(#\s|!|\/\/)/;

/** Whether a cell is a number under some convention for decimal and thousands marks. */
export function isNumeric(cell: string | undefined): boolean {
  if (!cell) return false;
  return !Number.isNaN(parseNumber(cell)) || !Number.isNaN(parseNumber(withoutMarks(cell)));
}

const withoutMarks = (cell: string): string => cell.replace(/[.,](?=\d)/g, '');

/** Returns nothing if a quoted cell goes on in the next line, unless quotes are `literal`. */
function splitCells(text: string, delimiter: string, literal = false): string[] | undefined {
  const cells: string[] = [];
  const ends = (at: number): boolean =>
    delimiter === ' ' ? /\s/.test(text[at]) : text[at] === delimiter;
  if (literal || !text.includes('"')) {
    const bare = text.split(TRAILING_COMMENT, 1)[0];
    const parts = delimiter === ' ' ? bare.trim().split(/\s+/) : bare.split(delimiter);
    for (const part of parts) cells.push(part.trim());
  } else {
    for (let at = 0; at < text.length; at++) {
      while (text[at] === ' ' || (delimiter === ' ' && text[at] === '\t')) at++;
      let cell = '';
      while (text[at] === '"') {
        const close = text.indexOf('"', at + 1);
        if (close < 0) return undefined;
        cell += text.slice(at + 1, text[close + 1] === '"' ? close + 1 : close);
        at = close + 1;
      }
      while (at < text.length && !ends(at)) cell += text[at++];
      cells.push(cell.trim());
    }
  }
  while (cells.at(-1) === '') cells.pop();
  return cells.map((cell) => cell.replace(THOUSANDS_SPACE, ''));
}

const splitLine = (text: string, delimiter: string): string[] =>
  splitCells(text, delimiter) ?? splitCells(text, delimiter, true)!;

/** The delimiter that gives the most rows with two numbers, and then the fewest other cells. */
function chooseDelimiter(lines: readonly string[]): string {
  const filled = lines.filter((line) => /\d/.test(line) && !COMMENT.test(line.trimStart()));
  const stride = Math.ceil(filled.length / SAMPLE);
  const sample = filled.filter((_, i) => i % stride === 0);
  const ranked = DELIMITERS.map((delimiter) => {
    const rows = sample
      .map((line) => splitLine(line, delimiter))
      .filter((cells) => cells.filter(isNumeric).length >= 2);
    const words = rows.flat().filter((cell) => cell && !isNumeric(cell)).length;
    // Tabs that only line the columns up come in runs of any length.
    const ragged =
      delimiter === '\t' &&
      rows.some((cells) => cells.includes('')) &&
      new Set(rows.map((cells) => cells.filter(Boolean).length)).size === 1 &&
      new Set(rows.map((cells) => cells.length)).size > 1;
    return { delimiter, rows: ragged ? 0 : rows.length, words };
  });
  return ranked.sort((a, b) => b.rows - a.rows || a.words - b.words)[0].delimiter;
}

/** The rows of a text that are not empty. */
export function splitRows(text: string, unit: 'points' | 'outline points'): Rows {
  // Counted first, since splitting millions of rows into cells takes a long time.
  let filled = 0;
  for (const digits = /\d.*/g; digits.test(text);) filled++;
  checkLimit(unit, filled - PROSE, THIN_OUT);
  const lines = text.split('\n');
  lines.forEach((line, i) =>
    checkLimit('characters in one row', line.length, 'Put each point on its own line.', i + 1),
  );
  const delimiter = chooseDelimiter(lines);
  const rows: Row[] = [];
  const comments: Row[] = [];
  for (let i = 0; i < lines.length; i++) {
    const line = i + 1;
    const trimmed = lines[i].trimStart();
    if (COMMENT.test(trimmed)) {
      comments.push({ line, cells: splitLine(trimmed.replace(COMMENT, ''), delimiter) });
      continue;
    }
    let cells = splitCells(lines[i], delimiter);
    if (!cells) {
      const following = lines.slice(i + 1, i + LINES_IN_A_CELL);
      const more = 1 + following.findIndex((next) => next.split('"').length % 2 === 0);
      cells = splitCells(lines.slice(i, i + more + 1).join('\n'), delimiter);
      // Two stray quotes must not swallow the rows between them.
      const swallows = following
        .slice(0, more)
        .some((next) => splitCells(next, delimiter, true)!.filter(isNumeric).length >= 2);
      const own = splitCells(lines[i], delimiter, true)!;
      if (cells && !(swallows && own.filter(isNumeric).length >= 2)) i += more;
      else cells = own;
    }
    if (cells.length > 0) rows.push({ line, cells });
    checkLimit('points', rows.length, THIN_OUT, line);
  }
  return { delimiter, rows, comments };
}
