import assert from 'node:assert/strict';
import { expect, test } from 'vitest';
import { type Shape, polygon, rotate, scale, subtract, union } from '../../src/geometry/index.js';
import { box, disc, regularPolygon, scatter, unitCell } from './scenes.js';

function* onWall(shape: Shape, name: string, count = 64) {
  for (const curve of shape.curves.filter((curve) => curve.name === name)) {
    for (let i = 0; i < count; i++) yield curve.pointAt((curve.length * i) / count);
  }
}

test.each([1e-6, 1, 1e6])('rays from the walls of an annulus, in units of %d', (unit) => {
  const ring = scale(subtract(disc(3, 1, 2, 'outer'), disc(3, 1, 1, 'inner')), unit);
  const step = 0.01 * unit;
  for (const name of ['inner', 'outer']) {
    for (const { x, y, normalX, normalY } of onWall(ring, name)) {
      const [nx, ny] = [step * normalX, step * normalY];
      assert.equal(ring.castRay(x, y, nx, ny)?.fraction, 0);
      assert.equal(ring.castRay(x, y, -nx, -ny), undefined);
      assert.equal(ring.castRay(x - nx, y - ny, nx, ny), undefined);
      for (const sign of [-1, 1]) {
        const tangent = ring.castRay(x, y, -sign * ny, sign * nx);
        assert.equal(tangent?.fraction, name === 'outer' ? 0 : undefined);
      }
      expect(ring.castRay(x, y, -400 * nx, -400 * ny)?.fraction).toBeCloseTo(0.25, 12);
    }
  }
});

test('a chord from a concave wall leaves at its other end', () => {
  expect(disc(0, 0, 1).castRay(1, 0, -2, 2)?.fraction).toBeCloseTo(0.5, 14);
});

test('a ray that grazes a body does not leave, and one just inside the tangent does', () => {
  const shape = subtract(box(-2, -2, 2, 2), disc(0, 0, 1));
  expect(shape.castRay(-1, 1, 2, 0)).toBeUndefined();
  expect(shape.castRay(-1, 1 - 1e-8, 2, 0)?.x).toBeCloseTo(-Math.sqrt(2e-8), 10);
});

test.each([0, 0.3, 1, Math.PI / 4])('a ray along a wall at angle %d runs to its end', (angle) => {
  const shape = rotate(box(0, 0, 1, 1), angle);
  const [dx, dy] = [Math.cos(angle), Math.sin(angle)];
  for (const { x, y, along } of onWall(shape, 'bottom')) {
    expect(shape.castRay(x, y, 0.01 * dx, 0.01 * dy)).toBeUndefined();
    const hit = shape.castRay(x, y, 2 * dx, 2 * dy)!;
    expect(hit.fraction).toBeCloseTo((1 - along) / 2, 12);
    expect(shape.curves[hit.curve].name).toBe('right');
  }
});

test('a vertex stops a ray that enters there, but not one that brushes it', () => {
  const shape = subtract(box(-3, -3, 3, 3), box(0, 0, 1, 1));
  expect(shape.castRay(-1, -1, 4, 4)?.fraction).toBeCloseTo(0.25, 14);
  expect(shape.castRay(-1, 1, 2, -2)).toBeUndefined();
  expect(shape.castRay(-1, 0, 3, 0)).toBeUndefined();
});

test('no ray from the centre slips out between 10,000 edges', () => {
  const points = regularPolygon(10_000);
  const shape = polygon(points);
  for (const [x, y] of points) {
    assert(Math.abs(shape.castRay(0, 0, 2 * x, 2 * y)!.fraction - 0.5) < 1e-9);
  }
});

test('a plate of thickness 1e-8 stops rays from either side, and from its own surface', () => {
  const shape = subtract(box(-1, -1, 1, 1), box(-0.5, 0, 0.5, 1e-8));
  for (const [u, v] of scatter(50)) {
    expect(shape.castRay(0.3 * u, -0.1, 0.1 * v, 0.2)).toMatchObject({ y: 0, normalY: 1 });
    expect(shape.castRay(0.3 * u, 0.1, 0.1 * v, -0.2)).toMatchObject({ y: 1e-8, normalY: -1 });
    expect(shape.castRay(0.3 * u, 0, 0.1 * v, 0.2)?.fraction).toBe(0);
    expect(shape.castRay(0.3 * u, 0, 0.1 * v, -0.2)).toBeUndefined();
  }
});

test('solids that touch in one point leave no opening', () => {
  const room = box(-3, -3, 3, 3);
  expect(subtract(room, disc(0, -2, 1)).castRay(-1, -3, 2, 0)?.fraction).toBeCloseTo(0.5, 9);
  const pair = subtract(room, disc(-1, 0, 1), disc(1, 0, 1));
  expect(pair.castRay(0, -1, 0, 2)?.fraction).toBeCloseTo(0.5, 9);
  const chessboard = union(box(0, 0, 1, 1), box(1, 1, 2, 2));
  expect(chessboard.castRay(0.5, 0.5, 1, 1)?.fraction).toBeCloseTo(0.5, 9);
  const packed = subtract(unitCell(), disc(0.5, 0.5, 0.5));
  expect(packed.castRay(0, 0.25, 0, 0.5)?.fraction).toBeCloseTo(0.5, 9);
});

test('a periodic ray may be many periods long, and is answered where it is', () => {
  const channel = unitCell({ x: true });
  const hit = channel.castRay(-7.25, 0.5, 100, 1)!;
  expect(hit.x).toBeCloseTo(42.75, 10);
  expect(channel.curves[hit.curve].pointAt(hit.along).x).toBeCloseTo(0.75, 10);
  expect(channel.castRay(0.5, 0, 100, 0)).toBeUndefined();
  expect(unitCell().castRay(0, 0, 1e9, 3)).toBeUndefined();
});

test('queries refuse NaN, which would otherwise read as "no wall"', () => {
  const shape = box(0, 0, 1, 1);
  expect(() => shape.castRay(0.5, 0.5, NaN, 0)).toThrow(/dx is NaN/);
  expect(() => shape.nearestBoundary(0.5, NaN)).toThrow(/y is NaN/);
  expect(() => shape.nearestBoundary(0.5, 0.5, -1)).toThrow(/within is -1/);
  expect(() => unitCell().contains(NaN, 0.5)).toThrow(/x is NaN/);
  expect(() => unitCell().contains(0.5, Infinity)).toThrow(/y is Infinity/);
});

test('queries refuse what is no number', () => {
  const shape = box(0, 0, 1, 1);
  expect(() => shape.contains([0.5, 0.5] as never, undefined as never)).toThrow(/x is \[0.5, 0.5/);
  expect(() => shape.castRay(0.5, 0.5, 1, null as never)).toThrow(/dy is null/);
  for (const within of ['0.2', null]) {
    expect(() => shape.nearestBoundary(0.5, 0.1, within as never)).toThrow(/within is/);
  }
});

test('a ray of any length finds its wall, or is refused before its square overflows', () => {
  const shape = subtract(box(0, 0, 1, 1), disc(0.7, 0.5, 0.1));
  expect(shape.castRay(0.1, 0.5, 1e99, 0)!.x).toBeCloseTo(0.6, 14);
  expect(() => shape.castRay(0.1, 0.5, Number.MAX_VALUE, 0)).toThrow(/dx is 1.79.*1e\+100/);
  expect(() => shape.nearestBoundary(1e200, 0)).toThrow(/x is 1e\+200/);
});
