import type { Simulation } from '../solver/simulation.js';
import { wrapInto } from '../support/points.js';
import { balance, createQuadrature, type Quadrature } from './balance.js';
import { createCache, shapeWith } from './cache.js';
import { controlVolumeOf } from './control-volume.js';
import { chainsOf, type Panel } from './surface.js';

/** Stresses along a boundary, about one row a spacing, as columns that `toCsv` takes. */
export interface WallStress {
  /** The arc length, walking with the fluid on the left. It runs on over separate pieces. */
  readonly distance: Float64Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** The unit normal, pointing out of the fluid. */
  readonly normalX: Float64Array;
  readonly normalY: Float64Array;
  /** The length of boundary that the row stands for. */
  readonly length: Float64Array;
  /** The push along the normal. On a wall that the fluid sticks to, it is the pressure. */
  readonly pressure: Float64Array;
  /** The fluid's drag on the wall in the direction of the walk, `[−normalY, normalX]`. */
  readonly shear: Float64Array;
}

/** The panels on each side of one that its stress is fitted to. */
const REACH = 6;

const cachedPanels = createCache<{ panels: Panel[]; quadrature: Quadrature }>();

/** Replaces each value by that of a parabola fitted around it, which takes out noise but keeps peaks. */
function smooth(values: Float64Array, closed: boolean): void {
  const raw = values.slice();
  const reach = Math.min(REACH, Math.floor(raw.length / 6));
  if (reach < 2) return;
  raw.forEach((_, centre) => {
    // The weighted sums of the offset's powers, alone and times the value.
    const [s, t] = [new Float64Array(5), new Float64Array(3)];
    for (let offset = -reach; offset <= reach; offset++) {
      const value = raw[closed ? (centre + offset + raw.length) % raw.length : centre + offset];
      if (value === undefined) continue;
      const weight = (1 - (offset / (reach + 1)) ** 2) ** 2;
      for (let power = 0; power < 5; power++) s[power] += weight * offset ** power;
      for (let power = 0; power < 3; power++) t[power] += weight * offset ** power * value;
    }
    const [a, b, c] = [s[2] * s[4] - s[3] ** 2, s[2] * s[3] - s[1] * s[4], s[1] * s[3] - s[2] ** 2];
    values[centre] = (a * t[0] + b * t[1] + c * t[2]) / (a * s[0] + b * s[1] + c * s[2]);
  });
}

/**
 * The pressure and the wall shear stress along a boundary, in physical units. They come from the
 * same momentum balance as {@link boundaryForce}, and resolve what spans about six spacings.
 *
 * @throws RangeError for a name that the shape does not have, and for a two-phase flow.
 */
export function wallStress(flow: Simulation, name: string): WallStress {
  const shape = shapeWith('wallStress', flow, name);
  const { panels, quadrature } = cachedPanels(flow, name, (warn) => {
    const panels = chainsOf(flow.nodes, shape, name).flat();
    const volumes = panels.map((panel) => controlVolumeOf(shape, [panel]));
    return { panels, quadrature: createQuadrature(flow.nodes, shape, volumes, warn) };
  });
  const [pressure, shear] = [new Float64Array(panels.length), new Float64Array(panels.length)];
  balance(flow, quadrature, (panel, _, fx, fy) => {
    const { start, end } = panels[panel];
    const [dx, dy] = [end.x - start.x, end.y - start.y];
    pressure[panel] += (fx * dy - fy * dx) / (dx * dx + dy * dy);
    shear[panel] += (fx * dx + fy * dy) / (dx * dx + dy * dy);
  });
  for (let first = 0, end = 0; first < panels.length; first = end) {
    const { curve } = panels[first].middle;
    while (panels[end]?.middle.curve === curve) end++;
    smooth(pressure.subarray(first, end), shape.curves[curve].closed);
    smooth(shear.subarray(first, end), shape.curves[curve].closed);
  }

  const column = (value: (panel: Panel) => number): Float64Array =>
    Float64Array.from(panels, value);
  let walked = 0;
  return {
    distance: column(({ length }) => (walked += length) - length / 2),
    x: column(({ middle }) => wrapInto(middle.x, shape.bounds.min[0], shape.period.x)),
    y: column(({ middle }) => wrapInto(middle.y, shape.bounds.min[1], shape.period.y)),
    normalX: column(({ middle }) => middle.normalX),
    normalY: column(({ middle }) => middle.normalY),
    length: column(({ length }) => length),
    pressure,
    shear,
  };
}
