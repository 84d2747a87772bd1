// Small files of each kind, with the traits of real ones.
import { crc32, deflateSync } from 'node:zlib';
import { expect } from 'vitest';
import type { Shape } from 'meshless-lbm';
import { FileFormatError } from 'meshless-lbm/io';

/** Options that fail a test on any warning. */
export const silent = {
  onWarning: (message: string): void => expect.unreachable(`Unexpected warning: ${message}`),
};

export function listening(): { warnings: string[]; onWarning: (message: string) => void } {
  const warnings: string[] = [];
  return Object.defineProperty(
    { warnings, onWarning: (message: string) => void warnings.push(message) },
    'warnings',
    { enumerable: false },
  );
}

export function expectRefusal(read: () => unknown, message: RegExp, line?: number): void {
  expect(read).toThrow(FileFormatError);
  expect(read).toThrow(message);
  if (line) expect(read).toThrow(expect.objectContaining({ line }));
}

/** The length of each named boundary. */
export function lengthsOf({ curves }: Shape): Record<string, number> {
  const lengths: Record<string, number> = {};
  for (const { name, length } of curves) lengths[name] = (lengths[name] ?? 0) + length;
  return lengths;
}

/** A diamond of chord 1 and thickness 0.15, so of area 0.075. */
export const SELIG = 'NACA 0015\n1.0 0.0\n0.4 0.1\n0.0 0.0\n0.4 -.05\n0.7 -.025\n1.0 0.0\n';
export const LEDNICER = 'DIAMOND\n3. 4.\n\n0 0\n.4 .1\n1 0\n\n0 0\n.4 -.05\n.7 -.025\n1 0\n';

/** The rectangle [0, 2] x [0, 1]: a quadrilateral, and two triangles of which one runs clockwise. */
export const MESH_22 = `$MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
5
1 1 "no slip"
1 2 "inlet"
1 3 "outlet"
2 1 "fluid"
2 2 "block"
$EndPhysicalNames
$Nodes
6
10 0 0 0
20 1 0 0
30 2 0 0
40 2 1 0
50 1 1 0
60 0 1 0
$EndNodes
$Elements
10
1 15 2 0 1 10
2 1 2 1 1 10 20
3 1 2 1 1 20 30
4 1 2 3 2 30 40
5 1 2 1 3 40 50
6 1 2 1 3 60 50
7 1 2 2 4 60 10
8 3 2 1 1 10 20 50 60
9 2 2 1 1 20 30 40
10 2 2 1 1 20 50 40
$EndElements
`;

/** The same mesh, with a block of parametric nodes and a section that readers must pass over. */
export const MESH_41 = `${MESH_22.slice(0, MESH_22.indexOf('$Nodes')).replace('2.2', '4.1')}$Entities
1 3 1 0
1 0 0 0 0
1 0 0 0 2 1 0 1 1 0
2 2 0 0 2 1 0 1 -3 2 1 -1
4 0 0 0 0 1 0 1 2 0
1 0 0 0 2 1 0 1 1 3 1 2 4
$EndEntities
$Nodes
3 6 10 60
0 1 0 1
10
0 0 0
1 1 1 2
20
30
1 0 0 0.5
2 0 0 1
2 1 0 3
40
50
60
2 1 0
1 1 0
0 1 0
$EndNodes
$Elements
5 9 2 10
1 1 1 4
2 10 20
3 20 30
5 40 50
6 60 50
1 2 1 1
4 30 40
1 4 1 1
7 60 10
2 1 3 1
8 10 20 50 60
2 1 2 2
9 20 30 40
10 20 50 40
$EndElements
$Remarks
any text
$EndRemarks
`;

/** One of those meshes in binary. */
export function binaryMesh(version: '2.2' | '4.1', littleEndian = true, sizeBytes = 8): Buffer {
  const pack = (types: string, line: string): Buffer[] =>
    line.split(' ').map((word, i) => {
      const type = types[Math.min(i, types.length - 1)];
      const bytes = Buffer.alloc(type === 'i' ? 4 : type === 's' ? sizeBytes : 8);
      if (type === 'd') bytes.writeDoubleBE(Number(word));
      else bytes.writeInt32BE(Number(word), bytes.length - 4);
      return littleEndian ? bytes.reverse() : bytes;
    });
  // i is an int, s a size_t, d a double and t text. A line's last type goes on to its end.
  const layouts =
    version === '2.2'
      ? { Nodes: 't id id id id id id', Elements: `t${' i'.repeat(10)}` }
      : {
          Entities: 's iddds iddddddsis iddddddsisi iddddddsis iddddddsisi',
          Nodes: 's iiis s d iiis s s d d iiis s s s d d d',
          Elements: 's iiis s s s s iiis s iiis s iiis s iiis s s',
        };
  const text = version === '2.2' ? MESH_22 : MESH_41;
  const parts = [Buffer.from(`$MeshFormat\n${version} 1 ${sizeBytes}\n`), ...pack('i', '1')];
  parts.push(
    Buffer.from(`\n${text.slice(text.indexOf('$EndMeshFormat'), text.search(/\$Nodes|\$Ent/))}`),
  );
  for (const [name, layout] of Object.entries(layouts)) {
    const lines = text.split(`$${name}\n`)[1].split('\n');
    const body = layout.split(' ').flatMap((types: string, i: number) => {
      if (types === 't') return Buffer.from(`${lines[i]}\n`);
      // Version 2.2 heads each run of elements with their type, number and count of tags.
      return pack(
        types,
        types === 'i' ? lines[i].replace(/^(\d+) (\d+) 2/, '$2 1 2 $1') : lines[i],
      );
    });
    parts.push(Buffer.from(`$${name}\n`), ...body, Buffer.from(`\n$End${name}\n`));
  }
  return Buffer.concat([...parts, Buffer.from('$NodeData\n\0$\x01\n$EndNodeData\n')]);
}

/** A DXF record, from its type and its groups: code, value, code, value. */
export const record = (type: string, ...groups: (string | number)[]): string =>
  `${[0, type, ...groups].join('\n')}\n`;
export const section = (name: string, ...records: string[]): string =>
  record('SECTION', 2, name) + records.join('') + record('ENDSEC');
/** The entities start on line 5. */
export const dxf = (entities: string[], ...sections: string[]): string =>
  sections.join('') + section('ENTITIES', ...entities) + record('EOF');

export const svg = (body: string): string =>
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 200 100">\n${body}\n</svg>`;

export function pngOf(chunks: [type: string, data: Uint8Array][]): Buffer {
  const framed = chunks.map(([type, data]) => {
    const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
    chunk.writeUInt32BE(data.length);
    chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
    return chunk;
  });
  return Buffer.concat([Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'), ...framed]);
}

export function pngHeader(
  width: number,
  height: number,
  depth = 8,
  colourType = 0,
  interlace = 0,
): Buffer {
  const header = Buffer.from([...new Uint8Array(8), depth, colourType, 0, 0, interlace]);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  return header;
}

/** A PNG file around rows of bytes, each of which starts with its filter. */
export const png = (
  header: Buffer,
  rows: ArrayLike<number>,
  ...more: [string, Uint8Array][]
): Buffer =>
  pngOf([
    ['IHDR', header],
    ...more,
    ['IDAT', deflateSync(Uint8Array.from(rows))],
    ['IEND', Buffer.alloc(0)],
  ]);

/** A grey picture, from its level at each pixel's centre, with y up. */
export function picture(
  width: number,
  height: number,
  level: (x: number, y: number) => number,
): Buffer {
  const rows = Array.from({ length: height }, (_, row) => [
    0,
    ...Array.from({ length: width }, (_, column) => level(column + 0.5, height - row - 0.5)),
  ]);
  return png(pngHeader(width, height), rows.flat());
}

/** A TIFF file. Each page has its fields by tag, and its strips, or its tiles if it has tag 322. */
export function tiff(
  pages: { fields: Record<number, number | number[]>; parts: ArrayLike<number>[] }[],
  { littleEndian = true, big = false } = {},
): Buffer {
  const word = big ? 8 : 4;
  const whole = (value: number, size: number): Buffer => {
    const bytes = Buffer.from(value.toString(16).padStart(2 * size, '0'), 'hex');
    return littleEndian ? bytes.reverse() : bytes;
  };
  const start = big ? [whole(43, 2), whole(8, 2), whole(0, 2)] : [whole(42, 2)];
  let file = Buffer.concat([Buffer.from(littleEndian ? 'II' : 'MM'), ...start, whole(0, word)]);
  const append = (...more: Uint8Array[]): number => {
    const at = file.length;
    file = Buffer.concat([file, ...more]);
    return at;
  };
  for (const { fields, parts } of pages) {
    const link = file.length - word;
    const [offsets, counts] = 322 in fields ? [324, 325] : [273, 279];
    const entries = Object.entries({
      [offsets]: parts.map((part) => append(Uint8Array.from(part))),
      [counts]: parts.map((part) => part.length),
      ...fields,
    }).flatMap(([tag, given]) => {
      const values = [given].flat().map((value) => whole(value, word));
      const field = values.length > 1 ? whole(append(...values), word) : values[0];
      return [whole(Number(tag), 2), whole(big ? 16 : 4, 2), whole(values.length, word), field];
    });
    const at = append(whole(entries.length / 4, big ? 8 : 2), ...entries, whole(0, word));
    whole(at, word).copy(file, link);
  }
  return file;
}

/** TIFF's LZW, by the table of strings that its specification describes. */
export function lzw(data: ArrayLike<number>): number[] {
  const table = new Map<string, number>();
  let [bits, width, string] = ['', 9, ''];
  const write = (code: number): string => (bits += code.toString(2).padStart(width, '0'));
  const flush = (): string => write(table.get(string) ?? string.charCodeAt(0));
  write(256);
  for (const character of Array.from(data, (byte) => String.fromCharCode(byte))) {
    if (string !== '' && !table.has(string + character)) {
      flush();
      table.set(string + character, 258 + table.size);
      if (258 + table.size === 2 ** width) width++;
      if (258 + table.size === 4094) {
        write(256);
        table.clear();
        width = 9;
      }
      string = '';
    }
    string += character;
  }
  flush();
  write(257);
  return bits.match(/.{1,8}/g)!.map((byte) => parseInt(byte.padEnd(8, '0'), 2));
}
