import type { Simulation, Snapshot } from '../solver/simulation.js';
import { scalarRole } from '../solver/snapshot.js';
import type { Task } from '../support/task.js';

/** A flow as a map on flat vectors: its populations, the state of the fluid's plugins, and last the scalars'. */
export class FlowMap {
  /** The steps taken through this map so far. */
  steps = 0;
  readonly length: number;
  /** Where the scalars' states start. */
  readonly fluidLength: number;
  readonly scalarRoles: readonly string[];
  private readonly ranges = new Map<string, readonly [number, number]>();
  private latest: Snapshot;

  constructor(readonly flow: Simulation) {
    this.latest = flow.snapshot();
    const { populations, plugins } = this.latest;
    this.scalarRoles = Object.keys(flow.plugins.scalars).map(scalarRole);
    const fluidRoles = Object.keys(plugins).filter((role) => !this.scalarRoles.includes(role));
    let end = populations.length;
    for (const role of [...fluidRoles, ...this.scalarRoles])
      this.ranges.set(role, [end, (end += plugins[role].length)]);
    this.length = end;
    this.fluidLength = this.ranges.get(this.scalarRoles[0])?.[0] ?? end;
  }

  populations(state: Float64Array): Float64Array {
    return state.subarray(0, 9 * this.flow.nodes.count);
  }

  /** One plugin's part of a state. */
  part(state: Float64Array, role: string): Float64Array {
    return state.subarray(...this.ranges.get(role)!);
  }

  /** Each scalar's values at the nodes. */
  scalars(state: Float64Array): Float64Array[] {
    return this.scalarRoles.map((role) =>
      this.part(state, role).subarray(0, this.flow.nodes.count),
    );
  }

  read(state: Float64Array = new Float64Array(this.length)): Float64Array {
    this.latest = this.flow.snapshot();
    state.set(this.latest.populations);
    for (const [role, [start]] of this.ranges) state.set(this.latest.plugins[role], start);
    return state;
  }

  write(state: Float64Array): void {
    const plugins = [...this.ranges.keys()].map((role) => [role, this.part(state, role)]);
    const populations = this.populations(state);
    this.flow.restore({ ...this.latest, populations, plugins: Object.fromEntries(plugins) });
  }

  *step(count: number): Task<void> {
    for (let i = 0; i < count; i++) {
      this.steps++;
      this.flow.step(1);
      yield;
    }
  }

  /** Marches from a state, and leaves the flow at the outcome. */
  *apply(state: Float64Array, steps: number): Task<Float64Array> {
    this.write(state);
    yield* this.step(steps);
    return this.read();
  }
}
