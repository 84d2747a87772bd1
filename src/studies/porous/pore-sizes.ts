import type { Shape } from '../../geometry/shape.js';
import type { Point } from '../../support/points.js';
import { Windings } from './windings.js';

/** The widths that set the scales of a flow through pores. */
export interface PoreSizes {
  /** The diameter of the largest disc that fits in the fluid. */
  readonly widest: number;
  /**
   * That of the largest disc that can pass through the medium in every direction that the fluid can.
   * Narrower throats can be bypassed. It is 0 if it is too narrow to be found.
   */
  readonly throat: number;
  /** Where that disc is tightest, if it was found. */
  readonly throatAt?: Point;
}

const MAX_SITES = 2 ** 20;
/** A throat is measured well enough once it is this many grid steps wide. */
const STEPS_ACROSS = 8;

/** Opens the sites of a grid, the furthest from any wall first, until they percolate. */
function measureOnGrid(pores: Shape, step: number, directions: number): PoreSizes {
  const { bounds, period } = pores;
  const [width, height] = bounds.max.map((value, axis) => value - bounds.min[axis]);
  // Odd counts put a site on the middle of a symmetric channel.
  const [columns, rows] = [width, height].map((side) => Math.ceil(side / step) | 1);
  const [stepX, stepY] = [width / columns, height / rows];
  const placeOf = (site: number): Point => [
    bounds.min[0] + ((site % columns) + 0.5) * stepX,
    bounds.min[1] + (Math.floor(site / columns) + 0.5) * stepY,
  ];
  const clearance = new Float64Array(columns * rows).map((_, site) => {
    const [x, y] = placeOf(site);
    return pores.contains(x, y) ? pores.nearestBoundary(x, y)!.distance : 0;
  });
  const order = new Int32Array(clearance.length)
    .map((_, site) => site)
    .filter((site) => clearance[site] > 0)
    .sort((a, b) => clearance[b] - clearance[a]);
  const widest = 2 * (clearance[order[0]] ?? 0);

  const opened = new Windings(clearance.length);
  for (const site of order) {
    for (let around = 0; around < 9; around++) {
      const [right, up] = [(around % 3) - 1, Math.floor(around / 3) - 1];
      const [column, row] = [(site % columns) + right, Math.floor(site / columns) + up];
      const [lapX, lapY] = [Math.floor(column / columns), Math.floor(row / rows)];
      if ((lapX && !period.x) || (lapY && !period.y)) continue;
      const other = (row - lapY * rows) * columns + column - lapX * columns;
      // No wall lies between two sites whose free discs overlap.
      const inSight = clearance[site] + clearance[other] > Math.hypot(right * stepX, up * stepY);
      if (inSight && clearance[other] >= clearance[site]) opened.join(site, other, lapX, lapY);
    }
    if (opened.of(site).length >= directions) {
      return { widest, throat: 2 * clearance[site], throatAt: placeOf(site) };
    }
  }
  return { widest, throat: 0 };
}

/**
 * Measures pores that have walls, to about a tenth and from below.
 *
 * @param directions - In how many independent directions they percolate: 1 or 2.
 */
export function poreSizes(pores: Shape, directions: number): PoreSizes {
  const { min, max } = pores.bounds;
  const boxArea = (max[0] - min[0]) * (max[1] - min[1]);
  const perimeter = pores.curves.reduce((sum, curve) => sum + curve.length, 0);
  const meanWidth = Math.min((2 * pores.area) / perimeter, Math.sqrt(boxArea) / 2);
  const finest = Math.min(Math.sqrt(boxArea / MAX_SITES), meanWidth / STEPS_ACROSS);
  for (let step = meanWidth / (1.5 * STEPS_ACROSS); ; step /= 2) {
    const sizes = measureOnGrid(pores, step, directions);
    if (sizes.throat >= STEPS_ACROSS * step || step / 2 < finest) return sizes;
  }
}
