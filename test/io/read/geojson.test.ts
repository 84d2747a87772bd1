import { expect, test } from 'vitest';
import { readGeoJson } from 'meshless-lbm/io';
import { expectRefusal, lengthsOf, listening, silent } from './samples.js';

// prettier-ignore
const box = (x: number, y: number, side: number): number[][] =>
  [[x, y], [x + side, y], [x + side, y + side], [x, y + side], [x, y]];
const polygon = (...coordinates: unknown[]): object => ({ type: 'Polygon', coordinates });
const feature = (geometry: object | null, name?: string): object => ({
  type: 'Feature',
  properties: name ? { name } : null,
  geometry,
});
const collection = (...features: object[]): object => ({ type: 'FeatureCollection', features });
const text = JSON.stringify;

test.each([
  [false, false],
  [false, true],
  [true, false],
  [true, true],
])('a polygon with a hole, whose rings are reversed: %s, %s', (...reversed) => {
  const rings = [box(0, 0, 4), box(1, 1, 1)].map((ring, i) =>
    reversed[i] ? ring.reverse() : ring,
  );
  const shape = readGeoJson(text(polygon(...rings)), { ...silent, holeName: 'island' });
  expect(shape.area).toBe(15);
  expect(lengthsOf(shape)).toEqual({ outline: 16, island: 4 });
});

test('features are joined, and name their boundaries', () => {
  const parts = { type: 'MultiPolygon', coordinates: [[box(2, 2, 1)], [box(6, 0, 2)]] };
  const map = collection(
    feature(polygon(box(0, 0, 6), box(1, 1, 3)), 'lake'),
    feature({ type: 'GeometryCollection', geometries: [parts] }, 'pond'),
    feature(null),
  );
  const shape = readGeoJson(Buffer.from(`\ufeff${text(map, null, 1)}`), silent);
  expect(shape.area).toBe(36 - 9 + 1 + 4);
  expect(lengthsOf(shape)).toEqual({ lake: 22 + 12, pond: 4 + 6 });
  expect(lengthsOf(readGeoJson(text(map), { sides: true }))).toMatchObject({ bottom: 8, right: 2 });
});

test('degrees become metres', () => {
  // At 45°, a degree of WGS 84 is 78,847 m along the parallel and 111,132 m along the meridian.
  const map = text(polygon(box(9.5, 44.5, 1)));
  const { max } = readGeoJson(map, { ...silent, coordinates: 'degrees' }).bounds;
  expect(max.map((half) => Math.round(2 * half))).toEqual([78_847, 111_132]);
  expect(readGeoJson(map, { ...silent, coordinates: 'lengths' }).area).toBe(1);
  expectRefusal(
    () => readGeoJson(text(polygon(box(0, 0, 100))), { coordinates: 'degrees' }),
    /no small place/,
  );
});

// prettier-ignore
test.each([
  [polygon(box(9, 48, 1)), /look like longitude/],
  [polygon(box(0, 0, 1).slice(0, -1)), /do not end at their start/],
  [polygon([[0, 0], [2, 1], [2, 0], [0, 1], [0, 0]]), /crosses itself/],
  [collection(feature(polygon(box(0, 0, 1))), feature({ type: 'Point', coordinates: [0, 0] })), /1 point/],
])('warning %#', (map, message) => {
  const heard = listening();
  expect(readGeoJson(text(map), heard).area).toBe(1);
  expect(heard.warnings).toEqual([expect.stringMatching(message)]);
});

test.each([
  [text(polygon(box(0, 0, 1))).slice(0, -3), /cut off, or is not JSON/],
  [text({ name: 'a' }), /^type is missing/],
  [
    text(collection(feature(polygon([[0, '1']])))),
    /features\[0\].geometry.coordinates\[0\]\[0\] is \[0, '1'\]/,
  ],
  [text(polygon(...box(0, 0, 1))), /coordinates\[0\]\[0\] is 0, but must be a position/],
  [text(polygon(box(1, 1, 1), box(0, 0, 4))), /outside its first ring/],
  [text({ type: 'LineString', coordinates: box(0, 0, 1) }), /no Polygon/],
])('refusal %#', (map, message) => expectRefusal(() => readGeoJson(map, listening()), message));
