import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  createStreaming,
  D2Q9,
  generateNodes,
  latticeNodes,
  nodesFromPoints,
  polygon,
  subtract,
} from 'meshless-lbm';
import { box, fail, holed, largest, largestDifference, torus } from '../flows.js';

const { ex, ey, weights, opposite } = D2Q9;
const rules = ['shared', 'nearest'] as const;
const seeds = fc.integer({ min: 1, max: 1000 });

/** Streams populations `value(x, y, direction)`, in ranges of `block` nodes. */
function stream({ nodes, channels: [channel] }, value, block = nodes.count) {
  for (let node = 0; node < nodes.count; node++) {
    for (let k = 0; k < 9; k++)
      channel.source[9 * node + k] = value(nodes.x[node], nodes.y[node], k);
  }
  for (let end = nodes.count; end > 0; end -= block) channel.stream(Math.max(0, end - block), end);
  return channel.target.slice();
}

const ripples = (x, y, k) => weights[k] * (1 + 0.1 * Math.sin(37 * x + k) * Math.cos(23 * y - k));

describe.each(rules)('the %s rule', (rule) => {
  test.each([
    ['f64', 1e-15],
    ['mixed', 1e-8],
  ])(
    'gives the same in WebAssembly and TypeScript, in %s, over any ranges',
    (precision, rounding) => {
      const property = fc.property(
        seeds,
        fc.double({ min: 0.2, max: 1, noNaN: true }),
        fc.constantFrom(15, 24, 25),
        (seed, spacings, size) => {
          const nodes = generateNodes(holed, { spacing: 1 / 14, seed });
          const options = {
            stencil: { rule, size },
            streamingDistance: spacings / 14,
            precision,
            onWarning: fail,
          };
          const [wasm, plain] = [undefined, 'typescript'].map((backend) =>
            createStreaming(nodes, { ...options, backend }),
          );
          expect([wasm.backend, plain.backend]).toEqual(['wasm', 'typescript']);
          expect(largestDifference(stream(wasm, ripples), stream(plain, ripples))).toBeLessThan(
            rounding,
          );
          expect(stream(wasm, ripples, 7)).toEqual(stream(wasm, ripples));
        },
      );
      fc.assert(property, { numRuns: 5 });
    },
  );

  test('carries cubics exactly, along straight and reflected paths', () => {
    const cubic = (x, y, k) => k + x * y - k * x ** 3 + x * y * y;
    const property = fc.property(
      seeds,
      fc.double({ min: 0.1, max: 0.45, noNaN: true }),
      (seed, spacings) => {
        const nodes = generateNodes(box(), { spacing: 1 / 12, seed });
        const distance = spacings / 12;
        const found = stream(
          createStreaming(nodes, { stencil: { rule }, streamingDistance: distance }),
          cubic,
        );
        const expected = found.map((_, slot) => {
          const [node, k] = [Math.floor(slot / 9), slot % 9];
          const from = (sign) => [
            nodes.x[node] + sign * distance * ex[k],
            nodes.y[node] + sign * distance * ey[k],
          ];
          const inside = from(-1).every((value) => value > -1e-12 && value < 1 + 1e-12);
          return inside ? cubic(...from(-1), k) : cubic(...from(1), opposite[k]);
        });
        expect(largestDifference(found, expected)).toBeLessThan(1e-11);
      },
    );
    fc.assert(property, { numRuns: 5 });
  });

  test.each([
    ['periodic', torus],
    ['walled', box({ x: true })],
  ])('equals the index shift on a %s lattice at one spacing', (_, shape) => {
    const nodes = latticeNodes(shape, { spacing: 1 / 12 });
    const meshless = stream(createStreaming(nodes, { stencil: { rule } }), ripples);
    expect(largestDifference(meshless, stream(createStreaming(nodes), ripples))).toBeLessThan(
      1e-13,
    );
  });

  test('keeps a constant to 64-bit rounding in mixed precision', () => {
    const streaming = createStreaming(generateNodes(torus, { spacing: 1 / 12 }), {
      stencil: { rule },
      precision: 'mixed',
    });
    expect(largest(stream(streaming, () => 0.3).map((value) => value - 0.3))).toBeLessThan(1e-14);
  });
});

test('the nearest rule keeps its accuracy at 32 spacings', () => {
  const nodes = generateNodes(torus, { spacing: 1 / 40 });
  const wave = (x, y) => Math.sin(2 * Math.PI * x) * Math.cos(2 * Math.PI * y);
  const found = stream(createStreaming(nodes, { streamingDistance: 0.8 }), wave);
  const expected = found.map((_, slot) =>
    wave(
      nodes.x[Math.floor(slot / 9)] - 0.8 * ex[slot % 9],
      nodes.y[Math.floor(slot / 9)] - 0.8 * ey[slot % 9],
    ),
  );
  // (k h)^5 is 1e-4.
  expect(largestDifference(found, expected)).toBeLessThan(1e-4);
});

test('nothing crosses a plate much thinner than a link', () => {
  const plate = polygon([
    [-1, 0.5],
    [2, 0.5],
    [2, 0.501],
    [-1, 0.501],
  ]);
  for (const makeNodes of [generateNodes, latticeNodes]) {
    const nodes = makeNodes(subtract(box(), plate), { spacing: 1 / 16 });
    const side = (_x, y) => (y > 0.5005 ? 2 : 1);
    const found = stream(createStreaming(nodes), side);
    expect(
      largestDifference(
        found,
        found.map((_, slot) => side(0, nodes.y[Math.floor(slot / 9)])),
      ),
    ).toBeLessThan(1e-12);
  }
});

test('a cloud that stays away from its walls gets a warning, and one with no edge is refused', () => {
  const { x, y } = latticeNodes(box(), { spacing: 1 / 12 });
  const warnings = [];
  createStreaming(nodesFromPoints({ x, y }, box()), {
    streamingDistance: 0.02,
    onWarning: (text) => warnings.push(text),
  });
  expect(warnings).toEqual([expect.stringMatching(/No link reaches the boundary '\w+'/)]);
  expect(() => createStreaming(nodesFromPoints({ x, y }))).toThrow(/Pass the shape/);
});
