import { describe, expect, test } from 'vitest';
import {
  circle,
  generateNodes,
  gradientMatrices,
  interpolationMatrix,
  laplacianMatrix,
  latticeNodes,
  multiply,
  nodesFromPoints,
  rectangle,
  stencilOf,
  subtract,
  type NodeSet,
} from '../../src/index.js';
import { createDonorFinder } from '../../src/rbf/donors.js';
import { createStencilSolver } from '../../src/rbf/stencil-solver.js';
import { findStencils } from '../../src/rbf/stencils.js';
import { grid, largestGap, sample } from './clouds.js';

const square = rectangle({ min: [0, 0], max: [1, 1] });
const flowStencils = { nearBoundary: { size: 21, degree: 3 } };
const indices = (count: number) => Array.from({ length: count }, (_, i) => i);

function factorAll(nodes: NodeSet) {
  const stencils = findStencils(nodes, flowStencils);
  const solver = createStencilSolver(stencils);
  for (const node of indices(nodes.count)) solver.factor(node);
  return stencils;
}

describe('a thin plate', () => {
  const [below, above] = [0.49999, 0.50001];
  const tank = rectangle({ min: [-0.2, 0], max: [1.2, 1] });
  const shape = subtract(tank, rectangle({ min: [0.1, below], max: [0.9, above] }));
  const nodes = generateNodes(shape, { spacing: 0.04 });
  const side = (y: number) => Math.sign(y - 0.5);

  test('hides the nodes behind it, and its stencils keep their size', () => {
    const { members, sizes, width } = factorAll(nodes);
    const beside = indices(nodes.count).filter(
      (i) => Math.abs(nodes.x[i] - 0.5) < 0.25 && Math.abs(nodes.y[i] - 0.5) < 0.1,
    );
    expect(beside.length).toBeGreaterThan(50);
    for (const node of beside) {
      const own = [...members.subarray(node * width, (node + 1) * width)];
      expect(own[0]).toBe(node);
      expect(sizes[node]).toBeGreaterThanOrEqual(21);
      expect(own.filter((member) => side(nodes.y[member]) !== side(nodes.y[node]))).toEqual([]);
    }
  });

  test('gives a point on either face the values of that face', () => {
    const x = indices(40).map((i) => 0.3 + i / 100);
    const targets = { x, y: x.map((_, i) => [below, above, below + 1e-7, above - 1e-7][i % 4]) };
    const jump = (atX: number, y: number) => side(y) * (1 + atX);
    const values = multiply(interpolationMatrix(nodes, targets), sample(nodes, jump));
    expect(largestGap(values, sample(targets, jump))).toBeLessThan(1e-12);
    const donor = createDonorFinder(nodes)(0.5, above);
    expect(nodes.x[donor.node] + donor.dx).toBeCloseTo(0.5, 14);
    expect(side(nodes.y[donor.node])).toBe(1);
  });

  test('does not magnify a jump around its edge, where both faces are in sight', () => {
    const patch = grid(20, 20, 0.3);
    const targets = {
      x: patch.x.map((x) => 0.85 + 0.14 * x),
      y: patch.y.map((y) => 0.43 + 0.14 * y),
    };
    const values = multiply(interpolationMatrix(nodes, targets), nodes.y.map(side));
    expect(Math.max(...values.map(Math.abs))).toBeLessThan(3);
  });
});

describe('a round body', () => {
  const shape = subtract(square, circle({ center: [0.5, 0.5], radius: 0.2 }));
  const nodes = generateNodes(shape, { spacing: 0.04 });

  test('leaves every stencil whole: 21/3 within 1.2 spacings of a wall, 25/4 beyond', () => {
    const { sizes, degrees } = factorAll(nodes);
    for (const node of indices(nodes.count)) {
      const [x, y] = [nodes.x[node], nodes.y[node]];
      const distance = Math.min(x, y, 1 - x, 1 - y, Math.hypot(x - 0.5, y - 0.5) - 0.2);
      const expected = distance <= 1.2 * nodes.spacing[node] ? [21, 3] : [25, 4];
      expect([sizes[node], degrees[node]]).toEqual(expected);
    }
  });

  test('does not hide its own nodes from their neighbours', () => {
    const onBody = (i: number) => Math.hypot(nodes.x[i] - 0.5, nodes.y[i] - 0.5) < 0.2001;
    for (const node of indices(nodes.count).filter(onBody)) {
      expect(stencilOf(nodes, node).members.filter(onBody).length).toBeGreaterThanOrEqual(5);
    }
  });

  test('has no values inside, but allows for rounded coordinates', () => {
    const at = (x: number) => () => interpolationMatrix(nodes, { x: [x], y: [0.5] });
    expect(at(0.69)).toThrow(/Target 0 at \(0.69, 0.5\) is 0.01 outside the shape/);
    expect(multiply(at(0.6999)(), nodes.x)[0]).toBeCloseTo(0.6999, 12);
  });
});

test('wedges, throats and pockets lower the degree, and regions stay apart', () => {
  const disc = (x: number, y: number, radius: number) => circle({ center: [x, y], radius });
  const cluster = [0.3, 0.6].flatMap((x) => [0.3, 0.6].map((y) => disc(x, y, 0.16)));
  const shape = subtract(square, ...cluster, disc(0.86, 0.86, 0.135));
  const nodes = generateNodes(shape, { spacing: 0.04, onWarning: () => {} });
  const { members, width, degrees } = factorAll(nodes);
  expect(nodes.regionCount).toBeGreaterThan(1);
  expect(Math.min(...degrees)).toBeLessThan(3);
  expect(
    members.every((member, at) => nodes.region[member] === nodes.region[Math.floor(at / width)]),
  ).toBe(true);
});

test('two rows of nodes bear degree 1, and a Laplacian on them says so', () => {
  const strip = rectangle({ min: [0, 0], max: [1, 0.1], periodic: { x: true } });
  const nodes = latticeNodes(strip, { spacing: 0.05 });
  expect(new Set(factorAll(nodes).degrees)).toEqual(new Set([1]));
  const warnings: string[] = [];
  laplacianMatrix(nodes, nodes, { onWarning: (message) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringMatching(/not accurate.*at 40 stencils/)]);
});

test('a lattice extrapolates cubics exactly to its walls and corners', () => {
  const nodes = latticeNodes(square, { spacing: 1 / 16 });
  const along = indices(21).map((i) => i / 20);
  const targets = { x: [...along, ...along.map(() => 1)], y: [...along.map(() => 0), ...along] };
  const cubic = (x: number, y: number) => (x - 2 * y) ** 3 + x * y;
  const values = multiply(interpolationMatrix(nodes, targets), sample(nodes, cubic));
  expect(largestGap(values, sample(targets, cubic))).toBeLessThan(1e-11);
  expect(Math.min(...factorAll(nodes).degrees)).toBe(3);
});

test('a target in a gap that a lattice misses gets a warning', () => {
  const shape = subtract(square, rectangle({ min: [0.1, 0.01], max: [0.9, 0.1] }));
  const nodes = latticeNodes(shape, { spacing: 1 / 16 });
  const warnings: string[] = [];
  const targets = { x: [0.5, 0.5], y: [0.5, 0.005] };
  interpolationMatrix(nodes, targets, { onWarning: (message) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringMatching(/Target 1 at .* no node in sight.*1 of 2/)]);
});

test('corner nodes are in no stencil, and take their values from their neighbours', () => {
  const { x, y } = grid(13, 13);
  const stretch = (v: number) => Math.round(13 * v - 0.5) / 12;
  const nodes = nodesFromPoints({ x: x.map(stretch), y: y.map(stretch) }, square);
  const corners = [0, 12, 156, 168];
  expect(factorAll(nodes).members.filter((member) => corners.includes(member))).toHaveLength(0);
  expect(corners).not.toContain(createDonorFinder(nodes)(0, 0).node);
  const values = sample(nodes, (atX, atY) => atX * atX * atY);
  for (const corner of corners) values[corner] = 1e6;
  const slope = multiply(gradientMatrices(nodes).x, values);
  expect(
    largestGap(
      slope,
      sample(nodes, (atX, atY) => 2 * atX * atY),
    ),
  ).toBeLessThan(1e-10);
});

test('walls do not excuse a cloud that is one ring', () => {
  const angles = indices(40).map((i) => (Math.PI * i) / 20);
  const ring = { x: angles.map(Math.cos), y: angles.map(Math.sin) };
  const disc = circle({ center: [0, 0], radius: 1 });
  expect(() => findStencils(nodesFromPoints(ring, disc))).toThrow(/co-circular/);
});

describe('nearBoundary', () => {
  const nodes = generateNodes(circle({ center: [0, 0], radius: 1 }), { spacing: 0.15 });

  test('changes nothing if it is empty', () => {
    const options = { size: 12, degree: 2, nearBoundary: {} };
    expect(stencilOf(nodes, nodes.boundary.node[0], options)).toMatchObject({
      size: 12,
      degree: 2,
    });
  });

  test('must bear the derivative, since no finer spacing would help', () => {
    expect(() => laplacianMatrix(nodes, nodes, { nearBoundary: { degree: 1 } })).toThrow(
      /got degree 1 and power 3/,
    );
  });
});
