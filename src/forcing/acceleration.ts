import { largestAt } from '../linalg/vectors.js';
import type { Forcing } from '../plugins/forcing.js';
import {
  checkVectorInput,
  isUnsteady,
  vectorSampler,
  type VectorInput,
} from '../plugins/inputs.js';

const NAME = 'The acceleration';

/**
 * A body force per unit mass, such as gravity, in physical units.
 *
 * @param value - `[gx, gy]`, a function of `(x, y)` that is evaluated once, or {@link unsteady}.
 * @throws if a value is not a pair of finite numbers.
 */
export function acceleration(value: VectorInput): Forcing {
  const input = checkVectorInput(NAME, value);
  return {
    name: 'acceleration',
    parameters: { value: input },
    unsteady: isUnsteady(input),
    largestAcceleration({ x, y, count }) {
      const [gx, gy] = [new Float64Array(count), new Float64Array(count)];
      vectorSampler(input, { name: NAME, x, y, unit: 1, clock: { time: 0 } }, gx, gy)(0, count);
      return [Math.abs(gx[largestAt(gx)]), Math.abs(gy[largestAt(gy)])];
    },
    bind({ nodes: { x, y, count }, units, clock, ax, ay }) {
      const [gx, gy] = [new Float64Array(count), new Float64Array(count)];
      const sampling = { name: NAME, x, y, unit: units.acceleration, clock };
      const sample = vectorSampler(input, sampling, gx, gy);
      return {
        constant: !isUnsteady(input),
        accelerate(start, end) {
          sample(start, end);
          for (let node = start; node < end; node++) {
            ax[node] += gx[node];
            ay[node] += gy[node];
          }
        },
      };
    },
  };
}
