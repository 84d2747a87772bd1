import { describe, expect, test } from 'vitest';
import {
  circle,
  createSimulation,
  generateNodes,
  movingWall,
  nodesFromPoints,
  rectangle,
  scalar,
  solveSteady,
  spacingFromFlow,
  subtract,
  type SimulationOptions,
} from '../../../src/index.js';
import { spacingByShape } from '../../../src/nodes/spacing-by-shape.js';

const box = rectangle({ min: [0, 0], max: [1, 1] });
const nodes = generateNodes(box, { spacing: 1 / 32 });
const flowWith = (more: Partial<SimulationOptions>) =>
  createSimulation({ nodes, viscosity: 0.05, referenceSpeed: 1, ...more });
const layer = (at: number) => Math.tanh((at - 0.5) / 0.08);

describe('spacingFromFlow', () => {
  test('crowds the nodes into a layer of the velocity, or of a scalar in any unit', () => {
    const shear = spacingFromFlow(flowWith({ initial: (_, y) => ({ velocity: [layer(y), 0] }) }));
    expect(shear(0.2, 0.5)).toBeLessThan(shear(0.5, 0.1) / 2);
    const dye = scalar({ diffusivity: 0.05, initial: (x) => 1e-9 * layer(x) });
    const front = spacingFromFlow(flowWith({ scalars: { dye } }));
    expect(front(0.5, 0.2)).toBeLessThan(front(0.1, 0.5) / 2);
  });

  test('gives the count asked for, of which singular corners take a small part', () => {
    const cavity = flowWith({ boundaries: { top: movingWall([1, 0]) } });
    solveSteady(cavity);
    const heard: string[] = [];
    const { x, y, count } = generateNodes(box, {
      spacing: spacingFromFlow(cavity, { count: 4000 }),
      onWarning: (message) => heard.push(message),
    });
    expect(Math.abs(count / 4000 - 1)).toBeLessThan(0.1);
    const inCorners = x.filter((at, i) => Math.hypot(Math.min(at, 1 - at), 1 - y[i]) < 0.1).length;
    // Even nodes would have 1.6% there.
    expect(inCorners / count).toBeGreaterThan(0.05);
    expect(inCorners / count).toBeLessThan(0.3);
    expect(heard).toEqual([]);
  });

  test('is even in a fluid at rest', () => {
    const spacing = spacingFromFlow(flowWith({}), { count: 870 });
    expect(spacing(0.5, 0.5)).toBeCloseTo(Math.sqrt(1e-3), 3);
    expect(spacing(0.02, 0.7)).toBeCloseTo(Math.sqrt(1e-3), 3);
  });

  test('refuses senseless input', () => {
    expect(() => spacingFromFlow(flowWith({}), { count: 0.5 })).toThrow(/count is 0\.5/);
    const torus = rectangle({ min: [0, 0], max: [1, 1], periodic: { x: true, y: true } });
    const { x, y, period } = generateNodes(torus, { spacing: 0.1 });
    const bare = flowWith({ nodes: nodesFromPoints({ x, y, period }) });
    expect(() => spacingFromFlow(bare)).toThrow(/no shape/);
  });
});

test('the spacing by a shape resolves its gap and its small body', () => {
  const shape = subtract(
    box,
    circle({ center: [0.5, 0.23], radius: 0.2 }),
    circle({ center: [0.5, 0.8], radius: 0.01 }),
  );
  const heard: string[] = [];
  const { count } = generateNodes(shape, {
    spacing: spacingByShape(shape, 0.5),
    onWarning: (message) => heard.push(message),
  });
  expect(heard).toEqual([]);
  expect(count).toBeLessThan(2000);
});
