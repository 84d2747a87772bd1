// The one place where a file's bytes are checked and become text.
import { show } from '../../support/check.js';
import { FileFormatError, quote } from '../error.js';
import { refuseOtherFormats, SIGNATURE_LENGTH, type Format } from './formats.js';
import { checkLimit } from './limits.js';

/** What a file holds: its bytes (a Node `Buffer` is a `Uint8Array`) or its text. Never a path. */
export type FileContent = Uint8Array | ArrayBuffer | string;

const READ_AS_BYTES = 'Read it as bytes, without an encoding, and pass those.';
const SMALLER = 'Save a coarser or smaller one.';

export const startOf = (content: Uint8Array | string): string =>
  typeof content === 'string'
    ? content.slice(0, SIGNATURE_LENGTH)
    : String.fromCharCode(...content.subarray(0, SIGNATURE_LENGTH));

/** Checks the type, the size and the format of a reader's first argument. */
export function accept(content: FileContent, wanted: Format): Uint8Array | string {
  let accepted: Uint8Array | string;
  if (typeof content === 'string') {
    if (content.length < 1024 && /^[^\n\r<]*\.([a-z]{3,4}|geojson|su2)$/i.test(content)) {
      throw new FileFormatError(
        `${quote(content)} looks like a path, but a reader takes the file's content. ` +
          'Pass readFileSync(path), or await file.arrayBuffer() in a browser.',
      );
    }
    accepted = content;
  } else if (ArrayBuffer.isView(content)) {
    accepted = new Uint8Array(content.buffer, content.byteOffset, content.byteLength);
  } else if (Object.prototype.toString.call(content) === '[object ArrayBuffer]') {
    accepted = new Uint8Array(content);
  } else {
    throw new TypeError(
      `The file is ${show(content)}, but must be a Uint8Array, an ArrayBuffer or a string. ` +
        'Await a promise first; for a File or a Response, await its arrayBuffer().',
    );
  }
  const start = startOf(accepted);
  // Of a TIFF stack only one slice is ever looked at.
  if (wanted !== 'picture' || !/^(II|MM)/.test(start))
    checkLimit('bytes', accepted.length, SMALLER);
  if (accepted.length === 0) throw new FileFormatError('The file is empty. Save it again.');
  refuseOtherFormats(start, accepted.length, wanted);
  return accepted;
}

/** The bytes of what should be a picture. */
export function pictureBytes(content: FileContent): Uint8Array {
  const bytes = accept(content, 'picture');
  if (typeof bytes === 'string') {
    throw new FileFormatError(`The picture came as text, which destroys it. ${READ_AS_BYTES}`);
  }
  return bytes;
}

function decodeAs(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    // Streamed, since some releases of Node otherwise mistake Windows-1252 for Latin-1.
    const decoder = new TextDecoder(encoding, { fatal: true });
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

function decode(bytes: Uint8Array): string {
  const start = startOf(bytes);
  const wide = /^(\xff\xfe|[^\0]\0[^\0]\0)/.test(start)
    ? 'utf-16le'
    : /^(\xfe\xff|\0[^\0]\0[^\0])/.test(start) && 'utf-16be';
  const declared = /^<\?xml[^>]*encoding\s*=\s*["'](?!utf)([\w-]+)/i.exec(start)?.[1];
  const text = wide
    ? decodeAs(wide, bytes)
    : ((declared && decodeAs(declared, bytes)) ??
      decodeAs('utf-8', bytes) ??
      decodeAs('windows-1252', bytes.subarray(start.startsWith('\xef\xbb\xbf') ? 3 : 0)));
  if (text === undefined) {
    throw new FileFormatError('The file is cut off, or is not text. Save it again as UTF-8.');
  }
  return text;
}

function countLines(text: string): number {
  let lines = 1;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code === 10 || (code === 13 && text.charCodeAt(i + 1) !== 10)) lines++;
  }
  return lines;
}

/** A file's text, without a byte-order mark and with `\n` at the ends of its lines. */
export function decodeText(content: FileContent, wanted: Exclude<Format, 'picture'>): string {
  const accepted = accept(content, wanted);
  const raw = typeof accepted === 'string' ? accepted : decode(accepted);
  const zero = raw.indexOf('\0');
  const lines = countLines(zero < 0 ? raw : raw.slice(0, zero));
  if (zero >= 0) {
    const remedy = typeof content === 'string' ? READ_AS_BYTES : 'Save it as text, in UTF-8.';
    throw new FileFormatError(`The file holds binary data. ${remedy}`, lines);
  }
  checkLimit('lines', lines, SMALLER);
  // DOS programs end a file with Ctrl-Z.
  const text = raw.replace(/^\ufeff+|\cZ\s*$/g, '').replace(/\r\r?\n|\r/g, '\n');
  refuseOtherFormats(startOf(text), text.length, wanted);
  return text;
}
