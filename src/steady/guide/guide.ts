// A flow's guide: its equations at τ = 1, which are few enough to factor.
import { bytesOf } from '../../linalg/lu.js';
import { coarsen } from '../../nodes/coarsen.js';
import type { Simulation } from '../../solver/simulation.js';
import type { Task } from '../../support/task.js';
import { widestGap } from '../slowest-mode.js';
import { createEquations, type Equations, type LinearForce, type Operating } from './equations.js';
import { separations, statisticsOf, topSpeed } from './fields.js';
import {
  addBorder,
  createLineariser,
  type Bordered,
  type Correct,
  type Linearise,
} from './jacobian.js';
import { createTransfer, SAME_NODES, type Transfer } from './transfer.js';

/** The guide gets the diffusion that keeps its cell Reynolds and Péclet numbers below this. */
const CELL_REYNOLDS = 10;

/** Below this Reynolds number on the widest gap, the Jacobian hardly depends on the flow. */
const CREEPING = 2;

export class Guide {
  factorisations = 0;
  readonly equations: Equations;
  readonly bytes: number;
  /** The widest gap, in streaming distances. */
  readonly width: number;
  private readonly linearise: Linearise;
  private readonly least: number[];
  private factors?: { readonly at: Operating; readonly correct: Correct };

  constructor(
    flow: Simulation,
    readonly system: Bordered,
    readonly transfer: Transfer,
  ) {
    this.equations = system.equations;
    this.bytes = bytesOf(system.analysis, Float32Array);
    this.width = widestGap(flow) / flow.units.length;
    const { diffusivities } = this.equations;
    const creeping = (CREEPING * Math.min(...diffusivities.slice(1))) / this.width;
    this.least = diffusivities.map((_, field) => (field < 3 ? creeping : 0));
    this.linearise = createLineariser(system);
  }

  /** The point to work at, from fields and a force on the guide's own nodes. */
  operating(fields: Float64Array, force: LinearForce, floor = 0): Operating {
    const speed = Math.max(this.equations.walls.speed, topSpeed(fields, this.equations.block));
    return { fields, force, floor, perSpacing: speed / CELL_REYNOLDS };
  }

  /** The same from those on the flow's nodes. */
  restrict(fields: Float64Array, { value, slope }: LinearForce): Operating {
    const { toGuide } = this.transfer;
    return this.operating(toGuide(fields), {
      value: toGuide(value),
      slope: slope && toGuide(slope),
    });
  }

  /** How far apart two sets of fields are, as shares: the velocity, then each scalar. */
  separations(a: Float64Array, b: Float64Array): number[] {
    const { least } = this;
    // A scalar that evens out is measured against the spread that it once had.
    for (let field = 3; field < least.length; field++)
      least[field] = Math.max(least[field], 0.01 * statisticsOf(a, least.length, field)[1]);
    return separations(a, b, least);
  }

  /** How far a point is from that of the factors, as a share. */
  staleness(at: Operating): number {
    if (!this.factors) return Infinity;
    const old = this.factors.at;
    const lowest = Math.min(...this.equations.diffusivities.slice(1));
    const [before, now] = [old, at].map(({ floor }) => Math.max(floor, lowest));
    return Math.max(...this.separations(old.fields, at.fields), Math.abs(Math.log(before / now)));
  }

  *factor(at: Operating): Task<void> {
    this.factors = { at, correct: yield* this.factorShifted(at, 0) };
  }

  /** The Jacobian less a multiple of the inertia. It takes the place of the usual factors. */
  *factorShifted(at: Operating, shift: number): Task<Correct> {
    this.factors = undefined;
    this.factorisations++;
    return yield* this.linearise(at, shift);
  }

  get correct(): Correct {
    return this.factors!.correct;
  }
}

/** A little more than clouds in wide domains need, for 3 fields: each tenfold adds 2 kB a node. */
function likelyBytes(count: number, block: number): number {
  return count * (block / 3) ** 2 * Math.max(2000, 2200 * Math.log10(count) - 4200);
}

/** A guide on the flow's own nodes, or on as many as `memory` bytes allow. There may be none. */
export function* createGuide(
  flow: Simulation,
  force: LinearForce,
  memory: number,
): Task<Guide | undefined> {
  const own = flow.nodes;
  const block = 3 + Object.keys(flow.plugins.scalars).length;
  const dragged = !!force.slope?.some((each, i) => each !== 0 && i % block < 3);
  let count = own.count;
  // Narrow domains need less than is likely, so a cloud that is not far over is tried.
  if (likelyBytes(count, block) > 1.5 * memory)
    while (likelyBytes(count, block) > memory) count *= 0.95;
  while (count === own.count || (own.shape && count > 50)) {
    try {
      const nodes = count === own.count ? own : coarsen(own, Math.sqrt(own.count / count));
      const system = yield* addBorder(yield* createEquations(nodes, flow), dragged);
      const bytes = bytesOf(system.analysis, Float32Array);
      if (bytes <= memory)
        return new Guide(flow, system, nodes === own ? SAME_NODES : createTransfer(own, nodes));
      count *= (0.9 * memory) / bytes;
    } catch (error) {
      // Too few nodes for the guide's stencils, or too little memory, is no fault of the flow's.
      if (error instanceof RangeError) return undefined;
      throw error;
    }
  }
  return undefined;
}
