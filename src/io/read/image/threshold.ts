// Tells the pixels of pores from those of solids.
import { show } from '../../../support/check.js';
import type { WarningHandler } from '../../../support/warn.js';
import { FileFormatError } from '../../error.js';
import type { Measure } from './png.js';

/** With more than this part of the pixels between the two shades, the threshold matters. */
const MANY_GREYS = 0.15;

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

/** Ridler and Calvard's threshold: midway between the means of the values on its two sides. */
export function findThreshold(values: Float32Array, warn: WarningHandler): number {
  let threshold = values.reduce((sum, value) => sum + value, 0) / values.length;
  let gap = 0;
  for (let round = 0, last = NaN; round < 20 && threshold !== last; round++) {
    let [lows, lowSum, highSum] = [0, 0, 0];
    for (let i = 0; i < values.length; i++) {
      if (values[i] > threshold) highSum += values[i];
      else {
        lowSum += values[i];
        lows++;
      }
    }
    const [low, high] = [lowSum / lows, highSum / (values.length - lows)];
    if (!(high > low)) {
      throw new FileFormatError(
        "The picture has one shade only. If its pores are transparent, pass { pore: 'transparent' }.",
      );
    }
    [last, threshold, gap] = [threshold, (low + high) / 2, high - low];
  }
  const greys = values.reduce(
    (sum, value) => sum + Number(Math.abs(value - threshold) < gap / 4),
    0,
  );
  if (greys > MANY_GREYS * values.length) {
    warn(
      `${percent(greys / values.length)} of the pixels are near the threshold, ${threshold.toFixed(3)}, ` +
        'so the porosity depends on it. Pass { threshold }.',
    );
  }
  return threshold;
}
