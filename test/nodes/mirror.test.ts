import * as lbm from 'meshless-lbm';
import { expect, test } from 'vitest';

const { circle, generateNodes, rectangle, spacingNear, subtract } = lbm;
const tunnel = rectangle({ min: [-1, -1], max: [2, 1] });
const wing = lbm.nacaAirfoil('0012', { name: 'wing' });
const square = rectangle({ min: [-1, -1], max: [1, 1] });

test.each([
  [subtract(tunnel, wing), { y: 0 }],
  [subtract(square, circle({ center: [0, 0], radius: 0.3 })), { x: 0, y: 0 }],
  [rectangle({ min: [0, 0], max: [2, 1], periodic: { x: true } }), { y: 0.5 }],
])('cloud %# is its own image, and as even as any other', (shape, mirror) => {
  for (const seed of [1, 2, 3]) {
    const nodes = generateNodes(shape, { spacing: 0.05, seed, mirror, onWarning() {} });
    const search = lbm.createSearch(nodes);
    const distance = (x, y, k) => {
      const { dx, dy } = search.nearest(x, y, k);
      return Math.hypot(dx[k - 1], dy[k - 1]);
    };
    const onWall = new Set(nodes.boundary.node);
    nodes.x.forEach((x, i) => {
      const y = nodes.y[i];
      if ('x' in mirror) expect(distance(2 * mirror.x - x, y, 1)).toBeLessThan(1e-9);
      expect(distance(x, 2 * mirror.y - y, 1)).toBeLessThan(1e-9);
      if (!onWall.has(i)) expect(distance(x, y, 2)).toBeGreaterThan(0.025);
      expect(distance(x, y, 3)).toBeLessThan(0.08);
    });
    expect(nodes.area.reduce((a, b) => a + b)).toBeCloseTo(shape.area, 9);
  }
});

test('a symmetric airfoil has no lift on a mirrored cloud', () => {
  const spacing = spacingNear(wing, { near: 0.015, far: 0.1, over: 0.6 });
  const side = lbm.freeSlip();
  const flow = lbm.createSimulation({
    nodes: generateNodes(subtract(tunnel, wing), { spacing, mirror: { y: 0 }, onWarning() {} }),
    viscosity: 0.01,
    boundaries: {
      left: lbm.velocityInlet([1, 0]),
      right: lbm.pressureOutlet(0),
      top: side,
      bottom: side,
    },
    onWarning() {},
  });
  lbm.solveSteady(flow, { tolerance: 1e-4 });
  const { x, y } = lbm.boundaryForce(flow, 'wing');
  expect(Math.abs(y / x)).toBeLessThan(1e-3);
});

test.each([
  [subtract(tunnel, wing), { y: 0.1 }, /not symmetric.*spans/],
  [subtract(square, circle({ center: [0, 0.1], radius: 0.3 })), { y: 0 }, /not symmetric.*areas/],
  [
    subtract(square, lbm.rotate(lbm.ellipse({ center: [0, 0], radii: [0.5, 0.2] }), 0.5)),
    { y: 0 },
    /no boundary at/,
  ],
  [subtract(square, circle({ center: [0, -0.5], radius: 0.01 })), { y: 0 }, /no boundary at/],
  [lbm.withPeriodicSides(square, { y: true }), { y: 0 }, /periodic in y/],
  [square, { z: 0 }, /no option 'z'/],
])('mirror %# is refused', (shape, mirror, message) => {
  expect(() => generateNodes(shape, { spacing: 0.1, mirror })).toThrow(message);
});

test('duplicates are said to lie across a periodic side only if they do', () => {
  const points = { x: [0, 0, 0, 0, 0, 0, 0, 0, 1, 0.5], y: [0, 0, 0, 0, 0, 0, 0, 0, 0.2, 1] };
  expect(() => lbm.nodesFromPoints(points)).toThrow(/are duplicates\. Remove/);
  const wrapped = { x: [0, 1, 0.3, 0.6], y: [0, 0, 0.5, 0.2], period: { x: 1 } };
  expect(() => lbm.nodesFromPoints(wrapped)).toThrow(/duplicates across a periodic side/);
});
