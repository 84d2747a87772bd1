import { checkChoice, checkOptions } from '../support/check.js';
import type { Point } from '../support/points.js';
import { labelOf, ringOf } from './input.js';
import { overlay } from './overlay.js';
import type { PolygonOptions } from './primitives.js';
import { EdgeShape } from './edge-shape.js';
import type { Shape } from './shape.js';

/** A closed outline, given as to `polygon`. Its default name is `outline`. */
export interface Loop extends PolygonOptions {
  readonly points: readonly Point[];
}

/** Whether the inside is where outlines wind an odd number of times, or any number but 0. */
export type FillRule = 'evenodd' | 'nonzero';

/**
 * The area that loops fill, as in SVG. They may nest, touch, and cross each other or themselves.
 * Where edges coincide, the earlier loop names them. Throws if they fill nothing.
 */
export function shapeFromLoops(
  loops: readonly Loop[],
  options: { readonly fillRule: FillRule },
): Shape {
  checkOptions('shapeFromLoops', options, ['fillRule']);
  const fillRule = checkChoice('fillRule', options.fillRule, ['evenodd', 'nonzero']);
  const layers = loops.map(({ points, name, edgeNames }) => ({
    edges: ringOf(points, labelOf(name, 'outline'), edgeNames),
    weight: 1,
  }));
  const kept = overlay(layers, (winding) => (fillRule === 'evenodd' ? winding % 2 : winding) !== 0);
  if (kept.length === 0) {
    throw new RangeError(
      `The shape is empty: its ${loops.length} outlines enclose no area under the ${fillRule} ` +
        'rule. Give at least one with 3 points that are not in a line.',
    );
  }
  return new EdgeShape(kept.map(({ edge }) => edge));
}
