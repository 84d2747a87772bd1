import { equilibriumPopulation } from '../../d2q9/equilibrium.js';
import { EX } from '../../d2q9/velocities.js';

/** The equilibrium is linear in these: ρ, ux, uy, ux², ux uy and uy². */
export const TERMS = 6;

function coefficientsOf(direction: number): number[] {
  const at = (ux: number, uy: number): number => equilibriumPopulation(direction, 0, ux, uy);
  const odd = (ux: number, uy: number): number => (at(ux, uy) - at(-ux, -uy)) / 2;
  const even = (ux: number, uy: number): number => at(ux, uy) - odd(ux, uy);
  const mixed = (even(1, 1) - even(1, -1)) / 2;
  return [
    equilibriumPopulation(direction, 1, 0, 0),
    odd(1, 0),
    odd(0, 1),
    even(1, 0),
    mixed,
    even(0, 1),
  ];
}

/** `[direction][term]`. */
export const COEFFICIENTS = /* @__PURE__ */ (() =>
  Float64Array.from(EX.flatMap((_, k) => coefficientsOf(k))))();
