import { AXIS_WEIGHT, DIAGONAL_WEIGHT } from '../d2q9/velocities.js';
import { checkBoundaryName } from '../nodes/checks.js';
import type { BoundForcing, Forcing, ForcingContext } from '../plugins/forcing.js';
import { streamField } from '../streaming/shortcuts.js';
import { checkFinite, checkOptions, show } from '../support/check.js';
import { portable, type Kernel } from '../support/kernel.js';
import { allocateLike } from '../support/pool.js';
import { addressOf, instantiate, memoryOf } from '../support/wasm.js';
import {
  checkFluid,
  defaultPotential,
  findCoexistence,
  pressureOf,
  type ShanChenFluid,
} from './equation-of-state.js';
import { watchInterface } from './interface-watch.js';
import { binary } from './shan-chen.generated.js';
import { wettingWalls } from './wetting.js';

/** The options of {@link shanChen}. */
export interface ShanChenOptions extends ShanChenFluid {
  /** The angle in the liquid at which it meets each boundary, from 30 to 150 degrees. Default: 90. */
  readonly contactAngles?: Readonly<Record<string, number>>;
}

/** The force that makes two phases, with the densities that they take. */
export interface ShanChen extends Forcing {
  /** The densities at a flat interface, as multiples of the flow's `density` option. */
  readonly liquid: number;
  readonly vapour: number;
}

const CONTACT_ANGLES = [30, 150];

interface InteractionData {
  readonly density: Float64Array;
  readonly potential: Float64Array;
  /** ψ at each departure point, `[9 * node + direction]`. */
  readonly target: Float64Array;
  readonly ax: Float64Array;
  readonly ay: Float64Array;
  readonly strength: number;
  /** Where all arrays lie in WebAssembly's memory, the SIMD twin in shan-chen.as.ts runs. */
  readonly memory?: WebAssembly.Memory;
}

function evaluation(
  { density, potential }: InteractionData,
  pseudopotential: (density: number) => number,
): Kernel {
  return (start, end) => {
    for (let node = start; node < end; node++) potential[node] = pseudopotential(density[node]);
  };
}

export function potentialKernel(data: InteractionData): Kernel {
  return evaluation(data, defaultPotential);
}

/** F = −G ψ(x) Σ w ψ(x + e) e. Streaming brings ψ(x − e), which turns the sign. */
function attract(data: InteractionData, start: number, end: number): void {
  const { density, potential, target: psi, ax, ay, strength } = data;
  for (let node = start; node < end; node++) {
    const at = 9 * node;
    const pull = (strength * potential[node]) / density[node];
    const rising = DIAGONAL_WEIGHT * (psi[at + 5] - psi[at + 7]);
    const falling = DIAGONAL_WEIGHT * (psi[at + 8] - psi[at + 6]);
    ax[node] += pull * (AXIS_WEIGHT * (psi[at + 1] - psi[at + 3]) + (rising + falling));
    ay[node] += pull * (AXIS_WEIGHT * (psi[at + 2] - psi[at + 4]) + (rising - falling));
  }
}

export function attractionKernel(data: InteractionData): Kernel {
  const { memory, strength } = data;
  if (!memory) return (start, end) => attract(data, start, end);
  const twin = instantiate<{ attract(...values: number[]): void }>(binary, memory).attract;
  const [density, potential, target] = [data.density, data.potential, data.target].map(addressOf);
  const [ax, ay] = [data.ax, data.ay].map(addressOf);
  return (start, end) => twin(start, end, density, potential, target, ax, ay, strength);
}

function checkAngles(angles: Readonly<Record<string, number>>): Map<string, number> {
  if (typeof angles !== 'object' || angles === null || Symbol.iterator in angles) {
    throw new TypeError(
      `contactAngles is ${show(angles)}, but must be a plain object, such as { bottom: 60 }.`,
    );
  }
  const [least, most] = CONTACT_ANGLES;
  for (const [name, angle] of Object.entries(angles)) {
    if (checkFinite(`The contact angle on '${name}'`, angle) < least || angle > most) {
      throw new RangeError(
        `The contact angle on '${name}' is ${show(angle)}, but must be from ${least} to ${most}. Give it in degrees.`,
      );
    }
  }
  return new Map(Object.entries(angles).sort(([a], [b]) => (a < b ? -1 : 1)));
}

function bindShanChen(
  { strength, pseudopotential }: Required<ShanChenFluid>,
  angles: ReadonlyMap<string, number>,
  phases: { liquid: number; vapour: number },
  context: ForcingContext,
): BoundForcing {
  const { nodes, moments, channels, ax, ay } = context;
  for (const name of angles.keys()) checkBoundaryName(nodes, name);
  const [crossed] = Object.keys(context.crossings ?? {});
  if (crossed !== undefined) {
    throw new RangeError(
      `shanChen has no way to say which phase crosses '${crossed}'. Close the domain or make it ` +
        'periodic, and drive the flow with an acceleration or a movingWall.',
    );
  }
  const [{ target }] = channels;
  const { density } = moments;
  const potential = allocateLike(target, nodes.count);
  const { prepare, stream } = streamField(channels[0], potential);
  const memory = memoryOf(density, potential, target, ax, ay);
  const data = { density, potential, target, ax, ay, strength, memory };
  // A user's function cannot be sent to a worker, so it runs on the calling thread.
  const evaluate =
    pseudopotential === defaultPotential
      ? portable('potential', potentialKernel, data)
      : evaluation(data, pseudopotential);
  const emit = context.schedule([evaluate, ...prepare]);
  const gather = context.schedule([stream]);
  const wet = wettingWalls(context, angles, potential, target);
  return {
    minRelaxationTime: 0.8,
    prepare() {
      emit();
      gather();
      wet();
    },
    accelerate: portable('attraction', attractionKernel, data),
    inspect: watchInterface(context, phases),
  };
}

/**
 * The force of X. Shan and H. Chen, by which one substance separates into liquid and vapour. It
 * works in lattice units: densities are multiples of the flow's `density`, and the interface's width
 * and tension follow the streaming distance and the time step. Unless told otherwise, its flow has
 * τ = 1 and a streaming distance long enough for the nodes to resolve the interface.
 *
 * @throws for an unknown option, or a strength at which two phases do not coexist.
 */
export function shanChen(options: ShanChenOptions): ShanChen {
  checkOptions('shanChen', options, ['strength', 'pseudopotential', 'contactAngles']);
  const fluid = checkFluid(options);
  const angles = checkAngles(options.contactAngles ?? {});
  const { liquid, vapour } = findCoexistence(fluid);
  return {
    name: 'shanChen',
    parameters: {
      strength: fluid.strength,
      // A checkpoint can tell functions apart only by their values.
      pseudopotential: [0.25, 0.5, 1, 2, 4].map((rho) =>
        Number(fluid.pseudopotential(rho).toPrecision(12)),
      ),
      contactAngles: Object.fromEntries(angles),
    },
    needs: {
      channels: 1,
      equilibrium: 'compressible',
      forceScheme: 'guo',
      relaxationTime: 1,
      spacingsPerLink: 1.7,
    },
    equationOfState: (rho) => pressureOf(rho, fluid.pseudopotential(rho), fluid.strength),
    liquid,
    vapour,
    bind: (context) => bindShanChen(fluid, angles, { liquid, vapour }, context),
  };
}
