// Joins the curves of a drawing, end to end, into closed loops.
import { concatenated, reversed, type Edge } from '../../../geometry/edge.js';
import { VertexPool } from '../../../geometry/vertex-pool.js';
import { show, showPoint } from '../../../support/check.js';
import type { Point } from '../../../support/points.js';
import { FileFormatError } from '../../error.js';
import { distance } from '../distance.js';
import { edgesOf, middleOf, type Strand } from './strand.js';

export interface Loop {
  readonly edges: readonly Edge[];
  readonly line: number;
}

/** A strand between two numbered vertices. */
interface Link {
  readonly strand: Strand;
  readonly ends: number[];
}

/** Parts of the drawing's size: within the first ends are one, and the second is the default `gap`. */
const NEAR = { same: 1e-9, loose: 1e-5 };
const OTHERS = 'or leave the curve out with { layers }.';

function sizeOf(strands: readonly Strand[]): number {
  const extent = (axis: number): number => {
    let [min, max] = [Infinity, -Infinity];
    for (const strand of strands) {
      for (const point of [...strand.points, middleOf(strand, 0)]) {
        min = Math.min(min, point[axis]);
        max = Math.max(max, point[axis]);
      }
    }
    return Math.max(max - min, 1e-5 * Math.abs(max));
  };
  return Math.max(extent(0), extent(1));
}

/** The links that meet at each vertex. A closed one is there twice. */
function linksAt(links: readonly Link[], vertices: number): Link[][] {
  const at = Array.from({ length: vertices }, (): Link[] => []);
  for (const link of links) for (const end of link.ends) at[end].push(link);
  return at;
}

/** Drawings often have a curve twice, on top of itself. */
function withoutCopies(links: readonly Link[], tolerance: number): Link[] {
  const means = new VertexPool(tolerance);
  const seen = new Set<string>();
  return links.filter(({ strand, ends }) => {
    if (ends[0] === ends[1]) return true;
    const middles = strand.points.slice(1).map((_, piece) => middleOf(strand, piece));
    const [x, y] = [0, 1].map(
      (axis) => middles.reduce((sum, point) => sum + point[axis], 0) / middles.length,
    );
    const key = `${Math.min(...ends)} ${Math.max(...ends)} ${middles.length} ${means.idOf(x, y)}`;
    return !seen.has(key) && seen.add(key);
  });
}

/** Joins only the ends that have no partner, so that no feature smaller than `gap` is lost. */
function closeGaps(links: readonly Link[], places: readonly Point[], gap: number): void {
  const loose = new VertexPool(gap);
  const firsts: number[] = [];
  const moved = linksAt(links, places.length).map((meeting, vertex) =>
    meeting.length % 2 ? (firsts[loose.idOf(...places[vertex])] ??= vertex) : vertex,
  );
  for (const { ends } of links) ends.forEach((end, k) => (ends[k] = moved[end]));
}

function refuseLooseEnds(at: readonly Link[][], places: readonly Point[]): void {
  const odd = [...at.keys()].filter((vertex) => at[vertex].length % 2);
  if (odd.length === 0) return;
  const vertex = odd.find((other) => at[other].length === 1) ?? odd[0];
  const [place, { line }] = [places[vertex], at[vertex][0].strand];
  if (at[vertex].length > 1) {
    throw new FileFormatError(
      `${at[vertex].length} curves meet at ${showPoint(...place)}, so the outline branches. ` +
        `Remove the one that is no wall, ${OTHERS}`,
      line,
    );
  }
  const nearest = odd
    .filter((other) => other !== vertex)
    .map((other) => places[other])
    .reduce((a, b) => (distance(b, place) < distance(a, place) ? b : a));
  throw new FileFormatError(
    `The outline has a gap of ${show(distance(place, nearest))} between ${showPoint(...place)} ` +
      `and ${showPoint(...nearest)}. Join the curves, pass a larger { gap }, ${OTHERS}`,
    line,
  );
}

/** Ends closer than `gap` meet. Where loops touch at a vertex, each is cut off as it closes. */
export function joinStrands(strands: readonly Strand[], gap?: number): Loop[] {
  const size = sizeOf(strands) || 1;
  const pool = new VertexPool(NEAR.same * size);
  const places = pool.points;
  const all = strands.map((strand) => ({
    strand,
    ends: [pool.idOf(...strand.points[0]), pool.idOf(...strand.points.at(-1)!)],
  }));
  const links = withoutCopies(all, NEAR.same * size);
  closeGaps(links, places, Math.max(gap ?? NEAR.loose * size, NEAR.same * size));
  refuseLooseEnds(linksAt(links, places.length), places);

  const edgesFrom = (vertex: number, { strand, ends }: Link): Edge[] => {
    const points = [places[ends[0]], ...strand.points.slice(1, -1), places[ends[1]]];
    const edges = edgesOf({ ...strand, points });
    return vertex === ends[0] ? edges : edges.map(reversed).reverse();
  };
  const isClosed = ({ ends }: Link): boolean => ends[0] === ends[1];
  const loops: Loop[] = links
    .filter(isClosed)
    .map((link) => ({ edges: edgesFrom(link.ends[0], link), line: link.strand.line }));

  const unused = new Set(links.filter((link) => !isClosed(link)));
  const at = linksAt([...unused], places.length);
  for (const { ends } of unused) {
    const path: { from: number; link: Link }[] = [];
    const stepFrom = new Map<number, number>();
    let vertex = ends[0];
    for (let link: Link | undefined; (link = at[vertex].pop());) {
      if (!unused.delete(link)) continue;
      stepFrom.set(vertex, path.push({ from: vertex, link }) - 1);
      vertex = link.ends[0] + link.ends[1] - vertex;
      if (!stepFrom.has(vertex)) continue;
      const steps = path.splice(stepFrom.get(vertex)!);
      for (const { from } of steps) stepFrom.delete(from);
      const edges = concatenated(steps.map((step) => edgesFrom(step.from, step.link)));
      loops.push({ edges, line: link.strand.line });
    }
  }
  return loops;
}
