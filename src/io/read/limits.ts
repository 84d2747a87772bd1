import { FileFormatError } from '../error.js';

/** The most that a reader takes. docs/reading-files.md lists the same figures. */
const LIMITS = {
  bytes: 2 ** 27,
  lines: 10_000_000,
  'characters in one row': 100_000,
  points: 2_000_000,
  // A shape takes about a kilobyte for each while it is built.
  'outline points': 1_000_000,
  elements: 4_000_000,
  'levels of nesting': 256,
  tags: 500_000,
  shapes: 10_000,
  pixels: 4096 ** 2,
} as const;

/** Refuses a count above its limit. Call it before allocating. */
export function checkLimit(
  unit: keyof typeof LIMITS,
  count: number,
  remedy: string,
  line?: number,
): void {
  if (count > LIMITS[unit]) {
    throw new FileFormatError(
      `The file needs ${count} or more ${unit}, but the limit is ${LIMITS[unit]}. ${remedy}`,
      line,
    );
  }
}
