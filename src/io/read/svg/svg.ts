import { checkShape } from '../../../geometry/edge-shape.js';
import { areaOf, sizeOf, type Edge } from '../../../geometry/edge.js';
import { circle } from '../../../geometry/index.js';
import { givenLabel, ringOf } from '../../../geometry/input.js';
import type { Layer } from '../../../geometry/overlay.js';
import type { Bounds, Shape } from '../../../geometry/shape.js';
import { checkFlag, checkOptions, checkPositive } from '../../../support/check.js';
import type { Point } from '../../../support/points.js';
import { createWarner } from '../../../support/warn.js';
import { blameFile, FileFormatError } from '../../error.js';
import { decodeText, type FileContent } from '../decode.js';
import { scaling } from '../matrix.js';
import { findNesting } from '../nesting.js';
import {
  checkCombine,
  checkName,
  checkNames,
  checkTolerance,
  type ReadOptions,
} from '../options.js';
import { Regions, toShape, type Region } from '../regions.js';
import { cornersOf, pageOf } from './context.js';
import { parseSvg } from './document.js';
import { collectFills, type Fill } from './fills.js';
import type { Subpath } from './path.js';
import { applyStyles } from './style.js';

/** The options of {@link readSvg}. */
export interface SvgOptions extends ReadOptions {
  /** The length of one user unit (a unit of the `viewBox`). Default: 1. */
  readonly scale?: number;
  /**
   * How far an edge may lie from its curve, as a part of the outline's size, from 1e-8 to 0.1.
   * Default: 1e-5, which makes some 700 edges of a round outline.
   */
  readonly tolerance?: number;
  /** Reads only the elements and groups with these ids. Default: all. */
  readonly ids?: readonly string[];
  /**
   * `'union'` joins the elements; `'subtract'` cuts all others out of the largest, like bodies out
   * of a channel. By default they are joined, unless that would swallow one whole.
   */
  readonly combine?: 'union' | 'subtract';
  /**
   * Names the straight edges on the shape's bounding box `left`, `right`, `bottom` and `top`.
   * Default: false.
   */
  readonly sides?: boolean;
  /**
   * Whether to cut the shape at the edge of the page, as a viewer does. By default it is kept whole,
   * with a warning if it reaches beyond.
   */
  readonly clip?: boolean;
  /** The name of elements that have no id, nor a group with one. Default: `'drawing'`. */
  readonly name?: string;
}

/** Editors round a page's size, so a shape may pass it by this part of its own. */
const OVERHANG = 1e-5;

const ringNamed = (points: readonly Point[], name: string): Edge[] =>
  ringOf(points, givenLabel('name', name));

/** A subpath's edges. A circle's run counter-clockwise, so its weight carries its direction. */
function layerOf({ points, circle: round }: Subpath, name: string): Layer {
  const edges = ringNamed(points, name);
  if (!round) return { edges, weight: 1 };
  const disc = checkShape('circle', circle({ ...round, name }));
  return { edges: disc.edges, weight: Math.sign(areaOf(edges)) };
}

function regionOf(
  { subpaths, fillRule, clips, line }: Fill,
  name: string,
  regions: Regions,
): Region {
  const layers = blameFile('The element', () => subpaths.map((path) => layerOf(path, name)), line);
  const filled = regions.fill(layers, fillRule, line);
  if (filled.edges.length === 0)
    throw new FileFormatError("The element's outlines cancel out. Remove the duplicates.", line);
  return regions.clip(
    filled,
    clips.map((corners) => ringNamed(corners, name)),
  );
}

/** An element inside another is as likely to be a hole as a part of it. */
function refuseSwallowed(parts: readonly Region[]): void {
  const { parents } = findNesting(parts, 1e-3, false);
  const inner = parents.findIndex((outer) => outer >= 0);
  if (inner < 0) return;
  throw new FileFormatError(
    `The element lies inside the one on line ${parts[parents[inner]].line}. Pass { combine: 'subtract' } ` +
      "to make it a hole, { combine: 'union' } to merge them, or { ids } to choose.",
    parts[inner].line,
  );
}

/** The part of a page near a shape, in the shape's coordinates, if the shape reaches beyond it. */
function passedPage({ min, max }: Bounds, scale: number, shape: Bounds): Bounds | undefined {
  const size = sizeOf(shape);
  const near = (value: number, axis: number): number =>
    Math.min(Math.max(value, shape.min[axis] - size), shape.max[axis] + size);
  const page: Bounds = {
    min: [near(scale * min[0], 0), near(-scale * max[1], 1)],
    max: [near(scale * max[0], 0), near(-scale * min[1], 1)],
  };
  const overhangs = [0, 1].flatMap((axis) => [
    page.min[axis] - shape.min[axis],
    shape.max[axis] - page.max[axis],
  ]);
  return Math.max(...overhangs) > OVERHANG * size ? page : undefined;
}

/**
 * Reads the region that an SVG drawing's paths and basic shapes enclose, after their transforms.
 * The point (x, y) becomes `(scale * x, -scale * y)`, so that y points up. Ids name the boundaries.
 * Circles stay exact; other curves become edges within `tolerance`.
 *
 * Colours, markers and the width of strokes do not count, so a closed outline without a fill is a
 * region too; an open path counts if it is filled. CSS applies inline, and by rules for one tag,
 * class or id. Other rules, text, images, clip paths, masks and animations give a warning.
 * @throws FileFormatError if the file is damaged, encloses nothing, or needs a link or an entity;
 * RangeError if it lacks one of `ids`.
 */
export function readSvg(content: FileContent, options: SvgOptions = {}): Shape {
  checkOptions('readSvg', options, [
    'scale',
    'tolerance',
    'ids',
    'combine',
    'sides',
    'clip',
    'name',
    'onWarning',
  ]);
  const combine = checkCombine(options.combine);
  const scale = checkPositive('scale', options.scale ?? 1);
  const tolerance = checkTolerance(options.tolerance);
  const ids = options.ids === undefined ? undefined : new Set(checkNames('ids', options.ids));
  const name = checkName('name', options.name ?? 'drawing');
  const sides = checkFlag('sides', options.sides);
  const clip = checkFlag('clip', options.clip);
  const warn = createWarner(options.onWarning);

  const document = parseSvg(decodeText(content, 'svg'));
  applyStyles(document, warn);
  const regions = new Regions();
  const parts = collectFills(
    document.root,
    { matrix: scaling(scale, -scale), tolerance, ids },
    warn,
  )
    .map((fill) => regionOf(fill, fill.id ?? name, regions))
    .filter(({ edges }) => edges.length > 0);
  if (parts.length === 0) {
    throw new FileFormatError(
      'The drawing encloses no area. Join its lines into closed paths, and turn text into paths.',
    );
  }
  if (!combine) refuseSwallowed(parts);
  const whole = regions.combine(parts, combine ?? 'union');
  const page = whole.area > 0 && passedPage(pageOf(document.root), scale, whole.bounds);
  if (page && options.clip === undefined) {
    warn(
      'The drawing reaches beyond its page, where a viewer clips it, but was read whole. Pass ' +
        '{ clip: true } to cut it there, or { clip: false } to keep it.',
    );
  }
  return toShape(
    page && clip ? regions.clip(whole, [ringNamed(cornersOf(page), name)]) : whole,
    sides,
  );
}
