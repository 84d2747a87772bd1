import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

/** A source of random signed 32-bit integers, the same on every engine. */
export function seededIntegers(seed: number): () => number {
  const generator = xoroshiro128plus(seed);
  // Close seeds start with close outputs.
  generator.jump();
  return () => generator.next();
}
