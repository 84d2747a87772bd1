import { areaMean, boundaryFlux, circle, createSimulation, generateNodes } from 'meshless-lbm';
import { probe, probeLine, probePoints, spacingNear, strainRate } from 'meshless-lbm';
import { streamFunction, subtract, transferFields, vorticity } from 'meshless-lbm';
import { scalar, type InitialValue, type Point } from 'meshless-lbm';
import { toCsv } from 'meshless-lbm/io';
import { describe, expect, test } from 'vitest';
import { box, clouds, driven, flowOn, largestGap, pierced } from './flows.js';

// The flow of ψ = x²y + y³, which every stencil holds exactly.
const psi = (x: number, y: number): number => x * x * y + y ** 3;
const initial = (x: number, y: number): InitialValue => ({
  velocity: [x * x + 3 * y * y, -2 * x * y],
  pressure: x - 2 * y,
});
const holed = subtract(box(), circle({ center: [0.5, 0.5], radius: 0.21, name: 'body' }));

describe.each(clouds)('a polynomial flow on $kind', ({ fill }) => {
  const flow = flowOn(fill, holed, 1 / 24, { initial, density: 3 });
  const { x, y } = flow.nodes;

  test.each<Point>([
    [0.13, 0.77],
    [0.71, 0.5],
    [1, 0.3],
  ])('is probed exactly at (%d, %d)', (px, py) => {
    const { velocity, pressure } = initial(px, py);
    const found = probe(flow, [px, py]);
    expect(found.ux).toBeCloseTo(velocity[0], 9);
    expect(found.uy).toBeCloseTo(velocity[1], 9);
    expect(found.pressure).toBeCloseTo(pressure!, 8);
  });

  test('has a line that skips the body, and can be written', () => {
    const line = probeLine(flow, { from: [0, 0.5], to: [1, 0.5], count: 11 });
    expect([...line.distance].map((value) => Math.round(10 * value))).toEqual([0, 1, 2, 8, 9, 10]);
    expect(largestGap(line.uy, (i) => -line.x[i])).toBeLessThan(1e-9);
    expect(toCsv(line)).toMatch(/^distance,x,y,ux,uy,pressure,density/);
  });

  test('has its vorticity and strain rate', () => {
    expect(largestGap(vorticity(flow), (i) => -8 * y[i])).toBeLessThan(1e-8);
    const { xx, xy, yy, magnitude } = strainRate(flow);
    expect(largestGap(xx, (i) => 2 * x[i])).toBeLessThan(1e-8);
    expect(largestGap(yy, (i) => -2 * x[i])).toBeLessThan(1e-8);
    expect(largestGap(xy, (i) => 2 * y[i])).toBeLessThan(1e-8);
    expect(largestGap(magnitude, (i) => 4 * Math.hypot(x[i], y[i]))).toBeLessThan(1e-8);
  });

  test('has its stream function', () => {
    expect(largestGap(streamFunction(flow), (i) => psi(x[i], y[i]))).toBeLessThan(1e-4);
  });

  test('has its fluxes, with inflow negative', () => {
    expect(boundaryFlux(flow, 'left')).toBeCloseTo(-1, 9);
    expect(boundaryFlux(flow, 'right')).toBeCloseTo(2, 9);
    expect(boundaryFlux(flow, 'top')).toBeCloseTo(-1, 9);
    expect(boundaryFlux(flow, 'body')).toBeCloseTo(0, 6);
  });

  test('starts a flow on other nodes, also where it had a body', () => {
    const nodes = generateNodes(box(), { spacing: 1 / 15 });
    const next = createSimulation({
      nodes,
      viscosity: 1,
      relaxationTime: 1,
      initial: transferFields(flow, nodes),
    });
    const exact = (i: number): number => {
      const [dx, dy] = [nodes.x[i] - 0.5, nodes.y[i] - 0.5];
      const stretch = Math.max(1, 0.21 / Math.hypot(dx, dy));
      return initial(0.5 + stretch * dx, 0.5 + stretch * dy).velocity[0];
    };
    expect(largestGap(next.fields().ux, exact)).toBeLessThan(1e-9);
  });
});

test.each(clouds)('a periodic body on $kind lies on the middle streamline', ({ fill }) => {
  const flow = driven(fill, pierced());
  const { x, y, shape } = flow.nodes;
  const values = streamFunction(flow);
  const flux = areaMean(flow.nodes, flow.fields().ux) * shape!.area;
  const atBody = values.filter((_, i) => Math.hypot(x[i] - 0.5, y[i] - 0.5) < 0.26);
  expect(atBody.length).toBeGreaterThan(8);
  expect(largestGap(atBody, () => flux / 2)).toBeLessThan(0.01 * flux);
});

test('a source has no stream function, and a fluid at rest has one of zero', () => {
  const warnings: string[] = [];
  const onWarning = (message: string): number => warnings.push(message);
  const rest = streamFunction(flowOn(generateNodes, holed, 1 / 15, { onWarning }));
  expect(largestGap(rest, () => 0)).toBeLessThan(1e-12);
  expect(warnings).toEqual([]);
  const source = (x: number, y: number): InitialValue => {
    const squared = (x - 0.5) ** 2 + (y - 0.5) ** 2;
    return { velocity: [(x - 0.5) / squared / 10, (y - 0.5) / squared / 10] };
  };
  streamFunction(flowOn(generateNodes, holed, 1 / 15, { initial: source, onWarning }));
  expect(warnings).toEqual([expect.stringMatching(/the flow has sources/)]);
});

test('an area mean is not drawn to where nodes are dense', () => {
  const spacing = spacingNear([0, 0], { near: 0.01, far: 0.06, over: 0.8 });
  const nodes = generateNodes(box(), { spacing });
  expect(areaMean(nodes, nodes.x)).toBeCloseTo(0.5, 2);
  expect(() => areaMean(nodes, [1, 2])).toThrow(/values has 2 values/);
});

test('scalars are probed and transferred with the flow', () => {
  const heat = scalar({ diffusivity: 1, initial: (x, y) => 300 + x * y });
  const flow = flowOn(generateNodes, box(), 1 / 12, { scalars: { heat } });
  expect(probe(flow, [0.3, 0.5]).scalars.heat).toBeCloseTo(300.15, 9);
  const line = probeLine(flow, { from: [0, 0], to: [1, 1], count: 3 });
  expect(line['scalars.heat'][1]).toBeCloseTo(300.25, 9);
  expect(toCsv(line)).toMatch(/,scalars.heat\n/);
  const nodes = generateNodes(box(), { spacing: 1 / 9 });
  const moved = transferFields(flow, nodes).scalars.heat;
  expect(largestGap(moved, (i) => 300 + nodes.x[i] * nodes.y[i])).toBeLessThan(1e-9);
});

test('points that the caller has moved are not served from the cache', () => {
  const flow = flowOn(generateNodes, box(), 1 / 12, { initial });
  const points = { x: [0.2], y: [0] };
  expect(probePoints(flow, points).ux[0]).toBeCloseTo(0.04, 9);
  points.x[0] = 0.5;
  expect(probePoints(flow, points).ux[0]).toBeCloseTo(0.25, 9);
});

test('bad input names its cause', () => {
  const flow = flowOn(generateNodes, holed, 1 / 15);
  expect(() => probe(flow, [0.5, 0.5])).toThrow(/outside the shape/);
  expect(() => probe(flow, { x: [0], y: [0] } as never)).toThrow(/use probePoints/);
  expect(() => probeLine(flow, { from: [2, 0], to: [3, 0] })).toThrow(/no point in the fluid/);
  expect(() => probeLine(flow, { from: [0, 0], to: [1, 0], n: 3 } as never)).toThrow(/no option/);
  expect(() => boundaryFlux(flow, 'inlet')).toThrow(/no boundary named 'inlet'.*'left'/);
  expect(() => vorticity(flow.fields() as never)).toThrow(/needs the result of createSimulation/);
  expect(() => areaMean(flow as never, [])).toThrow(/areaMean\(flow.nodes, values\)/);
});
