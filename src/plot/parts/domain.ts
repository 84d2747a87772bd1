// The fluid's region on paper: the part in view, its solids, its walls and its periodic sides.
import type { Bounds } from '../../geometry/shape.js';
import { checkNodeSet } from '../../nodes/checks.js';
import { extentOf, wrappedPositions } from '../../nodes/extent.js';
import type { NodeSet } from '../../nodes/node-set.js';
import { bareRim, type RimVertex } from '../../nodes/rim.js';
import { checkOptions, checkPair, show } from '../../support/check.js';
import type { Point } from '../../support/points.js';
import {
  INK,
  ringOf,
  WHITE,
  type DotsMark,
  type Mark,
  type PathMark,
  type Size,
} from '../render/marks.js';
import { ticksOf, widened } from './axis.js';
import { clipLines, clipRings, isInside } from './clip.js';
import type { Plot } from './frame.js';
import { SIDE, type FrameOptions } from './options.js';

/** What the plots of a cloud take. Both axes have one scale: the box is as large as the sizes allow. */
export interface DomainOptions extends FrameOptions {
  /** The part to show, in the units of the nodes. Default: the shape's bounds. */
  readonly view?: Bounds;
}

/** A view, and the box of pixels that it fills. */
export interface Viewport extends Size {
  readonly view: Bounds;
  toPixel(x: number, y: number): Point;
  toWorld(x: number, y: number): Point;
}

export const SOLID = '#d4d4d4';

export function checkView(nodes: NodeSet, view: Bounds | undefined): Bounds {
  checkNodeSet(nodes);
  const all = extentOf(nodes);
  if (view === undefined) {
    const [x, y] = [0, 1].map((axis) => widened([all.min[axis], all.max[axis]], false));
    return { min: [x[0], y[0]], max: [x[1], y[1]] };
  }
  checkOptions('view', view, ['min', 'max']);
  const [min, max] = [checkPair('view.min', view.min), checkPair('view.max', view.max)];
  if ([0, 1].some((i) => Math.max(min[i], all.min[i]) >= Math.min(max[i], all.max[i]))) {
    throw new RangeError(
      `view runs from ${show(min)} to ${show(max)}, but must have min below max and overlap ` +
        `the nodes, which lie between ${show(all.min)} and ${show(all.max)}.`,
    );
  }
  return { min, max };
}

export function createViewport(view: Bounds, width: number, height: number): Viewport {
  const { min, max } = view;
  const [perX, perY] = [width / (max[0] - min[0]), height / (max[1] - min[1])];
  return {
    view,
    width,
    height,
    toPixel: (x, y) => [(x - min[0]) * perX, (max[1] - y) * perY],
    toWorld: (x, y) => [min[0] + x / perX, max[1] - y / perY],
  };
}

/** The viewport of a plot: by default of about the same area whatever its proportions. */
export function plotViewport(view: Bounds, box: Partial<Size>): Viewport {
  const aspect = (view.max[0] - view.min[0]) / (view.max[1] - view.min[1]);
  const asked = Math.min(box.width ?? SIDE.most, (box.height ?? SIDE.most) * aspect);
  const usual = Math.min(340 * Math.sqrt(aspect), 760, 560 * aspect);
  const width = (box.width ?? box.height) ? asked : usual;
  const [columns, rows] = [width, width / aspect].map((length) => Math.max(1, Math.round(length)));
  return createViewport(view, columns, rows);
}

/** The nodes that a view shows, or all if it shows too few to set a range of colours. */
export function nodesInView(nodes: NodeSet, view: Bounds): number[] {
  const { x, y } = wrappedPositions(nodes, extentOf(nodes));
  const port = plotViewport(view, {});
  const all = Array.from(x, (_, node) => node);
  const shown = all.filter((node) => isInside(port.toPixel(x[node], y[node]), port));
  return shown.length > 2 ? shown : all;
}

/** A dot for each node, sized by the local spacing. */
export function nodeDots(nodes: NodeSet, port: Viewport): DotsMark['dots'] {
  const { x, y } = wrappedPositions(nodes, extentOf(nodes));
  const pixelsPerUnit = port.width / (port.view.max[0] - port.view.min[0]);
  return Array.from(nodes.spacing, (h, node) => [
    ...port.toPixel(x[node], y[node]),
    Math.min(2.6, Math.max(0.3, 0.19 * h * pixelsPerUnit)),
  ]);
}

/** A ring's stretches of wall, or of periodic side. */
function stretches(ring: readonly RimVertex[], periodic: boolean): RimVertex[][] {
  const found: RimVertex[][] = [];
  ring.forEach((vertex, i) => {
    if (vertex.periodic !== periodic) return;
    if (ring[i - 1]?.periodic !== periodic) found.push([vertex]);
    found.at(-1)!.push(ring[(i + 1) % ring.length]);
  });
  return found;
}

/** What goes under the data (the solids) and over it (walls, and dashed periodic sides). */
export function domainMarks(nodes: NodeSet, port: Viewport): Record<'under' | 'over', PathMark[]> {
  const rings = bareRim(nodes);
  const toPixels = (line: readonly RimVertex[]): Point[] => line.map((v) => port.toPixel(v.x, v.y));
  const edge = (periodic: boolean): PathMark => ({
    kind: 'path',
    lines: clipLines(rings.flatMap((ring) => stretches(ring, periodic)).map(toPixels), port),
    stroke: INK,
    width: 1,
    dashed: periodic,
  });
  if (!nodes.shape) return { under: [], over: [edge(true)] };

  const { min, max } = nodes.shape.bounds;
  const [[x, y], [right, bottom]] = [port.toPixel(min[0], max[1]), port.toPixel(max[0], min[1])];
  const area = (outlines: Point[][], fill: string): PathMark => {
    return { kind: 'path', lines: clipRings(outlines, port), closed: true, fill };
  };
  const bounds = ringOf({ x, y, width: right - x, height: bottom - y });
  return {
    under: [area([bounds], SOLID), area(rings.map(toPixels), WHITE)],
    over: [edge(false), edge(true)],
  };
}

/** A plot of `marks` within the domain, with axes in its units. */
export function domainPlot(nodes: NodeSet, port: Viewport, marks: readonly Mark[]): Plot {
  const { width, height, view } = port;
  const { under, over } = domainMarks(nodes, port);
  const all = extentOf(nodes);
  const whole = [0, 1].every((i) => view.min[i] === all.min[i] && view.max[i] === all.max[i]);
  return {
    width,
    height,
    marks: [...under, ...marks, ...over],
    ticksX: ticksOf([view.min[0], view.max[0]], false, width, true),
    ticksY: ticksOf([view.min[1], view.max[1]], false, height, false),
    // A full line would hide the dashes of periodic sides.
    boxed: !(whole && (nodes.period.x || nodes.period.y)),
  };
}
