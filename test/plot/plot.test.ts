import { decode } from 'fast-png';
import { circle, generateNodes, rectangle, stencilOf, subtract } from 'meshless-lbm';
import { arrange, createFieldPainter, plotField, plotLines, plotMap } from 'meshless-lbm/plot';
import { plotNodes, toPng, toSvg, type Figure, type FrameOptions } from 'meshless-lbm/plot';
import { describe, expect, test } from 'vitest';
import { plotViewport } from '../../src/plot/parts/domain.js';
import type { Drawing } from '../../src/plot/render/marks.js';
import { traceStreamlines } from '../../src/plot/parts/vectors.js';

const box = rectangle({ min: [-1, -1], max: [1, 1] });
const nodes = generateNodes(subtract(box, circle({ center: [0, 0], radius: 0.3 })), {
  spacing: 0.08,
});
const red = (fraction: number): string => `rgb(${255 * fraction}, 0, 0)`;
const GREY = [212, 212, 212];

/** The colour at a place in the box of the axes, from (0, 0) at bottom left to (1, 1). */
function probe(figure: Figure): (u: number, v: number) => number[] {
  const { data, width, palette } = decode(toPng(figure, { scale: 1 }));
  const { frame } = figure as Drawing;
  return (u, v) => {
    const [x, y] = [frame.x + u * frame.width, frame.y + (1 - v) * frame.height].map(Math.floor);
    return palette![data[y * width + x]];
  };
}

const labelsOf = (figure: Figure): string[] =>
  [...toSvg(figure).matchAll(/<text[^>]*>(.*?)<\/text>/g)].map(([, text]) =>
    text.replace(/<tspan[^>]*>/, '^').replace(/<[^>]*>/g, ''),
  );

describe('plotField', () => {
  test('colours each place by its value, with y upwards and solids grey', () => {
    const values = nodes.x.map((x, i) => x + 2 * nodes.y[i]);
    const at = probe(plotField(nodes, values, { colormap: red, range: [-3, 3] }));
    for (const u of [0.02, 0.3, 0.7, 0.98]) {
      for (const v of [0.02, 0.3, 0.7, 0.98]) {
        expect(Math.abs(at(u, v)[0] - (255 * (u + 2 * v)) / 3)).toBeLessThan(3);
      }
    }
    expect(at(0.5, 0.5)).toEqual(GREY);
  });

  test('keeps the data that it was given', () => {
    const values = nodes.x.slice();
    const figure = plotField(nodes, values, { boxWidth: 40 });
    const before = toSvg(figure);
    values.fill(0);
    expect(toSvg(figure)).toBe(before);
  });

  test('refuses bad values and options', () => {
    const { x } = nodes;
    expect(() => plotField(nodes, [1, 2])).toThrow('values has 2 values');
    expect(() => plotField(nodes, x.with(3, NaN))).toThrow('values[3] is NaN');
    expect(() => plotField(nodes, x, { log: true })).toThrow('logarithmic scale needs');
    expect(() => plotField(nodes, x, { range: [1, 1] })).toThrow('low < high');
    expect(() => plotField(nodes, x, { range: 5 as never })).toThrow('range is 5');
    expect(() => plotField(nodes, x, { colormap: 'jet' as never })).toThrow("'viridis'");
    expect(() => plotField(nodes, x, { arrows: { ux: x, uy: [] } })).toThrow('arrows.uy has 0');
    expect(() => plotField(nodes, x, { view: { min: [2, 2], max: [3, 3] } })).toThrow('overlap');
    expect(() => plotField(nodes, x, { colour: 1 } as never)).toThrow("no option 'colour'");
  });

  test('the streamlines of a rotation are circles, and none enters a body', () => {
    const port = plotViewport(box.bounds, {});
    const radii = (ux: Float64Array, uy: Float64Array): number[][] =>
      traceStreamlines(nodes, { ux, uy }, port, 20).map((line) =>
        line.map((point) => Math.hypot(...port.toWorld(...point))),
      );
    const circles = radii(
      nodes.y.map((y) => -y),
      nodes.x,
    );
    expect(circles.length).toBeGreaterThan(5);
    for (const r of circles) expect(Math.max(...r) - Math.min(...r)).toBeLessThan(2e-3);
    const straight = radii(
      nodes.x.map(() => 1),
      nodes.x.map(() => 0),
    ).flat();
    expect(straight.length).toBeGreaterThan(1000);
    expect(Math.min(...straight)).toBeGreaterThan(0.3 - 1e-9);
  });
});

describe('createFieldPainter', () => {
  function painterOn(width: number, height: number, options = {}) {
    const canvas = { width, height, images: 0, data: new Uint8ClampedArray() as Uint8ClampedArray };
    const painter = createFieldPainter(
      {
        canvas,
        createImageData: (w, h) => (canvas.images++, { data: new Uint8ClampedArray(4 * w * h) }),
        putImageData: (image) => (canvas.data = image.data.slice()),
      },
      nodes,
      options,
    );
    const at = (x: number, y: number): number[] => {
      const [column, row] = painter.toCanvas(x, y).map(Math.floor);
      return [...canvas.data.subarray(4 * (row * canvas.width + column)).slice(0, 4)];
    };
    return { canvas, painter, at };
  }

  test('fits the domain, leaves no pixel out, and prepares once a size', () => {
    const { canvas, painter, at } = painterOn(300, 100);
    painter.paint(nodes.y, { showNodes: true });
    painter.paint(nodes.x, { colormap: () => 'red' });
    expect(painter.fromCanvas(100, 0)).toEqual([-1, 1]);
    expect(at(-1.5, 0)).toEqual([0, 0, 0, 0]);
    expect(at(0, 0)).toEqual([...GREY, 255]);
    for (let x = -0.95; x < 0.96; x += 0.02) {
      for (let y = -0.95; y < 0.96; y += 0.02) {
        if (Math.hypot(x, y) > 0.35) expect(at(x, y).join()).toBe('255,0,0,255');
      }
    }
    expect(canvas.images).toBe(1);
    canvas.height = 200;
    painter.paint(nodes.y, { colormap: red });
    expect(Math.abs(at(0.5, 0.5)[0] - 0.75 * 255)).toBeLessThan(3);
  });

  test('chooses the range', () => {
    const { painter } = painterOn(20, 20);
    const rangeOf = (value: (x: number) => number, options = {}) =>
      painter.paint(nodes.x.map(value), options).range;
    expect(rangeOf((x) => x + 2)).toEqual([1, 3]);
    expect(rangeOf((x) => x + 0.5)).toEqual([-1.5, 1.5]);
    expect(rangeOf(() => 0)).toEqual([-1, 1]);
    expect(rangeOf((x) => (x < 0 ? 0 : x < 0.5 ? 1 : 9), { log: true })).toEqual([1, 9]);
    const view = { min: [0.5, -1], max: [1, 1] } as const;
    const step = nodes.x.map((x, i) => (x < 0 ? 9 : nodes.y[i] < 0 ? 1 : 2));
    expect(painterOn(10, 40, { view }).painter.paint(step).range).toEqual([1, 2]);
    const peaked = nodes.x.map((x) => x + 2).with(0, 1e6);
    expect(painter.paint(peaked, { range: 'robust' }).range[1]).toBeLessThanOrEqual(3);
  });
});

test('plotNodes draws every node, and a stencil with its centre', () => {
  const svg = toSvg(plotNodes(nodes, { stencils: [stencilOf(nodes, 7)] }));
  const size = stencilOf(nodes, 7).members.length;
  expect(svg.match(/<circle/g)).toHaveLength(nodes.count + nodes.boundary.count + size + 1);
  expect(() => plotNodes(nodes, { stencils: [{ members: [1e6] }] })).toThrow('members[0] is');
});

describe('plotLines', () => {
  const square = { x: [0.01, 0.1, 1], y: [1e-4, 1e-2, 1] };
  const logLog = { logX: true, logY: true };

  test('a reference slope is parallel to data of that order', () => {
    const svg = toSvg(plotLines([{ ...square, style: 'line' }], { ...logLog, slopes: [2] }));
    const [guide, data] = ['#555555', '#0072b2'].map((color) => {
      const path = new RegExp(`d="M([^"]*)" fill="none" stroke="${color}"`).exec(svg)![1];
      const [x0, y0, x1, y1] = path.split(/[ ,]/).map(Number);
      return (y1 - y0) / (x1 - x0);
    });
    expect(guide).toBeCloseTo(data, 3);
  });

  test.each([
    [[1e-9, 1e-3], true],
    [[1e-300, 1e300], true],
    [[0.02, 0.3], true],
    [[3, 4], true],
    [[0.5, 2], true],
    [[5.58, 5.5800001], false],
    [[1e-12, 3e-12], false],
    [[0, 0], false],
    [[-1e9, 1e9], false],
  ])('an axis over %j has distinct labels', (y, logY) => {
    const all = labelsOf(plotLines([{ x: [100, 101], y }], { logY }));
    const labels = all.filter((text) => !/^10[01]\.\d$/.test(text));
    expect(new Set(labels).size).toBe(labels.length);
    expect(labels.length).toBeGreaterThanOrEqual(3);
  });

  test('a long series keeps its one spike', () => {
    const x = Float64Array.from({ length: 200_001 }, (_, i) => i);
    const at = probe(plotLines([{ x, y: x.map((i) => +(i === 100_000)), color: 'red' }]));
    expect(at(0.5, 0.7)[1]).toBeLessThan(128);
  });

  test('refuses what it cannot draw', () => {
    expect(() => plotLines([{ x: [1], y: [0] }], logLog)).toThrow('series[0].y[0] is 0');
    expect(() => plotLines([{ x: [1], y: [NaN] }])).toThrow('series[0].y[0] is NaN');
    expect(() => plotLines([{ x: [1], y: [] }])).toThrow('series[0].y has 0 values');
    expect(() => plotLines([square], { slopes: [2] })).toThrow('only on log–log');
    expect(() => plotLines([{ ...square, color: '"/>' }])).toThrow('CSS colour');
    expect(() => plotLines([])).toThrow('not empty');
  });

  test('labels are escaped, raised and lowered', () => {
    const text = '<b a="1">&\0';
    const figure = plotLines([{ ...square, label: text }], { title: text, labelX: `h^{${text}}` });
    const escaped = '&#60;b a=&#34;1&#34;&#62;&#38;\uFFFD';
    expect(labelsOf(figure).filter((label) => label.includes('&'))).toEqual([
      escaped,
      `h^${escaped}`,
      escaped,
    ]);
  });
});

describe('plotMap', () => {
  test('sorts the cells, and tells failed ones from absent ones', () => {
    const cells = { x: [5, 0.3, 0.1 + 0.2], y: [1, 2, 1], values: [1, null, 0] };
    const at = probe(plotMap(cells, { colormap: red }));
    expect([at(0.1, 0.1), at(0.9, 0.1), at(0.1, 0.9), at(0.9, 0.9)]).toEqual([
      [0, 0, 0],
      [255, 0, 0],
      GREY,
      [255, 255, 255],
    ]);
  });

  test('refuses NaN, wrong lengths and a cell listed twice', () => {
    expect(() => plotMap({ x: [1], y: [1], values: [NaN] })).toThrow('Give null');
    expect(() => plotMap({ x: [1], y: [1], values: [1, 2] })).toThrow('values has 2');
    expect(() => plotMap({ x: [1, 1], y: [2, 2], values: [1, 2] })).toThrow('listed twice');
  });
});

describe('sizes', () => {
  const line = { x: [0, 1], y: [0, 12345], label: 'a rather long name' };
  const plots: [string, (options: FrameOptions) => Figure][] = [
    ['plotLines', (options) => plotLines([line], options)],
    ['plotField', (options) => plotField(nodes, nodes.x, { ...options, label: 'x' })],
    ['plotNodes', (options) => plotNodes(nodes, options)],
    ['plotMap', (options) => plotMap({ x: [1, 2], y: [1, 1], values: [3, 4] }, options)],
  ];

  test.each(plots)('%s takes that of the figure, or that of its box', (_, plot) => {
    for (const [width, height] of [
      [300, 500],
      [640, 240],
    ]) {
      const figure = plot({ width, height, title: 'Title', labelX: 'x', labelY: 'y' }) as Drawing;
      expect([figure.width, figure.height]).toEqual([width, height]);
      const { frame } = figure;
      expect(Math.min(frame.x, width - frame.x - frame.width)).toBeGreaterThan(0);
      expect(Math.min(width - frame.width, height - frame.height)).toBeLessThan(160);
    }
    expect(plot({ width: 333 }).width).toBe(333);
    expect((plot({ boxWidth: 333 }) as Drawing).frame.width).toBe(333);
    expect(() => plot({ width: 300, boxWidth: 200 })).toThrow('not both');
    expect(() => plot({ width: 40 })).toThrow('width is 40, which leaves no room');
    expect(() => plot({ width: 200, title: 'long '.repeat(20) })).toThrow('leaves no room');
  });
});

test('arrange keeps every panel, in rows', () => {
  const panels = ['a', 'b', 'c'].map((title) => plotLines([{ x: [0, 1], y: [0, 1] }], { title }));
  const grid = arrange(panels, { columns: 2 });
  expect([grid.width, grid.height]).toEqual([2 * panels[0].width + 8, 2 * panels[0].height + 8]);
  expect(labelsOf(arrange([grid])).filter((text) => /[a-c]/.test(text))).toEqual(['a', 'b', 'c']);
  expect(() => arrange([toSvg(grid) as never])).toThrow('must be a figure');
});

test('toPng has Greek letters and signs, and warns of others', () => {
  const warnings: string[] = [];
  const draw = (title: string, scale = 0.5): Uint8Array =>
    toPng(plotLines([{ x: [0], y: [0] }], { title }), {
      scale,
      onWarning: (w) => warnings.push(w),
    });
  expect(draw('δτω − 10⁻⁴ ≤ ∇ Łé')).not.toEqual(draw('δτω − 10⁻⁴ ≤ ∇ Łe'));
  expect(warnings).toEqual([]);
  draw('流');
  expect(warnings).toEqual([expect.stringContaining("has no '流'")]);
  expect(() => draw('', 100)).toThrow('Lower the scale');
});
