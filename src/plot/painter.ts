import { rgb } from 'd3-color';
import type { Bounds } from '../geometry/shape.js';
import type { NodeSet } from '../nodes/node-set.js';
import { triangulate } from '../nodes/triangulate.js';
import { checkFlag, checkOptions, checkValues, show } from '../support/check.js';
import type { Point } from '../support/points.js';
import type { ValueRange } from './parts/axis.js';
import { COLOR_OPTIONS, fieldColorScale, type ColorOptions } from './parts/colors.js';
import {
  checkView,
  createViewport,
  domainMarks,
  nodeDots,
  nodesInView,
  SOLID,
  type Viewport,
} from './parts/domain.js';
import { createShader, type Shader } from './parts/shade.js';
import { regularRing } from './render/marks.js';
import { fillRings, strokeRings } from './render/raster.js';

/** What a painter needs of the 2-D context of a canvas, on the page or off it. */
export interface PaintContext {
  /** Its size in its own pixels, read at each frame. */
  readonly canvas: { readonly width: number; readonly height: number };
  /** Makes the buffer that is painted into. */
  createImageData(width: number, height: number): { readonly data: Uint8ClampedArray };
  /** Shows that buffer. */
  putImageData(image: { readonly data: Uint8ClampedArray }, x: number, y: number): void;
}

/** The options of {@link FieldPainter.paint}. */
export interface PaintOptions extends ColorOptions {
  /** Whether to show the nodes as dots. Default: false. */
  readonly showNodes?: boolean;
}

/** Paints fields of one cloud, frame after frame. */
export interface FieldPainter {
  /**
   * Replaces the canvas's content. Returns what a colour bar needs: the range, and its CSS colours
   * from low to high.
   *
   * @throws RangeError, leaving the canvas as it was, unless each node has a finite value.
   */
  paint(
    values: ArrayLike<number>,
    options?: PaintOptions,
  ): { range: ValueRange; colors: readonly string[] };
  /** From the units of the nodes to the canvas's own pixels. */
  toCanvas(x: number, y: number): Point;
  /** From the canvas's own pixels to the units of the nodes. */
  fromCanvas(x: number, y: number): Point;
}

/**
 * A painter that shows `view` (default: the whole shape) as large as fits, centred and undistorted.
 * Solids are grey and the margins transparent. It prepares again only when the canvas is resized.
 *
 * @throws TypeError for what is no 2-D context or no node set; RangeError for a `view` that misses the nodes.
 */
export function createFieldPainter(
  context: PaintContext,
  nodes: NodeSet,
  options: { readonly view?: Bounds } = {},
): FieldPainter {
  checkOptions('createFieldPainter', options, ['view']);
  if (typeof context?.putImageData !== 'function') {
    throw new TypeError(`context is ${show(context)}, but must come from canvas.getContext('2d').`);
  }
  const view = checkView(nodes, options.view);
  const viewport = (): Viewport => letterboxed(view, context.canvas.width, context.canvas.height);
  const shown = nodesInView(nodes, view);
  let prepared: Layers | undefined;

  return {
    paint(values, paintOptions = {}) {
      checkOptions('paint', paintOptions, [...COLOR_OPTIONS, 'showNodes']);
      checkValues('values', values, nodes.count);
      const showNodes = checkFlag('showNodes', paintOptions.showNodes);
      const scale = fieldColorScale(values, shown, paintOptions);
      const { width, height } = context.canvas;
      if (width > 0 && height > 0) {
        if (prepared?.port.width !== width || prepared.port.height !== height) {
          prepared = prepare(context, nodes, viewport());
        }
        const { image, background, shader } = prepared;
        image.data.set(background);
        shader(values, scale, image.data);
        darken(image.data, prepared.walls);
        if (showNodes) darken(image.data, (prepared.dots ??= dotCover(nodes, prepared.port)));
        context.putImageData(image, 0, 0);
      }
      return { range: scale.range, colors: [...scale.table.hex] };
    },
    toCanvas: (x, y) => viewport().toPixel(x, y),
    fromCanvas: (x, y) => viewport().toWorld(x, y),
  };
}

/** The view, grown about its centre to the proportions of the canvas. */
function letterboxed({ min, max }: Bounds, width: number, height: number): Viewport {
  const perPixel = Math.max((max[0] - min[0]) / width, (max[1] - min[1]) / height);
  const corner = (side: number): Point => [
    (min[0] + max[0] + side * width * perPixel) / 2,
    (min[1] + max[1] + side * height * perPixel) / 2,
  ];
  return createViewport({ min: corner(-1), max: corner(1) }, width, height);
}

/** The pixels that some ink touches: each one's first byte, then how much of it is covered (to 255). */
type Cover = Int32Array;

interface Layers {
  readonly port: Viewport;
  readonly image: { readonly data: Uint8ClampedArray };
  readonly background: Uint8ClampedArray;
  readonly shader: Shader;
  readonly walls: Cover;
  dots?: Cover;
}

/** How much of each pixel the rings cover, in the first of its four bytes. */
function coverage(
  { width, height }: Viewport,
  rings: readonly (readonly Point[])[],
): Uint8ClampedArray {
  const data = new Uint8ClampedArray(4 * width * height);
  fillRings({ columns: width, rows: height, data }, rings, [255, 0, 0], 1);
  return data;
}

function coverOf(port: Viewport, rings: readonly (readonly Point[])[]): Cover {
  const data = coverage(port, rings);
  const cover: number[] = [];
  for (let at = 0; at < data.length; at += 4) if (data[at] > 0) cover.push(at, data[at]);
  return Int32Array.from(cover);
}

function dotCover(nodes: NodeSet, port: Viewport): Cover {
  const rings = nodeDots(nodes, port).map(([x, y, radius]) => regularRing(x, y, radius, 8));
  return coverOf(port, rings);
}

function darken(data: Uint8ClampedArray, cover: Cover): void {
  for (let i = 0; i < cover.length; i += 2) {
    const at = cover[i];
    const kept = 1 - cover[i + 1] / 255;
    for (let c = 0; c < 3; c++) data[at + c] *= kept;
    data[at + 3] = 255 - (255 - data[at + 3]) * kept;
  }
}

function prepare(context: PaintContext, nodes: NodeSet, port: Viewport): Layers {
  const { under, over } = domainMarks(nodes, port);
  const background = coverage(port, under[0]?.lines ?? []);
  const { r, g, b } = rgb(SOLID);
  const solid = Uint8Array.of(r, g, b, 255);
  for (let at = 0; at < background.length; at += 4) {
    if (background[at] > 127) background.set(solid, at);
    else background[at] = 0;
  }
  const walls = over.flatMap((mark) => (mark.dashed ? [] : mark.lines));
  return {
    port,
    image: context.createImageData(port.width, port.height),
    background,
    shader: createShader(triangulate(nodes), port),
    walls: coverOf(
      port,
      walls.flatMap((line) => strokeRings(line, 1.25)),
    ),
  };
}
