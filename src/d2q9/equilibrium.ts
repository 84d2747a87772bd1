import { checkChoice, checkInteger } from '../support/check.js';
import { EX, EY, WEIGHTS } from './velocities.js';

/**
 * `'compressible'` is the usual equilibrium, in which momentum is ρu. In `'incompressible'` (He and
 * Luo) momentum is u, and density only carries the pressure.
 */
export type Equilibrium = 'incompressible' | 'compressible';

export function isCompressible(equilibrium: Equilibrium): boolean {
  return (
    checkChoice('equilibrium', equilibrium, ['incompressible', 'compressible']) === 'compressible'
  );
}

// The two parts of f_eq / w, for a direction e with eu = e·u and uu = u·u. `inertia` is the
// density that multiplies velocity: ρ or 1.

/** The part that opposite directions share. */
export function evenPart(density: number, inertia: number, eu: number, uu: number): number {
  return density + inertia * (4.5 * eu * eu - 1.5 * uu);
}

/** The part that changes sign with the direction. */
export function oddPart(inertia: number, eu: number): number {
  return 3 * inertia * eu;
}

/**
 * One equilibrium population, in lattice units.
 *
 * @param equilibrium - Default: `'incompressible'`.
 * @throws for an unknown equilibrium, or a direction that is not from 0 to 8.
 */
export function equilibriumPopulation(
  direction: number,
  density: number,
  ux: number,
  uy: number,
  equilibrium: Equilibrium = 'incompressible',
): number {
  if (WEIGHTS[direction] === undefined) checkInteger('direction', direction, 0, 8);
  const inertia = equilibrium !== 'incompressible' && isCompressible(equilibrium) ? density : 1;
  const eu = EX[direction] * ux + EY[direction] * uy;
  return (
    WEIGHTS[direction] * (evenPart(density, inertia, eu, ux * ux + uy * uy) + oddPart(inertia, eu))
  );
}
