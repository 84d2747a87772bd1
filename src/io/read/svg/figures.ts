// Walks an SVG tree and collects the regions that it draws.
import { show } from '../../../support/check.js';
import type { Point } from '../../../support/points.js';
import type { WarningHandler } from '../../../support/warn.js';
import { FileFormatError, quote } from '../../error.js';
import { checkLimit } from '../limits.js';
import { ENTITY, entityError, type SvgElement } from './document.js';
import {
  compose,
  fitViewBox,
  parseLength,
  parseNumbers,
  parseTransform,
  translation,
  type Matrix,
} from './matrix.js';
import { tracePath, type Subpath } from './path.js';

/** One element's region. */
export interface Figure {
  /** Its own id, or that of the nearest group with one. */
  readonly id: string | undefined;
  readonly line: number;
  readonly subpaths: readonly Subpath[];
  readonly fillRule: 'nonzero' | 'evenodd';
}

/** What an element takes over from its parent. */
interface Context {
  readonly matrix: Matrix;
  /** The width and height that percentages refer to. */
  readonly viewport: Point;
  readonly id?: string;
  readonly selected: boolean;
  readonly fill: string;
  readonly fillRule: string;
  readonly visibility: string;
}

const CONTAINERS = ['svg', 'g', 'a', 'switch'];
const SHAPES = ['path', 'rect', 'circle', 'ellipse', 'polygon', 'polyline', 'line'];
/** Areas and crossings multiply coordinates, and must stay finite. */
const FARTHEST = 1e50;
const NO_OUTLINE = ['text', 'flowRoot', 'image', 'foreignObject'];

function attribute({ attributes, line }: SvgElement, name: string): string | undefined {
  const value = attributes.get(name)?.trim();
  if (value?.includes(ENTITY)) throw entityError(line);
  return value === '' || value === 'inherit' || value === 'auto' ? undefined : value;
}

function lengthOf(element: SvgElement, name: string, [width, height]: Point): number | undefined {
  const text = attribute(element, name);
  if (text === undefined) return undefined;
  const whole =
    name === 'r' ? Math.hypot(width, height) / Math.SQRT2 : /x|width/.test(name) ? width : height;
  const value = parseLength(text, whole);
  if (Number.isFinite(value) && (value >= 0 || /^c?[xy]/.test(name))) return value;
  throw new FileFormatError(
    `${name} is ${quote(text)}, which is no valid length. Give it in user units.`,
    element.line,
  );
}

/** The path that SVG defines as the equivalent of each basic shape. */
function pathData(element: SvgElement, viewport: Point): string {
  const { tag, line } = element;
  if (tag === 'path') return attribute(element, 'd')?.replace(/^none$/, '') ?? '';
  if (tag === 'polygon' || tag === 'polyline') {
    const numbers = parseNumbers(attribute(element, 'points') ?? '', line);
    if (numbers.length % 2) throw new FileFormatError('points lacks its last y. Correct it.', line);
    return numbers.length === 0 ? '' : `M${numbers.join(' ')}${tag === 'polygon' ? 'Z' : ''}`;
  }
  const length = (name: string): number | undefined => lengthOf(element, name, viewport);
  const lengths = (...names: string[]): number[] => names.map((name) => length(name) ?? 0);
  if (tag === 'line') return `M${lengths('x1', 'y1', 'x2', 'y2').join(' ')}`;
  let [rx, ry] =
    tag === 'circle'
      ? lengths('r', 'r')
      : [length('rx') ?? length('ry') ?? 0, length('ry') ?? length('rx') ?? 0];
  const [x, y, width, height] =
    tag === 'rect'
      ? lengths('x', 'y', 'width', 'height')
      : [...lengths('cx', 'cy').map((centre, axis) => centre - (axis ? ry : rx)), 2 * rx, 2 * ry];
  if (width === 0 || height === 0) return '';
  [rx, ry] = rx * ry === 0 ? [0, 0] : [Math.min(rx, width / 2), Math.min(ry, height / 2)];
  const [across, down, arc] = [width - 2 * rx, height - 2 * ry, `a${rx} ${ry} 0 0 1`];
  return (
    `M${x + rx} ${y}h${across}${arc} ${rx} ${ry}v${down}${arc} ${-rx} ${ry}` +
    `h${-across}${arc} ${-rx} ${-ry}v${-down}${arc} ${rx} ${-ry}Z`
  );
}

/** The outermost `viewBox` only sets the size on paper, so coordinates stay in its units. */
function enterViewport(element: SvgElement, context: Context, isRoot: boolean): Context {
  const { matrix, viewport } = context;
  const box = parseNumbers(attribute(element, 'viewBox') ?? '', element.line);
  if (box.length > 0 && !(box.length === 4 && box[2] > 0 && box[3] > 0)) {
    throw new FileFormatError(
      `viewBox is ${show(box)}, but must be x, y, width and height.`,
      element.line,
    );
  }
  const [width, height] = ['width', 'height'].map((name, axis) =>
    isRoot
      ? parseLength(element.attributes.get(name) ?? '', NaN)
      : (lengthOf(element, name, viewport) ?? viewport[axis]),
  );
  const inner: Point = box.length > 0 ? [box[2], box[3]] : [width, height];
  if (isRoot) return { ...context, viewport: inner };
  const [x, y] = ['x', 'y'].map((name) => lengthOf(element, name, viewport) ?? 0);
  const aspect = attribute(element, 'preserveAspectRatio') ?? '';
  const fit = box.length > 0 ? [fitViewBox(box, [width, height], aspect)] : [];
  return {
    ...context,
    viewport: inner,
    matrix: [translation(x, y), ...fit].reduce(compose, matrix),
  };
}

function enter(
  element: SvgElement,
  parent: Context,
  isRoot: boolean,
  ids?: ReadonlySet<string>,
): Context {
  const id = attribute(element, 'id');
  const transform = attribute(element, 'transform');
  if (
    transform &&
    (element.attributes.has('transform-origin') || element.attributes.has('transform-box'))
  ) {
    throw new FileFormatError(
      'transform-origin is not supported. Apply the transform in your editor.',
      element.line,
    );
  }
  const context: Context = {
    matrix: transform
      ? compose(parent.matrix, parseTransform(transform, element.line))
      : parent.matrix,
    viewport: parent.viewport,
    id: isRoot ? undefined : (id ?? parent.id),
    selected: parent.selected || (id !== undefined && ids?.has(id) === true),
    fill: attribute(element, 'fill')?.toLowerCase() ?? parent.fill,
    fillRule: attribute(element, 'fill-rule')?.toLowerCase() ?? parent.fillRule,
    visibility: attribute(element, 'visibility')?.toLowerCase() ?? parent.visibility,
  };
  return element.tag === 'svg' ? enterViewport(element, context, isRoot) : context;
}

/** Whether the points do not all lie on one line. */
function enclosesArea({ points }: Subpath): boolean {
  const [x0, y0] = points[0] ?? [0, 0];
  const reach = ([x, y]: Point): number => Math.hypot(x - x0, y - y0);
  const far = points.reduce((best, point) => (reach(point) > reach(best) ? point : best), [x0, y0]);
  const limit = 1e-12 * reach(far) ** 2;
  return points.some(
    ([x, y]) => !(Math.abs((x - x0) * (far[1] - y0) - (y - y0) * (far[0] - x0)) <= limit),
  );
}

/** The visible regions, mapped by `matrix`; with `ids`, only those of these elements and groups. */
export function collectFigures(
  root: SvgElement,
  { matrix, tolerance, ids }: { matrix: Matrix; tolerance: number; ids?: ReadonlySet<string> },
  warn: WarningHandler,
): Figure[] {
  const figures: Figure[] = [];
  const missing = new Set(ids);
  const skipped = { open: [] as number[], other: [] as number[], clipped: [] as number[] };
  let points = 0;

  const draw = (element: SvgElement, context: Context): void => {
    const { tag, line } = element;
    if (tag === 'use') {
      throw new FileFormatError(
        '<use> is a link, which is never followed. Unlink the clones in your editor, or choose other elements with { ids }.',
        line,
      );
    }
    if (NO_OUTLINE.includes(tag)) return void skipped.other.push(line);
    const traced = tracePath(pathData(element, context.viewport), context.matrix, line, {
      tolerance,
      count: (more) =>
        checkLimit(
          'outline points',
          (points += more),
          'Simplify the drawing, or raise tolerance.',
          line,
        ),
    });
    if (
      !traced.every((path) => path.points.every(([x, y]) => Math.abs(x) + Math.abs(y) < FARTHEST))
    ) {
      throw new FileFormatError(
        "The element's coordinates overflow. Correct its numbers and transforms.",
        line,
      );
    }
    // SVG fills an open subpath as if it were closed.
    const subpaths = traced.filter(
      (path) => (path.closed || context.fill !== 'none') && enclosesArea(path),
    );
    if (subpaths.length < traced.length) skipped.open.push(line);
    if (subpaths.length === 0) return;
    const fillRule = context.fillRule === 'evenodd' ? 'evenodd' : 'nonzero';
    checkLimit(
      'shapes',
      figures.push({ id: context.id, line, subpaths, fillRule }),
      'Simplify the drawing.',
      line,
    );
  };

  const visit = (element: SvgElement, parent: Context): void => {
    const { tag, line, children } = element;
    const drawn = SHAPES.includes(tag) || NO_OUTLINE.includes(tag) || tag === 'use';
    if (
      (!drawn && !CONTAINERS.includes(tag)) ||
      attribute(element, 'display')?.toLowerCase() === 'none'
    )
      return;
    const context = enter(element, parent, element === root, ids);
    missing.delete(attribute(element, 'id') ?? '');
    if (
      ['clip-path', 'mask'].some((name) => (attribute(element, name) ?? 'none') !== 'none') &&
      (context.selected || !drawn)
    ) {
      skipped.clipped.push(line);
    }
    if (tag === 'switch') {
      const chosen = children.find(
        (child) =>
          !child.attributes.has('requiredExtensions') &&
          [...CONTAINERS, ...SHAPES, 'use'].includes(child.tag),
      );
      if (chosen) visit(chosen, context);
    } else if (!drawn) for (const child of children) visit(child, context);
    else if (context.selected && context.visibility === 'visible') draw(element, context);
  };
  visit(root, {
    matrix,
    viewport: [NaN, NaN],
    selected: !ids,
    fill: 'black',
    fillRule: 'nonzero',
    visibility: 'visible',
  });

  if (missing.size > 0) {
    throw new RangeError(
      `ids has ${show([...missing][0])}, but no visible shape or group has that id.`,
    );
  }
  const report = (lines: number[], message: string): void => {
    if (lines.length > 0) warn(`Line ${lines[0]}: ${lines.length} ${message}`);
  };
  report(
    skipped.open,
    'open or flat path(s) enclose nothing, and were skipped. Close them, or turn strokes into paths.',
  );
  report(skipped.other, 'text(s) or image(s) were skipped. Turn them into paths to use them.');
  report(skipped.clipped, 'clip(s) or mask(s) were ignored. Intersect the shapes in your editor.');
  return figures;
}
