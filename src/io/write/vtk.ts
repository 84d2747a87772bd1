// VTK's XML formats, which ParaView, VisIt and meshio read.
import { checkNodeSet, checkVectorField, type VectorField } from '../../nodes/checks.js';
import type { NodeSet } from '../../nodes/node-set.js';
import { triangulate, vertexValues } from '../../nodes/triangulate.js';
import { checkFinite, checkOptions, checkValues, show } from '../../support/check.js';
import { exactNumber } from '../../support/csv.js';
import { escapeXml } from '../../support/xml.js';
import { isRecord, namedEntries } from './named.js';

/** One file of a time series. */
export interface PvdFrame {
  /** In the flow's unit of time. */
  readonly time: number;
  /** The path of a `.vtu` file, relative to the `.pvd` file. */
  readonly file: string;
}

type Field = ArrayLike<number> | VectorField;

const VTK_TRIANGLE = 5;

function vtkFile(type: string, body: readonly string[]): string {
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<VTKFile type="${type}" version="0.1" byte_order="LittleEndian">`,
    `<${type}>`,
    ...body,
    `</${type}>`,
    '</VTKFile>\n',
  ].join('\n');
}

function dataArray(
  type: string,
  name: string,
  count: number,
  tupleAt: (i: number) => number[],
  components = 1,
): string {
  const lines = Array.from({ length: count }, (_, i) => tupleAt(i).map(exactNumber).join(' '));
  const shape = components > 1 ? ` NumberOfComponents="${components}"` : '';
  const attributes = `type="${type}" Name="${escapeXml(name)}"${shape} format="ascii"`;
  return `<DataArray ${attributes}>\n${lines.join('\n')}\n</DataArray>`;
}

const isVector = (field: Field): field is VectorField => isRecord(field);

/**
 * The text of a `.vtu` file: triangles that cover the fluid, with named fields (default: none). A
 * field is an array with a value for each node, or a vector `{ ux, uy }`; the `scalars` of a flow's
 * fields become `scalars.temperature` and so on. The first points are the nodes in their order,
 * with exact values; points added on walls and periodic sides take theirs from nodes nearby.
 *
 * @throws RangeError for a blank name, NaN or a wrong length; TypeError for what is no field.
 */
export function toVtu<
  Fields extends {
    [Name in keyof Fields]: Name extends 'scalars'
      ? Readonly<Record<string, ArrayLike<number>>>
      : ArrayLike<number> | VectorField;
  },
>(nodes: NodeSet, fields: Fields = {} as Fields): string {
  checkNodeSet(nodes);
  const entries = namedEntries<Field>('field', fields);
  for (const [name, field] of entries) {
    if (name.trim() === '') throw new RangeError("A field's name is blank, but VTK needs one.");
    if (isVector(field)) checkVectorField(name, field, nodes);
    else checkValues(name, field, nodes.count);
  }

  const mesh = triangulate(nodes);
  const [points, cells] = [mesh.x.length, mesh.triangles.length / 3];
  const vectors = (name: string, x: Float64Array, y: Float64Array): string =>
    dataArray('Float64', name, points, (i) => [x[i], y[i], 0], 3);
  const arrays = entries.map(([name, field]) => {
    if (isVector(field)) {
      return vectors(name, vertexValues(mesh, field.ux), vertexValues(mesh, field.uy));
    }
    const values = vertexValues(mesh, field);
    return dataArray('Float64', name, points, (i) => [values[i]]);
  });
  // The first scalar and the first vector are the ones that a viewer starts with.
  const active = ['Scalars', 'Vectors'].map((role) => {
    const first = entries.find(([, field]) => isVector(field) === (role === 'Vectors'));
    return first ? ` ${role}="${escapeXml(first[0])}"` : '';
  });
  return vtkFile('UnstructuredGrid', [
    `<Piece NumberOfPoints="${points}" NumberOfCells="${cells}">`,
    `<PointData${active.join('')}>`,
    ...arrays,
    '</PointData>',
    '<Points>',
    vectors('Points', mesh.x, mesh.y),
    '</Points>',
    '<Cells>',
    dataArray('Int32', 'connectivity', cells, (t) => [
      ...mesh.triangles.subarray(3 * t, 3 * t + 3),
    ]),
    dataArray('Int32', 'offsets', cells, (t) => [3 * t + 3]),
    dataArray('UInt8', 'types', cells, () => [VTK_TRIANGLE]),
    '</Cells>',
    '</Piece>',
  ]);
}

/**
 * The text of a `.pvd` file, which plays `.vtu` files as a time series in ParaView.
 *
 * @throws RangeError unless the times rise; TypeError unless every frame names a file.
 */
export function toPvd(frames: readonly PvdFrame[]): string {
  if (!Array.isArray(frames)) {
    throw new TypeError(`frames is ${show(frames)}, but must be an array of { time, file }.`);
  }
  const dataSets = frames.map((frame: PvdFrame, i) => {
    checkOptions(`frames[${i}]`, frame, ['time', 'file']);
    const time = checkFinite(`frames[${i}].time`, frame.time);
    if (i > 0 && time <= frames[i - 1].time) {
      throw new RangeError(
        `frames[${i}].time is ${show(time)}, but must be after ${show(frames[i - 1].time)}. ` +
          'List each time once, in order.',
      );
    }
    if (typeof frame.file !== 'string' || frame.file === '') {
      throw new TypeError(`frames[${i}].file is ${show(frame.file)}, but must be a file's path.`);
    }
    return `<DataSet timestep="${time}" part="0" file="${escapeXml(frame.file)}"/>`;
  });
  return vtkFile('Collection', dataSets);
}
