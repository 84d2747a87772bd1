// Flows with exact solutions between walls at y = 0 and y = 1, at unit viscosity.
import { pressureOutlet } from '../boundaries/index.js';
import { acceleration } from '../forcing/acceleration.js';
import { rectangle } from '../geometry/index.js';
import type { Shape } from '../geometry/shape.js';
import { areaMean, relativeError, wallStress } from '../measuring/index.js';
import { spacingNear, type Spacing } from '../nodes/spacing.js';
import { unsteady } from '../plugins/index.js';
import type { Simulation } from '../solver/simulation.js';
import { solveSteady } from '../steady/solve.js';
import { checkFinite, show } from '../support/check.js';
import type { Point } from '../support/points.js';
import type { FlowCase } from './case.js';
import { defineFlow, parameterOf } from './define.js';
import type { CloudOptions, Grading, StandardFlow } from './standard-flow.js';
import { stepTo } from './step-to.js';

/** What {@link womersley} measures. */
export interface VelocityError {
  /** The relative L2 error of both components, weighted by area. Its reference value is 0. */
  readonly velocityError: number;
}

/** What {@link poiseuille} measures. */
export interface PoiseuilleQuantities extends VelocityError {
  readonly meanSpeed: number;
  /** The relative L2 error of the shear on the middle half of both walls. */
  readonly shearError: number;
}

type ExactVelocity = FlowCase['exactVelocity'];
type Sample = Record<'ux' | 'uy' | 'exact', Float64Array>;

/** Beyond about 500 the exact solution's cosh overflows. */
const LARGEST_WOMERSLEY_NUMBER = 400;
const START_UP_PERIODS = 4;
const PHASES = 8;

function wallSpacing(shape: Shape, grading: Grading): Spacing {
  return grading.near === grading.far
    ? grading.near
    : spacingNear(shape, { over: 0.25, ...grading });
}

function sampleOf(flow: Simulation, exactVelocity: ExactVelocity): Sample {
  const { ux, uy } = flow.fields();
  return { ux, uy, exact: flow.nodes.y.map((y) => exactVelocity(0, y, flow.time)[0]) };
}

function velocityError({ nodes }: Simulation, samples: readonly Sample[]): number {
  return relativeError(
    samples.flatMap(({ ux, uy }) => [...ux, ...uy]),
    samples.flatMap(({ exact }) => [...exact, ...exact.map(() => 0)]),
    samples.flatMap(() => [...nodes.area, ...nodes.area]),
  );
}

function shearError(flow: Simulation, exact: number): number {
  const drags = ['bottom', 'top'].flatMap((wall) => {
    const { x, shear, normalY } = wallStress(flow, wall);
    return [
      ...shear.map((value, i) => -normalY[i] * value).filter((_, i) => Math.abs(x[i] - 1) < 0.5),
    ];
  });
  return relativeError(
    drags,
    drags.map(() => exact),
  );
}

/**
 * Plane Poiseuille flow in a channel of 2 by 1, driven by the pressures at its ends, at unit
 * viscosity. `reynolds` (default: 1) is by the width and the mean speed, and so equals that speed.
 * `resolution` (default: 30) counts spacings from wall to wall.
 */
export function poiseuille(
  options: CloudOptions & { readonly reynolds?: number } = {},
): StandardFlow<PoiseuilleQuantities> & {
  /** The parabola. */
  exactVelocity(x: number, y: number): Point;
} {
  const reynolds = parameterOf('poiseuille', options, 'reynolds', 1);
  const gradient = 12 * reynolds;
  const shape = rectangle({ min: [0, 0], max: [2, 1] });
  const exactVelocity = (_x: number, y: number): Point => [(gradient * y * (1 - y)) / 2, 0];
  const channel = defineFlow(options, {
    name: `poiseuille at Re ${reynolds}`,
    shape,
    physics: {
      viscosity: 1,
      referenceSpeed: gradient / 8,
      boundaries: { left: pressureOutlet(2 * gradient), right: pressureOutlet(0) },
    },
    length: 1,
    grading: { near: 1 / 30, far: 1 / 30 },
    spacing: (grading) => wallSpacing(shape, grading),
    reference: {
      source: 'The exact solution, u = 6 Re y (1 − y)',
      values: { meanSpeed: reynolds, velocityError: 0, shearError: 0 },
    },
    solve: (flow) => void solveSteady(flow, { tolerance: 1e-5 }),
    measure: (flow) => ({
      meanSpeed: areaMean(flow.nodes, flow.fields().ux),
      velocityError: velocityError(flow, [sampleOf(flow, exactVelocity)]),
      shearError: shearError(flow, gradient / 2),
    }),
  });
  return { ...channel, exactVelocity };
}

/** The real part of e^(iωt) (1 − cosh(k (y − ½)) / cosh(k / 2)) / (iω), with k² = iω. */
function womersleySpeed(omega: number, y: number, time: number): number {
  const cosh = (distance: number): number[] => {
    const a = distance * Math.sqrt(omega / 2);
    return [Math.cosh(a) * Math.cos(a), Math.sinh(a) * Math.sin(a)];
  };
  const [[a, b], [c, d]] = [cosh(y - 0.5), cosh(0.5)];
  const [real, imaginary] = [
    1 - (a * c + b * d) / (c * c + d * d),
    (a * d - b * c) / (c * c + d * d),
  ];
  return (real * Math.sin(omega * time) + imaginary * Math.cos(omega * time)) / omega;
}

/**
 * Womersley flow in a periodic channel of unit width, driven by a force cos ωt, at unit viscosity
 * and τ = 1. `womersleyNumber` (default: 6) is ½ √ω. `resolution` counts spacings from wall to wall
 * (default: 5 times that number, and at least 30).
 *
 * It starts from the exact flow. `solve` runs to the end of the fourth period, and `measure` steps
 * through eight phases of the next.
 */
export function womersley(
  options: CloudOptions & { readonly womersleyNumber?: number } = {},
): StandardFlow<VelocityError> & {
  /** The exact periodic solution. */
  exactVelocity(x: number, y: number, time: number): Point;
} {
  const alpha = parameterOf('womersley', options, 'womersleyNumber', 6);
  if (alpha > LARGEST_WOMERSLEY_NUMBER) {
    throw new RangeError(
      `womersleyNumber is ${show(alpha)}, but must be at most ${LARGEST_WOMERSLEY_NUMBER}, ` +
        'or the exact solution overflows. Lower it.',
    );
  }
  const omega = (alpha / 0.5) ** 2;
  const timeAfter = (periods: number): number => (periods * 2 * Math.PI) / omega;
  const shape = rectangle({ min: [0, 0], max: [0.5, 1], periodic: { x: true } });
  const exactVelocity: ExactVelocity = (_x, y, time) => {
    checkFinite('time', time, 'The flow oscillates, so give exactVelocity(x, y, time).');
    return [womersleySpeed(omega, y, time), 0];
  };
  const force = unsteady((_x, _y, time, out) => {
    out[0] = Math.cos(omega * time);
    out[1] = 0;
  });
  const spacing = 1 / Math.max(30, 5 * alpha);
  const channel = defineFlow(options, {
    name: `womersley at a Womersley number of ${alpha}`,
    shape,
    physics: {
      viscosity: 1,
      relaxationTime: 1,
      forces: [acceleration(force)],
      initial: (x, y) => ({ velocity: exactVelocity(x, y, 0) }),
    },
    length: 1,
    grading: { near: spacing, far: spacing },
    spacing: (grading) => wallSpacing(shape, grading),
    reference: {
      source: 'The exact solution for a plane channel under an oscillating force',
      values: { velocityError: 0 },
    },
    solve: (flow) => stepTo(flow, timeAfter(START_UP_PERIODS)),
    measure(flow) {
      const first = Math.round(flow.time / timeAfter(1 / PHASES));
      const samples = Array.from({ length: PHASES }, (_, phase) => {
        stepTo(flow, timeAfter((first + phase) / PHASES));
        return sampleOf(flow, exactVelocity);
      });
      return { velocityError: velocityError(flow, samples) };
    },
  });
  return { ...channel, exactVelocity };
}
