// The one place where a file's bytes become text, and where its kind is recognised.
import { show } from '../../support/check.js';
import { FileFormatError, quote } from '../error.js';
import { checkLimit } from './limits.js';

/** What a file holds: its bytes (a Node `Buffer` is a `Uint8Array`) or its text. Never a path. */
export type FileContent = Uint8Array | ArrayBuffer | string;

type Format = 'table' | 'gmsh' | 'svg' | 'png';

const READ_AS_BYTES = 'Read it as bytes, without an encoding, and pass those.';
const SMALLER = 'Save a coarser or smaller one.';
const TO_PNG = 'Save it as PNG and use readImage.';

/** How files start, what they then are, and what to do with them. The first match counts. */
const KINDS: readonly (readonly [start: RegExp, what: string, remedy: string, format?: Format])[] =
  [
    [/^.PNG\r?\n/s, 'a PNG picture', 'Pass its bytes to readImage.', 'png'],
    [/^\s*\$MeshFormat\s+\S+\s+1\s/, 'a binary Gmsh mesh', 'Save it with Mesh.Binary = 0.'],
    [/^\s*\$(MeshFormat|Comments)/, 'a Gmsh mesh', 'Use readGmsh.', 'gmsh'],
    [/^\s*<(!doctype html|html)/i, 'a web page', 'Download the raw file instead.'],
    [/^\s*<(\?xml|!|(\w+:)?svg)/, 'SVG or other XML', 'Use readSvg for a drawing.', 'svg'],
    [/^version https:\/\/git-lfs/, 'a Git LFS pointer', 'Fetch the file with git lfs pull.'],
    [/^(PK\cC\cD|\xd0\xcf)/, 'a workbook or an archive', 'Save it as CSV, or unpack it.'],
    // eslint-disable-next-line no-control-regex -- gzip's signature
    [/^\x1f\x8b/, 'compressed with gzip', 'Unpack it first.'],
    [/^%PDF/, 'a PDF document', 'Export it as SVG or PNG.'],
    [/^\xff\xd8\xff/, 'a JPEG picture', TO_PNG],
    [/^(II\*\0|MM\0\*)/, 'a TIFF picture', TO_PNG],
    [/^(GIF8[79]a|BM.{4}\0\0|RIFF.{4}WEBP)/s, 'a GIF, BMP or WebP picture', TO_PNG],
  ];

function refuseOtherKinds(start: string, wanted: Format): void {
  const [, what, remedy, format] = KINDS.find(([pattern]) => pattern.test(start)) ?? [];
  if (what && format !== wanted) throw new FileFormatError(`The file is ${what}. ${remedy}`);
}

const startOf = (bytes: Uint8Array): string => String.fromCharCode(...bytes.subarray(0, 256));

/** Checks the type, the size and the kind of a reader's first argument. */
function accept(content: FileContent, wanted: Format): Uint8Array | string {
  let accepted: Uint8Array | string;
  if (typeof content === 'string') {
    if (content.length < 1024 && /^[^\n\r<]*\.[a-z]{3,4}$/i.test(content)) {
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
  checkLimit('bytes', accepted.length, SMALLER);
  if (accepted.length === 0) throw new FileFormatError('The file is empty. Save it again.');
  refuseOtherKinds(
    typeof accepted === 'string' ? accepted.slice(0, 256) : startOf(accepted),
    wanted,
  );
  return accepted;
}

/** The bytes of what should be a PNG file. */
export function pictureBytes(content: FileContent): Uint8Array {
  const bytes = accept(content, 'png');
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

/** A file's text, without a byte-order mark and with `\n` at the ends of its lines. */
export function decodeText(content: FileContent, wanted: Exclude<Format, 'png'>): string {
  const accepted = accept(content, wanted);
  const raw = typeof accepted === 'string' ? accepted : decode(accepted);
  let lines = 1;
  for (let i = 0; i < raw.length; i++) {
    const code = raw.charCodeAt(i);
    if (code === 10 || (code === 13 && raw.charCodeAt(i + 1) !== 10)) lines++;
    if (code === 0) {
      const remedy = typeof content === 'string' ? READ_AS_BYTES : 'Save it as text, in UTF-8.';
      throw new FileFormatError(`The file holds binary data. ${remedy}`, lines);
    }
  }
  checkLimit('lines', lines, SMALLER);
  // DOS programs end a file with Ctrl-Z.
  const text = raw.replace(/^\ufeff+|\cZ\s*$/g, '').replace(/\r\r?\n|\r/g, '\n');
  refuseOtherKinds(text.slice(0, 256), wanted);
  return text;
}
