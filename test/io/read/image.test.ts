import fc from 'fast-check';
import { encode } from 'fast-png';
import { describe, expect, test } from 'vitest';
import { readImage, type ImageOptions } from 'meshless-lbm/io';
import { decodePng } from '../../../src/io/read/image/png.js';
import { expectRefusal, listening, picture, png, pngHeader, silent } from './samples.js';

const light = { ...silent, pore: 'light' } as const;
/** A dark grain of radius 10 in the upper left of 60 x 40 pixels. */
const GRAIN = picture(60, 40, (x, y) => (Math.hypot(x - 20.3, y - 25.1) < 10 ? 0 : 253));

describe('PNG', () => {
  const channel = (bytes: Uint8Array, index: number, full = 255): number[] =>
    [...decodePng(bytes, (...colour) => colour[index]).values].map((value) =>
      Math.round(full * value),
    );

  test('every colour type and depth of another encoder, interlaced or not', () => {
    const size = fc.integer({ min: 1, max: 11 });
    const samples = fc.array(fc.nat(65535), { minLength: 484, maxLength: 484 });
    fc.assert(
      fc.property(
        size,
        size,
        fc.integer({ min: 1, max: 4 }),
        fc.constantFrom(8, 16),
        fc.constantFrom('null', 'Adam7'),
        samples,
        (width, height, channels, depth, interlace, values) => {
          const data = (depth === 8 ? Uint8Array : Uint16Array).from(
            values.slice(0, width * height * channels),
          );
          const bytes = encode({ width, height, channels, depth, data }, { interlace });
          const last = [0, 3, 2, 3][channels - 1];
          expect(channel(bytes, last, 2 ** depth - 1)).toEqual(
            [...data].filter((_, i) => (i + 1) % channels === 0),
          );
        },
      ),
    );
  });

  test('the five filters', () => {
    const rows = [0, 10, 20, 1, 5, 255, 2, 1, 2, 3, 7, 1, 4, 1, 1];
    expect(channel(png(pngHeader(2, 5), rows), 0)).toEqual([10, 20, 5, 4, 6, 6, 10, 9, 11, 11]);
  });

  test('packed bits, interlaced', () => {
    // Of 3 x 2 pixels, the passes hold: the first, the third, the second, and the lower row.
    const rows = [0, 0x80, 0, 0x80, 0, 0, 0, 0x60];
    expect(channel(png(pngHeader(3, 2, 1, 0, 1), rows), 0, 1)).toEqual([1, 0, 1, 0, 1, 1]);
  });

  test('a palette, and transparency by palette or by key', () => {
    const palette = Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8, 9);
    const indexed = png(
      pngHeader(3, 1, 2, 3),
      [0, 0b10_00_01_00],
      ['PLTE', palette],
      ['tRNS', Uint8Array.of(40)],
    );
    expect([channel(indexed, 1), channel(indexed, 3)]).toEqual([
      [8, 2, 5],
      [255, 40, 255],
    ]);
    expect(channel(png(pngHeader(2, 1), [0, 7, 8], ['tRNS', Uint8Array.of(0, 8)]), 3)).toEqual([
      255, 0,
    ]);
  });

  test('damage and bombs are refused', () => {
    const files: [Uint8Array | string, RegExp][] = [
      [GRAIN.subarray(0, -20), /cut off/],
      [GRAIN.map((byte, i) => (i === 50 ? byte ^ 1 : byte)), /checksum/],
      [GRAIN.toString(), /came as text|binary/],
      [png(pngHeader(60_000, 60_000), [0]), /pixels, but the limit/],
      [png(pngHeader(4000, 4000), [0]), /fewer pixels/],
      [png(pngHeader(2, 2), [0, 1, 2]), /fewer pixels/],
      [png(pngHeader(2, 2), new Uint8Array(1e6)), /more pixels/],
      [png(pngHeader(1, 1, 8, 3), [0, 1], ['PLTE', new Uint8Array(3)]), /outside its palette/],
      [Uint8Array.of(255, 216, 255, 224), /JPEG/],
      [picture(3, 3, () => 77), /one shade/],
    ];
    for (const [content, message] of files) expectRefusal(() => readImage(content, light), message);
  });
});

describe('the outline', () => {
  test('of a round grain is round, with y up and named sides', () => {
    const shape = readImage(GRAIN, { ...light, pixelSize: 1e-6 });
    expect((2400 - shape.area * 1e12) / (100 * Math.PI)).toBeCloseTo(1, 1.7);
    const grains = shape.curves.filter(({ name }) => name === 'solid');
    expect(grains.map(({ closed }) => closed)).toEqual([true]);
    // A staircase would be 27% longer than the circle, and plain marching squares 5%.
    expect(grains[0].length / (20e-6 * Math.PI)).toBeCloseTo(1, 1.7);
    for (let i = 0; i < 100; i++) {
      const { x, y } = grains[0].pointAt((i * grains[0].length) / 100);
      expect(Math.abs(Math.hypot(x * 1e6 - 20.3, y * 1e6 - 25.1) - 10)).toBeLessThan(0.5);
    }
    const sides = [
      [0, 9],
      [60, 9],
      [9, 0],
      [50, 40],
    ].map(([x, y]) => shape.nearestBoundary(x * 1e-6, y * 1e-6, 1e-12)!);
    expect(sides.map(({ curve }) => shape.curves[curve].name)).toEqual([
      'left',
      'right',
      'bottom',
      'top',
    ]);
  });

  test.each([1, 2, 3, 4, 5, 8])(
    'of a slit %i pixels wide keeps its width to a tenth of a pixel',
    (width) => {
      const slit = picture(10, 30, (_, y) => (y > 10 && y < 10 + width ? 255 : 0));
      expect(Math.abs(readImage(slit, light).area / 10 - width)).toBeLessThan(0.1);
    },
  );

  test('leaves every pixel of any picture on its side, periodic or not', () => {
    const pixels = fc.array(fc.boolean(), { minLength: 63, maxLength: 63 });
    fc.assert(
      fc.property(pixels, fc.boolean(), fc.boolean(), (pores, x, y) => {
        fc.pre(new Set(pores).size === 2);
        const bytes = picture(
          9,
          7,
          (px, py) => 255 * Number(pores[9 * Math.floor(py) + Math.floor(px)]),
        );
        const shape = readImage(bytes, { ...listening(), periodic: { x, y } });
        expect(pores.map((_, i) => shape.contains((i % 9) + 0.5, Math.floor(i / 9) + 0.5))).toEqual(
          pores,
        );
      }),
    );
  });

  test('of a grain across a periodic side is one smooth curve', () => {
    const bytes = picture(40, 40, (x, y) =>
      Math.min(...[3, 43].map((at) => Math.hypot(x - at, y - 20))) < 9 ? 0 : 255,
    );
    const shape = readImage(bytes, { ...light, periodic: { x: true, y: true } });
    expect(shape.period).toEqual({ x: 40, y: 40 });
    expect(shape.curves.map(({ name, closed }) => [name, closed])).toEqual([['solid', true]]);
  });

  test('is mirrored into a periodic one', () => {
    const bytes = picture(20, 10, (x, y) => (y < x / 3 ? 0 : 255));
    const shape = readImage(bytes, { ...light, mirror: true });
    expect(shape.period).toEqual({ x: 40, y: 20 });
    expect(shape.area / readImage(bytes, light).area).toBeCloseTo(4, 3);
    expect([shape.contains(25, 19), shape.contains(38, 17)]).toEqual([false, true]);
    const heard = listening();
    readImage(bytes, { ...heard, pore: 'light', periodic: { x: true } });
    expect(heard.warnings).toEqual([
      expect.stringMatching(/not periodic in x:.*mirror: { x: true }/),
    ]);
  });

  test('that tiles on neither axis is told once to mirror both', () => {
    const bytes = picture(40, 40, (x, y) => (Math.hypot(x, y) < 20 ? 0 : 255));
    const heard = listening();
    const shape = readImage(bytes, { ...heard, pore: 'light', periodic: { x: true, y: true } });
    expect(shape.period).toEqual({ x: 40, y: 40 });
    expect(heard.warnings).toEqual([
      expect.stringMatching(/in x or y: 50.* and 50.*{ mirror: true }/),
    ]);
    expect(() => readImage(bytes, { ...light, periodic: true })).toThrow(
      'Give { x: true, y: true } for both.',
    );
  });
});

describe('which pixels are pores', () => {
  // Four stripes: black, blue, white, and transparent.
  const colours = [
    [0, 0, 0, 255],
    [0, 0, 255, 255],
    [255, 255, 255, 255],
    [0, 0, 0, 0],
  ];
  const stripes = png(pngHeader(4, 1, 8, 6), [0, ...colours.flat()]);
  test.each<[ImageOptions, number[]]>([
    [{ pore: 'light' }, [2, 3]],
    [{ pore: 'dark' }, [0, 1]],
    [{ pore: 'dark', threshold: 0.03 }, [0]],
    [{ pore: '#0000FF' }, [1]],
    [{ pore: 'transparent' }, [3]],
  ])('%j', (options, expected) => {
    const shape = readImage(stripes, { ...silent, ...options });
    expect([0, 1, 2, 3].filter((i) => shape.contains(i + 0.5, 0.5))).toEqual(expected);
  });

  test('is never guessed silently', () => {
    const heard = listening();
    readImage(
      picture(64, 2, (x) => 4 * x),
      heard,
    );
    expect(heard.warnings).toEqual([
      expect.stringMatching(/near the threshold, 0.50/),
      expect.stringMatching(/porosity 50.0%.*pore: 'dark'/),
    ]);
  });

  test('wrong options are refused', () => {
    expect(() => readImage(GRAIN, { threshold: 128 })).toThrow(/Divide an 8-bit level by 255/);
    expect(() => readImage(GRAIN, { pore: 'white' as never })).toThrow(/must be 'light'/);
    expectRefusal(() => readImage(GRAIN, { pore: '#ff0000' }), /No pixel/);
  });
});

test('a threshold that leaves no solid gives a warning', () => {
  const heard = listening();
  const labels = picture(4, 4, (x) => Number(x > 2));
  readImage(labels, { onWarning: heard.onWarning, pore: 'dark', threshold: 0.5 });
  expect(heard.warnings).toEqual([expect.stringMatching(/Every pixel is 'dark'/)]);
});

test('pixels that are not square give a warning', () => {
  const warningsAt = (perMetreY: number): string[] => {
    const heard = listening();
    const density = Uint8Array.of(0, 0, 0, 100, 0, 0, 0, perMetreY, 1);
    const bytes = png(pngHeader(2, 1), [0, 0, 255], ['pHYs', density]);
    readImage(bytes, { onWarning: heard.onWarning, pore: 'light' });
    return heard.warnings;
  };
  expect(warningsAt(100)).toEqual([]);
  expect(warningsAt(50)).toEqual([expect.stringMatching(/2 times as high as wide/)]);
});
