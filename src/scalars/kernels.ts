// A scalar T rides on the fluid's populations f: its own are g = T f + n, where n sums to zero and
// relaxes. Whatever streaming, forces and walls do to f, a uniform T stays uniform, so no result
// depends on where T's zero lies; and since f has the fluid's second moment, diffusion does not
// depend on the velocity.
import type { Kernel } from '../support/kernel.js';
import { addressOf, instantiate } from '../support/wasm.js';
import { binary } from './kernels.generated.js';

/** What the kernels share. Populations are `[9 * node + direction]`. */
export interface ScalarData {
  readonly values: Float64Array;
  /** n, before it relaxes: `[8 * node + direction − 1]`. */
  readonly deviations: Float64Array;
  /** One number, which is taken off T so that rounding follows T's spread and not its size. */
  readonly reference: Float64Array;
  readonly collided: Float64Array;
  readonly streamed: Float64Array;
  readonly source: Float64Array;
  readonly target: Float64Array;
  /** What sources add to T in a step; empty if there are none. */
  readonly production: Float64Array;
  /** How much scalar a node holds for each unit of T: its density, or 1 if incompressible. */
  readonly capacity: Float64Array;
  readonly compressible: boolean;
  /** τ − ½, which is three times the lattice diffusivity. */
  readonly lag: number;
  /** Where all arrays lie in WebAssembly's memory, the SIMD twins in kernels.as.ts run. */
  readonly memory?: WebAssembly.Memory;
}

type Twins = Record<'emit' | 'absorb', (...values: number[]) => void>;

/** Past τ = 1 the even part keeps to this Λ = (τ − ½)(τ_even − ½), which holds walls in place. */
const MAGIC = 1 / 4;

function mostEvenKept(lag: number): number {
  return 1 - 1 / (0.5 + MAGIC / lag);
}

function emit(data: ScalarData, start: number, end: number): void {
  const { values, deviations: n, collided: f, source: g, compressible, lag } = data;
  const reference = data.reference[0];
  const evenLimit = mostEvenKept(lag);
  for (let node = start; node < end; node++) {
    const at = 9 * node;
    const from = 8 * node;
    const f1 = f[at + 1];
    const f2 = f[at + 2];
    const f3 = f[at + 3];
    const f4 = f[at + 4];
    const f5 = f[at + 5];
    const f6 = f[at + 6];
    const f7 = f[at + 7];
    const f8 = f[at + 8];
    // An incompressible fluid's density is only its pressure, which must not change the diffusion.
    const rho = compressible ? 1 : f[at] + (f1 + f3 + (f2 + f4)) + (f5 + f7 + (f6 + f8));
    const oddKept = 1 - rho / (0.5 * rho + lag);
    const evenKept = oddKept < evenLimit ? oddKept : evenLimit;
    const own = 0.5 * (evenKept + oddKept);
    const opposite = 0.5 * (evenKept - oddKept);
    const value = values[node] - reference;
    const n1 = n[from];
    const n2 = n[from + 1];
    const n3 = n[from + 2];
    const n4 = n[from + 3];
    const n5 = n[from + 4];
    const n6 = n[from + 5];
    const n7 = n[from + 6];
    const n8 = n[from + 7];
    // The population at rest goes nowhere, so its n is enough.
    g[at] = -evenKept * (n1 + n3 + (n2 + n4) + (n5 + n7 + (n6 + n8)));
    g[at + 1] = value * f1 + (own * n1 + opposite * n3);
    g[at + 2] = value * f2 + (own * n2 + opposite * n4);
    g[at + 3] = value * f3 + (own * n3 + opposite * n1);
    g[at + 4] = value * f4 + (own * n4 + opposite * n2);
    g[at + 5] = value * f5 + (own * n5 + opposite * n7);
    g[at + 6] = value * f6 + (own * n6 + opposite * n8);
    g[at + 7] = value * f7 + (own * n7 + opposite * n5);
    g[at + 8] = value * f8 + (own * n8 + opposite * n6);
  }
}

function absorb(data: ScalarData, start: number, end: number): void {
  const {
    values,
    deviations: n,
    streamed: f,
    target: g,
    production,
    capacity,
    compressible,
  } = data;
  const reference = data.reference[0];
  const produced = production.length > 0;
  for (let node = start; node < end; node++) {
    const at = 9 * node;
    const to = 8 * node;
    const f1 = f[at + 1];
    const f2 = f[at + 2];
    const f3 = f[at + 3];
    const f4 = f[at + 4];
    const f5 = f[at + 5];
    const f6 = f[at + 6];
    const f7 = f[at + 7];
    const f8 = f[at + 8];
    const g1 = g[at + 1];
    const g2 = g[at + 2];
    const g3 = g[at + 3];
    const g4 = g[at + 4];
    const g5 = g[at + 5];
    const g6 = g[at + 6];
    const g7 = g[at + 7];
    const g8 = g[at + 8];
    const moving = f1 + f3 + (f2 + f4) + (f5 + f7 + (f6 + f8));
    const before = values[node] - reference;
    let change = g[at] + (g1 + g3 + (g2 + g4) + (g5 + g7 + (g6 + g8)) - before * moving);
    if (compressible) change /= capacity[node] = f[at] + moving;
    const value = before + change;
    n[to] = g1 - value * f1;
    n[to + 1] = g2 - value * f2;
    n[to + 2] = g3 - value * f3;
    n[to + 3] = g4 - value * f4;
    n[to + 4] = g5 - value * f5;
    n[to + 5] = g6 - value * f6;
    n[to + 6] = g7 - value * f7;
    n[to + 7] = g8 - value * f8;
    values[node] += produced ? change + production[node] : change;
  }
}

/** Relaxes n, and writes the populations that set out. */
export function emitKernel(data: ScalarData): Kernel {
  const { memory, compressible, lag } = data;
  if (!memory) return (start, end) => emit(data, start, end);
  const twin = instantiate<Twins>(binary, memory).emit;
  const [values, n, reference] = [data.values, data.deviations, data.reference].map(addressOf);
  const [f, g] = [data.collided, data.source].map(addressOf);
  const evenLimit = mostEvenKept(lag);
  return (start, end) =>
    twin(start, end, values, n, reference, f, g, compressible ? 1 : 0, lag, evenLimit);
}

/** Splits the populations that have arrived into a new T and n. */
export function absorbKernel(data: ScalarData): Kernel {
  if (!data.memory) return (start, end) => absorb(data, start, end);
  const twin = instantiate<Twins>(binary, data.memory).absorb;
  const [values, n, reference] = [data.values, data.deviations, data.reference].map(addressOf);
  const [f, g, production] = [data.streamed, data.target, data.production].map(addressOf);
  const capacity = data.compressible ? addressOf(data.capacity) : 0;
  return (start, end) => twin(start, end, values, n, reference, f, g, production, capacity);
}
