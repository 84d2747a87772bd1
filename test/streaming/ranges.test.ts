import { bgk, createStreaming, generateNodes, latticeNodes, regularized, trt } from 'meshless-lbm';
import { createPool } from 'meshless-lbm/threads';
import { afterAll, describe, expect, test } from 'vitest';
import { box } from '../flows.js';

const pool = await createPool({ threads: 2 });
afterAll(() => pool.dispose());

describe.each([
  ['WebAssembly', generateNodes, {}],
  ['TypeScript', generateNodes, { backend: 'typescript' }],
  ['the lattice', latticeNodes, {}],
] as const)('in %s', (_, makeNodes, options) => {
  const nodes = makeNodes(box(), { spacing: 1 / 24 });
  const { count } = nodes;
  const [{ source, target, stream }] = createStreaming(nodes, { ...options, pool }).channels;
  const context = { relaxationTime: 0.8, equilibrium: 'incompressible' } as const;
  const kernels = [bgk(), trt(), regularized()]
    .map((collision) => collision.bind({ ...context, before: target, after: source }).collide)
    .concat(stream);

  test('a range outside the nodes is refused before anything is written', () => {
    source.fill(1);
    target.fill(2);
    for (const kernel of kernels) {
      for (const range of [[], [count], [0, count + 1], [-1, 5], [5, 4], [0, 2.5], [0, NaN]])
        expect(() => kernel(...(range as [number, number]))).toThrow(`from 0 to ${count}`);
      kernel(count, count);
    }
    expect([new Set(source), new Set(target)]).toEqual([new Set([1]), new Set([2])]);
  });

  test('so is a pass of a pool over too many nodes', () => {
    for (const kernel of kernels)
      expect(pool.schedule([kernel], count + 1)).toThrow(`from 0 to ${count}`);
  });

  test('senseless options are refused', () => {
    expect(() => createStreaming(nodes, { backend: 'gpu' } as never)).toThrow(/backend is 'gpu'/);
    expect(() => createStreaming(nodes, { onWarning: 1 } as never)).toThrow(/onWarning/);
    expect(() => createStreaming(nodes, { mirrors: 'top' } as never)).toThrow(/mirrors is 'top'/);
    expect(() => createStreaming(nodes, { stencil: false } as never)).toThrow(/stencil takes/);
    expect(() => createStreaming(nodes, { stencil: { nearBoundary: false } } as never)).toThrow(
      /nearBoundary takes/,
    );
  });
});

test('a pass needs kernels and a number of nodes', () => {
  expect(() => pool.schedule([() => {}], undefined as never)).toThrow(/count is undefined/);
  expect(() => pool.schedule((() => {}) as never, 9)).toThrow(/kernels is a function/);
  expect(() => pool.schedule([undefined as never], 9)).toThrow(/kernels is \[undefined\]/);
});
