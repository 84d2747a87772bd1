// `npm run bench [-- GROUP... PICTURE.png]`. Prints Markdown tables, as docs/performance.md holds them.
import { availableParallelism, cpus } from 'node:os';

const groups: Record<string, () => Promise<unknown>> = {
  step: async () => (await import('./step.js')).benchStep(),
  threads: async () => (await import('./step.js')).benchThreads(),
  walls: async () => (await import('./step.js')).benchWalls(),
  weights: async () => (await import('./weights.js')).benchWeights(),
  setup: async () => (await import('./setup.js')).benchSetup(),
  physics: async () => (await import('./physics.js')).benchPhysics(),
  steady: async () => (await import('./steady.js')).benchSteady(),
  'steady-large': async () => (await import('./steady.js')).benchLargeSteady(),
  'steady-random': async () => (await import('./steady.js')).benchRandomSteady(),
  million: async () => (await import('./setup.js')).benchMillion(),
  accuracy: async () => (await import('./accuracy.js')).benchAccuracy(),
};

/** These take minutes each, and run only when they are named. */
const LONG = ['steady', 'steady-large', 'steady-random', 'million', 'accuracy'];

const known = Object.keys(groups);
const named = process.argv.slice(2);
const unknown = named.find((name) => !known.includes(name) && !name.endsWith('.png'));
if (unknown !== undefined) {
  console.error(`There is no group '${unknown}'. The groups are: ${known.join(', ')}.`);
  process.exit(2);
}

console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.versions.node}.`);
console.log('Each figure is the median of interleaved rounds, with their range.\n');
for (const name of named.length > 0 ? named : known.filter((name) => !LONG.includes(name))) {
  if (name in groups) await groups[name]();
  else (await import('./steady.js')).benchPicture(name);
}
