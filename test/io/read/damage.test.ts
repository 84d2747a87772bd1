// Whatever happens to a valid file, a reader returns finite geometry or throws FileFormatError.
import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  FileFormatError,
  readAirfoil,
  readDxf,
  readGeoJson,
  readGmsh,
  readImage,
  readOutline,
  readPoints,
  readSvg,
} from 'meshless-lbm/io';
import {
  binaryMesh,
  dxf,
  LEDNICER,
  lzw,
  MESH_22,
  MESH_41,
  pngHeader,
  pngOf,
  record,
  section,
  SELIG,
  svg,
  tiff,
} from './samples.js';

const quiet = { onWarning: (): void => {} };
const numRuns = Number(process.env.DAMAGE_RUNS ?? 300);
// prettier-ignore
const INSERTS = [
  '', '', '\n', ' ', '\t', ',', ';', '"', '#', '-', '.', '0', '1', '7', 'e', 'e300', 'e-300', '99999999999',
  'NaN', 'x', 'z', '<', '>', '&a;', '(', ')', '$', '%', '\0', '\xff',
];
const edit = fc.record({
  where: fc.nat(9999),
  remove: fc.constantFrom(0, 0, 0, 1, 1, 1, 2, 5, 30, Infinity),
  insert: fc.oneof(
    fc.constantFrom(...INSERTS),
    fc.nat(255).map((code) => String.fromCharCode(code)),
  ),
});

/** The file after a few edits. */
const damaged = (file: string | Buffer): fc.Arbitrary<Buffer> =>
  fc.array(fc.noBias(edit), { minLength: 1, maxLength: 3 }).map((edits) =>
    edits.reduce((bytes, { where, remove, insert }) => {
      const at = where % (bytes.length + 1);
      return Buffer.concat([
        bytes.subarray(0, at),
        Buffer.from(insert, 'latin1'),
        bytes.subarray(at + remove),
      ]);
    }, Buffer.from(file)),
  );

const TABLE = 'Wedge\nid;"x";y;z\n1;0;0;0\n2;2,5;0;0\n# top\n3;2,5;1;0\n4;1;1,5;0\n';
const DRAWING = svg(
  '<style>.a{fill-rule:evenodd}</style><g transform="rotate(30 1 2) scale(2,-1)">' +
    '<path class="a" d="M0 0h9q2 3 0 9a5 4 10 0 1-9 0c-1-2 1-4 0-5zm2 2h3v3z"/></g>' +
    '<circle cx="90" r="4"/><rect x="60" width="9" height="5" rx="1"/><polygon points="40,0 45,0 45,5"/>',
);
const STYLED = svg(
  '<style>@media print{a{b:c}}.a{transform:rotate(9deg) translate(5%,1px)!important;/*;*/fill:#f008}</style>' +
    '<svg x="5" width="20" height="9" viewBox="0 0 9 9"><switch><circle systemLanguage="de" r="2"/>' +
    '<rect class="a" width="30" height="5" style="transform-origin:1px top"/></switch></svg>',
);
const WING = `${SELIG}Flap 2\n1.4 0\n1.2 .03\n1.1 0\n1.2 -.02\n1.4 0\nt= 15\n`;
// prettier-ignore
const PLAN = dxf(
  [
    record('LINE', 8, 'a', 10, 0, 20, 0, 11, 20, 21, 0),
    record('ARC', 10, 20, 20, 5, 40, 5, 50, 270, 51, 90),
    record('LWPOLYLINE', 90, 2, 10, 20, 20, 10, 42, 0.1, 10, 0, 20, 10),
    record('SPLINE', 71, 2, 40, 0, 40, 0, 40, 0, 40, 1, 40, 1, 40, 1, 10, 0, 20, 10, 10, -4, 20, 5, 10, 0, 20, 0),
    record('SPLINE', 70, 1, 11, 15, 21, 2, 11, 18, 21, 2, 11, 17, 21, 5),
    record('INSERT', 2, 'b', 10, 3, 20, 3, 41, 2, 50, 10, 70, 2, 44, 5),
  ],
  section('BLOCKS', record('BLOCK', 2, 'b'), record('ELLIPSE', 10, 0, 20, 0, 11, 1, 21, 0, 40, 0.5), record('ENDBLK')),
);
const MAP =
  '{"type":"Feature","properties":{"name":"a"},"geometry":{"type":"MultiPolygon","coordinates":' +
  '[[[[0,0],[9,0],[9,9],[0,9],[0,0]],[[1,1],[2,1],[2,2],[1,1]]],[[[8,8],[12,8],[12,12],[8,8]]]]}}';
const LEVELS = [0, 0, 255, 255, 0, 255, 255, 255, 0, 0, 0, 255, 255, 0, 0, 9];
const scans = fc.oneof(
  ...Object.entries({
    1: LEVELS,
    5: lzw(LEVELS),
    8: deflateSync(Buffer.from(LEVELS)),
    32773: [15, ...LEVELS],
  }).flatMap(([compression, part]) => {
    const page = {
      fields: { 256: 4, 257: 4, 258: 8, 259: Number(compression), 262: 1 },
      parts: [part],
    };
    const tiled = { ...page, fields: { ...page.fields, 322: 4, 323: 4 } };
    return [
      damaged(tiff([page, page])),
      damaged(tiff([tiled], { big: true, littleEndian: false })),
    ];
  }),
);
const ROWS = Buffer.from([0, 0, 255, 255, 0, 1, 255, 0, 1, 0, 2, 0, 0, 0, 255, 4, 1, 0, 0, 9]);
const HEADER = pngHeader(4, 4);
/** With right checksums, so that the damage reaches the decoder. */
const sealed = (header: Buffer, data: Buffer): Buffer =>
  pngOf([
    ['IHDR', header],
    ['IDAT', data],
    ['IEND', Buffer.alloc(0)],
  ]);
const pictures = fc.oneof(
  damaged(sealed(HEADER, deflateSync(ROWS))),
  damaged(HEADER).map((header) => sealed(header, deflateSync(ROWS))),
  damaged(deflateSync(ROWS)).map((data) => sealed(HEADER, data)),
  damaged(ROWS).map((rows) => sealed(HEADER, deflateSync(rows))),
);

// Each reader gives one number that is finite and above 0 if its result is sound.
test.each<[string, fc.Arbitrary<Buffer>, (bytes: Buffer) => number]>([
  ['Selig', damaged(SELIG), (bytes) => readAirfoil(bytes, quiet).area],
  [
    'Lednicer',
    damaged(LEDNICER),
    (bytes) => readAirfoil(bytes, { ...quiet, smooth: bytes.length % 8 === 0 }).area,
  ],
  ['outline', damaged(TABLE), (bytes) => readOutline(bytes, quiet).area],
  [
    'points',
    damaged(TABLE),
    (bytes) => readPoints(bytes, quiet).y.reduce((most, y) => Math.max(most, y), 1),
  ],
  ['Gmsh 2.2', damaged(MESH_22), (bytes) => readGmsh(bytes, quiet).shape.area],
  ['Gmsh 4.1', damaged(MESH_41), (bytes) => readGmsh(bytes, quiet).shape.area],
  ['binary Gmsh 2.2', damaged(binaryMesh('2.2')), (bytes) => readGmsh(bytes, quiet).shape.area],
  ['binary Gmsh 4.1', damaged(binaryMesh('4.1')), (bytes) => readGmsh(bytes, quiet).shape.area],
  ['wing', damaged(WING), (bytes) => readAirfoil(bytes, quiet).area],
  ['DXF', damaged(PLAN), (bytes) => readDxf(bytes, { ...quiet, tolerance: 1e-2 }).area],
  ['GeoJSON', damaged(MAP), (bytes) => readGeoJson(bytes, quiet).area],
  ['TIFF', scans, (bytes) => readImage(bytes, quiet).area],
  ['styled SVG', damaged(STYLED), (bytes) => readSvg(bytes, { ...quiet, clip: true }).area],
  ['SVG', damaged(DRAWING), (bytes) => readSvg(bytes, { ...quiet, tolerance: 1e-3 }).area],
  ['PNG', pictures, (bytes) => readImage(bytes, quiet).area],
])('damaged %s', (_, files, measure) => {
  const outcomes = new Set<string>();
  fc.assert(
    fc.property(files, (bytes) => {
      try {
        const size = measure(bytes);
        outcomes.add('read');
        return size > 0 && size < Infinity;
      } catch (error) {
        if (!(error instanceof FileFormatError)) throw error;
        outcomes.add('refused');
        // A message with these words came from the engine, not from a check.
        return !/Invalid (typed )?array length|call stack|undefined/.test(error.message);
      }
    }),
    { numRuns },
  );
  expect([...outcomes].sort()).toEqual(['read', 'refused']);
});

test.each([
  readAirfoil,
  readOutline,
  readPoints,
  readGmsh,
  readSvg,
  readDxf,
  readGeoJson,
  readImage,
])('%o refuses noise', (read) =>
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 300, size: 'max' }), (bytes) => {
      expect(() => read(bytes, quiet)).toThrow(FileFormatError);
    }),
  ),
);
