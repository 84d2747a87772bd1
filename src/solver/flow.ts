import { moments } from '../d2q9/moments.js';
import type { NodeSet } from '../nodes/node-set.js';
import type { FlowContext } from '../plugins/context.js';
import type { Units } from '../plugins/units.js';
import type { Backend } from '../streaming/streaming.js';
import { checkInteger } from '../support/check.js';
import type { WarningHandler } from '../support/warn.js';
import type { MassKeeper } from './mass.js';
import type {
  FlowFields,
  Plugins,
  Simulation,
  SimulationSettings,
  Snapshot,
} from './simulation.js';
import { copyState, writeState, type StateArrays } from './snapshot.js';
import type { Stepper } from './stepper.js';
import type { Survey } from './survey.js';
import { checkForce, DivergenceError } from './watch.js';

/** Steps between two rounds of upkeep, which then costs about 3% of the time. */
export const UPKEEP_STEPS = 16;

export interface FlowParts {
  readonly settings: SimulationSettings;
  readonly plugins: Plugins;
  readonly backend: Backend;
  readonly crossings: Simulation['crossings'];
  readonly context: FlowContext & { readonly clock: { time: number } };
  readonly stepper: Stepper;
  /** Measures the populations, for `mass` and `watch`. */
  readonly survey: () => Survey;
  readonly mass: MassKeeper;
  /** Throws if the populations have blown up. */
  readonly watch: (survey: Survey, step: number) => void;
  /** Throws if unsteady velocities have come to fill or drain a closed region. */
  readonly checkBalance?: () => void;
}

/** The time loop, and the way from lattice arrays to what a user reads. */
export class Flow implements Simulation {
  readonly nodes: NodeSet;
  readonly settings: SimulationSettings;
  readonly plugins: Plugins;
  readonly units: Units;
  readonly relaxationTime: number;
  readonly backend: Backend;
  readonly timeStep: number;
  readonly crossings: Simulation['crossings'];
  readonly openings: Simulation['openings'];
  readonly warn: WarningHandler;
  readonly #parts: FlowParts;
  readonly #state: StateArrays;
  #steps = 0;
  /** A divergence, or what stopped a step or a restore halfway. The state is of no use after it. */
  #failure?: unknown;

  constructor(parts: FlowParts) {
    const { context, stepper, mass } = parts;
    this.nodes = context.nodes;
    this.settings = parts.settings;
    this.plugins = parts.plugins;
    this.units = context.units;
    this.relaxationTime = context.relaxationTime;
    this.backend = parts.backend;
    this.timeStep = context.units.time;
    this.crossings = parts.crossings;
    this.openings = stepper.openings;
    this.warn = context.warn;
    this.#parts = parts;
    const states = stepper.bound.flatMap(({ role, plugin }) =>
      plugin.state ? [[role, plugin.state]] : [],
    );
    if (mass.supply) states.push(['corners', mass.supply.state]);
    this.#state = {
      populations: stepper.f,
      plugins: Object.fromEntries(states),
      meanDensity: mass.wanted,
    };
  }

  get steps(): number {
    return this.#steps;
  }

  get time(): number {
    return this.#steps * this.timeStep;
  }

  get massCorrection(): number {
    return this.#parts.mass.correction;
  }

  step(count = 1): void {
    checkInteger('The number of steps', count, 0);
    if (this.#failure) throw this.#failure;
    const { stepper, context, survey, mass, watch, checkBalance } = this.#parts;
    try {
      for (let i = 0; i < count; i++) {
        stepper.advance();
        mass.supply?.feed(stepper.f);
        context.clock.time = ++this.#steps * this.timeStep;
        if (this.#steps % UPKEEP_STEPS === 0) {
          const found = survey();
          watch(found, this.#steps);
          checkBalance?.();
          mass.restore(found, UPKEEP_STEPS);
        }
        stepper.refresh();
      }
    } catch (error) {
      this.#failure = error;
      throw error;
    }
  }

  #checkSound(): Survey {
    if (this.#failure) throw this.#failure;
    const { context, stepper, survey, watch } = this.#parts;
    const found = survey();
    try {
      watch(found, this.#steps);
      if (stepper.force) checkForce(context, stepper.force, this.#steps);
    } catch (error) {
      if (error instanceof DivergenceError) this.#failure = error;
      throw error;
    }
    return found;
  }

  fields(): FlowFields {
    const found = this.#checkSound();
    const { stepper, mass } = this.#parts;
    const { units } = this;
    // Mass is restored in a copy, so that when a flow is read has no effect on its run.
    const f = mass.restoredCopy(found);
    const { density, ux, uy } = moments(f, this.settings.equilibrium);
    const pressure = new Float64Array(density.length);
    const { equationOfState = (rho: number) => rho - 1 } =
      this.plugins.forces.find((force) => force.equationOfState) ?? {};
    for (let node = 0; node < density.length; node++) {
      ux[node] = units.speed * (ux[node] + (stepper.force ? stepper.force.ax[node] / 2 : 0));
      uy[node] = units.speed * (uy[node] + (stepper.force ? stepper.force.ay[node] / 2 : 0));
      pressure[node] = units.pressure * equationOfState(density[node]);
      density[node] *= units.density;
    }
    for (const force of stepper.force?.bound ?? []) force.inspect?.();
    for (const { plugin } of stepper.scalars) plugin.inspect?.();
    const copies = Object.entries(stepper.scalarValues).map(([name, each]) => [name, each.slice()]);
    return { ux, uy, pressure, density, scalars: Object.fromEntries(copies) };
  }

  acceleration(): { x: Float64Array; y: Float64Array } {
    this.#checkSound();
    const { force } = this.#parts.stepper;
    const physical = (values?: Float64Array): Float64Array =>
      values?.map((value) => value * this.units.acceleration) ?? new Float64Array(this.nodes.count);
    return { x: physical(force?.ax), y: physical(force?.ay) };
  }

  snapshot(): Snapshot {
    this.#checkSound();
    return { steps: this.#steps, massCorrection: this.massCorrection, ...copyState(this.#state) };
  }

  restore(snapshot: Snapshot): void {
    const { stepper, context, mass } = this.#parts;
    writeState(snapshot, this.#state);
    this.#steps = snapshot.steps;
    this.#failure = undefined;
    context.clock.time = this.time;
    mass.correction = snapshot.massCorrection;
    try {
      stepper.refresh();
    } catch (error) {
      this.#failure = error;
      throw error;
    }
  }
}
