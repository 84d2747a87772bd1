import type { Shape } from '../../../geometry/shape.js';
import {
  checkChoice,
  checkFlag,
  checkOptions,
  checkPositive,
  show,
  showList,
} from '../../../support/check.js';
import { createWarner, type WarningHandler } from '../../../support/warn.js';
import { FileFormatError } from '../../error.js';
import { decodeText, type FileContent } from '../decode.js';
import { scaling } from '../matrix.js';
import { findNesting } from '../nesting.js';
import { checkCombine, checkNames, checkTolerance, type ReadOptions } from '../options.js';
import { placeOf, Regions, toShape, type Region } from '../regions.js';
import { createTally } from '../tally.js';
import { collectStrands } from './entities.js';
import { joinStrands } from './join.js';
import { parseDxf } from './records.js';

/** The options of {@link readDxf}. */
export interface DxfOptions extends ReadOptions {
  /**
   * Converts lengths to this unit from the one that the file states. By default they stay as they
   * are, with a warning if the file states a unit other than metres.
   */
  readonly unit?: 'm' | 'cm' | 'mm' | 'um' | 'in';
  /** The length of one unit of the drawing, whatever the file states. Give this or `unit`. */
  readonly scale?: number;
  /** Reads only these layers. Default: all that are neither off nor frozen. */
  readonly layers?: readonly string[];
  /**
   * Loose ends this close are joined. It is a length after `unit` or `scale`, like the places that
   * an error gives. Default: 1e-5 of the drawing's size.
   */
  readonly gap?: number;
  /**
   * `'union'` joins the loops; `'subtract'` cuts all others out of the largest. By default a loop
   * inside another is a hole in it, and loops that cross are joined, with a warning.
   */
  readonly combine?: 'union' | 'subtract';
  /**
   * Names the straight edges on the shape's bounding box `left`, `right`, `bottom` and `top`.
   * Default: false.
   */
  readonly sides?: boolean;
  /**
   * How far an edge may lie from an ellipse or a spline, as a part of that curve's size, from 1e-8
   * to 0.1. Default: 1e-5.
   */
  readonly tolerance?: number;
}

const METRES = { m: 1, cm: 0.01, mm: 1e-3, um: 1e-6, in: 0.0254 };
/** The length in metres of each unit that `$INSUNITS` can name. */
// prettier-ignore
const STATED = [
  NaN, 0.0254, 0.3048, 1609.344, 1e-3, 0.01, 1, 1e3, 2.54e-8, 2.54e-5, 0.9144, 1e-10, 1e-9, 1e-6, 0.1,
  10, 100, 1e9, 149_597_870_700, 9.4607304725808e15, 3.085677581491367e16, 1200 / 3937,
];

function scaleOf(code: number, { unit, scale }: DxfOptions, warn: WarningHandler): number {
  const metres = STATED[code] ?? NaN;
  if (unit && metres) return metres / METRES[unit];
  if (unit) {
    throw new FileFormatError(
      `The file states no unit to convert to ${show(unit)}. Pass { scale } instead.`,
    );
  }
  if (!scale && metres && metres !== 1) {
    const name = Object.entries(METRES).find(([, length]) => length === metres)?.[0];
    warn(
      `The drawing is in ${name ?? `units of ${show(metres)} m`}, and so is the shape. Pass ` +
        "{ unit: 'm' } for metres, or { scale: 1 } to keep it.",
    );
  }
  return scale ?? 1;
}

/** A loop inside another is a hole, one inside a hole an island, and so on. */
function nest(loops: readonly Region[], regions: Regions, warn: WarningHandler): Region {
  const { parents, crossing } = findNesting(loops, 1e-6, true);
  if (crossing) {
    warn(
      `Line ${crossing[0].line}: The loop through ${placeOf(crossing[0])} crosses the one on line ` +
        `${crossing[1].line}, and was joined to it. Pass { combine: 'subtract' } to cut all out of ` +
        "the largest, or { combine: 'union' } to join all.",
    );
  }
  const depths: number[] = [];
  const levels: Region[][] = [];
  for (const i of [...loops.keys()].sort((a, b) => loops[b].area - loops[a].area)) {
    depths[i] = parents[i] < 0 ? 0 : depths[parents[i]] + 1;
    (levels[depths[i]] ??= []).push(loops[i]);
  }
  return regions.join(
    levels.flatMap((level, depth) => (depth % 2 ? [] : regions.join(level, levels[depth + 1]))),
  );
}

/**
 * Reads the region that the curves of an ASCII DXF drawing enclose: lines, arcs, circles, ellipses,
 * polylines and splines, also within blocks. They may come in any order and direction, and their
 * layers name the boundaries. Arcs stay exact. Text, dimensions and hatches give a warning.
 * @throws FileFormatError if the file is damaged, or an outline has a gap or a branch; RangeError
 * if it lacks one of `layers`.
 */
export function readDxf(content: FileContent, options: DxfOptions = {}): Shape {
  checkOptions('readDxf', options, [
    'unit',
    'scale',
    'layers',
    'gap',
    'combine',
    'sides',
    'tolerance',
    'onWarning',
  ]);
  const { unit, scale, gap } = options;
  if (unit !== undefined) checkChoice('unit', unit, Object.keys(METRES));
  if (scale !== undefined) checkPositive('scale', scale);
  if (unit && scale) throw new TypeError('readDxf got both unit and scale. Give only one.');
  if (gap !== undefined) checkPositive('gap', gap);
  const layers = options.layers === undefined ? undefined : checkNames('layers', options.layers);
  const combine = checkCombine(options.combine);
  const sides = checkFlag('sides', options.sides);
  const tolerance = checkTolerance(options.tolerance);
  const warn = createWarner(options.onWarning);

  const drawing = parseDxf(decodeText(content, 'dxf'));
  const tally = createTally();
  const wanted = layers && new Set(layers.map((layer) => layer.toUpperCase()));
  const found = new Map<string, string>();
  const takes = (layer: string, line: number): boolean => {
    const key = layer.toUpperCase();
    found.set(key, layer);
    if (wanted || !drawing.hiddenLayers.has(key)) return wanted?.has(key) ?? true;
    tally.add(
      'entities on layers that are off or frozen were skipped. Pass { layers } to choose.',
      line,
    );
    return false;
  };
  const matrix = scaling(scaleOf(drawing.unit, options, warn));
  const strands = collectStrands(drawing, { matrix, tolerance, takes }, tally);
  const unknown = layers?.find((layer) => !found.has(layer.toUpperCase()));
  if (unknown) {
    throw new RangeError(
      `layers has ${show(unknown)}, but those with entities are ${showList([...found.values()].slice(0, 50))}.`,
    );
  }

  const regions = new Regions();
  const loops: Region[] = [];
  for (const { edges, line } of joinStrands(strands, gap)) {
    const loop = regions.enclose(edges, warn, line);
    if (loop.area > 0) loops.push(loop);
    else tally.add('curve(s) enclose nothing, and were skipped. Remove them.', line);
  }
  tally.report(warn);
  if (loops.length === 0) {
    throw new FileFormatError(
      'The drawing encloses no area. Draw closed curves in model space, and explode regions, hatches and text.',
    );
  }
  return toShape(combine ? regions.combine(loops, combine) : nest(loops, regions, warn), sides);
}
