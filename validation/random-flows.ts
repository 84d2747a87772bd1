// Seeded flows of four kinds, each of which can be set up on any cloud, with no option but its physics.
import * as lbm from 'meshless-lbm';
import type { Point, Shape, Simulation, SimulationOptions, Spacing } from 'meshless-lbm';

export interface RandomFlow {
  readonly kind: string;
  readonly shape: Shape;
  readonly physics: Omit<SimulationOptions, 'nodes'>;
  /** With `across` spacings in a unit of length, and finer ones at walls if the flow is graded. */
  spacing(across: number): Spacing;
}

/** A linear congruential generator, from 0 to 1. */
function generator(seed: number): () => number {
  let state = Math.imul(seed + 1, 2654435761) >>> 0;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

export function randomFlow(seed: number): RandomFlow {
  const random = generator(seed);
  const between = (low: number, high: number): number => low * (high / low) ** random();
  const isGraded = random() < 0.5;
  const near =
    (target: Shape) =>
    (across: number): Spacing =>
      isGraded
        ? lbm.spacingNear(target, { near: 0.6 / across, far: 1.3 / across, over: 0.3 })
        : 1 / across;

  function body(center: Point, size: number): Shape {
    const [a, b] = [size, size * between(0.5, 1)];
    const shapes = [
      lbm.circle({ center, radius: a, name: 'body' }),
      lbm.ellipse({ center, radii: [a, b], name: 'body' }),
      lbm.rectangle({
        min: [center[0] - 0.8 * a, center[1] - 0.8 * b],
        max: [center[0] + 0.8 * a, center[1] + 0.8 * b],
        name: 'body',
      }),
    ];
    return lbm.rotate(shapes[Math.floor(3 * random())], 3 * random(), center);
  }

  const kind = ['cavity', 'inlet', 'pressure', 'periodic'][seed % 4];
  if (kind === 'cavity') {
    const shape = lbm.rectangle({ min: [0, 0], max: [between(0.8, 1.3), 1] });
    const physics = { viscosity: 1 / between(5, 700), boundaries: { top: lbm.movingWall([1, 0]) } };
    return { kind, shape, physics, spacing: near(shape) };
  }
  if (kind === 'periodic') {
    const grain = body([0.5, 0.5], between(0.12, 0.35));
    const cell = lbm.rectangle({ min: [0, 0], max: [1, 1], periodic: { x: true, y: true } });
    const angle = random();
    const physics = {
      viscosity: between(0.025, 1),
      forces: [lbm.acceleration([Math.cos(angle), Math.sin(angle)])],
    };
    return { kind, shape: lbm.subtract(cell, grain), physics, spacing: near(grain) };
  }
  const obstacle = body([0.7, between(0.4, 0.6)], between(0.08, 0.24));
  const shape = lbm.subtract(lbm.rectangle({ min: [0, 0], max: [2, 1] }), obstacle);
  const viscosity = 1 / between(1, 100);
  const inlet = lbm.velocityInlet(random() < 0.5 ? [0.7, 0] : (_, y) => [4 * y * (1 - y), 0]);
  const left = kind === 'inlet' ? inlet : lbm.pressureOutlet(50 * viscosity);
  const physics = { viscosity, boundaries: { left, right: lbm.pressureOutlet(0) } };
  return { kind, shape, physics, spacing: near(obstacle) };
}

/** The velocity on a grid that keeps clear of the lid and the inlet, whose corners are singular, and the force on the body. */
export function readingsOf({ kind, shape }: RandomFlow, flow: Simulation): number[][] {
  const [width] = shape.bounds.max;
  const grid = Array.from({ length: 900 }, (_, i) => [
    (width * ((i % 30) + 0.5)) / 30,
    (Math.floor(i / 30) + 0.5) / 30,
  ]);
  const points = grid.filter(
    ([x, y]) => shape.contains(x, y) && (kind === 'cavity' ? y < 0.8 : kind !== 'inlet' || x > 0.3),
  );
  const { ux, uy } = lbm.probePoints(flow, {
    x: points.map(([x]) => x),
    y: points.map(([, y]) => y),
  });
  if (kind === 'cavity') return [[...ux, ...uy]];
  const { x, y } = lbm.boundaryForce(flow, 'body');
  return [
    [...ux, ...uy],
    [x, y],
  ];
}

/** The larger of the relative errors of the two. */
export function errorOf(readings: number[][], reference: number[][]): number {
  return Math.max(...readings.map((values, i) => lbm.relativeError(values, reference[i])));
}
