import { checkInteger, checkOptions } from '../support/check.js';
import { fitted, titleMarks } from './parts/frame.js';
import { checkList, checkText } from './parts/options.js';
import { drawingOf, type Drawing, type Figure, type Mark } from './render/marks.js';

/** The options of {@link arrange}. */
export interface ArrangeOptions {
  /** Panels in a row. Default: all of them up to three, and otherwise about a square. */
  readonly columns?: number;
  /** A title above all panels. Default: none. */
  readonly title?: string;
}

const GAP = 8;

/**
 * Panels in a grid, row by row, with their axes in line. The result can be arranged again.
 *
 * @throws TypeError for an empty list or an entry that is no figure; RangeError for `columns` below 1.
 */
export function arrange(figures: readonly Figure[], options: ArrangeOptions = {}): Figure {
  checkOptions('arrange', options, ['columns', 'title']);
  checkList('figures', figures, 'figures', 1);
  const panels = figures.map((figure, i) => drawingOf(`figures[${i}]`, figure));
  const usual = panels.length <= 3 ? panels.length : Math.ceil(Math.sqrt(panels.length));
  const columns = checkInteger('columns', options.columns ?? usual, 1);
  const [columnOf, rowOf] = [(i: number) => i % columns, (i: number) => Math.floor(i / columns)];

  /** Where the frames of each column or row start, and the length of them all. */
  const layOut = (
    trackOf: (panel: number) => number,
    axis: 'x' | 'y',
    size: 'width' | 'height',
  ): [starts: number[], length: number] => {
    const starts: number[] = [];
    let end = -GAP;
    for (const track of new Set(panels.map((_, i) => trackOf(i)))) {
      const most = (measure: (panel: Drawing) => number): number =>
        Math.max(...panels.filter((_, i) => trackOf(i) === track).map(measure));
      starts[track] = end + GAP + most((panel) => panel.frame[axis]);
      end = starts[track] + most((panel) => panel[size] - panel.frame[axis]);
    }
    return [starts, end];
  };
  const [lefts, width] = layOut(columnOf, 'x', 'width');
  const [tops, height] = layOut(rowOf, 'y', 'height');

  const placed = panels.map(({ marks, frame }, i): Mark => {
    return { kind: 'group', x: lefts[columnOf(i)] - frame.x, y: tops[rowOf(i)] - frame.y, marks };
  });
  const title = titleMarks(checkText('title', options.title), width / 2, -8);
  const whole = fitted([...placed, ...title], { width, height }, options.title ? 6 : 0);
  const frame = { ...panels[0].frame, x: whole.frame.x + lefts[0], y: whole.frame.y + tops[0] };
  const drawing: Drawing = { ...whole, frame };
  return drawing;
}
