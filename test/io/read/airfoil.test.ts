import { expect, test } from 'vitest';
import { readAirfoil } from 'meshless-lbm/io';
import { expectRefusal, LEDNICER, lengthsOf, listening, SELIG, silent } from './samples.js';

test.each([
  ['Selig', SELIG],
  ['no name', SELIG.replace(/.*\n/, '')],
  ['several lines above', `E 387\nMeasured in 1988, with 2 corrections\n${SELIG}`],
  ['a count', SELIG.replace('\n', '\n6\n')],
  ['the grid line of ISES', SELIG.replace('\n', '\n-2.0 3.0 -2.5 3.0\n')],
  ['notes below', `${SELIG}\nMeant for gliders of\nabout 2 m.\n`],
  ['initials and a number as the title', SELIG.replace('NACA 0015', 'A.B.C. 123')],
  ['a code and a number as the title', SELIG.replace('NACA 0015', 'E387 12')],
  ['figures in a note', `${SELIG}t= 9.0 camber= 1.5 Cm= -0.04\n`],
  ['a note that starts like a point', `${SELIG}\nChanged since\n\n0.2 0.03 was 0.031\n`],
  ['a blank line after each row', SELIG.replaceAll('\n', '\n\n')],
  ['a blank line at the nose', SELIG.replace('0.0 0.0\n', '0.0 0.0\n\n')],
  ['a blank line before the last point', SELIG.replace(/1.0 0.0\n$/, '0.94 -.005\n\n1 0')],
  ['the last point twice', `${SELIG}1 0\n`],
  ['a closing row of 999', `${SELIG}999 999\n`],
  ['a note in a row', SELIG.replace('0.0 0.0', '0.0 0.0 (nose)')],
  ['Lednicer', LEDNICER],
  ['Lednicer without counts', LEDNICER.replace('3. 4.', '')],
  ['Lednicer without blank lines', LEDNICER.replaceAll('\n\n', '\n')],
  ['both surfaces from the tail', '1 0\n.4 .1\n0 0\n1 0\n.4 -.05\n0 0'],
  ['around from the nose', '0 0\n.4 .1\n1 0\n.4 -.05\n0 0'],
])('%s', (_, text) => {
  const shape = readAirfoil(text, silent);
  expect(shape.area).toBeCloseTo(0.075, 14);
  expect(shape.bounds).toEqual({ min: [0, -0.05], max: [1, 0.1] });
  expect(shape.boundaryNames).toEqual(['airfoil']);
});

test('wrong counts lose no point', () => {
  const heard = listening();
  expect(readAirfoil(LEDNICER.replace('3. 4.', '4. 3.'), heard).area).toBeCloseTo(0.075, 14);
  expect(heard.warnings).toEqual([
    expect.stringMatching(/Line 2: The count is 4 \+ 3, but 3 \+ 4/),
  ]);
});

test('an open trailing edge in whole millimetres is no line of counts', () => {
  expect(readAirfoil('100 2\n40 10\n0 0\n40 -10\n100 -2', silent).area).toBeCloseTo(400 + 720, 10);
});

test.each([
  [SELIG.replace('0.7 -.025\n1.0 0.0\n', ''), 5],
  [LEDNICER.replace(/1 0\n$/, ''), 10],
  [LEDNICER.slice(0, LEDNICER.lastIndexOf('\n\n')), 6],
])('a file that is cut off is refused %#', (text, line) =>
  expectRefusal(() => readAirfoil(text), /may be cut off/, line),
);

test.each([
  [`${SELIG}\nChanged since\n\n0.2 -0.031->-0.03\n`, /Line 11: .* taken as text/],
  [`${SELIG}Lift by angle\n0 0.1\n2 0.3\n4 0.5\n`, /Line 9: .* taken as notes/],
  [SELIG.replace('NACA 0015', 'l.0 0.0'), /Line 1: .* taken as text/],
])('rows that might be points are skipped with a warning %#', (text, message) => {
  const heard = listening();
  expect(readAirfoil(text, heard).area).toBeCloseTo(0.075, 14);
  expect(heard.warnings).toEqual([expect.stringMatching(message)]);
});

test.each([
  [SELIG.replace('0.4 0.1', 'about 0.1'), 3],
  [SELIG.replace('0.4 0.1', '0.4 O.1'), 3],
  [SELIG.replace(/0.0\n$/, '0.0x'), 7],
])('a damaged point is no note %#', (text, line) =>
  expectRefusal(() => readAirfoil(text, listening()), /no point|no number/, line),
);

/** The diamond with another nose and chord. */
const element = (text: string, nose: number, chord: number): string =>
  text.replace(/^.*\n(3. 4.\n)?|(\S+) (\S+)/g, (_, counts = '', x, y) =>
    x ? `${nose + chord * x} ${chord * y}` : counts,
  );

test.each([
  ['a blank line', SELIG, '\n'],
  ['a row of 999', SELIG, '999.0 999.0\n'],
  ['a name', SELIG, 'Element 2\n'],
  ['a comment', SELIG, '# next\n'],
  ['nothing', SELIG, ''],
  ["a blank line, in Lednicer's layout", LEDNICER, '\n'],
])('elements parted by %s', (_, layout, parting) => {
  const text = [element(layout, -0.3, 0.2), element(layout, 0, 1), element(layout, 1.05, 0.3)].join(
    parting,
  );
  const wing = readAirfoil(text, { ...silent, elementNames: ['slat', 'main', 'flap'] });
  expect(wing.area).toBeCloseTo(0.075 * (0.2 ** 2 + 1 + 0.3 ** 2), 14);
  const { slat, main, flap } = lengthsOf(wing);
  expect([slat / main, flap / main]).toEqual([expect.closeTo(0.2, 12), expect.closeTo(0.3, 12)]);
  expect(readAirfoil(text, silent).boundaryNames).toEqual(['airfoil']);
  expect(() => readAirfoil(text, { elementNames: ['main'] })).toThrow(/1 name.*3 element/);
});

test('an element that is cut off is refused, and one on top of another is reported', () => {
  expectRefusal(() => readAirfoil(`${SELIG}\n1.4 0\n1.2 0.03\n1.1 0`), /may be cut off/, 11);
  const heard = listening();
  expect(readAirfoil(SELIG + SELIG, heard).area).toBeCloseTo(0.075, 14);
  expect(heard.warnings).toEqual([expect.stringMatching(/2 elements overlap/)]);
});

test('the spline comes much closer to the true section, and keeps the trailing edge', () => {
  // NACA 0012 with a closed tail: the half thickness is a sum of powers of x.
  const terms = [
    [0.2969, 0.5],
    [-0.126, 1],
    [-0.3516, 2],
    [0.2843, 3],
    [-0.1036, 4],
  ];
  const exact = terms.reduce((sum, [factor, power]) => sum + (1.2 * factor) / (power + 1), 0);
  const text = Array.from({ length: 41 }, (_, i) => {
    const x = (1 + Math.cos((i * Math.PI) / 20)) / 2;
    const half = terms.reduce((sum, [factor, power]) => sum + 0.6 * factor * x ** power, 0);
    return `${x.toFixed(7)} ${(i < 20 ? half : -half).toFixed(7)}`;
  }).join('\n');
  const [straight, smooth] = [false, true].map((smooth) =>
    readAirfoil(text, { ...silent, smooth }),
  );
  expect(Math.abs(smooth.area - exact)).toBeLessThan(Math.abs(straight.area - exact) / 20);
  expect(smooth.curves.map(({ closed }) => closed)).toEqual([false]);
  expect(smooth.curves[0].pointAt(0).x).toBeCloseTo(1, 12);
});
