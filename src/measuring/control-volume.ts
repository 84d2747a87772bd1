// Quadrature for the strip of fluid along a boundary:
//
//     ┌──────── rim ────────┐
//     │        area         │
//     ●──────── wall ───────●
import type { Shape } from '../geometry/shape.js';
import { clearDepth, type Chain, type Panel } from './surface.js';

export interface Place {
  readonly x: number;
  readonly y: number;
}

/** A quadrature point of a line. */
export interface LinePoint extends Place {
  /** The length that it stands for, times the normal out of the strip. */
  readonly nx: number;
  readonly ny: number;
}

/** A quadrature point of an area. */
export interface AreaPoint extends Place {
  readonly area: number;
}

export interface ControlVolume {
  readonly wall: readonly LinePoint[];
  /** The rest of the strip's outline. On a closed body its two short sides cancel. */
  readonly rim: readonly LinePoint[];
  readonly area: readonly AreaPoint[];
}

/** The places of two-point Gauss quadrature on a unit interval. */
const GAUSS = [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)];

const between = (a: Place, b: Place, share: number): Place => ({
  x: a.x + share * (b.x - a.x),
  y: a.y + share * (b.y - a.y),
});

const cross = (a: Place, b: Place, c: Place, d: Place): number =>
  (b.x - a.x) * (d.y - c.y) - (b.y - a.y) * (d.x - c.x);

/** A segment with the strip on its left. */
function segmentPoints(from: Place, to: Place, pieces = 1): LinePoint[] {
  const [nx, ny] = [(to.y - from.y) / (2 * pieces), (from.x - to.x) / (2 * pieces)];
  return Array.from({ length: pieces }).flatMap((_, piece) =>
    GAUSS.map((share) => ({ ...between(from, to, (piece + share) / pieces), nx, ny })),
  );
}

/** The parabola through a panel's three points. Its normals sum to the chord's, as any curve's do. */
export function panelPoints({ start, middle, end }: Panel): LinePoint[] {
  const chord = between(start, end, 0.5);
  const [bulgeX, bulgeY] = [middle.x - chord.x, middle.y - chord.y];
  return GAUSS.map((share) => {
    const { x, y } = between(start, end, share);
    const [height, slope] = [4 * share * (1 - share), 4 - 8 * share];
    return {
      x: x + height * bulgeX,
      y: y + height * bulgeY,
      nx: (end.y - start.y + slope * bulgeY) / 2,
      ny: (start.x - end.x - slope * bulgeX) / 2,
    };
  });
}

/** The quadrilateral over a panel's chord, and the sliver between chord and wall. Areas are signed. */
function cellPoints({ start, middle, end }: Panel, topStart: Place, topEnd: Place): AreaPoint[] {
  const points = GAUSS.flatMap((along) =>
    GAUSS.map((up) => {
      const [foot, top] = [between(start, end, along), between(topStart, topEnd, along)];
      const jacobian = cross(between(start, topStart, up), between(end, topEnd, up), foot, top);
      return { ...between(foot, top, up), area: jacobian / 4 };
    }),
  );
  return [
    ...points,
    { x: middle.x, y: middle.y, area: (2 / 3) * cross(start, middle, start, end) },
  ];
}

export function controlVolumeOf(shape: Shape, chain: Chain): ControlVolume {
  const feet = [chain[0].start, ...chain.map((panel) => panel.end)];
  const tops = feet.map((foot) => {
    const depth = clearDepth(shape, foot);
    return { x: foot.x - depth * foot.normalX, y: foot.y - depth * foot.normalY };
  });
  const outline = [feet[0], ...tops, feet[chain.length]];
  const rim = outline.slice(1).flatMap((from, i) => {
    const to = outline[i];
    const spacings = Math.hypot(to.x - from.x, to.y - from.y) / feet[Math.max(0, i - 1)].spacing;
    return segmentPoints(from, to, Math.max(1, Math.round(spacings)));
  });
  return {
    wall: chain.flatMap(panelPoints),
    rim,
    area: chain.flatMap((panel, i) => cellPoints(panel, tops[i], tops[i + 1])),
  };
}
