// Tells the pixels of pores from those of solids.
import { show } from '../../../support/check.js';
import type { WarningHandler } from '../../../support/warn.js';
import { FileFormatError } from '../../error.js';
import type { Measure } from './picture.js';

/** With more than this part of the pixels between the two shades, the threshold matters. */
const MANY_GREYS = 0.15;
/** Enough to keep the shades of 16 bits apart. */
const LEVELS = 65_535;

export const percent = (part: number): string => `${(100 * part).toFixed(1)}%`;
const onWhite = (value: number, alpha: number): number => 1 - alpha * (1 - value);

/** The one value by which pixels are told apart: brightness, opacity or distance from a colour. */
export function measureFor(pore: string): Measure {
  if (pore === 'transparent') return (_red, _green, _blue, alpha) => alpha;
  if (pore === 'light' || pore === 'dark') {
    // Luma by ITU-R BT.709.
    return (red, green, blue, alpha) =>
      onWhite(0.2126 * red + 0.7152 * green + 0.0722 * blue, alpha);
  }
  if (!/^#[\da-f]{6}$/i.test(pore)) {
    throw new TypeError(
      `pore is ${show(pore)}, but must be 'light', 'dark', 'transparent' or a colour like '#0000ff'.`,
    );
  }
  const [r, g, b] = [1, 3, 5].map((at) => parseInt(pore.slice(at, at + 2), 16) / 255);
  return (red, green, blue, alpha) =>
    Math.max(
      Math.abs(onWhite(red, alpha) - r),
      Math.abs(onWhite(green, alpha) - g),
      Math.abs(onWhite(blue, alpha) - b),
    );
}

/** The number and the mean of the values in each of many narrow ranges that holds any. */
function histogramOf(values: Float32Array): { count: number; mean: number }[] {
  const [counts, sums] = [new Int32Array(LEVELS + 1), new Float64Array(LEVELS + 1)];
  for (let i = 0; i < values.length; i++) {
    const level = (values[i] * LEVELS + 0.5) | 0;
    counts[level]++;
    sums[level] += values[i];
  }
  return Array.from(counts, (count, level) => ({ count, mean: sums[level] / count })).filter(
    ({ count }) => count > 0,
  );
}

/** Ridler and Calvard's threshold: midway between the means of the values on its two sides. */
export function findThreshold(values: Float32Array, warn: WarningHandler): number {
  const histogram = histogramOf(values);
  const among = (test: (value: number) => boolean): { count: number; mean: number } => {
    const levels = histogram.filter(({ mean }) => test(mean));
    const count = levels.reduce((sum, level) => sum + level.count, 0);
    return {
      count,
      mean: levels.reduce((sum, level) => sum + level.count * level.mean, 0) / count,
    };
  };
  let threshold = among(() => true).mean;
  let gap = 0;
  for (let round = 0, last = NaN; round < 20 && threshold !== last; round++) {
    const low = among((value) => value <= threshold).mean;
    const high = among((value) => value > threshold).mean;
    if (!(high > low)) {
      throw new FileFormatError(
        "The picture has one shade only. If its pores are transparent, pass { pore: 'transparent' }.",
      );
    }
    [last, threshold, gap] = [threshold, (low + high) / 2, high - low];
  }
  const greys = among((value) => Math.abs(value - threshold) < gap / 4).count;
  if (greys > MANY_GREYS * values.length) {
    warn(
      `${percent(greys / values.length)} of the pixels are near the threshold, ${threshold.toFixed(3)}, ` +
        'so the porosity depends on it. Pass { threshold }.',
    );
  }
  return threshold;
}
