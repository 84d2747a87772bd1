// What an element takes over from those around it: its map, its viewport, its clips and its style.
import type { Bounds } from '../../../geometry/shape.js';
import { show } from '../../../support/check.js';
import type { Point } from '../../../support/points.js';
import { FileFormatError } from '../../error.js';
import { apply, compose, IDENTITY, translation, type Matrix } from '../matrix.js';
import { attribute, lengthOf } from './attributes.js';
import type { SvgElement } from './document.js';
import { inherit, type Inherited } from './properties.js';
import {
  fitViewBox,
  parseCssTransform,
  parseLength,
  parseNumbers,
  parseOrigin,
  parseTransform,
} from './values.js';

export interface Context {
  readonly matrix: Matrix;
  /** The width and height that percentages refer to. */
  readonly viewport: Point;
  /** The corners of each nested `<svg>` that cuts off what lies outside it. */
  readonly clips: readonly Point[][];
  /** The element's own id, or that of the nearest group with one. */
  readonly id?: string;
  readonly style: Inherited;
}

export const cornersOf = ({ min, max }: Bounds): Point[] => [
  min,
  [max[0], min[1]],
  max,
  [min[0], max[1]],
];

function viewBoxOf(element: SvgElement): number[] | undefined {
  const box = parseNumbers(attribute(element, 'viewBox') ?? '', element.line);
  if (box.length === 0) return undefined;
  if (box.length === 4 && box[2] > 0 && box[3] > 0) return box;
  throw new FileFormatError(
    `viewBox is ${show(box)}, but must be x, y, width and height.`,
    element.line,
  );
}

const fitInto = (element: SvgElement, box: number[], size: Point): Matrix =>
  fitViewBox(box, size, attribute(element, 'preserveAspectRatio') ?? '');

/** NaN where the window of a browser decides. */
function sizeOnPaper({ attributes }: SvgElement): Point {
  const along = (name: string): number => parseLength(attributes.get(name) ?? '', NaN);
  return [along('width'), along('height')];
}

/** What the outermost `<svg>` shows, in user units. A side that it leaves open is infinite. */
export function pageOf(root: SvgElement): Bounds {
  const [box, [width, height]] = [viewBoxOf(root), sizeOnPaper(root)];
  if (!box) {
    const start = width || height ? 0 : -Infinity;
    return { min: [start, start], max: [width || Infinity, height || Infinity] };
  }
  const size: Point = width > 0 && height > 0 ? [width, height] : [box[2], box[3]];
  const [scaleX, , , scaleY, x, y] = fitInto(root, box, size);
  return { min: [-x / scaleX, -y / scaleY], max: [(size[0] - x) / scaleX, (size[1] - y) / scaleY] };
}

/** The outermost `viewBox` only sets the size on paper, so coordinates stay in its units. */
export function enterPage(root: SvgElement, matrix: Matrix): Context {
  const box = viewBoxOf(root);
  const viewport: Point = box ? [box[2], box[3]] : sizeOnPaper(root);
  const own = transformOf(root, viewport);
  return { matrix: compose(matrix, own), viewport, clips: [], style: inherit(root.attributes) };
}

function enterViewport(element: SvgElement, context: Context): Context {
  const { viewport, clips } = context;
  const box = viewBoxOf(element);
  const [x, y] = ['x', 'y'].map((name) => lengthOf(element, name, viewport) ?? 0);
  const size: Point = [
    lengthOf(element, 'width', viewport) ?? viewport[0],
    lengthOf(element, 'height', viewport) ?? viewport[1],
  ];
  const matrix = compose(context.matrix, translation(x, y));
  const overflows = /^(visible|auto)$/i.test(element.attributes.get('overflow')?.trim() ?? '');
  const frame = cornersOf({ min: [0, 0], max: size }).map((corner) => apply(matrix, corner));
  return {
    ...context,
    matrix: box ? compose(matrix, fitInto(element, box, size)) : matrix,
    viewport: box ? [box[2], box[3]] : size,
    clips: overflows || size.some(Number.isNaN) ? clips : [...clips, frame],
  };
}

export function transformOf(element: SvgElement, viewport: Point): Matrix {
  const { line } = element;
  const [css, own, origin = '0 0', box = 'view-box'] = [
    'css:transform',
    'transform',
    'transform-origin',
    'transform-box',
  ].map((name) => attribute(element, name));
  if ((css ?? own ?? 'none') === 'none') return IDENTITY;
  const matrix = css ? parseCssTransform(css, viewport) : parseTransform(own!, line);
  const [x, y] = parseOrigin(origin, viewport);
  if (matrix && box === 'view-box' && Number.isFinite(x + y))
    return [translation(x, y), matrix, translation(-x, -y)].reduce(compose);
  throw new FileFormatError(
    'The transform refers to a box whose size is not known. Apply it in your editor.',
    line,
  );
}

export function enter(element: SvgElement, parent: Context): Context {
  const context: Context = {
    ...parent,
    matrix: compose(parent.matrix, transformOf(element, parent.viewport)),
    id: attribute(element, 'id') ?? parent.id,
    style: inherit(element.attributes, parent.style),
  };
  return element.tag === 'svg' ? enterViewport(element, context) : context;
}
