// The throats and wedges of porous media are where streaming is hardest to keep stable.
import { describe, expect, test } from 'vitest';
import {
  circle,
  createSimulation,
  D2Q9,
  generateNodes,
  polygon,
  rectangle,
  rotate,
  subtract,
  type Shape,
} from '../../../src/index.js';

/** The share of a random disturbance of a fluid at rest that is left after 600 steps, at worst. */
function disturbanceLeft(shape: Shape, seed: number): number {
  const nodes = generateNodes(shape, { spacing: 1, seed, onWarning() {} });
  const flow = createSimulation({ nodes, viscosity: 1, relaxationTime: 1 });
  const rest = flow.snapshot();
  const size = 1e-9;
  flow.restore({
    ...rest,
    populations: rest.populations.map((value, i) => value + size * Math.sin(1.1 * i * i)),
  });
  flow.step(600);
  const { populations } = flow.snapshot();
  const left = populations.map((value, i) => (value - rest.populations[i]) / size);
  expect(Math.max(...left.map(Math.abs))).toBeLessThan(1);
  // A pore behind a throat that is all but closed keeps its share of the mass, which is no motion.
  const density = (node: number) => left.subarray(9 * node, 9 * node + 9).reduce((a, b) => a + b);
  return Math.max(
    ...left.map((value, i) => Math.abs(value - D2Q9.weights[i % 9] * density(Math.floor(i / 9)))),
  );
}

describe('a disturbance dies away', () => {
  test.each([1, 2, 3, 4])('in throats with room for only four rows of nodes, seed %i', (seed) => {
    const radius = 10 + 2 * seed;
    const pitch = 2 * radius + 2.7;
    const throats = subtract(
      rectangle({ min: [0, 0], max: [3 * pitch, 0.9 * pitch], periodic: { x: true, y: true } }),
      ...[0, 1, 2].map((i) => circle({ center: [i * pitch, 0.7 * i], radius })),
    );
    expect(disturbanceLeft(throats, seed)).toBeLessThan(0.1);
  });

  test.each([0, 0.2, 0.4, 0.6])('in the tip of a wedge turned by %f', (angle) => {
    const wedge = polygon([
      [0, 0],
      [20, -2.5],
      [20, 2.5],
    ]);
    expect(disturbanceLeft(rotate(wedge, angle), 1)).toBeLessThan(0.1);
  });
});
