// Splits an ASCII DXF file into its records. The parsers on npm drop what decides a shape (the
// weights of splines, the side that a circle faces, unknown entities), and know no lines.
import type { Point } from '../../../support/points.js';
import { FileFormatError, quote } from '../../error.js';
import { checkLimit } from '../limits.js';
import { parseNumber } from '../number.js';

const AGAIN = 'Export the drawing again as ASCII DXF.';

/** A group with code 0, and the groups that follow it. Each is a line with a code and one with a value. */
export class DxfRecord {
  readonly codes: number[] = [];
  readonly values: string[] = [];
  /** The vertices of an old-style polyline, or the entities of a block. */
  readonly members: DxfRecord[] = [];

  constructor(
    readonly type: string,
    readonly line: number,
  ) {}

  text(code: number): string | undefined {
    return this.values[this.codes.indexOf(code)]?.replace(/\\U\+([\da-f]{4})/gi, (_, hex: string) =>
      String.fromCharCode(parseInt(hex, 16)),
    );
  }

  /** Without a `fallback`, the group must be there. */
  number(code: number, fallback?: number): number {
    const at = this.codes.indexOf(code);
    return at >= 0 ? this.numberAt(at) : (fallback ?? this.fail(`lacks its group ${code}`));
  }

  numbers(code: number): number[] {
    return this.codes.flatMap((own, at) => (own === code ? this.numberAt(at) : []));
  }

  point(code: number): Point {
    return [this.number(code), this.number(code + 10)];
  }

  points(code: number): Point[] {
    const [x, y] = [this.numbers(code), this.numbers(code + 10)];
    if (x.length !== y.length) this.fail(`has ${x.length} x but ${y.length} y`);
    return x.map((value, i) => [value, y[i]]);
  }

  numberAt(at: number): number {
    const value = parseNumber(this.values[at]);
    if (!Number.isNaN(value)) return value;
    throw new FileFormatError(
      `Expected a number, but found ${quote(this.values[at])}. ${AGAIN}`,
      this.line + 2 * at + 3,
    );
  }

  fail(fault: string): never {
    throw new FileFormatError(`The ${this.type} ${fault}. ${AGAIN}`, this.line);
  }
}

export interface Drawing {
  readonly entities: readonly DxfRecord[];
  /** By name in capitals, since case does not count. */
  readonly blocks: ReadonlyMap<string, DxfRecord>;
  /** The layers that are turned off or frozen, in capitals. */
  readonly hiddenLayers: ReadonlySet<string>;
  /** The code of the unit of length, or 0. */
  readonly unit: number;
}

/** The records up to `EOF`. */
function* recordsOf(text: string): Generator<DxfRecord> {
  let at = Math.max(0, text.search(/\S/));
  let line = text.slice(0, at).split('\n').length - 1;
  const nextLine = (): string => {
    if (at >= text.length)
      throw new FileFormatError(`The file is cut off before EOF. ${AGAIN}`, line);
    const [start, end] = [at, text.indexOf('\n', at)];
    at = end < 0 ? text.length : end + 1;
    line++;
    return text.slice(start, at).trim();
  };
  let [records, points] = [0, 0];
  for (let record: DxfRecord | undefined; ;) {
    const word = nextLine();
    const code = Number(word || NaN);
    if (!Number.isInteger(code))
      throw new FileFormatError(`Expected a group code, but found ${quote(word)}. ${AGAIN}`, line);
    const value = nextLine();
    if (code === 10) checkLimit('points', ++points, 'Simplify the drawing.', line);
    if (code !== 0) {
      record?.codes.push(code);
      record?.values.push(value);
      continue;
    }
    if (record) yield record;
    if (value === 'EOF') return;
    checkLimit('entities', ++records, 'Save only the layers that you need.', line);
    record = new DxfRecord(value, line - 1);
  }
}

export function parseDxf(text: string): Drawing {
  const entities: DxfRecord[] = [];
  const blocks = new Map<string, DxfRecord>();
  const hiddenLayers = new Set<string>();
  let unit = 0;
  let list: DxfRecord[] | undefined;
  for (const record of recordsOf(text)) {
    const { type } = record;
    const name = (): string => record.text(2)?.toUpperCase() ?? '';
    if (type === 'SECTION') {
      list = name() === 'ENTITIES' ? entities : undefined;
      const variable = record.values.indexOf('$INSUNITS');
      if (variable >= 0 && record.codes[variable + 1] === 70) unit = record.numberAt(variable + 1);
    } else if (type === 'BLOCK') {
      blocks.set(name(), record);
      list = record.members;
    } else if (type === 'ENDSEC' || type === 'ENDBLK') list = undefined;
    else if (type === 'LAYER') {
      if (record.number(70, 0) & 1 || record.number(62, 0) < 0) hiddenLayers.add(name());
    } else if (type === 'VERTEX' && list?.at(-1)?.type === 'POLYLINE')
      list.at(-1)!.members.push(record);
    else if (type !== 'SEQEND') list?.push(record);
  }
  return { entities, blocks, hiddenLayers, unit };
}
