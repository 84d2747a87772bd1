import { acceleration, boundaryForce, circle, generateNodes, movingWall } from 'meshless-lbm';
import { nacaAirfoil, polygon, rectangle, subtract, unsteady, wallStress } from 'meshless-lbm';
import { shanChen, translate, type InitialValue, type Point } from 'meshless-lbm';
import { toCsv } from 'meshless-lbm/io';
import { describe, expect, test } from 'vitest';
import { box, clouds, driven, flowOn, largestGap, pierced, steady } from './flows.js';

describe.each(clouds)('on $kind', ({ fill }) => {
  test('every body in a fluid at rest feels its buoyancy, and the floor the weight', () => {
    const wedge: Point[] = [
      [0.55, 0.2],
      [0.87, 0.2],
      [0.55, 0.41],
    ];
    const bodies = {
      disc: circle({ center: [0.28, 0.3], radius: 0.15, name: 'disc' }),
      wedge: polygon(wedge, { name: 'wedge' }),
      wing: translate(nacaAirfoil('4418', { chord: 0.6, name: 'wing' }), [0.2, 0.7]),
    };
    const flow = flowOn(fill, subtract(box(), ...Object.values(bodies)), 1 / 40, {
      density: 2,
      forces: [acceleration([0, -3])],
      initial: (_, y) => ({ velocity: [0, 0], pressure: 100 - 6 * y }),
    });
    flow.step(300);
    for (const [name, body] of Object.entries(bodies)) {
      const force = boundaryForce(flow, name);
      expect(force.y / (6 * body.area)).toBeCloseTo(1, 3);
      expect(force.x).toBeCloseTo(0, 4);
    }
    expect(boundaryForce(flow, 'disc').torque).toBeCloseTo(0.28 * 6 * bodies.disc.area, 4);
    expect(boundaryForce(flow, 'bottom').y + boundaryForce(flow, 'top').y).toBeCloseTo(-6, 3);
    const { y, pressure, shear } = wallStress(flow, 'left');
    expect(largestGap(pressure, (i) => 100 - 6 * y[i])).toBeLessThan(1e-3);
    expect(largestGap(shear, () => 0)).toBeLessThan(1e-3);
  });

  test('a turning cylinder feels the torque and shear of Couette flow', () => {
    const ring = subtract(
      circle({ center: [3, 1], radius: 2, name: 'outer' }),
      circle({ center: [3, 1], radius: 1, name: 'inner' }),
    );
    const boundaries = { inner: movingWall((x, y) => [1 - y, x - 3]) };
    const flow = steady(flowOn(fill, ring, 1 / 10, { boundaries, density: 5 }));
    const shear = (2 * 5 * 4) / 3;
    const torque = (name: string): number => boundaryForce(flow, name, { about: [3, 1] }).torque;
    expect(torque('inner') / (-2 * Math.PI * shear)).toBeCloseTo(1, 1.7);
    expect(torque('outer') / torque('inner')).toBeCloseTo(-1, 2);
    // With the fluid on its left, the walk round a body is clockwise, as the drag on this one is.
    const profile = wallStress(flow, 'inner');
    expect(largestGap(profile.shear, () => shear)).toBeLessThan(0.03 * shear);
    expect(profile.distance.at(-1)! + profile.length.at(-1)! / 2).toBeCloseTo(2 * Math.PI, 9);
    expect(toCsv(profile)).toMatch(/^distance,x,y,normalX,normalY,length,pressure,shear/);
  });

  test('a body across a periodic corner bears the force on the fluid, with no torque', () => {
    const flow = driven(fill, pierced([0.1, 0.9]));
    const force = boundaryForce(flow, 'body', { about: [0.1, 0.9] });
    expect(force.x / flow.nodes.shape!.area).toBeCloseTo(1, 2.5);
    expect(force.torque).toBeCloseTo(0, 2.5);
    const { x, length, pressure, shear, normalX, normalY } = wallStress(flow, 'body');
    const drag = length.reduce(
      (sum, l, i) => sum + l * (pressure[i] * normalX[i] - shear[i] * normalY[i]),
      0,
    );
    expect(drag / force.x).toBeCloseTo(1, 2);
    expect(x.every((value) => value >= 0 && value <= 1)).toBe(true);
  });

  test('so does a square, whose corners are singular', () => {
    const square = rectangle({ min: [0.3, 0.3], max: [0.7, 0.7], name: 'body' });
    const flow = driven(fill, subtract(box({ x: true, y: true }), square));
    expect(boundaryForce(flow, 'body').x / 0.84).toBeCloseTo(1, 2);
  });

  test('the drag of a decaying flow is exact, though its momentum changes', () => {
    const initial = (_: number, y: number): InitialValue => ({
      velocity: [Math.sin(Math.PI * y), 0],
    });
    const flow = flowOn(fill, box({ x: true }), 1 / 20, { initial });
    flow.step(200);
    const exact = Math.PI * Math.exp(-(Math.PI ** 2) * flow.time);
    expect(boundaryForce(flow, 'bottom').x / exact).toBeCloseTo(1, 2);
  });
});

test('measuring a force leaves the run as it would have been, bit for bit', () => {
  const [watched, left] = [0, 1].map(() =>
    flowOn(generateNodes, pierced(), 1 / 15, {
      forces: [acceleration(unsteady((_x, _y, time, out) => out.set([Math.cos(50 * time), 0])))],
    }),
  );
  for (let step = 0; step < 40; step++) {
    boundaryForce(watched, 'body');
    watched.step();
  }
  left.step(40);
  expect(watched.snapshot()).toEqual(left.snapshot());
});

test('bad input names its cause', () => {
  const flow = flowOn(generateNodes, pierced(), 1 / 12);
  expect(() => boundaryForce(flow, 'cylinder')).toThrow(/no boundary named 'cylinder'.*'body'/);
  expect(() => boundaryForce(flow, 'body', { around: [0, 0] } as never)).toThrow(/no option/);
  expect(() => boundaryForce(flow, 'body', { about: [NaN, 0] })).toThrow(/about is/);
});

test('a two-phase flow is refused, since its contact lines pull too', () => {
  const flow = flowOn(generateNodes, box({ x: true }), 1 / 12, {
    forces: [shanChen({ strength: -5 })],
    initial: () => ({ velocity: [0, 0], density: 1.9 }),
  });
  expect(() => boundaryForce(flow, 'bottom')).toThrow(/shanChen makes two phases/);
});
