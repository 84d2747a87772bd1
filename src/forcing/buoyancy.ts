import type { Forcing } from '../plugins/forcing.js';
import { checkFinite, checkOptions, checkPair, show, showList } from '../support/check.js';
import { portable, type Kernel } from '../support/kernel.js';
import type { Point } from '../support/points.js';

/** The options of {@link buoyancy}, in physical units. */
export interface BuoyancyOptions {
  /** The scalar's key in the `scalars` option. */
  readonly scalar: string;
  /** Such as `[0, -9.81]`. */
  readonly gravity: Point;
  /** The share by which the density falls for each unit of the scalar; negative for a heavy solute. */
  readonly expansion: number;
  /** The value at which the fluid is neutral. Choose one near the mean. */
  readonly reference: number;
}

interface BuoyancyData {
  readonly values: Float64Array;
  readonly ax: Float64Array;
  readonly ay: Float64Array;
  readonly reference: number;
  /** The lattice acceleration for each unit of the scalar. */
  readonly liftX: number;
  readonly liftY: number;
}

function lift(data: BuoyancyData, start: number, end: number): void {
  const { values, ax, ay, reference, liftX, liftY } = data;
  for (let node = start; node < end; node++) {
    ax[node] += liftX * (values[node] - reference);
    ay[node] += liftY * (values[node] - reference);
  }
}

export function buoyancyKernel(data: BuoyancyData): Kernel {
  return (start, end) => lift(data, start, end);
}

/**
 * Boussinesq buoyancy: the acceleration `−gravity · expansion · (scalar − reference)`. The weight
 * of the neutral fluid is left out, and so is its hydrostatic pressure.
 *
 * @throws for a missing or unknown option; `createSimulation` throws if it has no such scalar.
 */
export function buoyancy(options: BuoyancyOptions): Forcing {
  checkOptions('buoyancy', options, ['scalar', 'gravity', 'expansion', 'reference']);
  const { scalar } = options;
  if (typeof scalar !== 'string') {
    throw new TypeError(
      `buoyancy's scalar is ${show(scalar)}, but must be its key in the scalars option, such as 'temperature'.`,
    );
  }
  const gravity = checkPair('gravity', options.gravity);
  const expansion = checkFinite('expansion', options.expansion);
  const reference = checkFinite('reference', options.reference, "Give the scalar's mean value.");
  return {
    name: 'buoyancy',
    parameters: { scalar, gravity, expansion, reference },
    largestAcceleration(_, scalars) {
      const excesses = Object.values(scalars[scalar]?.boundaries ?? {}).map(({ name, value }) =>
        name === 'fixedValue' && typeof value === 'number' ? Math.abs(value - reference) : 0,
      );
      const share = Math.abs(expansion) * Math.max(0, ...excesses);
      return [share * Math.abs(gravity[0]), share * Math.abs(gravity[1])];
    },
    bind({ scalars, units, ax, ay }) {
      if (!Object.hasOwn(scalars, scalar)) {
        throw new RangeError(
          `buoyancy reads the scalar '${scalar}', but the flow's scalars are: ` +
            `${showList(Object.keys(scalars))}. Add it to the scalars option.`,
        );
      }
      const [liftX, liftY] = gravity.map((g) => (-g * expansion) / units.acceleration);
      const data = { values: scalars[scalar], ax, ay, reference, liftX, liftY };
      return { accelerate: portable('buoyancy', buoyancyKernel, data) };
    },
  };
}
