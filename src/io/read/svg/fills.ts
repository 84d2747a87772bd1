// Walks an SVG tree and collects the regions that it draws.
import type { FillRule } from '../../../geometry/loops.js';
import { show } from '../../../support/check.js';
import type { Point } from '../../../support/points.js';
import type { WarningHandler } from '../../../support/warn.js';
import { FileFormatError } from '../../error.js';
import { createSampling } from '../curves.js';
import { checkLimit } from '../limits.js';
import { IDENTITY, type Matrix } from '../matrix.js';
import { checkReach } from '../regions.js';
import { createTally } from '../tally.js';
import { attribute, pathData } from './attributes.js';
import { enter, enterPage, transformOf, type Context } from './context.js';
import type { SvgElement } from './document.js';
import { tracePath, type Subpath } from './path.js';
import { EFFECTS, paintOf } from './properties.js';

/** One element's region. */
export interface Fill {
  /** Its own id, or that of the nearest group with one. */
  readonly id: string | undefined;
  readonly line: number;
  readonly subpaths: readonly Subpath[];
  readonly fillRule: FillRule;
  readonly clips: readonly Point[][];
}

const CONTAINERS = ['svg', 'g', 'a', 'switch'];
const NO_OUTLINE = ['text', 'flowRoot', 'image', 'foreignObject'];
// prettier-ignore
const DRAWN = ['path', 'rect', 'circle', 'ellipse', 'polygon', 'polyline', 'line', 'use', ...NO_OUTLINE];
const ANIMATION = /^(set|animate(Transform|Motion)?|script)$/;
/** The extensions that browsers have. */
const EXTENSION = /^http:\/\/www\.w3\.org\/(1999\/xhtml|1998\/Math\/MathML)$/;

const NOTES = {
  open: 'open or flat path(s) enclose nothing, and were skipped. Close them, or turn strokes into paths.',
  other: 'text(s) or image(s) were skipped. Turn them into paths to use them.',
  effect: 'clip(s), mask(s) or other effect(s) were ignored. Apply them in your editor.',
  animation: 'animation(s) or script(s) were not run. Save a still drawing.',
  language: 'element(s) depend on the language, which was taken as English. Remove the others.',
  describedSwitch:
    'description(s) in a switch were passed over, where Chromium stops and paints nothing. Remove them.',
  unpainted:
    'outline(s) have neither fill nor stroke, so no viewer shows them, but were read. Paint or remove them.',
  turnedPage:
    'transform of the whole page was taken about the origin, where browsers take its middle. Move it to a group.',
};

/** Whether it is hidden in a way that its children cannot undo. */
function isHidden(element: SvgElement): boolean {
  const opacity = parseFloat(attribute(element, 'opacity') ?? '1');
  const display = attribute(element, 'display')?.toLowerCase();
  return opacity <= 0 || display === 'none' || (display === 'contents' && element.tag !== 'g');
}

/** The visible regions, mapped by `matrix`; with `ids`, only those of these elements and groups. */
export function collectFills(
  root: SvgElement,
  { matrix, tolerance, ids }: { matrix: Matrix; tolerance: number; ids?: ReadonlySet<string> },
  warn: WarningHandler,
): Fill[] {
  const fills: Fill[] = [];
  const missing = new Set(ids);
  const tally = createTally();
  const samplingAt = createSampling(tolerance);

  const draw = (element: SvgElement, { matrix, viewport, id, style, clips }: Context): void => {
    const { tag, line } = element;
    if (tag === 'use') {
      throw new FileFormatError(
        '<use> is a link, which is never followed. Unlink the clones in your editor, or choose other elements with { ids }.',
        line,
      );
    }
    if (NO_OUTLINE.includes(tag)) return tally.add(NOTES.other, line);
    const paints = [paintOf(style, 'fill'), paintOf(style, 'stroke')];
    if (paints.includes('clear') && !paints.includes('seen')) return;
    const traced = tracePath(pathData(element, viewport), matrix, line, samplingAt(line));
    for (const points of [...traced.map((path) => path.points), ...clips]) checkReach(points, line);
    // SVG fills an open subpath as if it were closed.
    const subpaths = traced.filter((path) => (path.closed || paints[0] === 'seen') && !path.flat);
    if (subpaths.length < traced.length) tally.add(NOTES.open, line);
    if (subpaths.length === 0) return;
    if (!paints.includes('seen')) tally.add(NOTES.unpainted, line);
    fills.push({ id, line, subpaths, clips, fillRule: style['fill-rule'] as FillRule });
    checkLimit('shapes', fills.length, 'Simplify the drawing.', line);
  };

  const passesTests = ({ tag, attributes, line }: SvgElement): boolean => {
    if (!DRAWN.includes(tag) && !CONTAINERS.includes(tag) && tag !== 'defs') return false;
    const languages = attributes.get('systemLanguage');
    const extensions = attributes.get('requiredExtensions')?.trim().split(/\s+/) ?? [];
    if (languages) tally.add(NOTES.language, line);
    const english = /(^|,)\s*en\b/i.test(languages ?? 'en');
    return english && extensions.every((address) => EXTENSION.test(address));
  };

  const visit = (element: SvgElement, context: Context, inSelection: boolean): void => {
    const { tag, line, children } = element;
    const id = attribute(element, 'id') ?? '';
    missing.delete(id);
    const selected = inSelection || ids!.has(id);
    const isDrawn = DRAWN.includes(tag);
    const hasEffect = EFFECTS.some((name) => (attribute(element, name) ?? 'none') !== 'none');
    if (hasEffect && (selected || !isDrawn)) tally.add(NOTES.effect, line);
    if (children.some((child) => ANIMATION.test(child.tag))) tally.add(NOTES.animation, line);
    if (isDrawn) {
      if (selected && context.style.visibility === 'visible') draw(element, context);
      return;
    }
    for (const child of children) {
      if (tag === 'switch' && /^(title|desc|metadata|style)$/.test(child.tag))
        tally.add(NOTES.describedSwitch, child.line);
      if (!passesTests(child)) continue;
      if (child.tag !== 'defs' && !isHidden(child)) visit(child, enter(child, context), selected);
      if (tag === 'switch') return;
    }
  };

  const page = enterPage(root, matrix);
  if (transformOf(root, page.viewport) !== IDENTITY) tally.add(NOTES.turnedPage, root.line);
  if (!isHidden(root)) visit(root, page, !ids);
  if (missing.size > 0) {
    throw new RangeError(
      `ids has ${show([...missing][0])}, but no visible shape or group has that id.`,
    );
  }
  tally.report(warn);
  return fills;
}
