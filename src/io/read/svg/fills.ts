// Walks an SVG tree and collects the regions that it draws.
import { show } from '../../../support/check.js';
import type { Point } from '../../../support/points.js';
import type { WarningHandler } from '../../../support/warn.js';
import { FileFormatError } from '../../error.js';
import { checkLimit } from '../limits.js';
import { attribute, lengthOf, pathData } from './attributes.js';
import type { SvgElement } from './document.js';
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
export interface Fill {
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

/** Whether it is hidden in a way that its children cannot undo. */
function isHidden(element: SvgElement): boolean {
  const opacity = parseFloat(attribute(element, 'opacity') ?? '1');
  return opacity <= 0 || attribute(element, 'display')?.toLowerCase() === 'none';
}

/** The visible regions, mapped by `matrix`; with `ids`, only those of these elements and groups. */
export function collectFills(
  root: SvgElement,
  { matrix, tolerance, ids }: { matrix: Matrix; tolerance: number; ids?: ReadonlySet<string> },
  warn: WarningHandler,
): Fill[] {
  const fills: Fill[] = [];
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
      (path) => (path.closed || context.fill !== 'none') && !path.flat,
    );
    if (subpaths.length < traced.length) skipped.open.push(line);
    if (subpaths.length === 0) return;
    const fillRule = context.fillRule === 'evenodd' ? 'evenodd' : 'nonzero';
    checkLimit(
      'shapes',
      fills.push({ id: context.id, line, subpaths, fillRule }),
      'Simplify the drawing.',
      line,
    );
  };

  const visit = (element: SvgElement, parent: Context): void => {
    const { tag, line, children } = element;
    const drawn = SHAPES.includes(tag) || NO_OUTLINE.includes(tag) || tag === 'use';
    if ((!drawn && !CONTAINERS.includes(tag)) || isHidden(element)) return;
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
  return fills;
}
