import { createStreaming, D2Q9, generateNodes, nodesFromPoints } from 'meshless-lbm';
import { expect, test } from 'vitest';
import { findStencils } from '../../src/rbf/stencils.js';
import { findTiles } from '../../src/streaming/tiles.js';
import { box, largestDifference, torus } from '../flows.js';

function streamed(nodes, options, value) {
  const [{ source, target, stream }] = createStreaming(nodes, options).channels;
  source.set(source.map((_, i) => value(nodes.x[(i / 9) | 0], nodes.y[(i / 9) | 0], i % 9)));
  stream(0, nodes.count);
  return target;
}

test('wide stencils on nodes in no order read their own members', () => {
  // 256 of these stencils have more members between them than a tile's 16 bits can number.
  const side = 130;
  const sites = Array.from({ length: side * side }, (_, i) => (i * 7919) % (side * side));
  const x = sites.map((site) => ((site % side) + 0.5 + 0.2 * Math.sin(site * site)) / side);
  const y = sites.map((site) => (Math.floor(site / side) + 0.5 + 0.2 * Math.cos(site)) / side);
  const nodes = nodesFromPoints({ x, y, period: torus.period });
  const distance = 0.5 / side;
  const wave = (x, y, k) => Math.sin(2 * Math.PI * (x + y) + k);
  const options = { streamingDistance: distance, stencil: { size: 48, degree: 4 } };
  const exact = Float64Array.from({ length: 9 * nodes.count }, (_, i) => {
    const [node, k] = [(i / 9) | 0, i % 9];
    return wave(x[node] - distance * D2Q9.ex[k], y[node] - distance * D2Q9.ey[k], k);
  });
  // Of the order of (2π √2 h)⁵.
  expect(largestDifference(streamed(nodes, options, wave), exact)).toBeLessThan(1.5e-6);
});

test.each(['wasm', 'typescript'])(
  'mixed precision rounds the variation of populations and not their level, in %s',
  (backend) => {
    const nodes = generateNodes(box(), { spacing: 1 / 24 });
    const ripple = (x, y, k) => 3 + k + 1e-6 * Math.sin(5 * x + 3 * y + k);
    const [mixed, f64] = ['mixed', 'f64'].map((precision) =>
      streamed(nodes, { precision, backend }, ripple),
    );
    // Sixteen roundings to 24 bits of a variation of 1e-6.
    expect(largestDifference(mixed, f64)).toBeLessThan(16 * 2 ** -24 * 1e-6);
  },
);

test("a tile's centre has the least sum of squared distances to its nodes", () => {
  const nodes = generateNodes(box(), { spacing: 1 / 32 });
  const { centers, tileSize } = findTiles(findStencils(nodes));
  expect(centers).toHaveLength(Math.ceil(nodes.count / tileSize));
  centers.forEach((center, tile) => {
    const own = [...nodes.x.keys()].slice(tile * tileSize, (tile + 1) * tileSize);
    const spread = (i) =>
      own.reduce(
        (sum, j) => sum + (nodes.x[i] - nodes.x[j]) ** 2 + (nodes.y[i] - nodes.y[j]) ** 2,
        0,
      );
    expect(spread(center)).toBe(Math.min(...own.map(spread)));
  });
});

test('an empty nearBoundary keeps the lower degree at walls', () => {
  const nodes = generateNodes(box(), { spacing: 1 / 10 });
  const { settings } = createStreaming(nodes, { stencil: { nearBoundary: {} } });
  expect(settings.stencil.nearBoundary).toEqual({ size: 21, degree: 3 });
});
