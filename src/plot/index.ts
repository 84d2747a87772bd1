export type { VectorField } from '../nodes/checks.js';
export { arrange, type ArrangeOptions } from './arrange.js';
export type { ValueRange } from './parts/axis.js';
export { plotNodes, type PlotNodesOptions } from './nodes.js';
export type { Colormap, ColorOptions } from './parts/colors.js';
export type { DomainOptions } from './parts/domain.js';
export { plotField, type PlotFieldOptions } from './field.js';
export { plotLines, type PlotLinesOptions } from './lines.js';
export { plotMap, type MapCells, type PlotMapOptions } from './map.js';
export { plotRefinement, type PlotRefinementOptions, type RefinementPoint } from './refinement.js';
export type { Figure } from './render/marks.js';
export type { FrameOptions } from './parts/options.js';
export {
  createFieldPainter,
  type FieldPainter,
  type PaintContext,
  type PaintOptions,
} from './painter.js';
export { toPng, type PngOptions } from './render/png.js';
export { toSvg } from './render/svg.js';
export type { Series } from './parts/series.js';
