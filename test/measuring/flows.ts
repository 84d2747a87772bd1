import { acceleration, circle, createSimulation, generateNodes, latticeNodes } from 'meshless-lbm';
import { rectangle, solveSteady, subtract, trt } from 'meshless-lbm';
import type { Point, Shape, Simulation, SimulationOptions } from 'meshless-lbm';

export const clouds = [
  { kind: 'scattered nodes', fill: generateNodes },
  { kind: 'a lattice', fill: latticeNodes },
];

type Fill = (typeof clouds)[number]['fill'];

export function flowOn(
  fill: Fill,
  shape: Shape,
  spacing: number,
  options: Partial<SimulationOptions> = {},
): Simulation {
  const nodes = fill(shape, { spacing });
  return createSimulation({ nodes, viscosity: 1, relaxationTime: 0.8, ...options });
}

export function steady(flow: Simulation): Simulation {
  solveSteady(flow);
  return flow;
}

export const box = (periodic: { x?: boolean; y?: boolean } = {}): Shape =>
  rectangle({ min: [0, 0], max: [1, 1], periodic });

export const pierced = (center: Point = [0.5, 0.5]): Shape =>
  subtract(box({ x: true, y: true }), circle({ center, radius: 0.25, name: 'body' }));

/** Creeping flow past a periodic body, driven along x. */
export const driven = (fill: Fill, shape: Shape): Simulation =>
  steady(flowOn(fill, shape, 1 / 30, { collision: trt(), forces: [acceleration([1, 0])] }));

export function largestGap(values: ArrayLike<number>, exact: (i: number) => number): number {
  return Math.max(...Array.from(values, (value, i) => Math.abs(value - exact(i))));
}
