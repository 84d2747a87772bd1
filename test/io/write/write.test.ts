import fc from 'fast-check';
import { circle, createSimulation, generateNodes, rectangle, subtract } from 'meshless-lbm';
import { toCsv, toMatrixMarket, toPvd, toVtu } from 'meshless-lbm/io';
import { describe, expect, test } from 'vitest';

describe('toCsv', () => {
  test('numbers read back to the same bits', () => {
    const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
    fc.assert(
      fc.property(fc.array(finite), (values) => {
        const lines = toCsv({ value: Float64Array.from(values) }).split('\n');
        expect(lines.slice(1, -1).map(Number)).toEqual(values);
      }),
    );
  });

  test('quotes as RFC 4180 does, and loses no empty row', () => {
    expect(toCsv({ 'a,b': ['say "hi"', 'two\nlines'], c: [true, null] })).toBe(
      '"a,b",c\n"say ""hi""",true\n"two\nlines",\n',
    );
    expect(toCsv({ a: [null, -1] })).toBe('a\n""\n-1\n');
  });

  test.each([
    ['=1+1', "'=1+1"],
    ['+x', "'+x"],
    ['-x', "'-x"],
    ['@x', "'@x"],
    [' =1', "' =1"],
    ['\tx', `"'\tx"`],
    ['a;=1', `"a;'=1"`],
    ['u-x', 'u-x'],
  ])('%j stays text as a name and as a cell', (text, written) => {
    expect(toCsv({ [text]: [text] })).toBe(`${written}\n${written}\n`);
  });

  test("takes a flow's fields as they come, scalars included", () => {
    const nodes = generateNodes(rectangle({ min: [0, 0], max: [1, 1] }), { spacing: 0.1 });
    const fields = createSimulation({ nodes, viscosity: 0.1, referenceSpeed: 1 }).fields();
    expect(toCsv({ x: nodes.x, ...fields }).split('\n')).toHaveLength(nodes.count + 2);
    expect(toCsv({ x: [1], scalars: { heat: [2] } })).toBe('x,scalars.heat\n1,2\n');
    expect(toCsv({ scalars: [3] })).toBe('scalars\n3\n');
  });

  test('refuses what is no table', () => {
    expect(() => toCsv({ x: [1, 2], y: [1] })).toThrow("'y' has 1 values, but 'x' has 2");
    expect(() => toCsv({ x: [1, NaN] })).toThrow('x[1] is NaN');
    expect(() => toCsv({ x: 'text' })).toThrow('must be an array');
    expect(() => toCsv({ x: [[1, 2]] } as never)).toThrow('x[0] is [1, 2]');
    expect(() => toCsv([[1]] as never)).toThrow('must name each column');
  });
});

describe('toMatrixMarket', () => {
  const matrix = {
    rows: 3,
    columns: 4,
    rowStart: Int32Array.of(0, 3, 3, 4),
    columnIndex: Int32Array.of(3, 0, 3, 1),
    values: Float64Array.of(1, 1e-300, 2, -0.1),
  };

  test('counts from 1 and lists each place once', () => {
    expect(toMatrixMarket(matrix)).toBe(
      '%%MatrixMarket matrix coordinate real general\n3 4 3\n1 1 1e-300\n1 4 3\n3 2 -0.1\n',
    );
  });

  test('refuses broken rows', () => {
    expect(() => toMatrixMarket({ ...matrix, columns: 3 })).toThrow('columnIndex[0] is 3');
    expect(() => toMatrixMarket({ ...matrix, rows: 2 })).toThrow('rowStart.length is 4');
    expect(() => toMatrixMarket([[1]] as never)).toThrow('must be { rows, columns');
  });
});

describe('toVtu', () => {
  const hole = circle({ center: [1, 0.5], radius: 0.25 });
  const nodes = generateNodes(subtract(rectangle({ min: [0, 0], max: [2, 1] }), hole), {
    spacing: 0.06,
  });
  const array = (file: string, name: string): number[] =>
    file.split(` Name="${name}"`)[1].split(/[<>]/)[1].trim().split(/\s+/).map(Number);

  test('holds the nodes first, their exact values, and triangles round the hole', () => {
    const file = toVtu(nodes, { p: nodes.area, u: { ux: nodes.y, uy: nodes.x } });
    const [points, corners] = [array(file, 'Points'), array(file, 'connectivity')];
    expect(file).toContain(`Points="${points.length / 3}" NumberOfCells="${corners.length / 3}"`);
    expect(array(file, 'p').slice(0, nodes.count)).toEqual([...nodes.area]);
    expect(array(file, 'u').slice(0, 3 * nodes.count)).toEqual(
      [...nodes.x].flatMap((x, i) => [nodes.y[i], x, 0]),
    );
    expect(array(file, 'offsets').at(-1)).toBe(corners.length);
    const area = corners.reduce((sum, a, i) => {
      const b = corners[i % 3 === 2 ? i - 2 : i + 1];
      return sum + (points[3 * a] * points[3 * b + 1] - points[3 * b] * points[3 * a + 1]) / 2;
    }, 0);
    expect(area).toBeCloseTo(2 - Math.PI / 16, 3);
  });

  test('names stay text', () => {
    expect(toVtu(nodes, { '"<ω>&': nodes.x })).toContain('Name="&#34;&#60;ω&#62;&#38;"');
  });

  test('refuses what is no field', () => {
    expect(() => toVtu(nodes, { p: [1] })).toThrow('p has 1 values');
    expect(() => toVtu(nodes, { p: nodes.x.map(() => NaN) })).toThrow('p[0] is NaN');
    expect(() => toVtu(nodes, { u: { x: nodes.x } } as never)).toThrow('must be { ux, uy }');
    expect(() => toVtu(nodes, nodes.x as never)).toThrow('must name each field');
    expect(() => toVtu(nodes, Promise.resolve({}) as never)).toThrow('must name each field');
    expect(() => toVtu(nodes, { '': nodes.x })).toThrow('blank');
    expect(() => toVtu({ x: [0], y: [0] } as never)).toThrow('must be a node set');
  });
});

test('toPvd lists the frames, whose times must rise', () => {
  const frame = { time: 0.1, file: 'a&b.vtu' };
  expect(toPvd([frame])).toContain('<DataSet timestep="0.1" part="0" file="a&#38;b.vtu"/>');
  expect(() => toPvd([frame, frame])).toThrow('frames[1].time is 0.1, but must be after');
  expect(() => toPvd([{ time: 0 } as never])).toThrow('frames[0].file is undefined');
});
