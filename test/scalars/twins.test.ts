import fc from 'fast-check';
import { expect, test } from 'vitest';
import { absorbKernel, emitKernel } from '../../src/scalars/kernels.js';
import { createMemory } from '../../src/support/wasm.js';

test('the SIMD scalar kernels give the same bits as the TypeScript ones', () => {
  fc.assert(
    fc.property(
      fc.array(fc.integer({ min: 1, max: 1e6 }), { minLength: 143, maxLength: 143 }),
      fc.record({ compressible: fc.boolean(), lag: fc.double({ min: 0.01, max: 2, noNaN: true }) }),
      fc.boolean(),
      (numbers, settings, produced) => {
        const [simd, plain] = [true, false].map((twin) => {
          const memory = createMemory(2048);
          const all = new Float64Array(memory.buffer, 8, numbers.length);
          all.set(numbers.map((value) => value / 3e6));
          let next = 0;
          const take = (length: number) => all.subarray(next, (next += length));
          const data = {
            ...settings,
            values: take(3),
            deviations: take(24),
            reference: take(1),
            collided: take(27),
            streamed: take(27),
            source: take(27),
            target: take(27),
            capacity: take(3),
            production: take(produced ? 3 : 0),
            memory: twin ? memory : undefined,
          };
          emitKernel(data)(1, 3);
          absorbKernel(data)(1, 3);
          return all;
        });
        expect(simd).toEqual(plain);
      },
    ),
  );
});
