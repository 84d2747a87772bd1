import Flatbush from 'flatbush';
import { areaOf } from '../../../geometry/edge.js';
import { circle, subtract, union } from '../../../geometry/index.js';
import { givenLabel, ringOf } from '../../../geometry/input.js';
import { overlay, type Layer } from '../../../geometry/overlay.js';
import { EdgeShape, checkShape } from '../../../geometry/edge-shape.js';
import type { Bounds, Shape } from '../../../geometry/shape.js';
import {
  checkChoice,
  checkFlag,
  checkOptions,
  checkPositive,
  show,
} from '../../../support/check.js';
import type { Point } from '../../../support/points.js';
import { createWarner } from '../../../support/warn.js';
import { blameFile, FileFormatError } from '../../error.js';
import { decodeText, type FileContent } from '../decode.js';
import { checkName, checkNames, type ReadOptions } from '../options.js';
import { nameSides } from '../sides.js';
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
   * Names the straight edges on the drawing's bounding box `left`, `right`, `bottom` and `top`.
   * Default: false.
   */
  readonly sides?: boolean;
  /** The name of elements that have no id, nor a group with one. Default: `'drawing'`. */
  readonly name?: string;
}

function frameOf(fills: readonly Fill[]): Bounds {
  const points = fills.flatMap(({ subpaths }) => subpaths.flatMap((path) => path.points));
  const corner = (pick: (a: number, b: number) => number): Point =>
    points.reduce((a, b) => [pick(a[0], b[0]), pick(a[1], b[1])]);
  return { min: corner(Math.min), max: corner(Math.max) };
}

/** A subpath's edges. A circle's run counter-clockwise, so its weight carries its direction. */
function layerOf({ points, circle: round }: Subpath, name: string, frame?: Bounds): Layer {
  const edges = ringOf(points, givenLabel('name', name), frame && nameSides(points, frame, name));
  if (!round) return { edges, weight: 1 };
  const disc = checkShape('circle', circle({ ...round, name }));
  return { edges: disc.edges, weight: Math.sign(areaOf(edges)) };
}

function shapeOf({ subpaths, fillRule }: Fill, name: string, frame?: Bounds): Shape {
  const layers = subpaths.map((subpath) => layerOf(subpath, name, frame));
  const kept = overlay(layers, (winding) => (fillRule === 'evenodd' ? winding % 2 : winding) !== 0);
  if (kept.length === 0) throw new RangeError('Its outlines cancel out. Remove the duplicates.');
  return new EdgeShape(kept.map(({ edge }) => edge));
}

/** An element inside another is as likely to be a hole as a part of it. */
function refuseSwallowed(fills: readonly Fill[], shapes: readonly Shape[]): void {
  const boxes = new Flatbush(shapes.length);
  for (const { bounds } of shapes) boxes.add(...bounds.min, ...bounds.max);
  boxes.finish();
  shapes.forEach(({ area, bounds }, inner) => {
    const swallows = (outer: number): boolean =>
      shapes[outer].area > (1 + 1e-3) * area &&
      fills[inner].subpaths.every(({ points }) =>
        points.every((point) => shapes[outer].contains(...point)),
      );
    const outer = boxes.search(...bounds.min, ...bounds.max).find(swallows);
    if (outer === undefined) return;
    throw new FileFormatError(
      `The element lies inside the one on line ${fills[outer].line}. Pass { combine: 'subtract' } ` +
        "to make it a hole, { combine: 'union' } to merge them, or { ids } to choose.",
      fills[inner].line,
    );
  });
}

/**
 * Reads the region that an SVG drawing's paths and basic shapes enclose, after their transforms.
 * The point (x, y) becomes `(scale * x, -scale * y)`, so that y points up. Ids name the boundaries.
 * Circles stay exact; other curves become edges within `tolerance`.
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
    'name',
    'onWarning',
  ]);
  const { combine } = options;
  if (combine !== undefined) checkChoice('combine', combine, ['union', 'subtract']);
  const scale = checkPositive('scale', options.scale ?? 1);
  const tolerance = checkPositive('tolerance', options.tolerance ?? 1e-5);
  if (tolerance < 1e-8 || tolerance > 0.1) {
    throw new RangeError(
      `tolerance is ${show(tolerance)}, but must be from 1e-8 to 0.1. Give it as a part of an ` +
        "outline's size, not as a length.",
    );
  }
  const ids = options.ids === undefined ? undefined : new Set(checkNames('ids', options.ids));
  const name = checkName('name', options.name ?? 'drawing');
  const sides = checkFlag('sides', options.sides);
  const warn = createWarner(options.onWarning);

  const { root, css } = parseSvg(decodeText(content, 'svg'));
  applyStyles(root, css, warn);
  const fills = collectFills(root, { matrix: [scale, 0, 0, -scale, 0, 0], tolerance, ids }, warn);
  if (fills.length === 0) {
    throw new FileFormatError(
      'The drawing encloses no area. Join its lines into closed paths, and turn text into paths.',
    );
  }
  const frame = sides ? frameOf(fills) : undefined;
  const shapes = fills.map((fill) =>
    blameFile('The element', () => shapeOf(fill, fill.id ?? name, frame), fill.line),
  );
  if (shapes.length === 1) return shapes[0];
  if (!combine) refuseSwallowed(fills, shapes);
  return blameFile('The drawing', () => {
    if (combine !== 'subtract') return union(...shapes);
    const largest = shapes.reduce((best, shape) => (shape.area > best.area ? shape : best));
    return subtract(largest, ...shapes.filter((shape) => shape !== largest));
  });
}
