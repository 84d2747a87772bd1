import type { BoundCollision, Collision } from '../../d2q9/collision.js';
import { forcedCollision, type ForceScheme } from '../../d2q9/force-term.js';
import type { FlowContext } from '../../plugins/context.js';
import type { Kernel } from '../../support/kernel.js';
import { watchConservation } from '../guards/conservation.js';
import { checkBound } from '../setup/plugins.js';
import type { ForceStage } from './forces.js';
import type { FlowState } from './step.js';

/** The collision, and the kernels that take `populations` to `collided`, with any force around it. */
export function bindCollision(
  collision: Collision,
  scheme: ForceScheme,
  context: FlowContext,
  { populations, collided: after }: FlowState,
  forces?: ForceStage,
): { bound: BoundCollision; kernels: Kernel[] } {
  const { relaxationTime, equilibrium, nodes, units } = context;
  let bound!: BoundCollision;
  function bindFrom(before: Float64Array): Kernel {
    bound = collision.bind({ relaxationTime, equilibrium, before, after, nodes, units });
    const { collide } = checkBound(collision, 'the collision', 'collide', bound);
    return watchConservation(collision, collide, { before, after }, context);
  }
  const arrays = { compressible: equilibrium === 'compressible', before: populations, after };
  const kernels = forces
    ? forcedCollision(scheme, { ax: forces.ax, ay: forces.ay, ...arrays }, bindFrom)
    : [bindFrom(populations)];
  return { bound, kernels };
}
