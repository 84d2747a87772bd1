import fc from 'fast-check';
import { dominantFrequency } from 'meshless-lbm';
import { expect, test } from 'vitest';

const record = (count: number, at: (share: number) => number): number[] =>
  Array.from({ length: count }, (_, i) => at(i / count));
const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });

test('a sine is found at any phase and scale, under a mean and a drift', () => {
  fc.assert(
    fc.property(between(2.1, 40), between(0, 7), between(-6, 6), (periods, phase, power) => {
      const size = 10 ** power;
      const signal = record(
        200,
        (t) => size * (50 + 9 * t + Math.sin(2 * Math.PI * periods * t + phase)),
      );
      expect((dominantFrequency(signal, size / 200) * size) / periods).toBeCloseTo(1, 6);
    }),
    { numRuns: 30 },
  );
});

test('the stronger of two wins, and the weaker barely shifts it', () => {
  const wave = (periods: number, t: number): number => Math.sin(2 * Math.PI * periods * t);
  const signal = record(300, (t) => 0.7 * wave(5.3, t) + wave(10.6, t));
  expect(dominantFrequency(signal, 1 / 300)).toBeCloseTo(10.6, 2);
});

test('a signal with no frequency is refused', () => {
  expect(() =>
    dominantFrequency(
      record(50, (t) => 3 + t),
      1,
    ),
  ).toThrow(/does not oscillate/);
  expect(() =>
    dominantFrequency(
      record(50, (t) => Math.sin(7 * t)),
      1,
    ),
  ).toThrow(/at least 2/);
  expect(() =>
    dominantFrequency(
      record(50, (t) => Math.exp(-4 * t)),
      1,
    ),
  ).toThrow(/at least 2/);
  expect(() => dominantFrequency([1, 2, 1], 1)).toThrow(/has 3 samples/);
  expect(() => dominantFrequency(record(50, Math.sin), 0)).toThrow(/interval is 0/);
});
