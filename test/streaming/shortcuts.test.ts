import { circle, createStreaming, generateNodes, rectangle, subtract } from 'meshless-lbm';
import { describe, expect, test } from 'vitest';
import { streamField, streamTogether } from '../../src/streaming/shortcuts.js';
import { recipeOf, type Kernel } from '../../src/support/kernel.js';
import { runBlocks } from '../../src/support/pool.js';
import { allocateBeside, createMemory } from '../../src/support/wasm.js';

const box = rectangle({ min: [0, 0], max: [1, 1], periodic: { x: true } });
const nodes = generateNodes(subtract(box, circle({ center: [0.4, 0.5], radius: 0.2 })), {
  spacing: 1 / 22,
});
const run = (kernels: Kernel[]) => runBlocks(kernels, 0, nodes.count);
const builder = (kernel: Kernel) => recipeOf(kernel)?.builder;

describe.each([
  ['shared', 'f64'],
  ['nearest', 'f64'],
  ['nearest', 'mixed'],
] as const)('the %s rule in %s', (rule, precision) => {
  const { channels } = createStreaming(nodes, { stencil: { rule }, precision, channels: 3 });

  test('channels streamed together get the bits that each gets alone', () => {
    channels.forEach(({ source }, c) => source.set(source.map((_, i) => Math.sin(i * (c + 1)))));
    const [alone, together] = [channels.map(({ stream }) => stream), streamTogether(channels)].map(
      (kernels) => {
        for (const { target, reflected } of channels)
          [target, reflected].forEach((each) => each.fill(NaN));
        run(kernels);
        return channels.map(({ target, reflected }) => [target.slice(), reflected.slice()]);
      },
    );
    expect(together).toEqual(alone);
    expect(streamTogether(channels).map(builder).includes('streamPair')).toBe(precision === 'f64');
  });

  test('a field gets the bits of eight equal populations', () => {
    const { source, target, stream } = channels[1];
    const moving = () => target.filter((_, i) => i % 9 !== 0);
    const field = allocateBeside(source, nodes.count)!;
    field.set(field.map((_, node) => Math.cos(node)));
    source.set(source.map((_, i) => field[Math.floor(i / 9)]));
    run([stream]);
    const expected = moving();
    for (const each of [source, target]) each.fill(NaN);
    const shortcut = streamField(channels[1], field);
    run(shortcut.prepare);
    run([shortcut.stream]);
    expect(moving()).toEqual(expected);
    expect(builder(shortcut.stream) === 'streamField').toBe(precision === 'f64');
  });
});

test('spare memory is handed out once, and only while it lasts', () => {
  const used = new Float64Array(createMemory(1000, false, 1000).buffer, 0, 125);
  const [one, other] = [allocateBeside(used, 3)!, allocateBeside(used, 8000)!];
  expect(one.byteOffset).toBeGreaterThanOrEqual(used.byteLength);
  expect(other.byteOffset).toBeGreaterThanOrEqual(one.byteOffset + one.byteLength);
  expect(allocateBeside(used, 100)).toBeUndefined();
  expect(allocateBeside(new Float64Array(10), 1)).toBeUndefined();
});
