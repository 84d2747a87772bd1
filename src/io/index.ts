export {
  readCheckpoint,
  restoreCheckpoint,
  saveCheckpoint,
  type Checkpoint,
  type CheckpointOptions,
} from './checkpoint/checkpoint.js';
export { readAirfoil, type AirfoilOptions } from './read/table/airfoil.js';
export type { CoordinateColumns } from './read/table/columns.js';
export type { FileContent } from './read/decode.js';
export { readDxf, type DxfOptions } from './read/dxf/dxf.js';
export { FileFormatError } from './error.js';
export { readGeoJson, type GeoJsonOptions } from './read/geojson/geojson.js';
export { readGmsh, type GmshMesh, type GmshOptions } from './read/gmsh/gmsh.js';
export { readImage, type ImageOptions } from './read/image/image.js';
export type { ReadOptions } from './read/options.js';
export { readOutline, readPoints, type OutlineOptions } from './read/table/points.js';
export { readSvg, type SvgOptions } from './read/svg/svg.js';
export type { TableOptions } from './read/table/table.js';
export type { VectorField } from '../nodes/checks.js';
export type { CsvCell } from '../support/csv.js';
export { toCsv } from './write/csv.js';
export { toMatrixMarket } from './write/matrix-market.js';
export { toPvd, toVtu, type PvdFrame } from './write/vtk.js';
