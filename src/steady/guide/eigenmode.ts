// The guide's least stable mode, by Arnoldi's method on (s − J)⁻¹. A mode that goes as exp(λ t) is an
// eigenvector of that with θ = 1 / (s − λ), so slow modes of all frequencies up to about s stand out.
import { EigenvalueDecomposition } from 'ml-matrix';
import { addScaled, dot, norm } from '../../linalg/vectors.js';
import { seededIntegers } from '../../support/random.js';
import type { Task } from '../../support/task.js';
import { steepestSlopes, type Equations, type Operating } from './equations.js';
import { statisticsOf, topSpeed } from './fields.js';
import type { Guide } from './guide.js';
import { hasInertia } from './jacobian.js';
import { TERMS } from './terms.js';

/** A disturbance of the guide's fields, and its λ = `growth` + i `frequency` for a step. */
export interface Mode {
  readonly fields: Float64Array;
  readonly growth: number;
  readonly frequency: number;
}

/** Below these numbers on the widest gap, diffusion takes more from any disturbance than it can gain. */
const [STABLE_REYNOLDS, STABLE_RAYLEIGH] = [10, 100];

/** The guide's growth rates are about this far off, as a share of the frequency. */
export const DOUBT = 0.02;

const [MOST_VECTORS, MOST_TRIALS] = [80, 4];

/** The frequencies, in units of s, at which the edge of stability is searched. Wakes shed at 0.8 to 1.1. */
const NEUTRAL = Array.from({ length: 60 }, (_, i) => 1.8 * (i / 59) ** 2);

/** The search ends when an unstable mode can have no more than this share in the random start. */
const HIDDEN = 1e-3;

/** The root mean square over the nodes, which crowd where things happen. */
function typicalVorticity(
  { nodes, block, pattern, rates, onWall }: Equations,
  fields: Float64Array,
): number {
  let squares = 0;
  for (let node = 0; node < nodes.count; node++) {
    let curl = 0;
    for (let entry = pattern.rowStart[node]; entry < pattern.rowStart[node + 1]; entry++) {
      // The mass row is minus the divergence.
      const r = 3 * TERMS * entry;
      const at = block * pattern.columnIndex[entry];
      curl += rates[r + 2] * fields[at + 1] - rates[r + 1] * fields[at + 2];
    }
    if (!onWall[node]) squares += curl * curl;
  }
  return Math.sqrt(squares / nodes.count);
}

/** Bounds the share that a neutral mode of this frequency has in the first vector, by the polynomials of Arnoldi's recurrence. */
function hiddenShare(hessenberg: readonly number[][], frequency: number): number {
  const [real, imaginary] = [1, frequency].map((part) => part / (1 + frequency ** 2));
  const [re, im] = [[1], [0]];
  hessenberg.forEach((column, j) => {
    let a = real * re[j] - imaginary * im[j];
    let b = real * im[j] + imaginary * re[j];
    for (let i = 0; i <= j; i++) {
      a -= column[i] * re[i];
      b -= column[i] * im[i];
    }
    re.push(a / column[j + 1]);
    im.push(b / column[j + 1]);
  });
  return 1 / Math.hypot(...re, ...im);
}

/** An approximate mode: λ in units of s, the relative residual, and its real part in Arnoldi's basis. */
interface Ritz extends Omit<Mode, 'fields'> {
  readonly residual: number;
  readonly mix: readonly number[];
}

/** Those that may grow, fastest first. */
function suspects(hessenberg: readonly number[][]): Ritz[] {
  const size = hessenberg.length;
  const square = hessenberg.map((_, i) => hessenberg.map((column) => column[i] ?? 0));
  const { realEigenvalues, imaginaryEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(
    square,
  );
  return realEigenvalues
    .flatMap((real, i) => {
      const imaginary = imaginaryEigenvalues[i];
      if (imaginary < 0) return [];
      const squared = real * real + imaginary * imaginary;
      const parts = (imaginary > 0 ? [i, i + 1] : [i]).map((j) => eigenvectorMatrix.getColumn(j));
      const tail = Math.hypot(...parts.map((part) => part[size - 1])) / Math.hypot(...parts.flat());
      const residual = (hessenberg[size - 1][size] * tail) / Math.sqrt(squared);
      return [
        { growth: 1 - real / squared, frequency: imaginary / squared, residual, mix: parts[0] },
      ];
    })
    .filter(
      ({ growth, frequency }) => growth > -DOUBT * frequency && Math.hypot(growth, frequency) < 20,
    )
    .sort((a, b) => b.growth - a.growth);
}

/** A rate near those at which this flow's disturbances would oscillate; 0 if none can grow. */
function chooseShift({ equations, width }: Guide, at: Operating, slopes: Float64Array): number {
  const { block, diffusivities } = equations;
  const viscosity = diffusivities[1];
  // The acceleration that each scalar's differences cause.
  const lifts = slopes.map((slope, field) =>
    field < 3 ? 0 : 4 * slope * statisticsOf(at.fields, block, field)[1],
  );
  const drag = Math.max(slopes[1], slopes[2]);
  const speed = topSpeed(at.fields, block);
  const isCalm =
    speed * width < STABLE_REYNOLDS * viscosity &&
    drag * width ** 2 < viscosity &&
    lifts.every(
      (lift, field) => lift * width ** 3 <= STABLE_RAYLEIGH * viscosity * diffusivities[field],
    );
  if (isCalm) return 0;
  const fall = Math.sqrt(Math.max(...lifts) * width);
  return Math.max(0.55 * typicalVorticity(equations, at.fields), (speed + fall) / width, drag);
}

/** Adds a vector to an orthonormal basis, and returns its parts along all of that basis. */
function extend(basis: Float64Array[], vector: Float64Array): number[] {
  const parts = basis.map((each) => {
    const part = dot(each, vector);
    addScaled(vector, -part, each);
    return part;
  });
  const size = norm(vector);
  for (let i = 0; i < vector.length; i++) vector[i] /= size;
  basis.push(vector);
  return [...parts, size];
}

/**
 * A mode that grows about these fields, if there is one. It costs the guide its factors.
 *
 * @param grows - Tries a mode that grows in the guide, or nearly does, on the flow itself.
 */
export function* findGrowingMode(
  guide: Guide,
  at: Operating,
  grows: (mode: Mode) => Task<boolean>,
): Task<Mode | undefined> {
  const { equations } = guide;
  const { block } = equations;
  const slopes = steepestSlopes(at, block);
  const shift = chooseShift(guide, at, slopes);
  if (shift === 0) return undefined;
  // Artificial viscosity would hide a weak instability, so it is kept only where the nodes miss its waves.
  const resolved = topSpeed(at.fields, block) / shift;
  const correct = yield* guide.factorShifted({ ...at, resolved }, shift);
  // Vectors hold the fields that have inertia, each scalar as the speed that it would cause.
  const weights = at.fields.map((_, i) =>
    hasInertia(equations, Math.floor(i / block), i % block)
      ? i % block < 3
        ? 1
        : slopes[i % block] / shift
      : 0,
  );
  function respond(vector: Float64Array): Float64Array {
    const rates = new Float64Array(vector.length);
    for (let i = 0; i < rates.length; i++)
      rates[i] = weights[i] && (shift * vector[i]) / weights[i];
    return correct(rates);
  }
  function apply(vector: Float64Array): Float64Array {
    const fields = respond(vector);
    for (let i = 0; i < fields.length; i++) fields[i] *= weights[i];
    return fields;
  }

  const basis: Float64Array[] = [];
  extend(basis, apply(weights.map(seededIntegers(1))));
  const hessenberg: number[][] = [];
  const cleared: Ritz[] = [];
  while (hessenberg.length < MOST_VECTORS && cleared.length < MOST_TRIALS) {
    yield;
    hessenberg.push(extend(basis, apply(basis[basis.length - 1])));
    if (!hessenberg[hessenberg.length - 1].every(Number.isFinite)) return undefined;
    if (hessenberg.length % 4 !== 0) continue;
    const isSearched = NEUTRAL.every((frequency) => hiddenShare(hessenberg, frequency) < HIDDEN);
    if (!isSearched && hessenberg.length % 16 !== 0) continue;
    const found = suspects(hessenberg).filter(({ growth, frequency }) =>
      cleared.every((old) => Math.hypot(old.growth - growth, old.frequency - frequency) > 0.02),
    );
    if (found.length === 0 && isSearched) return undefined;
    const ritz = found.find(
      ({ residual }) => residual < (hessenberg.length < MOST_VECTORS ? 0.003 : 0.03),
    );
    if (!ritz) continue;
    const vector = new Float64Array(weights.length);
    ritz.mix.forEach((share, i) => addScaled(vector, share, basis[i]));
    const mode = {
      fields: respond(vector),
      growth: shift * ritz.growth,
      frequency: shift * ritz.frequency,
    };
    if (yield* grows(mode)) return mode;
    cleared.push(ritz);
  }
  return undefined;
}
