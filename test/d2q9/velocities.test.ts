import { D2Q9 } from 'meshless-lbm';
import { expect, test } from 'vitest';
import { EX, EY, OPPOSITE, WEIGHTS } from '../../src/d2q9/velocities.js';

test.each([
  ['ex', EX],
  ['ey', EY],
  ['weights', WEIGHTS],
  ['opposite', OPPOSITE],
])("D2Q9.%s is a copy, so a user cannot change the library's own", (name, own) => {
  expect(D2Q9[name]).toEqual(own);
  expect(D2Q9[name]).not.toBe(own);
});
