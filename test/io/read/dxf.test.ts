import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readDxf } from 'meshless-lbm/io';
import { dxf, expectRefusal, lengthsOf, listening, record, section, silent } from './samples.js';

const { PI, SQRT1_2 } = Math;
type Groups = (string | number)[];

const line = (x0: number, y0: number, x1: number, y1: number, ...more: Groups): string =>
  record('LINE', 10, x0, 20, y0, 11, x1, 21, y1, ...more);
const circle = (x: number, y: number, radius: number, ...more: Groups): string =>
  record('CIRCLE', 10, x, 20, y, 40, radius, ...more);
const arc = (
  x: number,
  y: number,
  radius: number,
  from: number,
  to: number,
  ...more: Groups
): string => record('ARC', 10, x, 20, y, 40, radius, 50, from, 51, to, ...more);
const ellipse = (...more: Groups): string =>
  record('ELLIPSE', 10, 0, 20, 0, 11, 0, 21, 2, 40, 0.5, ...more);
/** Each vertex is x, y and perhaps a bulge. */
const vertex = ([x, y, bulge]: number[]): Groups => [10, x, 20, y, ...(bulge ? [42, bulge] : [])];
const closed = (vertices: number[][], ...more: Groups): string =>
  record('LWPOLYLINE', 90, vertices.length, 70, 1, ...vertices.flatMap(vertex), ...more);
// prettier-ignore
const box = (x0: number, y0: number, x1: number, y1: number, ...more: Groups): string =>
  closed([[x0, y0], [x1, y0], [x1, y1], [x0, y1]], ...more);
const each = (code: number, values: number[]): Groups => values.flatMap((value) => [code, value]);
const spline = (
  degree: number,
  knots: number[],
  controls: number[][],
  weights: number[] = [],
): string =>
  record(
    'SPLINE',
    71,
    degree,
    ...each(40, knots),
    ...each(41, weights),
    ...controls.flatMap(vertex),
  );
const block = (name: string, x: number, ...entities: string[]): string =>
  record('BLOCK', 2, name, 10, x, 20, 0) + entities.join('') + record('ENDBLK');
const insert = (name: string, x: number, y: number, ...more: Groups): string =>
  record('INSERT', 2, name, 10, x, 20, y, ...more);
const DOWN = [230, -1];
const BLOCKS = section(
  'BLOCKS',
  block('Dome', 1, arc(1, 0, 1, 0, 180), line(0, 0, 2, 0)),
  block('Pair', 0, insert('DOME', 0, 0), insert('dome', 3, 0)),
  block('Self', 0, insert('Self', 1, 0)),
);
// prettier-ignore
const TRIANGLE = [[0, 0], [4, 0], [0, 3]];

function expectShape(entities: string[], area: number, corners: number[], digits: number): void {
  const { area: found, bounds } = readDxf(dxf(entities, BLOCKS), silent);
  expect(found / area).toBeCloseTo(1, digits);
  [...bounds.min, ...bounds.max].forEach((value, i) =>
    expect(value).toBeCloseTo(corners[i], digits),
  );
}

// prettier-ignore
test.each<[string, string[], number, number[]]>([
  ['a circle', [circle(1, 2, 3)], 9 * PI, [-2, -1, 4, 5]],
  ['a circle that faces down', [circle(5, 0, 1, ...DOWN)], PI, [-6, -1, -4, 1]],
  ['an arc all round', [arc(0, 0, 1, 0, 360)], PI, [-1, -1, 1, 1]],
  ['an arc across 0°', [arc(0, 0, 2, 270, 180), line(-2, 0, 0, 0), line(0, -2, 0, 0)], 3 * PI, [-2, -2, 2, 2]],
  ['an arc that faces down', [arc(1, 0, 1, -90, 90, ...DOWN), line(-1, 1, -1, -1)], PI / 2, [-2, -1, -1, 1]],
  ['bulges out and in', [closed([[0, 0], [4, 0, 1], [4, 2], [0, 2, -Math.tan(PI / 8)]])], 9, [0, 0, 5, 2]],
  ['a bulge past a half turn', [closed([[0, 0], [1, 0, Math.tan((3 * PI) / 8)], [0, -1]])], 0.75 * PI, [-1, -1, 1, 1]],
  ['a bulge too flat to tell', [closed([[0, 0, 1e-14], [4, 0], [0, 3]])], 6, [0, 0, 4, 3]],
  ['an old polyline, with the frame of a spline', [
    record('POLYLINE', 10, 0, 20, 0, 70, 1, ...DOWN), record('VERTEX', 10, 9, 20, 9, 70, 16),
    record('VERTEX', ...vertex([0, 0, 1])), record('VERTEX', ...vertex([2, 0])), record('SEQEND'),
  ], PI / 2, [-2, -1, 0, 0]],
  ['a hole, an island and its hole', [circle(0, 0, 2), circle(0, 0, 4), circle(0, 0, 1), circle(0, 0, 3)], 10 * PI, [-4, -4, 4, 4]],
  ['a hole that touches the wall', [box(0, 0, 4, 4), circle(1, 2, 1)], 16 - PI, [0, 0, 4, 4]],
  ['curves drawn twice', [box(0, 0, 4, 4), box(0, 0, 4, 4), circle(2, 2, 1), circle(2, 2, 1)], 16 - PI, [0, 0, 4, 4]],
  ['a line drawn twice', [line(0, 0, 4, 0), line(4, 0, 0, 0), line(0, 3, 4, 0), line(0, 0, 0, 3)], 6, [0, 0, 4, 3]],
  ['boxes side by side', [box(0, 0, 1, 1), box(1, 0, 3, 1)], 3, [0, 0, 3, 1]],
  ['loops that touch in a point', [line(0, 0, 1, 0), line(1, 0, 2, 0), line(2, 0, 2, 1), line(2, 1, 1, 0), line(1, 0, 0, 1), line(0, 1, 0, 0)], 1, [0, 0, 2, 1]],
  ['paper space and what is invisible', [closed(TRIANGLE), circle(0, 0, 9, 67, 1), circle(0, 0, 9, 60, 1)], 6, [0, 0, 4, 3]],
  ['a block, turned and enlarged', [insert('Dome', 5, 5, 41, 2, 42, 2, 50, 90)], 2 * PI, [3, 3, 5, 7]],
  ['a mirrored block', [insert('Dome', 5, 5, 42, -1)], PI / 2, [4, 4, 6, 5]],
  ['blocks in a block that faces down', [insert('Pair', 1, 0, ...DOWN)], PI, [-5, 0, 0, 1]],
  ['an array of blocks', [insert('Dome', 0, 0, 50, 90, 70, 3, 71, 2, 44, 4, 45, 5)], 3 * PI, [-6, -1, 0, 9]],
])('%s is exact', (_, entities, area, corners) => expectShape(entities, area, corners, 12));

// prettier-ignore
test.each<[string, string[], number, number[]]>([
  ['an ellipse', [ellipse(41, 0, 42, 6.283185)], 2 * PI, [-1, -2, 1, 2]],
  ['half an ellipse', [ellipse(41, 0, 42, PI), line(0, -2, 0, 2)], PI, [-1, -2, 0, 2]],
  ['half an ellipse that faces down', [ellipse(41, 0, 42, PI, ...DOWN), line(0, -2, 0, 2)], PI, [0, -2, 1, 2]],
  ['a stretched block', [insert('Dome', 0, 0, 41, 3)], 1.5 * PI, [-3, 0, 3, 1]],
  ['a parabola', [spline(2, [0, 0, 0, 1, 1, 1], [[0, 0], [1, 2], [2, 0]]), line(0, 0, 2, 0)], 4 / 3, [0, 0, 2, 1]],
  ['a rational spline', [
    spline(2, [0, 0, 0, 1, 1, 2, 2, 2], [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0]], [1, SQRT1_2, 1, SQRT1_2, 1]), line(-1, 0, 1, 0),
  ], PI / 2, [-1, 0, 1, 1]],
  // Four parabolas, each of which cuts a third of a corner's triangle off the square.
  ['a periodic spline', [spline(2, [0, 1, 2, 3, 4, 5, 6, 7, 8], [[0, 0], [2, 0], [2, 2], [0, 2], [0, 0], [2, 0]])], 10 / 3, [0, 0, 2, 2]],
])('%s is traced', (_, entities, area, corners) => expectShape(entities, area, corners, 4));

test('splines through fit points are cubics', () => {
  const fit = (points: number[][], ...more: Groups): string =>
    record('SPLINE', 71, 3, ...points.flatMap(([x, y]) => [11, x, 21, y]), ...more);
  const heard = listening();
  const areaOf = (...entities: string[]): number => readDxf(dxf(entities), heard).area;
  // prettier-ignore
  const [arch, ends] = [[[-1, 0], [0, 1], [1, 0]], [[0, 0], [3, 0]]];
  // y = 1 − 3x²/2 + |x|³/2 has no curvature at its ends.
  expect(areaOf(fit(arch), line(-1, 0, 1, 0))).toBeCloseTo(1.25, 4);
  // The Bézier curve of the unit-high box over its ends covers 3/5 of that.
  expect(areaOf(fit(ends, 12, 0, 22, 2, 13, 0, 23, -1), line(0, 0, 3, 0))).toBeCloseTo(1.8, 4);
  const round = Array.from({ length: 64 }, (_, i) => [
    Math.cos((i * PI) / 32),
    Math.sin((i * PI) / 32),
  ]);
  expect(areaOf(fit(round, 70, 1)) / PI).toBeCloseTo(1, 4);
  expect(heard.warnings).toEqual(Array(3).fill(expect.stringMatching(/only fit points/)));
});

test('pieces join in any order and direction, at any size, though the file rounds them', () => {
  const slot = fc.record({
    order: fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 }),
    flipped: fc.boolean(),
    degrees: fc.integer({ min: 0, max: 359 }),
    power: fc.integer({ min: -6, max: 6 }),
  });
  fc.assert(
    fc.property(slot, ({ order, flipped, degrees, power }) => {
      const size = 10 ** power;
      const [cos, sin] = [Math.cos, Math.sin].map((f) => size * f((degrees * PI) / 180));
      const at = (x: number, y: number): [number, number] => [
        Number((x * cos - y * sin).toPrecision(7)),
        Number((x * sin + y * cos).toPrecision(7)),
      ];
      const pieces = [
        line(...at(0, -1), ...at(3, -1)),
        flipped ? line(...at(0, 1), ...at(3, 1)) : line(...at(3, 1), ...at(0, 1)),
        arc(...at(3, 0), size, degrees - 90, degrees + 90),
        arc(0, 0, size, degrees + 90, degrees + 270),
      ];
      const shape = readDxf(dxf(order.map((i) => pieces[i])), silent);
      expect(shape.area / size ** 2).toBeCloseTo(6 + PI, 4);
      expect(shape.curves.map((curve) => curve.closed)).toEqual([true]);
    }),
  );
});

test('layers name the boundaries, and choose what is read', () => {
  const layers = section(
    'TABLES',
    record('LAYER', 2, 'Old', 62, -7),
    record('LAYER', 2, 'cold', 70, 1),
  );
  const text = dxf(
    [
      line(0, 0, 0, 4, 8, 'Einla\\U+00DF'),
      record(
        'LWPOLYLINE',
        8,
        'wall',
        ...[0, 8, 8, 0].flatMap((x, i) => vertex([x, i < 2 ? 0 : 4])),
      ),
      insert('Dome', 4, 1, 8, 'post'),
      circle(0, 0, 20, 8, 'OLD'),
      insert('Dome', 2, 1, 8, 'cold'),
    ],
    layers,
    BLOCKS,
  );
  const heard = listening();
  expect(lengthsOf(readDxf(text, heard))).toEqual({
    Einlaß: 4,
    wall: 20,
    post: expect.closeTo(2 + PI, 12),
  });
  expect(heard.warnings).toEqual([expect.stringMatching(/2 entities on layers that are off/)]);
  expect(readDxf(text, { ...silent, layers: ['old'] }).area).toBeCloseTo(400 * PI, 10);
  expect(lengthsOf(readDxf(text, { ...heard, sides: true }))).toMatchObject({ left: 4, top: 8 });
  expect(() => readDxf(text, { layers: ['walls'] })).toThrow(/'walls', but .* 'wall', 'post'/);
});

test('a polyline with any bulges has the area of its chords and their segments', () => {
  const bulge = fc.oneof(
    fc.constantFrom(0, 1e-9, -9e-4, 2e-3),
    fc.double({ min: -0.15, max: 0.6, noNaN: true }),
  );
  fc.assert(
    fc.property(
      fc.array(bulge, { minLength: 3, maxLength: 8 }),
      fc.nat(359),
      fc.boolean(),
      (bulges, turn, mirrored) => {
        const step = (2 * PI) / bulges.length;
        const vertices = bulges.map((b, i) => [Math.cos(i * step), Math.sin(i * step), b]);
        const exact = bulges.reduce((sum, b) => {
          const angle = 4 * Math.atan(b);
          const radius = Math.sin(step / 2) / Math.sin(angle / 2);
          return (
            sum +
            (Math.sin(step) + (Math.abs(b) > 1e-6 ? radius ** 2 * (angle - Math.sin(angle)) : 0)) /
              2
          );
        }, 0);
        const blocks = section('BLOCKS', block('a', 0, closed(vertices)));
        const text = dxf([insert('a', 7, 2, 50, turn, 41, mirrored ? -1 : 1)], blocks);
        expect(readDxf(text, { ...silent, tolerance: 1e-7 }).area).toBeCloseTo(exact, 5);
      },
    ),
  );
});

test('units', () => {
  const inUnit = (code: number): string =>
    dxf([closed(TRIANGLE)], section('HEADER', `9\n$INSUNITS\n70\n${code}\n`));
  expect(readDxf(inUnit(4), { ...silent, unit: 'm' }).bounds.max).toEqual([0.004, 0.003]);
  expect(readDxf(inUnit(1), { ...silent, unit: 'mm' }).area).toBeCloseTo(6 * 25.4 ** 2, 9);
  expect(readDxf(inUnit(13), { ...silent, scale: 2 }).area).toBe(24);
  expect(readDxf(inUnit(6), silent).area).toBe(6);
  const heard = listening();
  expect(readDxf(inUnit(4), heard).area).toBe(6);
  expect(heard.warnings).toEqual([expect.stringMatching(/is in mm.*unit: 'm'/)]);
  expectRefusal(() => readDxf(inUnit(0), { unit: 'm' }), /states no unit/);
  expect(() => readDxf(inUnit(4), { unit: 'm', scale: 2 })).toThrow(/both unit and scale/);
});

test('a gap is reported with its place, and closing it loses no smaller feature', () => {
  const step = [line(0, 0, 2, 0), line(2, 0, 2, -0.001), line(2, -0.001, 4, -0.001)];
  const text = dxf([...step, line(4, -0.001, 4, 3), line(4, 3, 0, 3), line(0, 3, 0, 0.01)]);
  expectRefusal(() => readDxf(text), /gap of 0.01 between \(0, 0\) and \(0, 0.01\)/, 5);
  expect(readDxf(text, { ...silent, gap: 0.02 }).area).toBeCloseTo(12.002, 12);
});

test('loops that cross are joined with a warning, or as asked', () => {
  const text = dxf([box(0, 0, 8, 4), circle(4, 0, 1), circle(4, 2.5, 1)]);
  const heard = listening();
  expect(readDxf(text, heard).area).toBeCloseTo(32 + PI / 2 - PI, 12);
  expect(heard.warnings).toEqual([expect.stringMatching(/crosses the one on line 5/)]);
  expect(readDxf(text, { ...silent, combine: 'subtract' }).area).toBeCloseTo(32 - 1.5 * PI, 12);
  expect(readDxf(text, { ...silent, combine: 'union' }).area).toBeCloseTo(32 + PI / 2, 12);
});

// prettier-ignore
test.each([
  [[closed(TRIANGLE), record('TEXT', 1, 'A'), record('TEXT')], /2 'TEXT' entities were skipped/],
  [[closed(TRIANGLE), arc(9, 9, 1, 30, 30)], /enclose nothing/],
  [[closed(TRIANGLE, 43, 0.1)], /have a width/],
  [[line(0, 0, 4, 0, 30, 0, 31, 1), line(4, 0, 0, 3), line(0, 3, 0, 0)], /vary in z/],
  [[closed([[0, 0], [4, 3], [4, 0], [0, 3]])], /crosses itself/],
])('warning %#', (entities, message) => {
  const heard = listening();
  expect(readDxf(dxf(entities), heard).area).toBeCloseTo(6, 12);
  expect(heard.warnings).toEqual([expect.stringMatching(message)]);
});

// prettier-ignore
test.each<[string, RegExp, number?]>([
  [dxf([circle(0, 0, 1)]).replace('0\nEOF\n', ''), /cut off/],
  [dxf([circle(0, 0, 1)]).replace('40\n1', '40\n1,5'), /a number, but found '1,5'/, 12],
  [dxf([circle(0, 0, 1)]).replace('20\n0\n', '20\n'), /group code|cut off/],
  [dxf([record('CIRCLE', 10, 0, 20, 0)]), /CIRCLE lacks its group 40/, 5],
  [dxf([circle(0, 0, 1, 210, 1, 230, 0)]), /x-y plane/],
  [dxf([record('LWPOLYLINE', 90, 4, ...TRIANGLE.flatMap(vertex))]), /states 4 points, but has 3/],
  [dxf([spline(2, [0, 0, 1, 1], TRIANGLE)]), /needs 6 knots/],
  [dxf([line(0, 0, 2, 0), arc(1, 0, 1, 0, 180), arc(1, 0, 1, 180, 0)]), /3 curves meet at \(0, 0\)/],
  [dxf([insert('Dome', 0, 0)]), /'Dome' is not in the file/],
  [dxf([insert('Self', 0, 0)], BLOCKS), /may not hold itself/],
  [dxf([record('HATCH')]), /encloses no area/],
])('refusal %#', (text, message, at) => expectRefusal(() => readDxf(text, listening()), message, at));
