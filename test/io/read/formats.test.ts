import { expect, test } from 'vitest';
import * as io from 'meshless-lbm/io';
import { binaryMesh, dxf, expectRefusal, MESH_22, picture, silent, svg, tiff } from './samples.js';

const bytes = (text: string): Buffer => Buffer.from(text, 'latin1');
const READERS = [
  'readAirfoil',
  'readOutline',
  'readPoints',
  'readGmsh',
  'readSvg',
  'readDxf',
  'readGeoJson',
  'readImage',
] as const;

// prettier-ignore
test.each<[name: string, file: Buffer, wayOn: string]>([
  ['PNG', picture(1, 1, () => 0), 'readImage'],
  ['TIFF', tiff([]), 'readImage'],
  ['Gmsh', bytes(MESH_22), 'readGmsh'],
  ['Gmsh', binaryMesh('4.1'), 'readGmsh'],
  ['SVG', bytes(svg('')), 'readSvg'],
  ['DXF', bytes(dxf([])), 'readDxf'],
  ['DXF', bytes(`999\r\nA note\r\n  ${dxf([]).replaceAll('\n', '\r\n')}`), 'readDxf'],
  ['GeoJSON', bytes('{\n "type": "Polygon"}'), 'readGeoJson'],
])('the wrong readers of %s name it, and its reader', (name, file, wayOn) => {
  for (const reader of READERS.filter((other) => other !== wayOn))
    expectRefusal(() => io[reader](file), new RegExp(`${name}.*${wayOn}`));
});

// prettier-ignore
test.each<[name: string, start: string, wayOn: string]>([
  ['SU2', '%\n% Problem dimension\n%\nNDIME= 2\nNELEM= 1\n5 0 1 2 0\n', 'readGmsh'],
  ['STL', 'solid part\n facet normal 0 0 1\n  outer loop\n', 'readDxf'],
  ['STL', `${'solid'.padEnd(80)}\x02\0\0\0${'\0'.repeat(100)}`, 'readDxf'],
  ['STEP', 'ISO-10303-21;\nHEADER;\n', 'readDxf'],
  ['IGES', `${'A part'.padEnd(72)}S      1\n`, 'readDxf'],
  ['DWG', 'AC1032\0\0\0\0\0', 'readDxf'],
  ['binary DXF', 'AutoCAD Binary DXF\r\n\x1a\0', 'ASCII DXF'],
  ['GDSII', '\0\x06\0\x02\x02\x58', 'readDxf'],
  ['OBJ', '# part\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n', 'readDxf'],
  ['PLY', 'ply\nformat ascii 1.0\n', 'readDxf'],
  ['JPEG', '\xff\xd8\xff\xe0\0\x10JFIF\0', 'readImage'],
  ['DICOM', `${'\0'.repeat(128)}DICM`, 'readImage'],
  ['VTK', '<?xml version="1.0"?>\n<VTKFile/>', 'readGmsh'],
  ['Fluent', '(0 "Grid")\n(2 2)\n', 'readGmsh'],
  ['OpenFOAM', '/* points */\nFoamFile\n{\n', 'readGmsh'],
  ['Abaqus', '*Heading\n*Node\n1, 0., 0.\n', 'readGmsh'],
  ['CGNS', '\x89HDF\r\n\x1a\n', 'readGmsh'],
  ['Gmsh script', 'h = 0.1;\nPoint(1) = {0, 0, 0, h};\n', 'gmsh -2'],
  ['shapefile', '\0\0\x27\x0a\0\0', 'readGeoJson'],
  ['WKT', 'POLYGON ((0 0, 1 0, 1 1, 0 0))', 'readGeoJson'],
  ['JSON array', '[[0, 0],\n[1, 0],\n[1, 1]]', 'polygon'],
])('every reader names %s, and a way on', (name, start, wayOn) => {
  for (const reader of READERS)
    expectRefusal(() => io[reader](bytes(start)), new RegExp(`${name}.*${wayOn}`));
});

test.each(['solid wedge', 'Point list', 'P1', '(x, y)'])('the title %j is no signature', (title) =>
  expect(io.readOutline(`${title}\n0 0\n2 0\n0 1`, silent).area).toBe(1),
);
