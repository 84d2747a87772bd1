import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readSvg } from 'meshless-lbm/io';
import { onPage, PAINTED } from './drawings.js';
import { expectRefusal, lengthsOf, listening, silent, svg } from './samples.js';

const { PI } = Math;
const path = (data: string, more = ''): string => `<path d="${data}" ${more}/>`;
/** Many of these drawings lie round the origin, and so partly off their page. */
const whole = { ...silent, clip: false };
const BOX = '<rect width="2" height="1"/>';
const NESTED = 'M0 0H4V4H0Z M1 1H3V3H1Z';

// Each row has the exact area, and the box as the file has it, with y down.
test.each<[string, number, number[]]>([
  ['<rect x="1" y="2" width="3" height="4"/>', 12, [1, 2, 4, 6]],
  ['<rect width="50%" height="1in"/>', 9600, [0, 0, 100, 96]],
  ['<rect width="6" height="4" ry="1"/>', 20 + PI, [0, 0, 6, 4]],
  ['<rect width="6" height="4" rx="9"/>', 6 * PI, [0, 0, 6, 4]],
  ['<ellipse cx="1" rx="3" ry="2"/>', 6 * PI, [-2, -2, 4, 2]],
  ['<circle r="2" transform="matrix(1.5 0 0 .5 -4 2)"/>', 3 * PI, [-7, 1, -1, 3]],
  ['<polyline points="0,0 4-3 4,0"/>', 6, [0, -3, 4, 0]],
  [path('m1 1 2 0v2h-2z m5 0h1v1z'), 4.5, [1, 1, 7, 3]],
  [path('M0 0Q1 2 2 0Z'), 4 / 3, [0, 0, 2, 1]],
  [path('M0 0q1 2 2 0t2 0V-3H0Z'), 12, [0, -3, 4, 1]],
  [path('M0 0c0 4 2 4 2 0s2-4 2 0V-5H0Z'), 20, [0, -5, 4, 3]],
  [path('M0 0C0 4 2 4 2 0Z'), 4.8, [0, 0, 2, 3]],
  [path('M0 0A1 1 0 0 1 4 0Z'), 2 * PI, [0, -2, 4, 0]],
  [path('M0 0H2a2 2 0 10-2 2z'), 3 * PI, [-2, -2, 2, 2]],
  [path('M0 0H2A2 2 0 0 1 0 2z'), PI, [0, 0, 2, 2]],
  [path('M0 0A2 1 90 0 0 0 4Z'), PI, [-1, 0, 0, 4]],
  [path('M0 0A0 1 0 0 0 2 0V1L0 0', 'fill="none" stroke="red"'), 1, [0, 0, 2, 1]],
  ['<polygon points="0,0 20000,0 20000,1 0,1"/>', 20000, [0, 0, 20000, 1]],
  ['<rect width="1" height="1" style="width: 3px; height: 2px"/>', 6, [0, 0, 3, 2]],
  [`${BOX}<g opacity="0"><circle r="9"/></g><circle r="9" style="opacity:0%"/>`, 2, [0, 0, 2, 1]],
  [`${BOX}<s:rect xmlns:s="http://www.w3.org/2000/svg" width="1" height="2"/>`, 3, [0, 0, 2, 2]],
  [`${BOX}<i:circle xmlns:i="urn:other" r="9"/>`, 2, [0, 0, 2, 1]],
  [
    `<style>@font-face {src: none} circle {display: none}</style>${BOX}<circle r="9"/>`,
    2,
    [0, 0, 2, 1],
  ],
  [path(NESTED), 16, [0, 0, 4, 4]],
  [path('M0 0H4V4H0Z M1 1V3H3V1Z'), 12, [0, 0, 4, 4]],
  [`<g style="fill-rule: evenodd">${path(NESTED)}</g>`, 12, [0, 0, 4, 4]],
  [
    `${path(NESTED, 'class="a b" fill-rule="nonzero"')}<style>/* c */ .b, .c {fill-rule:evenodd}</style>`,
    12,
    [0, 0, 4, 4],
  ],
  [
    `<g transform="translate(5)"><g/><g transform="rotate(90),scale(2,-1)">${BOX}</g></g>`,
    4,
    [5, 0, 6, 4],
  ],
  [`<g transform="rotate(180 2 1)">${BOX}</g>`, 2, [2, 1, 4, 2]],
  [`<g transform="skewX(45)">${BOX}</g>`, 2, [0, 0, 3, 1]],
  [`<g transform="skewY(45)">${BOX}</g>`, 2, [0, 0, 2, 3]],
  [`<svg x="1" width="4" height="4" viewBox="0 0 2 1">${BOX}</svg>`, 8, [1, 1, 5, 3]],
  [`${BOX}<rect x="1" width="2" height="1"/>`, 3, [0, 0, 3, 1]],
  [
    `${BOX}<defs><circle r="9"/></defs><g display="none"><circle r="9"/></g><circle r="9" visibility="hidden"/>`,
    2,
    [0, 0, 2, 1],
  ],
  [
    `<switch><foreignObject requiredExtensions="x"/>${BOX}<circle r="9"/></switch>`,
    2,
    [0, 0, 2, 1],
  ],
])('%s', (body, area, box) => {
  const {
    area: found,
    bounds: { min, max },
  } = readSvg(svg(body), whole);
  expect(found / area).toBeCloseTo(1, 4);
  [min[0], -max[1], max[0], -min[1]].forEach((value, i) => expect(value).toBeCloseTo(box[i], 3));
});

test.each(PAINTED.map(([body, area, root]) => [body, area, root] as const))(
  '%s paints %f',
  (body, area, root) => {
    const shape = readSvg(onPage(body, root), { ...listening(), combine: 'union', clip: true });
    expect(shape.area).toBeCloseTo(area, 10);
  },
);

test.each([
  [onPage('<rect x="90" width="50" height="10"/>'), /beyond its page.*clip: true/],
  [onPage('<rect width="50" height="10" fill="none"/>'), /neither fill nor stroke/],
  [onPage('<rect width="50" height="10"/>', 'transform="translate(1)"'), /whole page/],
])('%s is read whole, with a warning', (text, message) => {
  const heard = listening();
  expect(readSvg(text, heard).area).toBe(500);
  expect(heard.warnings).toEqual([expect.stringMatching(message)]);
});

test('the sides are those of the finished shape, though a body reaches past one', () => {
  const body = '<rect width="220" height="41"/><circle id="bump" cx="50" cy="41" r="10"/>';
  const text = `<svg viewBox="0 0 220 41">${body}</svg>`;
  const channel = readSvg(text, { ...silent, combine: 'subtract', sides: true });
  expect(channel.area).toBeCloseTo(220 * 41 - 50 * PI, 10);
  expect(lengthsOf(channel)).toEqual({
    left: 41,
    right: 41,
    top: 220,
    bottom: 200,
    bump: expect.closeTo(10 * PI, 10),
  });
});

test('a bar whose corners lie in a bracket is not inside it', () => {
  const bracket = path('M0 0H9V9H6V3H3V9H0Z');
  expect(readSvg(svg(`${bracket}<rect x="1" y="5" width="7" height="1"/>`), silent).area).toBe(66);
});

test('a circle stays exact under any similarity, however it is drawn', () => {
  const drawings = fc.constantFrom(
    '<circle cx="3" r="2"/>',
    '<ellipse cx="3" rx="2" ry="2"/>',
    path('M1 0a2 2 0 1 0 4 0a2 2 0 1 0-4 0'),
  );
  fc.assert(
    fc.property(
      drawings,
      fc.integer({ min: -6, max: 6 }),
      fc.integer({ min: 0, max: 360 }),
      (body, power, angle) => {
        const scale = 10 ** power;
        const shape = readSvg(svg(`<g transform="rotate(${angle}) scale(-2 2)">${body}</g>`), {
          ...whole,
          scale,
        });
        expect(shape.area / scale ** 2).toBeCloseTo(16 * PI, 11);
      },
    ),
  );
});

test.each([1e-3, 1e-5, 1e-8])('an ellipse is traced to a tolerance of %f', (tolerance) => {
  const { area } = readSvg(svg('<ellipse rx="2" ry="1"/>'), { ...whole, tolerance });
  // No more is lost than a strip of that part of its size, 4, along its perimeter, 9.7.
  expect(2 * PI - area).toBeGreaterThan(0);
  expect(2 * PI - area).toBeLessThan(tolerance * 4 * 9.7);
});

test('the tolerance holds round an inflection, and cannot be set where it would not', () => {
  // The graph of y = (x - 3)^3 / 64, whose inflection lies in the middle of its second quarter.
  const drawing = svg(
    path(`M0 ${-27 / 64}C${8 / 3} ${45 / 64} ${16 / 3} ${-75 / 64} 8 ${125 / 64}V3H0Z`),
  );
  const shape = readSvg(drawing, { ...whole, tolerance: 1e-6 });
  for (let x = 0.05; x < 8; x += 0.1) {
    expect(shape.nearestBoundary(x, -((x - 3) ** 3) / 64)!.distance).toBeLessThan(1e-6 * 9);
  }
  for (const tolerance of [1e-12, 0.5]) {
    expect(() => readSvg(drawing, { tolerance })).toThrow(/tolerance is .* from 1e-8 to 0.1/);
  }
});

test('circles stay exact as parts of one path', () => {
  const ring = 'M-2 0a2 2 0 1 0 4 0a2 2 0 1 0-4 0M-1 0a1 1 0 1 S 2 0a1 1 0 1 S-2 0';
  const area = (sweep: string, more = ''): number =>
    readSvg(svg(path(ring.replaceAll('S', sweep), more)), whole).area;
  expect(area('1')).toBeCloseTo(3 * PI, 12);
  expect(area('0')).toBeCloseTo(4 * PI, 12);
  expect(area('0', 'fill-rule="evenodd"')).toBeCloseTo(3 * PI, 12);
});

test('a body in a channel is a hole only on request, and ids name the boundaries', () => {
  const text = svg('<rect width="8" height="4"/>\n<g id="post"><circle cx="2" cy="2" r="1"/></g>');
  expectRefusal(() => readSvg(text), /inside the one on line 2.*combine/, 3);
  const channel = readSvg(text, { ...silent, combine: 'subtract', sides: true });
  expect(channel.area).toBeCloseTo(32 - PI, 12);
  expect([...channel.boundaryNames].sort()).toEqual(['bottom', 'left', 'post', 'right', 'top']);
  expect(channel.curves[channel.nearestBoundary(5, 0)!.curve].name).toBe('top');
  expect(readSvg(text, { combine: 'union' }).boundaryNames).toEqual(['drawing']);
  expect(readSvg(text, { ids: ['post'] }).area).toBeCloseTo(PI, 12);
  expect(() => readSvg(text, { ids: ['pots'] })).toThrow(/ids has 'pots'/);
});

test('a declared encoding, a prefix, and entities that are not needed', () => {
  const text = `<?xml version="1.0" encoding="ISO-8859-2"?>
    <!DOCTYPE svg [<!ENTITY ns "http://www.w3.org/2000/svg">]>
    <s:svg xmlns:s="&ns;"><s:circle id="\xb3uk&amp;" r="1"/></s:svg>`;
  expect(readSvg(Buffer.from(text, 'latin1'), silent).boundaryNames).toEqual(['łuk&']);
});

test.each([
  [path('M5 5q1 1 2 0', 'fill="none"') + path('M5 5l1 1'), /Line 2: 2 open or flat/],
  ['<text>A</text>', /1 text/],
  ['<g clip-path="url(#a)"/>', /1 clip/],
  ['<style>@import "a.css";</style>', /'@import "a.css"' was not applied/],
  ['<style media="print">rect {display: none}</style>', /'@media print' was not/],
  ['<style>rect {g {display: none}}</style>', /'rect' was not applied/],
  ['<?xml-stylesheet href="a.css"?>', /sheet in another file/],
  ['<g style="transform: translate(1, 2)"/>', /'transform: translate\(1, 2\)' was not applied/],
  ['<g style="display: var(--shown)"/>', /'display: var\(--shown\)' was not applied/],
  ['<g style="rotate: 10deg"/>', /1 clip.*other effect/],
  ['<g><set attributeName="display" to="none"/></g>', /1 animation/],
  ['<g systemLanguage="de"><circle r="9"/></g>', /taken as English/],
  ['<switch><title/></switch>', /Chromium stops/],
  ['<style>g > rect {display: none}</style>', /'g > rect' was not applied/],
  ['<style>@media print {a {color: red} rect {display: none}}</style>', /'@media print' was not/],
])('%s is skipped with a warning', (body, message) => {
  const heard = listening();
  expect(readSvg(svg(BOX + body), heard).area).toBeCloseTo(2, 14);
  expect(heard.warnings).toEqual([expect.stringMatching(message)]);
});

test.each<[string, RegExp, number?]>([
  [svg('<use href="other.svg#a"/>'), /never followed/, 2],
  [`<!DOCTYPE svg [<!ENTITY r "5">]>${svg('<circle r="&r;"/>')}`, /never expanded/, 2],
  [`<!DOCTYPE svg [<!ENTITY more SYSTEM "more.xml">]>${svg(`${BOX}&more;`)}`, /never expanded/],
  [svg(BOX).slice(0, -4), /cut off/, 3],
  [svg('<path\nd="M0 0L1"/>'), /data is invalid/, 2],
  [svg(path('M0 0H1V1Z 5')), /number follows Z/, 2],
  [svg('<circle r="-1"/>'), /r is '-1'/, 2],
  [svg('<circle r="2em"/>'), /r is '2em'/, 2],
  [svg('<polygon points="0 0 1 1 2"/>'), /last y/, 2],
  [svg(`<g transform="rotate(1 2)">${BOX}</g>`), /no SVG transform/, 2],
  [svg('<g>'.repeat(300)), /levels of nesting/, 2],
  [svg(path('M0 0L1e999 1 2 3z')), /overflow/, 2],
  [svg(''), /encloses no area/],
  ['<gpx/>', /root 'gpx'/, 1],
  [
    svg('<rect width="1" height="1" style="transform:scale(2);transform-box:fill-box"/>'),
    /box whose size/,
    2,
  ],
])('refusal %#', (text, message, line) => expectRefusal(() => readSvg(text), message, line));
