import { expect, test } from 'vitest';
import { relativeError } from 'meshless-lbm';

test('relativeError weighs both norms, and refuses a weight that could cancel an error', () => {
  expect(relativeError([2, 2], [1, 2], [4, 3])).toBe(0.5);
  expect(() => relativeError([2, 3], [3, 2], [1, -1])).toThrow(/weights\[1\] is -1/);
});
