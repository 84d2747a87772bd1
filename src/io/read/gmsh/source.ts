// Reads the words and numbers of a Gmsh file, from text or from bytes.
import { FileFormatError, quote } from '../../error.js';
import { parseNumber } from '../number.js';

/** The C type of a number in a binary file. Some counts are written as text even there. */
export type Stored = 'int' | 'size_t' | 'double' | 'text';

export const AGAIN = 'Export the mesh again.';

export abstract class Source {
  abstract readonly binary: boolean;
  /** A binary file has no lines. */
  line: number | undefined;

  /** The next word, or quoted name. */
  abstract next(): string | undefined;
  /** Passes over a section up to its closing word, and returns whether it counts any entry. */
  abstract skipSection(end: string): boolean;
  /** Reads what follows the version in `$MeshFormat`. */
  abstract readEncoding(): void;

  fail(message: string): never {
    throw new FileFormatError(message, this.line);
  }

  take(what: string): string {
    return this.next() ?? this.cutOff(what);
  }

  number(
    what: string,
    stored: Stored,
    valid: (value: number) => boolean = stored === 'double' ? Number.isFinite : Number.isInteger,
  ): number {
    const found = this.read(what, stored);
    const value = typeof found === 'string' ? parseNumber(found) : found;
    if (valid(value)) return value;
    return this.fail(`Expected ${what}, but found ${quote(String(found))}. ${AGAIN}`);
  }

  count(what: string, stored: Stored): number {
    return this.number(`the number of ${what}`, stored, isCount);
  }

  protected abstract read(what: string, stored: Stored): string | number;

  protected cutOff(what: string): never {
    return this.fail(`The file is cut off before ${what}. ${AGAIN}`);
  }
}

const isCount = (value: number): boolean => Number.isInteger(value) && value >= 0;

export class TextSource extends Source {
  readonly binary = false;
  override line = 1;
  private at = 0;
  private readonly word = /"[^"\n]*"|\S+/g;

  constructor(private readonly text: string) {
    super();
  }

  next(): string | undefined {
    const match = this.word.exec(this.text);
    if (!match) this.word.lastIndex = this.text.length;
    for (; match && this.at < match.index; this.at++) {
      if (this.text.charCodeAt(this.at) === 10) this.line++;
    }
    return match?.[0];
  }

  skipSection(end: string): boolean {
    const first = this.take(end);
    for (let word = first; word !== end;) word = this.take(end);
    return first !== end && first !== '0';
  }

  readEncoding(): void {
    if (this.take('the file type') !== '0')
      this.fail('The mesh says that it is binary, but came as text. Pass its bytes, unchanged.');
    this.take('the size of a number');
  }

  protected read(what: string): string {
    return this.take(what);
  }
}

const [SPACE, QUOTE, NEWLINE] = [32, 34, 10];
/** Longer than any name. */
const LONGEST_WORD = 1024;

export class BinarySource extends Source {
  readonly binary = true;
  private at = 0;
  private littleEndian = true;
  private sizeBytes = 8;
  private readonly view: DataView;

  constructor(private readonly bytes: Uint8Array) {
    super();
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** It also takes the one line end after the word, since numbers may start right there. */
  next(): string | undefined {
    const { bytes } = this;
    while (bytes[this.at] <= SPACE) this.at++;
    const start = this.at;
    if (start >= bytes.length) return undefined;
    const last = Math.min(bytes.length, start + LONGEST_WORD);
    let end = start + 1;
    if (bytes[start] === QUOTE) while (end < last && bytes[end++] !== QUOTE);
    else while (end < last && bytes[end] > SPACE) end++;
    this.at = end + (bytes[end] === 13 && bytes[end + 1] === NEWLINE ? 2 : 1);
    return new TextDecoder().decode(bytes.subarray(start, end));
  }

  skipSection(end: string): boolean {
    const { bytes, at: start } = this;
    const codes = new TextEncoder().encode(end);
    for (let at = start; (at = bytes.indexOf(codes[0], at)) >= 0; at++) {
      if (!codes.every((code, i) => bytes[at + i] === code)) continue;
      this.at = at + codes.length;
      // A count of none is a zero, in either encoding.
      return bytes.subarray(start, at).some((byte) => byte > 0 && byte !== NEWLINE && byte !== 48);
    }
    return this.cutOff(end);
  }

  readEncoding(): void {
    this.take('the file type');
    this.sizeBytes = this.number('a size of 4 or 8', 'text', (size) => size === 4 || size === 8);
    this.littleEndian = this.bytes[this.at] === 1;
    this.number('the 1 that shows the byte order', 'int', (one) => one === 1);
  }

  protected read(what: string, stored: Stored): string | number {
    if (stored === 'text') return this.take(what);
    const { view, at, littleEndian } = this;
    const length = stored === 'int' ? 4 : stored === 'double' ? 8 : this.sizeBytes;
    if ((this.at += length) > view.byteLength) this.cutOff(what);
    if (stored === 'double') return view.getFloat64(at, littleEndian);
    return length === 4
      ? view.getInt32(at, littleEndian)
      : Number(view.getBigUint64(at, littleEndian));
  }
}
