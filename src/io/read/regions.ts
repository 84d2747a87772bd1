// Fills and combines the outlines of one file, and makes a shape only of the result.
import Flatbush from 'flatbush';
import { EdgeShape } from '../../geometry/edge-shape.js';
import {
  areaOf,
  boundsOf,
  concatenated,
  resolutionOf,
  reversed,
  sizeOf,
  type Edge,
} from '../../geometry/edge.js';
import type { FillRule } from '../../geometry/loops.js';
import { overlay, type Layer } from '../../geometry/overlay.js';
import type { Bounds, Shape } from '../../geometry/shape.js';
import { show, showPoint } from '../../support/check.js';
import type { Point } from '../../support/points.js';
import type { WarningHandler } from '../../support/warn.js';
import { blameFile, FileFormatError } from '../error.js';
import { LIMITS } from './limits.js';
import { nameSides } from './sides.js';

/** Outlines that cross nowhere, with the inside on their left. */
export interface Region {
  readonly edges: readonly Edge[];
  readonly area: number;
  readonly bounds: Bounds;
  /** Where the file has it. */
  readonly line?: number;
}

/** Areas and crossings multiply coordinates, and must stay finite. */
const FARTHEST = 1e50;
/** More than any number of regions that lie on each other. */
const HOLE = 2 ** 24;

export function checkReach(points: readonly Point[], line?: number): void {
  if (points.every((point) => Math.abs(point[0]) + Math.abs(point[1]) < FARTHEST)) return;
  throw new FileFormatError('The coordinates overflow. Correct the numbers and scales.', line);
}

/** A place on a region, for a message. */
export const placeOf = ({ edges }: Region): string => showPoint(edges[0].x0, edges[0].y0);

function regionOf(edges: readonly Edge[], line?: number): Region {
  return { edges, area: areaOf(edges), bounds: boundsOf(edges), line };
}

/**
 * 1 or -1 if a polygon goes once around the middle of its box without ever turning back, and else 0.
 * Most grains do, and so need no search for crossings.
 */
function turnAroundMiddle(edges: readonly Edge[]): number {
  const bounds = boundsOf(edges);
  const [x, y] = [0, 1].map((axis) => (bounds.min[axis] + bounds.max[axis]) / 2);
  const least = 100 * resolutionOf(bounds) * sizeOf(bounds);
  const side = Math.sign(areaOf(edges));
  let rounds = 0;
  for (const { x0, y0, x1, y1, radius } of edges) {
    if (radius || side * ((x0 - x) * (y1 - y) - (x1 - x) * (y0 - y)) <= least) return 0;
    if (y0 <= y && y1 > y) rounds++;
  }
  return rounds === 1 ? side : 0;
}

/** An index of the regions' boxes. */
export function indexBoxes(regions: readonly Region[]): Flatbush {
  const boxes = new Flatbush(regions.length);
  for (const { bounds } of regions) boxes.add(...bounds.min, ...bounds.max);
  boxes.finish();
  return boxes;
}

/** Whether no two regions' boxes come near each other, so that joining them changes no edge. */
function areApart(regions: readonly Region[]): boolean {
  if (regions.some(({ edges }) => edges.length === 0)) return false;
  const boxes = indexBoxes(regions);
  const pad = 10 * resolutionOf({ min: [boxes.minX, boxes.minY], max: [boxes.maxX, boxes.maxY] });
  return regions.every(
    ({ bounds: { min, max } }) =>
      boxes.search(min[0] - pad, min[1] - pad, max[0] + pad, max[1] + pad).length === 1,
  );
}

/** The operations on the regions of one file, whose crossings count towards one limit. */
export class Regions {
  private readonly crossings = { limit: LIMITS.crossings, count: 0 };

  fill(layers: readonly Layer[], rule: FillRule, line?: number): Region {
    const turn = layers.length === 1 ? turnAroundMiddle(layers[0].edges) : 0;
    if (turn) return regionOf(turn > 0 ? layers[0].edges : layers[0].edges.map(reversed), line);
    return this.select(
      layers,
      (winding) => (rule === 'evenodd' ? winding % 2 : winding) !== 0,
      line,
    );
  }

  /** The inside of one closed outline, which runs either way and should not cross itself. */
  enclose(edges: readonly Edge[], warn: WarningHandler, line?: number): Region {
    const region = this.fill([{ edges, weight: 1 }], 'nonzero', line);
    const signed = Math.abs(areaOf(edges));
    if (region.area > 0 && Math.abs(signed / region.area - 1) > 1e-6) {
      warn(
        `The outline through ${placeOf(region)} crosses itself. All that it winds around, an ` +
          `area of ${show(region.area)}, was taken as its inside. Put its points in order.`,
      );
    }
    return region;
  }

  /** What lies in any of the parts and in none of the holes. */
  join(parts: readonly Region[], holes: readonly Region[] = []): Region {
    if (holes.length === 0 && areApart(parts))
      return regionOf(concatenated(parts.map(({ edges }) => edges)));
    const layers = [...parts, ...holes].map(({ edges }, i) => ({
      edges,
      weight: i < parts.length ? 1 : HOLE,
    }));
    return this.select(layers, (winding) => winding > 0 && winding < HOLE);
  }

  /** Joins the regions, or cuts the others out of the largest. */
  combine(regions: readonly Region[], how: 'union' | 'subtract'): Region {
    if (how === 'union') return this.join(regions);
    const largest = regions.reduce((best, region) => (region.area > best.area ? region : best));
    return this.join(
      [largest],
      regions.filter((region) => region !== largest),
    );
  }

  /** What lies in a region and inside each of some simple outlines. */
  clip(region: Region, outlines: readonly (readonly Edge[])[]): Region {
    if (outlines.length === 0) return region;
    const layers = [region.edges, ...outlines].map((edges) => ({
      edges,
      weight: Math.sign(areaOf(edges)),
    }));
    return this.select(layers, (winding) => winding === layers.length, region.line);
  }

  /** The places whose winding number passes a test. */
  select(layers: readonly Layer[], isInside: (winding: number) => boolean, line?: number): Region {
    const kept = blameFile('The outline', () => overlay(layers, isInside, this.crossings), line);
    return regionOf(
      kept.map(({ edge }) => edge),
      line,
    );
  }
}

/** With `sides`, the edges on the bounding box are named like those of a rectangle. */
export function toShape({ edges }: Region, sides: boolean): Shape {
  if (edges.length === 0) {
    throw new FileFormatError('The outlines enclose no area. Check which of them are holes.');
  }
  return blameFile('The outline', () => new EdgeShape(sides ? nameSides(edges) : edges));
}
