import { pressureOutlet, velocityInlet } from '../boundaries/index.js';
import { polygon } from '../geometry/index.js';
import { wallStress } from '../measuring/index.js';
import { spacingNear } from '../nodes/spacing.js';
import type { Simulation } from '../solver/simulation.js';
import { solveSteady } from '../steady/solve.js';
import type { Point } from '../support/points.js';
import { defineFlow, parameterOf } from './define.js';
import type { CloudOptions, StandardFlow } from './standard-flow.js';

/** What {@link backwardStep} measures. */
export interface StepQuantities {
  /** Where the shear on the floor last turns from backward to forward, in step heights. */
  readonly reattachment: number;
}

const SOURCE = 'E. Erturk, Computers & Fluids 37 (2008) 633–655';

/** By Re. */
const REATTACHMENT: Partial<Record<number, number>> = {
  100: 2.922,
  200: 4.982,
  300: 6.761,
  400: 8.237,
};

/** The step's influence reaches about one height upstream. */
const INLET = -2;

/** A shear below this has no direction. */
const ROUNDING = 1e-10;

const inflow = (y: number): Point => [Math.max(0, 6 * (y - 1) * (2 - y)), 0];

function measure(flow: Simulation): StepQuantities {
  const { x, shear } = wallStress(flow, 'floor');
  const i = shear.findLastIndex((value, row) => value < -ROUNDING && shear[row + 1] >= -ROUNDING);
  if (i < 0) {
    throw new RangeError(
      'The shear on the floor never turns from backward to forward, so nothing reattaches. ' +
        'Solve the flow first, or raise the resolution.',
    );
  }
  return { reattachment: x[i] + ((x[i + 1] - x[i]) * shear[i]) / (shear[i] - shear[i + 1]) };
}

/**
 * The backward-facing step of expansion ratio 2, with unit step height and mean inflow. Its
 * boundaries are `'inlet'`, `'outlet'`, `'floor'` and `'wall'`. `reynolds` (default: 100) is 2 / ν,
 * and has a reference at 100, 200, 300 and 400. `resolution` (default: 30) counts spacings in the
 * step's height, at its edge.
 */
export function backwardStep(
  options: CloudOptions & { readonly reynolds?: number } = {},
): StandardFlow<StepQuantities> {
  const reynolds = parameterOf('backwardStep', options, 'reynolds', 100);
  // Over twice the length of the eddy.
  const outlet = 10 + (8 * (reynolds - 100)) / 300;
  const corners: Point[] = [
    [0, 0],
    [outlet, 0],
    [outlet, 2],
    [INLET, 2],
    [INLET, 1],
    [0, 1],
  ];
  const reattachment = REATTACHMENT[reynolds];
  return defineFlow(options, {
    name: `backwardStep at Re ${reynolds}`,
    shape: polygon(corners, { edgeNames: ['floor', 'outlet', 'wall', 'inlet', 'wall', 'wall'] }),
    physics: {
      viscosity: 2 / reynolds,
      referenceSpeed: 1.5,
      boundaries: { inlet: velocityInlet((_, y) => inflow(y)), outlet: pressureOutlet(0) },
      initial: (_, y) => ({ velocity: inflow(y) }),
    },
    length: 1,
    grading: { near: 1 / 30, far: 1 / 14 },
    spacing: (grading) => spacingNear([0, 1], { over: 2, ...grading }),
    reference: reattachment ? { source: SOURCE, values: { reattachment } } : undefined,
    solve: (flow) => void solveSteady(flow, { tolerance: 1e-2, maxSteps: 60_000 }),
    measure,
  });
}
