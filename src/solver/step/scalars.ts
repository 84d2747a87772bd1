import type { BoundScalar, Scalar, ScalarContext } from '../../plugins/scalar.js';
import type { Channel } from '../../streaming/streaming.js';
import { checkBound } from '../setup/plugins.js';

export interface ScalarStage {
  readonly bound: Readonly<Record<string, BoundScalar>>;
  /** Their own arrays of values at the nodes. */
  readonly values: Readonly<Record<string, Float64Array>>;
  /** Applies their conditions, and takes new values from what has arrived. */
  absorb(): void;
}

/** @param channels - The fluid's, and then one for each scalar. */
export function bindScalars(
  scalars: Readonly<Record<string, Scalar>>,
  context: Omit<ScalarContext, 'scalarName' | 'channel' | 'fluid'>,
  [fluid, ...own]: readonly Channel[],
): ScalarStage {
  const all = Object.entries(scalars).map(([scalarName, scalar], i) => {
    const bound = scalar.bind!({ ...context, scalarName, channel: own[i], fluid });
    return [scalarName, checkBound(scalar, 'a scalar', 'emit', bound)] as const;
  });
  return {
    bound: Object.fromEntries(all),
    values: Object.fromEntries(
      all.map(([name, { state }]) => [name, state.subarray(0, context.nodes.count)]),
    ),
    absorb() {
      for (let i = 0; i < all.length; i++) all[i][1].absorb();
    },
  };
}
