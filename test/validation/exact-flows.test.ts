import { expect, test } from 'vitest';
import { couette, hydrostatic } from '../../validation/exact-flows.js';

test('Couette flow is linear on coarse nodes', () => {
  expect(couette({ across: 15, seed: 1 }).velocity).toBeLessThan(1e-4);
});

test('fluid under gravity comes to rest on coarse nodes', () => {
  const { pressure, current } = hydrostatic({ across: 18, seed: 1 });
  expect(pressure).toBeLessThan(1e-8);
  expect(current).toBeLessThan(1e-10);
});
