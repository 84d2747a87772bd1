import { trt } from '../d2q9/index.js';
import { acceleration } from '../forcing/acceleration.js';
import { circle, rectangle, subtract } from '../geometry/index.js';
import { areaMean } from '../measuring/index.js';
import { spacingNear } from '../nodes/spacing.js';
import { solveSteady } from '../steady/solve.js';
import { show } from '../support/check.js';
import { defineFlow, parameterOf } from './define.js';
import type { CloudOptions, StandardFlow } from './standard-flow.js';

/** What {@link cylinderArray} measures. */
export interface ArrayQuantities {
  /** F / (μ U), with U the mean velocity over the whole cell. The permeability is its inverse. */
  readonly drag: number;
}

const SOURCE = 'A. S. Sangani and A. Acrivos, Int. J. Multiphase Flow 8 (1982) 193–206, Table 1';

/** By solid fraction. */
const DRAG: Partial<Record<number, number>> = {
  0.05: 15.56,
  0.1: 24.83,
  0.2: 51.53,
  0.3: 102.9,
  0.4: 217.89,
  0.5: 532.55,
  0.6: 1763,
  0.7: 13520,
  0.75: 126300,
};

/**
 * Creeping flow across a square array: one `'cylinder'` in a periodic unit cell, with unit viscosity
 * and driving force, and the TRT collision at τ = 1. `solidFraction` (default: 0.3) has a reference
 * at 0.05, at each tenth to 0.7, and at 0.75. `resolution` counts the cylinder's spacings in the
 * cell's side (default: 90, or enough for 18 in the gap).
 */
export function cylinderArray(
  options: CloudOptions & { readonly solidFraction?: number } = {},
): StandardFlow<ArrayQuantities> {
  const solidFraction = parameterOf('cylinderArray', options, 'solidFraction', 0.3);
  if (solidFraction >= Math.PI / 4) {
    throw new RangeError(
      `solidFraction is ${show(solidFraction)}, but must be below π / 4 = 0.785, where the ` +
        'cylinders touch. Lower it.',
    );
  }
  const radius = Math.sqrt(solidFraction / Math.PI);
  const cylinder = circle({ center: [0.5, 0.5], radius, name: 'cylinder' });
  const cell = rectangle({ min: [0, 0], max: [1, 1], periodic: { x: true, y: true } });
  const shape = subtract(cell, cylinder);
  const near = Math.min(1 / 90, (1 - 2 * radius) / 18);
  const drag = DRAG[solidFraction];
  return defineFlow(options, {
    name: `cylinderArray at a solid fraction of ${solidFraction}`,
    shape,
    physics: { viscosity: 1, relaxationTime: 1, collision: trt(), forces: [acceleration([1, 0])] },
    length: 1,
    grading: { near, far: 2 * near },
    spacing: (grading) => spacingNear(cylinder, { over: 0.2, ...grading }),
    reference: drag ? { source: SOURCE, values: { drag } } : undefined,
    solve: (flow) => void solveSteady(flow, { tolerance: 2e-4 }),
    measure: (flow) => ({ drag: 1 / (areaMean(flow.nodes, flow.fields().ux) * shape.area) }),
  });
}
