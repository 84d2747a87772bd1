// Recognises a file's format by how it starts, so that the wrong reader can name it.
import { FileFormatError } from '../error.js';

/** What a reader expects. */
export type Format = 'table' | 'gmsh' | 'svg' | 'dxf' | 'geojson' | 'picture';

/** So many characters at the start of a file show its format. */
export const SIGNATURE_LENGTH = 2048;

const TO_PNG = 'Save it as PNG or TIFF, and use readImage.';
const TO_DXF = 'Export a plane section or sketch as ASCII DXF, and use readDxf.';
const SAVE_DXF = 'Save it as ASCII DXF, and use readDxf.';
const TO_GMSH =
  'Convert it to a plane Gmsh mesh, with meshio or the program that made it, and use readGmsh.';
const TO_GEOJSON = 'Convert it to GeoJSON, as ogr2ogr does, and use readGeoJson.';
const UNPACK = 'Unpack it first.';

/** How files start, what they then are, and what to do with them. The first match counts. */
/* eslint-disable no-control-regex -- signatures are binary */
// prettier-ignore
const KINDS: readonly (readonly [start: RegExp, what: string, remedy: string, format?: Format])[] = [
  [/^.PNG\r?\n/s, 'a PNG picture', 'Pass its bytes to readImage.', 'picture'],
  [/^(II[*+]\0|MM\0[*+])/, 'a TIFF picture', 'Pass its bytes to readImage.', 'picture'],
  [/^\s*\$(MeshFormat|Comments)/, 'a Gmsh mesh', 'Use readGmsh.', 'gmsh'],
  [/^(\s*999[ \t]*\r?\n.*\r?\n)*\s*0[ \t]*[\r\n]\s*SECTION\s/, 'a DXF drawing', 'Use readDxf.', 'dxf'],
  [/^\s*\{\s*"type"\s*:\s*"Topology"/, 'TopoJSON', TO_GEOJSON],
  [/^\s*\{\s*"/, 'GeoJSON or other JSON', 'Use readGeoJson for polygons.', 'geojson'],
  [/^\s*\[\s*[[{]/, 'a JSON array', 'Parse it, and pass its points to polygon.'],
  [/^\s*<(!doctype html|html)/i, 'a web page', 'Download the raw file instead.'],
  [/^\s*(<\?xml[^>]*>\s*)?<VTKFile|^# vtk DataFile/, 'a VTK data set', TO_GMSH],
  [/^\s*(<\?xml[^>]*>\s*)?<kml/, 'a KML map', TO_GEOJSON],
  [/^\s*<(\?xml|!|(\w+:)?svg)/, 'SVG or other XML', 'Use readSvg for a drawing.', 'svg'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer', 'Fetch the file with git lfs pull.'],
  [/^(PK\cC\cD|\xd0\xcf)/, 'a workbook or an archive', 'Save it as CSV, or unpack it.'],
  [/^\x1f\x8b/, 'compressed with gzip', UNPACK],
  [/^(BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!|\x28\xb5\x2f\xfd)/, 'a compressed archive', UNPACK],
  [/^%(PDF|!PS)/, 'a PDF or PostScript document', 'Export it as SVG or PNG.'],
  [/^\xff\xd8\xff/, 'a JPEG picture', TO_PNG],
  [/^(GIF8[79]a|BM.{4}\0\0|RIFF.{4}WEBP)/s, 'a GIF, BMP or WebP picture', TO_PNG],
  [/^(P[1-6]\r?\n(#.*\s+)*\d+ \d+\s+(255|65535)\s|NRRD0|[^]{128}DICM)/, 'a Netpbm, NRRD or DICOM picture', TO_PNG],
  [/^AutoCAD Binary DXF/, 'a binary DXF drawing', SAVE_DXF],
  [/^AC10\d\d\0/, 'a DWG drawing', SAVE_DXF],
  [/^\0\x06\0\x02/, 'a GDSII layout', SAVE_DXF],
  [/^\s*ISO-10303-21/, 'a STEP model', TO_DXF],
  [/^.{72}S[ 0]{6}1\s/, 'an IGES model', TO_DXF],
  [/^\s*solid\b.*[\r\n]\s*facet\s/i, 'an STL surface', TO_DXF],
  [/^ply\s+format\s/, 'a PLY surface', TO_DXF],
  [/^v( +[-+.\de]+){3} *\r?\nv /m, 'an OBJ surface', TO_DXF],
  [/^[ \t]*(NDIME|NZONE) *=/m, 'an SU2 mesh', TO_GMSH],
  [/^FoamFile\s/m, 'an OpenFOAM file', TO_GMSH],
  [/^\s*\([012] +["(\d]/, 'a Fluent mesh', TO_GMSH],
  [/^(\*Node\b|BEGIN BULK|GRID\*? +\d| ?MeshVersionFormatted)/im, 'an Abaqus, Nastran or Medit mesh', TO_GMSH],
  [/^(\x89HDF|CDF[\x01\x02\x05])/, 'HDF5 or NetCDF, as CGNS, MED and Exodus meshes are', TO_GMSH],
  [/^[ \t]*(SetFactory *\(|Point *\(\w+\) *=)/m, 'a Gmsh script', 'Mesh it with gmsh -2, and use readGmsh.'],
  [/^\0\0\x27\x0a/, 'a shapefile', TO_GEOJSON],
  [/^\s*(MULTI)?POLYGON *Z? *\(\s*\(/, 'well-known text (WKT)', TO_GEOJSON],
  [/^(\x93NUMPY|MATLAB \d\.\d MAT-file)/, 'a NumPy or MATLAB array', 'Save it as CSV, or as a picture.'],
];
/* eslint-enable no-control-regex */

/** A binary STL file has no signature, but states how many facets of 50 bytes it holds. */
function isBinaryStl(start: string, length: number): boolean {
  const facets = [0, 1, 2, 3].reduce((sum, i) => sum + start.charCodeAt(80 + i) * 256 ** i, 0);
  return length === 84 + 50 * facets;
}

/** Refuses a file that is known to be of another format. `start` has one character a byte. */
export function refuseOtherFormats(start: string, length: number, wanted: Format): void {
  const [, what, remedy, format] =
    KINDS.find(([pattern]) => pattern.test(start)) ??
    (isBinaryStl(start, length) ? [undefined, 'an STL surface', TO_DXF] : []);
  if (what && format !== wanted) throw new FileFormatError(`The file is ${what}. ${remedy}`);
}
