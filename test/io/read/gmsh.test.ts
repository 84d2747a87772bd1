import { expect, test } from 'vitest';
import { createSimulation, movingWall, nodesFromPoints, solveSteady } from 'meshless-lbm';
import { readGmsh } from 'meshless-lbm/io';
import { binaryMesh, expectRefusal, listening, MESH_22, MESH_41, silent } from './samples.js';

/** A version 2.2 file from rows `x y` and `type group node...`, with nodes counted from 1. */
const mesh = (nodes: string[], elements: string[]): string =>
  [
    '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes',
    nodes.length,
    ...nodes.map((node, i) => `${i + 1} ${node} 0`),
    '$EndNodes\n$Elements',
    elements.length,
    ...elements.map((element, i) => `${i + 1} ${element.replace(' ', ' 1 ')}`),
    '$EndElements',
  ].join('\n');

test.each([
  ['2.2', MESH_22],
  ['4.1', MESH_41],
  ['4.1 from Windows', Buffer.from(`\ufeff${MESH_41.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['2.2 in binary', binaryMesh('2.2')],
  ['4.1 in binary', binaryMesh('4.1')],
  ['2.2 in binary, high bytes first', binaryMesh('2.2', false)],
  ['4.1 in binary, from a machine of 32 bits', binaryMesh('4.1', false, 4)],
])('version %s', (_, content) => {
  const { shape, points } = readGmsh(content, silent);
  expect(shape.area).toBeCloseTo(2, 14);
  expect([[...points.x], [...points.y]]).toEqual([
    [0, 1, 2, 2, 1, 0],
    [0, 0, 0, 1, 1, 1],
  ]);
  const nameAt = (x: number, y: number): string =>
    shape.curves[shape.nearestBoundary(x, y)!.curve].name;
  expect([nameAt(0, 0.5), nameAt(2, 0.5), nameAt(1, 0), nameAt(0.5, 1)]).toEqual([
    'inlet',
    'outlet',
    'no slip',
    'no slip',
  ]);
});

test('periodic sides keep their points once, though rounding parts them', () => {
  const text = MESH_22.replace('40 2 1 0', '40 1.9999999999994 1 0');
  const { shape, points } = readGmsh(text, { ...silent, periodic: { x: true } });
  expect(shape.period.x).toBe(2);
  expect(shape.boundaryNames).toEqual(['no slip']);
  expect([...points.x]).toEqual([0, 1, 1, 0]);
});

test("a periodic mesh's points carry Couette flow", () => {
  const grid = Array.from({ length: 81 }, (_, i) => i);
  const nodes = grid.map((i) => `${(i % 9) / 8} ${Math.floor(i / 9) / 8}`);
  const cells = grid
    .filter((i) => i % 9 < 8 && i < 72)
    .map((i) => `3 1 ${i + 1} ${i + 2} ${i + 11} ${i + 10}`);
  const lid = grid.slice(73).map((i) => `1 5 ${i} ${i + 1}`);
  const { shape, points } = readGmsh(mesh(nodes, [...cells, ...lid]), {
    ...listening(),
    periodic: { x: true },
  });
  const boundaries = { 5: movingWall([1, 0]) };
  const flow = createSimulation({
    nodes: nodesFromPoints(points, shape),
    viscosity: 1,
    referenceSpeed: 1,
    boundaries,
  });
  solveSteady(flow, { tolerance: 1e-6 });
  expect(points.y).toHaveLength(72);
  flow.fields().ux.forEach((speed, i) => expect(speed).toBeCloseTo(points.y[i], 5));
});

test('a hole, a group without a name, and a node in no cell', () => {
  const heard = listening();
  const nodes = ['0 0', '3 0', '3 3', '0 3', '1 1', '2 1', '2 2', '1 2', '1.5 1.5'];
  const ring = ['3 1 1 2 6 5', '3 1 2 3 7 6', '3 1 3 4 8 7', '3 1 4 1 5 8'];
  const { shape, points } = readGmsh(mesh(nodes, [...ring, '1 7 5 6']), heard);
  expect(shape.area).toBeCloseTo(8, 13);
  expect(shape.contains(1.5, 1.5)).toBe(false);
  expect([...shape.boundaryNames].sort()).toEqual(['7', 'wall']);
  expect(points.x).toHaveLength(8);
  expect(heard.warnings).toEqual([
    expect.stringMatching(/^1 node/),
    expect.stringMatching(/^7 boundary edges/),
  ]);
});

test('a second-order side passes through its middle node', () => {
  const nodes = ['0 0', '2 0', '0 2', '1 -0.25', '1 1', '0 1'];
  expect(readGmsh(mesh(nodes, ['9 1 1 2 3 4 5 6']), silent).shape.area).toBeCloseTo(2.25, 14);
});

test('a cell that is repeated for a second group counts once', () => {
  const text = mesh(['0 0', '2 0', '0 2'], ['2 1 1 2 3', '2 2 1 2 3']);
  expect(readGmsh(text, listening()).shape.area).toBeCloseTo(2, 14);
});

test('surfaces chooses the fluid', () => {
  const text = MESH_22.replace('8 3 2 1', '8 3 2 2');
  const { shape, points } = readGmsh(text, { ...listening(), surfaces: ['fluid'] });
  expect(shape.bounds).toEqual({ min: [1, 0], max: [2, 1] });
  expect(points.x).toHaveLength(4);
  expect(() => readGmsh(text, { surfaces: ['air'] })).toThrow(
    /'air', but the mesh's are 'block', 'fluid'/,
  );
});

test.each([
  ['"inlet"', '"periodic_0_l"', /marks periodic sides/],
  ['$EndElements', '$EndElements\n$Periodic\n1\n1 2 4\n0\n$EndPeriodic', /marks periodic sides/],
  ['8 3 2 1', '8 3 2 2', /all taken as fluid/],
  ['1 15 2 0 1 10', '1 1 2 9 9 20 50', /'9' has edges inside/],
  ['1 15 2 0 1 10', '1 1 2 9 9 10 20', /'no slip' and '9' overlap/],
])('a warning for %j as %j', (from, to, message) => {
  const heard = listening();
  readGmsh(MESH_22.replace(from, to), heard);
  expect(heard.warnings).toEqual([expect.stringMatching(message)]);
});

test.each<[string, string, RegExp, number?]>([
  ['2.2 0 8', '2.2 1 8\n\x01\0\0\0', /Read it as bytes/],
  ['2.2 0 8', '4 0 8', /version 4\./, 2],
  ['20 1 0 0', '20 1,0 0 0', /a coordinate, but found '1,0'/, 15],
  ['20 1 0 0', '10 1 0 0', /defined twice/, 15],
  ['20 1 0 0', '20 1 0 1', /3-D: z runs/],
  ['8 3 2', '8 4 2', /3-D \(element type 4\)/, 30],
  ['8 3 2', '8 21 2', /-order 1 or 2/, 30],
  ['20 50 40', '20 50 41', /Node 41/, 32],
  ['$Nodes\n6', '$Nodes\n5', /a count is wrong/, 19],
  ['$Nodes\n6', '$Nodes\n9000000000', /limit is 2000000/, 13],
  ['$EndElements\n', '', /cut off/, 32],
  ['$MeshFormat', 'Mesh', /Expected \$MeshFormat/, 1],
])('%j as %j is refused', (from, to, message, line) =>
  expectRefusal(() => readGmsh(MESH_22.replace(from, to)), message, line),
);

test('a binary mesh that is cut off anywhere is refused', () => {
  const bytes = binaryMesh('4.1');
  for (let length = 20; length < bytes.indexOf('$EndElements') + 12; length += 7)
    expectRefusal(() => readGmsh(bytes.subarray(0, length)), /cut off|Expected|no triangles/);
});

test('names that -save_all has dropped are reported', () => {
  const text = MESH_22.replace(/^(\d+ \d+ 2) \d(?= \d \d\d)/gm, '$1 0');
  const heard = listening();
  expect(readGmsh(text, heard).shape.boundaryNames).toEqual(['wall']);
  expect(heard.warnings).toEqual([
    expect.stringMatching(/'no slip', 'inlet', 'outlet'.*-save_all/),
  ]);
  expect(() => readGmsh(text, { surfaces: ['fluid'] })).toThrow(/-save_all/);
});

test('a body that was not cut out is reported, whichever surfaces are fluid', () => {
  const nodes = ['0 0', '4 0', '4 4', '0 4', '1 1', '2 1', '1 2'];
  const warningsOf = (body: string, surfaces?: string[]): string[] => {
    const heard = listening();
    readGmsh(mesh(nodes, ['3 1 1 2 3 4', body]), { ...heard, surfaces });
    return heard.warnings;
  };
  const overlap = expect.stringMatching(/overlap near \([12], [12]\), by an area of 0.5,/);
  expect(warningsOf('2 1 5 6 7')).toEqual([overlap]);
  expect(warningsOf('2 2 5 6 7', ['1'])).toEqual([overlap]);
  expect(warningsOf('1 9 5 6', ['1'])).toEqual([expect.stringMatching(/'9' has edges inside/)]);
});

test('a mesh of lines alone is refused with the usual cause', () =>
  expectRefusal(() => readGmsh(mesh(['0 0', '1 0'], ['1 1 1 2'])), /Physical Surface/));
