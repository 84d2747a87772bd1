import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readOutline, readPoints, type FileContent, type TableOptions } from 'meshless-lbm/io';
import { expectRefusal, listening, MESH_22, picture, silent, svg } from './samples.js';

const read = (content: FileContent, options: TableOptions = {}): number[][] => {
  const { x, y } = readPoints(content, { ...silent, ...options });
  return [[...x], [...y]];
};
const CLEAN = 'x,y\n0.5,-0.0012\n2,0.001\n3.25,4\n';
const VALUES = [
  [0.5, 2, 3.25],
  [-0.0012, 0.001, 4],
];

describe('a table as people save it', () => {
  const utf16 = Buffer.from(`\ufeff${CLEAN}`, 'utf16le');
  test.each<[string, FileContent]>([
    ['clean', CLEAN],
    ['an ArrayBuffer', new TextEncoder().encode(CLEAN).buffer],
    ['a byte-order mark', Buffer.from(`\ufeff${CLEAN}`)],
    ['a byte-order mark in text', `\ufeff${CLEAN}`],
    ['UTF-16', utf16],
    ['UTF-16, big-endian', Buffer.from(utf16).swap16()],
    ['UTF-16 without a mark', utf16.subarray(2)],
    [
      'Windows-1252',
      Buffer.from(CLEAN.replace('x,y', 'x (\xb5m),y (\xb5m)').replace('-', '\x96'), 'latin1'),
    ],
    ['CRLF and Ctrl-Z', `${CLEAN.replaceAll('\n', '\r\n')}\x1a`],
    ['CR', CLEAN.replaceAll('\n', '\r')],
    ['semicolons and decimal commas', `sep=;\n${CLEAN.replaceAll(',', ';').replaceAll('.', ',')}`],
    ['tabs and decimal commas', CLEAN.replaceAll(',', '\t').replaceAll('.', ',')],
    ['spaces and decimal commas', CLEAN.replaceAll(',', '  ').replaceAll('.', ',')],
    ['runs of tabs', '0.5\t-0.0012\n2\t\t0.001\n3.25\t4'],
    ['quoted cells', '"x","y"\n"0,5","-0,0012"\n"2","0,001"\n"3,25","4"'],
    [
      'a title, units, comments and empty rows',
      'Run 3, 2 probes\n\n Y , X \nm,m\n,\n-.0012,.5\n# out\n1.0D-03,+2\n\n4.,3.25 # last\n,,',
    ],
    ['a Unicode minus', CLEAN.replace('-', '\u2212')],
    ['a header in a comment', '# y [m] x [m]\n-0.0012 0.5\n0.001 2\n4 3.25'],
    ['x and z', 'no,x,z,p\n1,0.5,-0.0012,7\n2,2,0.001,7\n3,3.25,4,8'],
    ['a count', '3\n0.5 -0.0012\n2 0.001\n3.25 4'],
    ['an index and z, unnamed', '1 0.5 -0.0012 0\n2 2 0.001 0\n3 3.25 4 0'],
    ["pandas' index", ',pos_y,pos_x\n0,-0.0012,0.5\n1,0.001,2\n2,4,3.25'],
    [
      "ParaView's names",
      '"p","Points:0","Points:1","Points:2"\n7,0.5,-0.0012,0\n,2,0.001,0\n9,3.25,4,0',
    ],
    ['labels', 'note,x,y\n"a, ""b""\nc",0.5,-0.0012\n,2,0.001\n12" pipe,3.25,4'],
  ])('%s', (_, content) => expect(read(content)).toEqual(VALUES));

  test.each(['"1,234.5",0.5', '1.234,5;0,5', '1\u00a0234,5;0,5'])('grouped digits: %j', (text) =>
    expect(read(text)).toEqual([[1234.5], [0.5]]),
  );

  test('any numbers come back bit for bit', () => {
    const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
    const rows = fc.array(fc.tuple(number, number), { minLength: 1 });
    fc.assert(
      fc.property(rows, fc.constantFrom(',', ', ', ';', '\t', ' '), (points, delimiter) => {
        const text = points.map((point) => `${point.join(delimiter)}\n`).join('');
        expect(read(text)).toEqual([0, 1].map((axis) => points.map((point) => point[axis])));
      }),
    );
  });
});

describe('what is ambiguous names the option that settles it', () => {
  test.each<[string, RegExp, TableOptions, number[][]]>([
    [
      '1 5 2\n3 6 4\n7 7 7',
      /3 columns.*columns: /,
      { columns: [2, 0] },
      [
        [2, 4, 7],
        [1, 3, 7],
      ],
    ],
    [
      '1 5 0\n2 6 0\n3 8 0',
      /3 columns/,
      { columns: [0, 1] },
      [
        [1, 2, 3],
        [5, 6, 8],
      ],
    ],
    [
      'x,y,z\n1,2,3\n4,5,6',
      /z varies/,
      { columns: ['X', 'z'] },
      [
        [1, 4],
        [3, 6],
      ],
    ],
    ['x,height,z\n1,2,0', /only one of x and y/, { columns: [0, 1] }, [[1], [2]]],
    ['x,y,x\n1,2,3', /Several columns/, { columns: [2, 1] }, [[3], [2]]],
    [
      '1,234\t2\n3\t4',
      /decimals or thousands/,
      { decimal: ',' },
      [
        [1.234, 3],
        [2, 4],
      ],
    ],
    [
      '1,234\t2.5\n3\t4',
      /decimal: '\.'/,
      { decimal: '.' },
      [
        [1234, 3],
        [2.5, 4],
      ],
    ],
    [
      '1.234;0,5\n3;4',
      /has points too/,
      { decimal: ',' },
      [
        [1234, 3],
        [0.5, 4],
      ],
    ],
  ])('%j', (text, message, options, values) => {
    expectRefusal(() => read(text), message);
    expect(read(text, options)).toEqual(values);
  });

  test('longitude is x wherever it stands, with a warning', () => {
    const heard = listening();
    expect(read('Index,Latitude,Longitude\n1, 50.5, -3\n2, 51, -4', heard)).toEqual([
      [-3, -4],
      [50.5, 51],
    ]);
    expect(heard.warnings).toEqual([expect.stringMatching(/unprojected/)]);
  });
});

describe('no row is dropped silently', () => {
  test.each<[string, RegExp, number]>([
    ['x,y\n1,2\n3,abc\n5,6', /Cell 2 is 'abc'/, 3],
    ['x,y\nabc,2\n3,4\n5,6', /Cell 1 is 'abc'/, 2],
    ['1,2\n3,4\n5,abc', /Cell 2 is 'abc'/, 3],
    ['1.O 2\n3 4\n5 6', /'1.O'/, 1],
    ['NaN NaN\n3 4\n5 6', /'NaN'/, 1],
    ['1,2\n#N/A,4\n5,6', /'#N\/A'/, 2],
    ['1,2\n0x10,4\n5,1e999', /'0x10'/, 2],
    ['1,2\n,4\n5,6', /no value/, 2],
    ['1 2\n3 4\n5', /cut off/, 3],
    ['1,2\n3,5,4\n5,6', /3 cell/, 2],
    ['x,y\n0,5,1,5\n2,5,3,5', /Decimal commas need semicolons/, 2],
    ['id,x,y\na,1,2\nb,3,4\nTotal,4,6', /summary/, 4],
    ['id,y\n1,5\n2,7\n3,6', /only one coordinate/, 1],
    ['4\n1 2\n3 4\n5 6', /count is 4, but 3/, 1],
  ])('%j', (text, message, line) => expectRefusal(() => read(text), message, line));

  test.each([
    ['abc,2\n3,4\n5,6', /Line 1: 'abc 2' was taken as text/],
    ['3,4\n5,6\nend of data', /Line 3: The text from here/],
    ['1\n3 4\n5 6', /count is 1, but 2/],
  ])('%j warns', (text, message) => {
    const heard = listening();
    expect(read(text, heard)).toEqual([
      [3, 5],
      [4, 6],
    ]);
    expect(heard.warnings).toEqual([expect.stringMatching(message)]);
  });
});

test('a file of the wrong kind or size is refused with the remedy', () => {
  const files: [FileContent, RegExp][] = [
    ['', /empty/],
    ['data/points.csv', /looks like a path/],
    ['x,y\n', /no rows of two numbers/],
    [MESH_22, /Use readGmsh/],
    [Buffer.from(`\ufeff${svg('')}`, 'utf16le'), /Use readSvg/],
    [picture(1, 1, () => 0), /readImage/],
    [Buffer.from('PK\x03\x04\0\0'), /workbook/],
    [Buffer.from('1 2\n3 \0'), /Line 2: .*binary/],
    [new Uint8Array(2 ** 27 + 1), /bytes, but the limit/],
    ['1 '.repeat(60_000), /characters in one row/],
  ];
  for (const [content, message] of files) expectRefusal(() => read(content), message);
});

test('wrong arguments are type errors', () => {
  expect(() => readPoints(Promise.resolve('') as never)).toThrow(/Await a promise/);
  expect(() => readPoints(CLEAN, { column: 1 } as never)).toThrow(/no option 'column'/);
  expect(() => readPoints(CLEAN, { columns: [0, 0] })).toThrow(TypeError);
  expect(() => readPoints(CLEAN, { columns: ['x', 0] })).toThrow(/the same column/);
});

describe('readOutline', () => {
  test('takes either direction, open or closed to rounding', () => {
    for (const text of ['0,0\n2,0\n0,1', '0,1\n2,0\n0,0\n1e-17,1']) {
      const shape = readOutline(text, { ...silent, name: 'wedge' });
      expect(shape.area).toBeCloseTo(1, 14);
      expect(shape.boundaryNames).toEqual(['wedge']);
    }
  });

  test('refuses points out of order', () =>
    expectRefusal(() => readOutline('0 0\n1 1\n1 0\n0 1'), /crosses or touches itself/));

  test('warns of a long closing edge', () => {
    const half = Array.from({ length: 20 }, (_, i) => `${Math.cos(i / 6)} ${Math.sin(i / 6)}`);
    const heard = listening();
    readOutline(half.join('\n'), heard);
    expect(heard.warnings).toEqual([expect.stringMatching(/may be cut off/)]);
  });
});
