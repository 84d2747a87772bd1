import type { Channel } from '../../streaming/streaming.js';

/** What a step changes, in lattice units. Populations are `[9 * node + direction]`. */
export interface FlowState {
  /** Before collision, which is after streaming. */
  readonly populations: Float64Array;
  /** After collision, which is before streaming. */
  readonly collided: Float64Array;
  /** What a wall at rest reflects along each cut link. */
  readonly reflected: Float64Array;
  steps: number;
  /** The physical time of `populations`, which plugins read. */
  readonly clock: { time: number };
}

export function stateOf(channel: Channel, clock: { time: number }): FlowState {
  const { target: populations, source: collided, reflected } = channel;
  return { populations, collided, reflected, steps: 0, clock };
}
