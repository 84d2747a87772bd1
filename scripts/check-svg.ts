// Holds readSvg to what Chromium paints, pixel by pixel, on listed drawings and on random ones.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { FileFormatError, readSvg } from '../src/io/index.js';
import type { Shape } from '../src/index.js';
import { onPage, PAINTED } from '../test/io/read/drawings.js';
import { launchChromium } from './support/browser.js';
import { check } from './support/checks.js';

const SIDE = 100;

const browser = await launchChromium();
const page = await (await browser.newContext({ locale: 'en-US' })).newPage();

/** The opacity of each pixel, from 0 to 255, row by row. */
async function paint(drawing: string): Promise<Uint8Array> {
  const opacities = await page.evaluate(
    async ([source, side]) => {
      const image = new Image();
      image.src = `data:image/svg+xml,${encodeURIComponent(source)}`;
      await image.decode();
      const context = new OffscreenCanvas(side, side).getContext('2d')!;
      context.drawImage(image, 0, 0);
      const { data } = context.getImageData(0, 0, side, side);
      return btoa(String.fromCharCode(...data.filter((_, i) => i % 4 === 3)));
    },
    [drawing, SIDE] as const,
  );
  return Buffer.from(opacities, 'base64');
}

function read(drawing: string): Shape | undefined {
  try {
    return readSvg(drawing, { combine: 'union', clip: true, onWarning: () => {} });
  } catch (error) {
    if (error instanceof FileFormatError && /no area/.test(error.message)) return undefined;
    throw error;
  }
}

/** Compares every pixel that the outline does not pass through. */
async function compare(drawing: string): Promise<Uint8Array> {
  const [pixels, shape] = [await paint(drawing), read(drawing)];
  // Of the pages in use, only this one is shifted.
  const top = drawing.includes('viewBox="0 0 100 50"') ? -25 : 0;
  pixels.forEach((opacity, i) => {
    const [x, y] = [(i % SIDE) + 0.5, -(top + Math.floor(i / SIDE) + 0.5)];
    if (shape?.nearestBoundary(x, y, 1)) return;
    const painted = opacity > 100;
    if (painted !== (shape?.contains(x, y) ?? false))
      assert.fail(`Chromium ${painted ? 'paints' : 'leaves'} (${x}, ${-y}) of ${drawing}`);
  });
  return pixels;
}

const anyOf = (...choices: string[]): fc.Arbitrary<string> => fc.constantFrom(...choices);
// prettier-ignore
const declaration = anyOf(
  'display:none', 'display:inline', 'visibility:hidden', 'visibility:visible', 'visibility:unset',
  'fill-opacity:0', 'fill-opacity:initial', 'fill:transparent', 'fill:red', 'fill-rule:evenodd',
  'opacity:0', 'opacity:1', 'overflow:visible', 'transform:rotate(20deg)', 'transform:none',
  'transform:translate(10%,5px) scale(.7,1.2)', 'transform-origin:center', 'transform-origin:10px 70%',
);
const declarations = fc
  .array(fc.tuple(declaration, anyOf(';', ';/* ; */', ' !important;')), { maxLength: 2 })
  .map((list) => list.flat().join(''));
const attributes = fc
  .tuple(
    anyOf('', 'class="a"', 'class="a b"', 'id="c"'),
    anyOf('', '', 'transform="skewX(-20)"', 'systemLanguage="xx"'),
    declarations,
  )
  .map(([name, more, style]) => `${name} ${more} style="${style}"`);
const figure = anyOf(
  'rect x="5" y="5" width="70%" height="30" rx="8"',
  'circle cx="40" cy="50" r="25"',
  'path d="M10 10L90 80Q50 120 10 80L90 10ZM30 5h40v70h-40z"',
);
const frame = anyOf(
  'g',
  'switch',
  'svg x="10" width="50" height="60"',
  'svg y="20%" height="40" viewBox="10 0 50 80"',
);
const content = (depth: number): fc.Arbitrary<string> => {
  const leaf = fc.tuple(figure, attributes).map(([tag, more]) => `<${tag} ${more}/>`);
  if (depth === 0) return leaf;
  const group = fc
    .tuple(frame, attributes, content(depth - 1))
    .map(([tag, more, inner]) => `<${tag} ${more}>${inner}</${tag.split(' ')[0]}>`);
  return fc
    .array(fc.oneof(leaf, group), { minLength: 1, maxLength: 3 })
    .map((parts) => parts.join(''));
};
const drawings = fc
  .tuple(declarations, declarations, declarations, content(2))
  .map(([a, b, c, body]) => onPage(`<style>#c{${c}} .b{${b}} .a{${a}}</style>${body}`));

await check(
  `${PAINTED.length} drawings have the shape and the area that Chromium paints`,
  async () => {
    const faults: string[] = [];
    for (const [body, area, root] of PAINTED) {
      await compare(onPage(body, root))
        .then((pixels) => {
          const full = Math.max(...pixels);
          const painted = pixels.reduce((sum, opacity) => sum + opacity / full, 0);
          assert.ok(Math.abs(painted / area - 1) < 0.02, `Chromium paints ${painted} of ${body}`);
        })
        .catch((error: Error) => faults.push(error.message));
    }
    assert.ok(faults.length === 0, faults.join('\n'));
  },
);
await check('random drawings have the shape that Chromium paints', () =>
  fc.assert(
    fc.asyncProperty(drawings, async (drawing) => void (await compare(drawing))),
    {
      seed: Number(process.env.FC_SEED ?? 1),
      numRuns: Number(process.env.SVG_RUNS ?? 150),
      includeErrorInReport: true,
    },
  ),
);

await browser.close();
