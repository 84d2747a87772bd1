// However a pass is cut up, and whoever runs the parts, the bits are the same.
import { circle, createSimulation, createStreaming, generateNodes, movingWall } from 'meshless-lbm';
import { areaMean, nodesFromPoints, union, type Pool } from 'meshless-lbm';
import { afterAll, expect, test } from 'vitest';
import { streamTogether } from '../../src/streaming/shortcuts.js';
import { largestDifference, torus } from '../flows.js';
import { flowNames, makeFlow } from './flows.js';
import { riggedPool, withWorkers } from './rigged.js';

const pools = [await riggedPool(2), await riggedPool(3)];
afterAll(() => pools.forEach((pool) => pool.dispose()));

/** A pool of a user's own, whose ranges fit no tile and no block, and run backwards. */
const ragged: Pool = {
  threads: 1,
  schedule: (kernels, count) => () => {
    for (let end = count; end > 0; end -= 101)
      for (const kernel of kernels) kernel(Math.max(0, end - 101), end);
  },
};

test.each(flowNames)("a pool of one's own: %s", (name) => {
  const [alone, pooled] = [undefined, ragged].map((pool) => {
    const flow = makeFlow(name, { pool });
    flow.step(20);
    return flow.snapshot();
  });
  expect(pooled).toEqual(alone);
});

test.each([
  [1, 'f64', 24],
  [1, 'mixed', 24],
  [128, 'f64', 18],
  [128, 'mixed', 18],
  [9, 'f64', 4],
] as const)('stencils of %i in %s, %i nodes across, on another pool', (size, precision, side) => {
  const nodes = generateNodes(torus, { spacing: 1 / side });
  const options = { stencil: { size, rule: 'nearest' }, precision, channels: 3 } as const;
  const [plain, simd] = [{ backend: 'typescript' } as const, { pool: pools[0] }].map((where) => {
    const { channels } = createStreaming(nodes, { ...options, ...where });
    channels.forEach(({ source }, c) => source.set(source.map((_, i) => Math.sin(i * (c + 1)))));
    // Workers take no part in a pass of one block.
    const pool = nodes.count > 256 ? withWorkers(pools[1]) : pools[1];
    pool.schedule(streamTogether(channels), nodes.count)();
    return channels.flatMap(({ target }) => [...target]);
  });
  expect(largestDifference(simd, plain)).toBeLessThan(precision === 'f64' ? 1e-14 : 1e-5);
});

test('regions whose nodes are interleaved each keep their own mass', () => {
  const shape = union(
    circle({ center: [0, 0], radius: 1, name: 'left' }),
    circle({ center: [3, 0], radius: 1, name: 'right' }),
  );
  const { x, y } = generateNodes(shape, { spacing: 0.1 });
  const order = [...x.keys()].sort((a, b) => y[a] - y[b]);
  const nodes = nodesFromPoints({ x: order.map((i) => x[i]), y: order.map((i) => y[i]) }, shape);
  expect(nodes.region.filter((each, i) => each !== nodes.region[i - 1]).length).toBeGreaterThan(50);
  const [alone, pooled] = [undefined, withWorkers(pools[0])].map((pool) => {
    const flow = createSimulation({
      nodes,
      viscosity: 0.1,
      referenceSpeed: 1,
      // Both must leak, or one sum for the two would pass.
      boundaries: { left: movingWall((x, y) => [-y, x]), right: movingWall((x, y) => [y, 3 - x]) },
      initial: (x) => ({ velocity: [0, 0], density: x < 1.5 ? 1 : 1.02 }),
      pool,
    });
    flow.step(40);
    return flow.fields().density;
  });
  expect(pooled).toEqual(alone);
  const onLeft = alone.map((density, node) => (nodes.x[node] < 1.5 ? density - 1 : 0));
  const onRight = alone.map((density, node) => (nodes.x[node] < 1.5 ? 0 : density - 1.02));
  for (const excess of [onLeft, onRight]) expect(areaMean(nodes, excess)).toBeCloseTo(0, 13);
});
