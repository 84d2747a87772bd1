import type { BoundaryPoint } from '../geometry/shape.js';
import type { NodeSet } from '../nodes/node-set.js';
import type { Boundary } from '../plugins/boundary.js';
import {
  checkVectorInput,
  isUnsteady,
  vectorSampler,
  type VectorInput,
} from '../plugins/inputs.js';
import { wallMotion } from './wall-motion.js';

/** A link's place on its curve, moved a hair off a corner, where a function may give the other side's value. */
export function offCorner(
  { shape }: NodeSet,
  place: Pick<BoundaryPoint, 'x' | 'y' | 'curve' | 'along'>,
  distance: number,
): { x: number; y: number } {
  const curve = shape!.curves[place.curve];
  const margin = Math.min(distance / 200, curve.length / 2);
  const along = Math.max(margin, Math.min(curve.length - margin, place.along));
  return curve.closed || along === place.along ? place : curve.pointAt(along);
}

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
      const [x, y] = [links.x.slice(), links.y.slice()];
      links.curve.forEach((curve, i) => {
        const place = { x: x[i], y: y[i], curve, along: links.along[i] };
        ({ x: x[i], y: y[i] } = offCorner(context.nodes, place, units.length));
      });
      const sampling = { name: label, x, y, unit: units.speed, clock, ahead: units.time, earlier };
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
