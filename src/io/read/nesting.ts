// Finds which regions lie inside which.
import { EdgeTree } from '../../geometry/edge-tree.js';
import {
  alongEdge,
  lengthOf,
  pointOn,
  resolutionOf,
  xAtHeight,
  type Edge,
} from '../../geometry/edge.js';
import { meetings } from '../../geometry/meetings.js';
import type { Point } from '../../support/points.js';
import { checkLimit } from './limits.js';
import { indexBoxes, type Region } from './regions.js';

export interface Nesting {
  /** For each region, the smallest one that holds it whole, or -1. */
  readonly parents: Int32Array;
  /** Two regions whose outlines cross, if any do. */
  readonly crossing?: readonly [Region, Region];
}

/** Finding the side of a point takes as long as this many comparisons of edges. */
const PROBE = 10;

/** Tells how the outlines of other regions lie to one region. */
class Enclosure {
  private readonly tree: EdgeTree;
  private readonly tolerance: number;

  constructor(
    private readonly region: Region,
    private readonly count: (work: number) => void,
  ) {
    this.tree = new EdgeTree(region.edges);
    this.tolerance = 10 * resolutionOf(region.bounds);
  }

  /** An outline that only touches this one from within is inside. */
  relate(edges: readonly Edge[]): 'inside' | 'outside' | 'across' {
    const seen = new Set<string | undefined>();
    let clear: Edge | undefined;
    for (const edge of edges) {
      const stops = this.meetingsAlong(edge);
      // An outline changes sides only where it meets this one.
      const follows = clear && stops.length === 0 && adjoin(clear, edge);
      clear = stops.length === 0 ? edge : undefined;
      this.count(follows ? 1 : PROBE * (1 + stops.length));
      if (follows) continue;
      [...stops, lengthOf(edge)].forEach((stop, i) =>
        seen.add(this.sideOf(pointOn(edge, ((stops[i - 1] ?? 0) + stop) / 2))),
      );
      if (seen.has('inside') && seen.has('outside')) return 'across';
    }
    return seen.has('outside') ? 'outside' : 'inside';
  }

  private meetingsAlong(edge: Edge): number[] {
    const { tree, tolerance } = this;
    const { x0, y0, x1, y1, radius } = edge;
    const bulge = radius ? lengthOf(edge) / 4 : 0;
    const stops: number[] = [];
    for (let k = tree.nearSegment(x0, y0, x1 - x0, y1 - y0, bulge + tolerance); k-- > 0;) {
      for (const point of meetings(edge, tree.edges[tree.found[k]], tolerance))
        stops.push(alongEdge(edge, ...point));
    }
    return stops.sort((a, b) => a - b);
  }

  private sideOf([x, y]: Point): 'inside' | 'outside' | undefined {
    const { tree, tolerance } = this;
    if (tree.nearest(x, y, tolerance ** 2) < tolerance ** 2) return undefined;
    const reach = Math.max(0, this.region.bounds.max[0] - x);
    let inside = false;
    for (let k = tree.nearSegment(x, y, reach, 0, tolerance); k-- > 0;) {
      if (xAtHeight(tree.edges[tree.found[k]], y) > x) inside = !inside;
    }
    return inside ? 'inside' : 'outside';
  }
}

const adjoin = (a: Edge, b: Edge): boolean =>
  (a.x1 === b.x0 && a.y1 === b.y0) || (a.x0 === b.x1 && a.y0 === b.y1);

/**
 * @param margin - A region with all but this part of the area of one around it is a copy, not inside.
 * @param findsCrossing - Whether to look for outlines that cross, which takes longer.
 */
export function findNesting(
  regions: readonly Region[],
  margin: number,
  findsCrossing: boolean,
): Nesting {
  const boxes = indexBoxes(regions);
  const enclosures: Enclosure[] = [];
  const parents = new Int32Array(regions.length).fill(-1);
  let crossing: Nesting['crossing'];
  let comparisons = 0;
  const count = (more: number): void =>
    checkLimit('comparisons of outlines', (comparisons += more), 'Pass { combine }.');

  regions.forEach(({ edges, area, bounds: { min, max } }, inner) => {
    const near = boxes.search(...min, ...max);
    count(near.length);
    const larger = near
      .filter((outer) => outer !== inner && regions[outer].area >= area)
      .sort((a, b) => regions[a].area - regions[b].area);
    for (const outer of larger) {
      const { bounds } = regions[outer];
      const slack = 10 * resolutionOf(bounds);
      const fits = [0, 1].every(
        (axis) => min[axis] >= bounds.min[axis] - slack && max[axis] <= bounds.max[axis] + slack,
      );
      const isLarger = regions[outer].area > (1 + margin) * area;
      if (fits ? !isLarger : crossing || !findsCrossing) continue;
      const relation = (enclosures[outer] ??= new Enclosure(regions[outer], count)).relate(edges);
      if (relation === 'across') crossing ??= [regions[inner], regions[outer]];
      if (relation === 'inside' && isLarger) {
        parents[inner] = outer;
        break;
      }
    }
  });
  return { parents, crossing };
}
