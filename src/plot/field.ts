import { checkVectorField, type VectorField } from '../nodes/checks.js';
import type { NodeSet } from '../nodes/node-set.js';
import { triangulate } from '../nodes/triangulate.js';
import { checkInteger, checkValues } from '../support/check.js';
import { COLOR_OPTIONS, colorOf, createColorScale, inkOn, type ColorOptions } from './parts/colors.js';
import { createViewport, domainPlot, plotViewport, type DomainOptions } from './parts/domain.js';
import { framed, isInside } from './parts/frame.js';
import type { Figure, Mark } from './render/marks.js';
import { checkFrameOptions, checkText } from './parts/options.js';
import { createShader } from './parts/shade.js';
import { gridArrowMarks, streamlineMarks } from './parts/vectors.js';

/** The options of {@link plotField}. */
export interface PlotFieldOptions extends DomainOptions, ColorOptions {
  /** The label of the colour bar. */
  readonly label?: string;
  /** A velocity to draw as evenly spaced streamlines, such as `flow.fields()`. */
  readonly streamlines?: VectorField;
  /** A velocity to draw as arrows on a grid, with lengths in proportion to it. */
  readonly arrows?: VectorField;
  /** The pixels between streamlines or arrows, from 4 up. The default suits the plot's size. */
  readonly gap?: number;
}

/**
 * A field in colour, with a colour bar. Solids are grey and periodic sides are dashed. With a
 * `view`, the default range is that of the nodes in it.
 * Throws unless there is one finite value for each node.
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
  const port = plotViewport(nodes, options);
  checkValues('values', values, nodes.count);
  const field = Float64Array.from(values);
  const mesh = triangulate(nodes);
  const inView = field.filter((_, i) => isInside(port.toPixel(mesh.x[i], mesh.y[i]), port));
  const colors = createColorScale(inView.length > 2 ? inView : field, options);
  if (colors.log) createColorScale(field, { log: true, range: colors.range }); // refuses negatives

  const paint = (columns: number, rows: number): Uint8ClampedArray => {
    const pixels = new Uint8ClampedArray(4 * columns * rows);
    createShader(mesh, createViewport(port.view, columns, rows))(field, colors, pixels);
    return pixels;
  };
  const marks: Mark[] = [
    { kind: 'image', x: 0, y: 0, width: port.width, height: port.height, paint },
  ];

  const overlays = { streamlines: streamlineMarks, arrows: gridArrowMarks };
  for (const name of ['streamlines', 'arrows'] as const) {
    const vectors = options[name];
    if (vectors === undefined) continue;
    checkVectorField(name, vectors, nodes);
    const ink = inkOn(Array.from(inView, (value) => colorOf(colors, value)));
    marks.push(...overlays[name](nodes, vectors, port, ink, options.gap));
  }
  return framed({ ...domainPlot(nodes, port, marks), colors }, options);
}
