import { moments } from '../d2q9/moments.js';
import type { NodeSet } from '../nodes/node-set.js';
import type { FieldContext } from '../plugins/context.js';
import type { Units } from '../d2q9/units.js';
import type { Backend } from '../streaming/streaming.js';
import { checkInteger } from '../support/check.js';
import type { WarningHandler } from '../support/warn.js';
import { checkForce, DivergenceError } from './guards/divergence.js';
import type { Statistics } from './guards/statistics.js';
import type { Fluid } from './setup/fluid.js';
import type { Model } from './setup/settings.js';
import type { BoundStages } from './setup/stages.js';
import type { FlowFields, Simulation, Snapshot } from './simulation.js';
import { copyState, writeState, type StateArrays } from './snapshot.js';
import { step } from './step/step.js';

/** The way from a flow's lattice arrays to what a user reads. */
export class Flow implements Simulation {
  readonly nodes: NodeSet;
  readonly settings: Simulation['settings'];
  readonly plugins: Simulation['plugins'];
  readonly units: Units;
  readonly relaxationTime: number;
  readonly timeStep: number;
  readonly crossings: Simulation['crossings'];
  readonly openings: Simulation['openings'];
  readonly warn: WarningHandler;
  readonly #fluid: Fluid;
  readonly #context: FieldContext;
  readonly #stages: BoundStages;
  readonly #saved: StateArrays;
  /** A divergence, or what stopped a step or a restore halfway. The state is of no use after it. */
  #failure?: unknown;

  constructor(
    model: Model,
    context: FieldContext,
    readonly backend: Backend,
    stages: BoundStages,
  ) {
    this.nodes = context.nodes;
    this.settings = model.settings;
    this.plugins = model.plugins;
    this.units = context.units;
    this.relaxationTime = context.relaxationTime;
    this.timeStep = context.units.time;
    this.crossings = stages.crossings;
    this.openings = stages.boundaries.openings;
    this.warn = context.warn;
    [this.#fluid, this.#context, this.#stages] = [model.fluid, context, stages];
    const { populations } = stages.state;
    this.#saved = { populations, plugins: stages.states, meanDensity: stages.mass.wanted };
  }

  get steps(): number {
    return this.#stages.state.steps;
  }

  get time(): number {
    return this.steps * this.timeStep;
  }

  get massCorrection(): number {
    return this.#stages.mass.correction;
  }

  step(count = 1): void {
    checkInteger('The number of steps', count, 0);
    if (this.#failure) throw this.#failure;
    this.#change(step, count);
  }

  #change(work: (stages: BoundStages) => void, times = 1): void {
    try {
      for (let i = 0; i < times; i++) work(this.#stages);
    } catch (error) {
      this.#failure = error;
      throw error;
    }
  }

  #checkSound(): Statistics {
    if (this.#failure) throw this.#failure;
    const { measure, checkDivergence, forces } = this.#stages;
    const statistics = measure();
    try {
      checkDivergence(statistics, this.steps);
      if (forces) checkForce(this.#context, forces, this.steps);
    } catch (error) {
      if (error instanceof DivergenceError) this.#failure = error;
      throw error;
    }
    return statistics;
  }

  fields(): FlowFields {
    const { forces, scalars, mass } = this.#stages;
    const { units } = this;
    // Mass is restored in a copy, so that when a flow is read has no effect on its run.
    const populations = mass.restoredCopy(this.#checkSound());
    const { density, ux, uy } = moments(populations, this.settings.equilibrium);
    const pressure = new Float64Array(density.length);
    for (let node = 0; node < density.length; node++) {
      ux[node] = units.speed * (ux[node] + (forces ? forces.ax[node] / 2 : 0));
      uy[node] = units.speed * (uy[node] + (forces ? forces.ay[node] / 2 : 0));
      pressure[node] = units.pressure * this.#fluid.pressure(density[node]);
      density[node] *= units.density;
    }
    for (const plugin of [...(forces?.bound ?? []), ...Object.values(scalars.bound)])
      plugin.inspect?.();
    const copies = Object.entries(scalars.values).map(([name, each]) => [name, each.slice()]);
    return { ux, uy, pressure, density, scalars: Object.fromEntries(copies) };
  }

  acceleration(): { x: Float64Array; y: Float64Array } {
    this.#checkSound();
    const { forces } = this.#stages;
    const physical = (values?: Float64Array): Float64Array =>
      values?.map((value) => value * this.units.acceleration) ?? new Float64Array(this.nodes.count);
    return { x: physical(forces?.ax), y: physical(forces?.ay) };
  }

  snapshot(): Snapshot {
    this.#checkSound();
    return { steps: this.steps, massCorrection: this.massCorrection, ...copyState(this.#saved) };
  }

  restore(snapshot: Snapshot): void {
    writeState(snapshot, this.#saved);
    this.#failure = undefined;
    this.#change(({ state, mass, forces }) => {
      state.steps = snapshot.steps;
      state.clock.time = this.time;
      mass.correction = snapshot.massCorrection;
      forces?.update();
    });
  }
}
