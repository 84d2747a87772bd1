import { movingWall } from '../boundaries/index.js';
import { rectangle } from '../geometry/index.js';
import { probePoints } from '../measuring/index.js';
import { spacingNear } from '../nodes/spacing.js';
import type { Simulation } from '../solver/simulation.js';
import { solveSteady } from '../steady/solve.js';
import { defineFlow, parameterOf } from './define.js';
import type { CloudOptions, Reference, StandardFlow } from './standard-flow.js';

/** What {@link lidDrivenCavity} measures, at the 17 places of the published tables. */
export interface Centrelines {
  /** The x velocity at (0.5, y), for each of `stations.y`. */
  readonly ux: readonly number[];
  /** The y velocity at (x, 0.5), for each of `stations.x`. */
  readonly uy: readonly number[];
}

const Y = [
  0, 0.0547, 0.0625, 0.0703, 0.1016, 0.1719, 0.2813, 0.4531, 0.5, 0.6172, 0.7344, 0.8516, 0.9531,
  0.9609, 0.9688, 0.9766, 1,
];
const X = [
  0, 0.0625, 0.0703, 0.0781, 0.0938, 0.1563, 0.2266, 0.2344, 0.5, 0.8047, 0.8594, 0.9063, 0.9453,
  0.9531, 0.9609, 0.9688, 1,
];

/** By Re. Ghia's table for Re 400 is left out, since it has a misprint. */
const REFERENCES: Partial<Record<number, Reference<Centrelines>>> = {
  100: {
    source:
      'U. Ghia, K. N. Ghia and C. T. Shin, J. Comput. Phys. 48 (1982) 387–411, Tables I and II',
    values: {
      ux: [
        0, -0.03717, -0.04192, -0.04775, -0.06434, -0.1015, -0.15662, -0.2109, -0.20581, -0.13641,
        0.00332, 0.23151, 0.68717, 0.73722, 0.78871, 0.84123, 1,
      ],
      uy: [
        0, 0.09233, 0.10091, 0.1089, 0.12317, 0.16077, 0.17507, 0.17527, 0.05454, -0.24533,
        -0.22445, -0.16914, -0.10313, -0.08864, -0.07391, -0.05906, 0,
      ],
    },
  },
  // Mirrored, since their lid moves in −x.
  1000: {
    source: 'O. Botella and R. Peyret, Computers & Fluids 27 (1998) 421–433, Tables 9 and 10',
    values: {
      ux: [
        0, -0.1812881, -0.20233, -0.2228955, -0.3004561, -0.3885691, -0.2803696, -0.1081999,
        -0.0620561, 0.0570178, 0.1886747, 0.3372212, 0.4723329, 0.5169277, 0.5808359, 0.6644227, 1,
      ],
      uy: [
        0, 0.2807056, 0.2962703, 0.3099097, 0.3330442, 0.3769189, 0.3339924, 0.3253592, 0.0257995,
        -0.3202137, -0.4264545, -0.5264392, -0.4103754, -0.3553213, -0.2936869, -0.2279225, 0,
      ],
    },
  },
};

/**
 * The unit square, whose `'top'` slides in +x at unit speed. `reynolds` (default: 100) is 1 / ν, and
 * has a reference at 100 and 1000. `resolution` counts the spacings along a wall (default: 140 up to
 * Re 100, and 200 above).
 */
export function lidDrivenCavity(
  options: CloudOptions & { readonly reynolds?: number } = {},
): StandardFlow<Centrelines> & {
  /** The places along each centreline, from wall to wall. */
  readonly stations: { readonly x: readonly number[]; readonly y: readonly number[] };
  /**
   * The largest difference from the reference, in lid speeds.
   *
   * @throws RangeError if there is no reference.
   */
  centrelineError(flow: Simulation): number;
} {
  const reynolds = parameterOf('lidDrivenCavity', options, 'reynolds', 100);
  const shape = rectangle({ min: [0, 0], max: [1, 1] });
  const reference = REFERENCES[reynolds];
  const cavity = defineFlow<Centrelines>(options, {
    name: `lidDrivenCavity at Re ${reynolds}`,
    shape,
    physics: {
      viscosity: 1 / reynolds,
      referenceSpeed: 1,
      boundaries: { top: movingWall([1, 0]) },
    },
    length: 1,
    grading: reynolds <= 100 ? { near: 1 / 140, far: 1 / 45 } : { near: 1 / 200, far: 1 / 55 },
    spacing: (grading) => spacingNear(shape, { over: 0.25, ...grading }),
    reference,
    solve: (flow) => void solveSteady(flow, { tolerance: 1e-3 }),
    measure: (flow) => ({
      ux: [...probePoints(flow, { x: Y.map(() => 0.5), y: Y }).ux],
      uy: [...probePoints(flow, { x: X, y: X.map(() => 0.5) }).uy],
    }),
  });

  function centrelineError(flow: Simulation): number {
    if (!reference) {
      throw new RangeError(
        `reynolds is ${reynolds}, but centrelineError needs a published table. Choose ` +
          `${Object.keys(REFERENCES).join(' or ')}, or compare measure(flow) with a finer flow's.`,
      );
    }
    const found = cavity.measure(flow);
    const differences = (['ux', 'uy'] as const).flatMap((line) =>
      reference.values[line].map((value, i) => Math.abs(found[line][i] - value)),
    );
    return Math.max(...differences);
  }

  return { ...cavity, stations: { x: [...X], y: [...Y] }, centrelineError };
}
