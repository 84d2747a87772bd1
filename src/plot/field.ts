import { checkVectorField, type VectorField } from '../nodes/checks.js';
import type { NodeSet } from '../nodes/node-set.js';
import { triangulate } from '../nodes/triangulate.js';
import { checkInteger, checkValues } from '../support/check.js';
import {
  COLOR_OPTIONS,
  colorOf,
  fieldColorScale,
  inkOn,
  type ColorOptions,
} from './parts/colors.js';
import {
  checkView,
  createViewport,
  domainPlot,
  nodesInView,
  plotViewport,
  type DomainOptions,
  type Viewport,
} from './parts/domain.js';
import { framed } from './parts/frame.js';
import { checkFrameOptions, checkText } from './parts/options.js';
import { createShader } from './parts/shade.js';
import { sized } from './parts/size.js';
import { gridArrowMarks, streamlineMarks } from './parts/vectors.js';
import type { Figure, Mark } from './render/marks.js';

/** The options of {@link plotField}. */
export interface PlotFieldOptions extends DomainOptions, ColorOptions {
  /** The label of the colour bar. Default: none. */
  readonly label?: string;
  /** A velocity to draw as evenly spaced streamlines, such as `flow.fields()`. Default: none. */
  readonly streamlines?: VectorField;
  /** A velocity to draw as arrows on a grid, with lengths in proportion to it. Default: none. */
  readonly arrows?: VectorField;
  /** The pixels between streamlines or arrows, from 4 up. The default suits the plot's size. */
  readonly gap?: number;
}

/**
 * A field in colour, with a colour bar. Solids are grey and periodic sides are dashed. With a
 * `view`, the default range is that of the nodes in it.
 *
 * @throws RangeError unless there is one finite value for each node, for negative values with
 * `log`, and if `view` misses the nodes.
 */
export function plotField(
  nodes: NodeSet,
  values: ArrayLike<number>,
  options: PlotFieldOptions = {},
): Figure {
  const own = [...COLOR_OPTIONS, 'label', 'view', 'streamlines', 'arrows', 'gap'];
  checkFrameOptions('plotField', options, own);
  checkText('label', options.label);
  if (options.gap !== undefined) checkInteger('gap', options.gap, 4);
  const view = checkView(nodes, options.view);
  checkValues('values', values, nodes.count);
  const field = Float64Array.from(values);
  const shown = nodesInView(nodes, view);
  const colors = fieldColorScale(field, shown, options);
  const mesh = triangulate(nodes);
  const paint = (columns: number, rows: number): Uint8ClampedArray => {
    const pixels = new Uint8ClampedArray(4 * columns * rows);
    createShader(mesh, createViewport(view, columns, rows))(field, colors, pixels);
    return pixels;
  };
  const overlays = (['streamlines', 'arrows'] as const).flatMap((name) => {
    const vectors = options[name];
    if (vectors === undefined) return [];
    checkVectorField(name, vectors, nodes);
    const ink = inkOn(shown.map((node) => colorOf(colors, field[node])));
    const marksOf = name === 'arrows' ? gridArrowMarks : streamlineMarks;
    return (port: Viewport) => marksOf(nodes, vectors, port, ink, options.gap);
  });

  return sized(options, (box) => {
    const port = plotViewport(view, box);
    const marks: Mark[] = [
      { kind: 'image', x: 0, y: 0, width: port.width, height: port.height, paint },
      ...overlays.flatMap((overlay) => overlay(port)),
    ];
    return framed({ ...domainPlot(nodes, port, marks), colors }, options);
  });
}
