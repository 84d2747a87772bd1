import { plotRefinement, toSvg } from 'meshless-lbm/plot';
import { expect, test } from 'vitest';
import type { Drawing } from '../../src/plot/render/marks.js';

const history = [
  { nodeCount: 100, value: 9, error: Infinity },
  { nodeCount: 200, value: 6, error: 2 },
  { nodeCount: 400, value: 5, error: 0.5 },
];

test('plotRefinement draws each finite bar at its true length', () => {
  const figure = plotRefinement(history, { rangeY: [0, 10], boxHeight: 200, reference: 5 });
  const heights = (figure as Drawing).marks
    .flatMap((mark) => (mark.kind === 'group' ? mark.marks : []))
    .flatMap((mark) => (mark.kind === 'path' && mark.stroke === '#0072b2' ? mark.lines : []))
    .filter((line) => line.length > history.length)
    .map((line) => Math.max(...line.map(([, y]) => y)) - Math.min(...line.map(([, y]) => y)));
  expect(heights).toEqual([expect.closeTo(80), expect.closeTo(20)]);
  expect(toSvg(figure)).toContain('reference');
});

test('plotRefinement refuses several quantities, and a bar that is no number', () => {
  expect(() => plotRefinement([{ ...history[1], value: { drag: 1 } as never }])).toThrow(
    /pick one/,
  );
  expect(() => plotRefinement([{ ...history[1], error: NaN }])).toThrow(/error is NaN/);
});
