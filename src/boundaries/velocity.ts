import type { Boundary } from '../plugins/boundary.js';
import {
  checkVectorInput,
  isUnsteady,
  vectorSampler,
  type VectorInput,
} from '../plugins/inputs.js';
import { wallMotion } from './wall-motion.js';

function givenVelocity(name: string, value: VectorInput): Boundary {
  const velocity = checkVectorInput(`The velocity of ${name}`, value);
  const changes = isUnsteady(velocity);
  return {
    name,
    parameters: { velocity },
    velocity,
    unsteady: changes,
    bind(context) {
      const { links, units, clock, boundaryName } = context;
      const [ux, uy] = [new Float64Array(links.count), new Float64Array(links.count)];
      // A link meets the wall at 1 − fraction of the step. The lattice's lie around one half.
      const earlier = links.fraction.map((q) => (context.nodes.lattice ? 0.5 : q) * units.time);
      const label = `The velocity on '${boundaryName}'`;
      const sampling = {
        name: label,
        x: links.x,
        y: links.y,
        unit: units.speed,
        clock,
        ahead: units.time,
        earlier,
      };
      const sample = vectorSampler(velocity, sampling, ux, uy);
      const move = wallMotion(context, ux, uy);
      sample(0, links.count);
      return {
        apply() {
          if (changes) sample(0, links.count);
          move();
        },
      };
    },
  };
}

/**
 * A wall that slides along itself, such as a lid or a turning cylinder. Its nodes stay in place.
 *
 * @param velocity - In physical units: `[ux, uy]`, a function of `(x, y)`, or {@link unsteady}.
 * @throws if a value is not a pair of finite numbers.
 */
export function movingWall(velocity: VectorInput): Boundary {
  return givenVelocity('movingWall', velocity);
}

/**
 * A boundary through which fluid passes at a given velocity. What enters must have a way out.
 *
 * @param velocity - In physical units: `[ux, uy]`, a function of `(x, y)`, or {@link unsteady}.
 * @throws if a value is not a pair of finite numbers.
 */
export function velocityInlet(velocity: VectorInput): Boundary {
  return { ...givenVelocity('velocityInlet', velocity), permeable: true };
}
