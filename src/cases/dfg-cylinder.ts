// The cylinder in a channel of M. Schäfer and S. Turek: cases 2D-1 (steady) and 2D-2 (shedding).
import { pressureOutlet, velocityInlet } from '../boundaries/index.js';
import { circle, rectangle, subtract } from '../geometry/index.js';
import { boundaryForce, dominantFrequency, probe } from '../measuring/index.js';
import { spacingNear } from '../nodes/spacing.js';
import type { InitialValue, Simulation } from '../solver/simulation.js';
import { solveSteady } from '../steady/solve.js';
import { defineFlow, parameterOf, type Definition } from './define.js';
import { checkFlowOf } from './problem.js';
import type { CloudOptions, Reference, StandardFlow } from './standard-flow.js';
import { stepTo } from './step-to.js';

/** A force on the cylinder over ½ ρ U² D, with U the mean inflow. */
export interface ForceCoefficients {
  readonly drag: number;
  readonly lift: number;
}

/** What {@link dfgCylinder} measures. */
export interface CylinderQuantities extends ForceCoefficients {
  /** From the cylinder's front to its back. */
  readonly pressureDrop: number;
}

/** What {@link dfgShedding} measures. */
export interface SheddingQuantities {
  /** f D / U, with f the frequency of the lift. */
  readonly strouhal: number;
  readonly largestDrag: number;
  readonly largestLift: number;
}

const DIAMETER = 0.1;
const HEIGHT = 0.41;

const STEADY: Reference<CylinderQuantities> = {
  source:
    'G. Nabh, thesis, Heidelberg, 1998; intervals of M. Schäfer and S. Turek, ' +
    'Notes on Numerical Fluid Mechanics 52 (1996) 547–566',
  values: { drag: 5.57953523384, lift: 0.010618948146, pressureDrop: 0.11752016697 },
  intervals: { drag: [5.57, 5.59], lift: [0.0104, 0.011], pressureDrop: [0.1172, 0.1176] },
};

/** Without the intervals of 1996, which the converged lift lies below. */
const SHEDDING: Reference<SheddingQuantities> = {
  source: "The FeatFlow benchmark's time series of 2014, level 6",
  values: { strouhal: 0.30184, largestDrag: 3.22739, largestLift: 0.98658 },
};

const peakInflow = (reynolds: number): number => (3 * reynolds) / 200;
const meanOf = (peak: number): number => (2 / 3) * peak;
const parabola = (peak: number, y: number): number => (4 * peak * y * (HEIGHT - y)) / HEIGHT ** 2;

/** What both cases share. `wake` is the distance over which the spacing grows. */
function channel(
  peak: number,
  wake: number,
  start: Pick<Definition<unknown>['physics'], 'referenceSpeed' | 'initial'>,
): Pick<Definition<unknown>, 'shape' | 'physics' | 'length' | 'spacing'> {
  const cylinder = circle({ center: [0.2, 0.2], radius: DIAMETER / 2, name: 'cylinder' });
  return {
    shape: subtract(rectangle({ min: [0, 0], max: [2.2, HEIGHT] }), cylinder),
    physics: {
      viscosity: 1e-3,
      boundaries: {
        left: velocityInlet((_, y) => [parabola(peak, y), 0]),
        right: pressureOutlet(0),
      },
      ...start,
    },
    length: DIAMETER,
    spacing: (grading) => spacingNear(cylinder, { over: wake, ...grading }),
  };
}

function coefficients(flow: Simulation, peak: number): ForceCoefficients {
  const { x, y } = boundaryForce(flow, 'cylinder');
  const scale = 0.5 * meanOf(peak) ** 2 * DIAMETER;
  return { drag: x / scale, lift: y / scale };
}

/**
 * DFG 2D-1: steady flow past a `'cylinder'` of diameter 0.1 at (0.2, 0.2), in a channel of 2.2 by
 * 0.41, at a viscosity of 0.001. `reynolds` (default: 20, which has the reference) is by the mean
 * inflow and the diameter. `resolution` (default: 50) counts spacings in the diameter.
 */
export function dfgCylinder(
  options: CloudOptions & { readonly reynolds?: number } = {},
): StandardFlow<CylinderQuantities> & {
  /** The inlet's parabola. */
  inflowSpeed(y: number): number;
} {
  const reynolds = parameterOf('dfgCylinder', options, 'reynolds', 20);
  const peak = peakInflow(reynolds);
  const steady = defineFlow(options, {
    name: `dfgCylinder at Re ${reynolds}`,
    ...channel(peak, 0.3, { referenceSpeed: peak }),
    grading: { near: 0.002, far: 0.015 },
    reference: reynolds === 20 ? STEADY : undefined,
    solve: (flow) => void solveSteady(flow),
    measure: (flow) => ({
      ...coefficients(flow, peak),
      pressureDrop: probe(flow, [0.15, 0.2]).pressure - probe(flow, [0.25, 0.2]).pressure,
    }),
  });
  return { ...steady, inflowSpeed: (y) => parabola(peak, y) };
}

/**
 * The inflow bent round the cylinder, with an eddy behind it that starts the shedding early. It comes
 * from a stream function, since any divergence would ring through the channel as sound.
 */
function trippedWake(peak: number): (x: number, y: number) => InitialValue {
  const below = (y: number): number => (peak * y * y * (6 * HEIGHT - 4 * y)) / (3 * HEIGHT ** 2);
  const bump = (distance: number, width: number): number => Math.exp(-((distance / width) ** 2));
  const psi = (x: number, y: number): number => {
    const clear = 1 - bump(Math.hypot(x - 0.2, y - 0.2) - DIAMETER / 2, 0.03);
    const eddy = 0.08 * meanOf(peak) * bump(Math.hypot(x - 0.33, y - 0.2), 0.06);
    return clear * (below(y) - below(0.2) + eddy);
  };
  const d = 1e-6;
  return (x, y) => ({
    velocity: [
      (psi(x, y + d) - psi(x, y - d)) / (2 * d),
      (psi(x - d, y) - psi(x + d, y)) / (2 * d),
    ],
  });
}

/** Steps through a little over two periods, with 100 samples in each. */
function measureShedding(flow: Simulation, reynolds: number): SheddingQuantities {
  const peak = peakInflow(reynolds);
  const speed = meanOf(peak);
  // The Strouhal number falls with Re.
  const duration = (0.75 / speed) * Math.max(1, 100 / reynolds);
  const stride = Math.ceil(1 / 300 / speed / flow.timeStep);
  const interval = stride * flow.timeStep;
  const samples = Array.from({ length: Math.round(duration / interval) }, () => {
    flow.step(stride);
    return coefficients(flow, peak);
  });
  const lift = samples.map((sample) => sample.lift);
  return {
    strouhal: (dominantFrequency(lift, interval) * DIAMETER) / speed,
    largestDrag: Math.max(...samples.map((sample) => sample.drag)),
    largestLift: Math.max(...lift),
  };
}

/**
 * DFG 2D-2: the channel of {@link dfgCylinder}, started with an eddy so that it sheds vortices
 * early. `reynolds` defaults to 100, which has the reference. `solve` runs until the mean inflow
 * has travelled 35 diameters, and `measure` steps through two more periods.
 */
export function dfgShedding(
  options: CloudOptions & { readonly reynolds?: number } = {},
): StandardFlow<SheddingQuantities> & {
  /** The drag and the lift as they now are, for a record of your own. */
  coefficients(flow: Simulation): ForceCoefficients;
} {
  const reynolds = parameterOf('dfgShedding', options, 'reynolds', 100);
  const peak = peakInflow(reynolds);
  const definition: Definition<SheddingQuantities> = {
    name: `dfgShedding at Re ${reynolds}`,
    // Compressibility swells the lift with the square of the Mach number, so that is kept low.
    ...channel(peak, 0.45, { referenceSpeed: 3.5 * meanOf(peak), initial: trippedWake(peak) }),
    grading: { near: 0.002, far: 0.016 },
    reference: reynolds === 100 ? SHEDDING : undefined,
    solve: (flow) => stepTo(flow, (35 * DIAMETER) / meanOf(peak)),
    measure: (flow) => measureShedding(flow, reynolds),
  };
  return {
    ...defineFlow(options, definition),
    coefficients(flow) {
      checkFlowOf(definition, 'coefficients', flow);
      return coefficients(flow, peak);
    },
  };
}
