// Checks the viscosity option, and finds what values it can take. In physical units.
import type { NodeSet } from '../../nodes/node-set.js';
import { pointsOn } from '../../nodes/outlines.js';
import { isUnsteady } from '../../plugins/inputs.js';
import type { Scalar } from '../../plugins/scalar.js';
import type { Viscosity, ViscosityFunction, ViscosityLaw } from '../../plugins/viscosity.js';
import { checkPositive, show, showPoint } from '../../support/check.js';
import type { Plugins } from '../simulation.js';

export interface ViscosityRange {
  readonly min: number;
  readonly max: number;
  /** About the least viscosity under a shear stress over the density. */
  under(stress: number): number;
}

/** From below a glacier's shear rate to above a bearing's, four to a decade. */
export const LEAST_SHEAR_RATE = 1e-20;
const shearRates = (): number[] =>
  Array.from({ length: 129 }, (_, i) => LEAST_SHEAR_RATE * 10 ** (i / 4));

/** A function is tried at all shear rates on so many nodes, and at one rate on the others. */
const PLACES = 50;

type Arguments = Parameters<ViscosityFunction>;

export function badViscosity(value: unknown, ...[x, y, shearRate, scalars]: Arguments): string {
  const others = Object.entries(scalars).map(([name, each]) => ` and ${name} ${show(each)}`);
  return (
    `The viscosity is ${show(value)} at ${showPoint(x, y)}, for the shear rate ${show(shearRate)}${others.join('')}, ` +
    'but must be a finite number above 0. Hold it within limits by Math.min and Math.max.'
  );
}

/** The values that a scalar starts with, or is first fixed at. */
function valuesOf({ initial = 0, boundaries }: Scalar, { x, y, shape }: NodeSet): number[] {
  const fixed = (shape?.curves ?? []).flatMap((curve) => {
    const { name, value } = boundaries[curve.name] ?? {};
    if (name !== 'fixedValue') return [];
    if (typeof value === 'number') return [value];
    return pointsOn(curve, 8).map(({ x, y }) =>
      isUnsteady(value) ? (value.at(x, y, 0) as number) : value(x, y),
    );
  });
  if (typeof initial === 'function') return [...fixed, ...x.map((each, i) => initial(each, y[i]))];
  return typeof initial === 'number' ? [...fixed, initial] : [...fixed, ...Array.from(initial)];
}

/** Every mix of each scalar's lowest, middle and highest value. Past 81 mixes, further ones stay at their middle. */
export function scalarMixes(scalars: Plugins['scalars'], nodes: NodeSet): Arguments[3][] {
  let mixes = [{}];
  for (const [name, scalar] of Object.entries(scalars)) {
    const values = valuesOf(scalar, nodes);
    const low = values.reduce((a, b) => Math.min(a, b));
    const high = values.reduce((a, b) => Math.max(a, b));
    const tried = new Set([(low + high) / 2, ...(mixes.length < 81 ? [low, high] : [])]);
    mixes = mixes.flatMap((mix) => [...tried].map((value) => ({ ...mix, [name]: value })));
  }
  return mixes;
}

/** @param curve - The least viscosity at each of the shear rates. */
function underStress(curve: readonly number[]): ViscosityRange['under'] {
  const rates = shearRates();
  return (stress) => curve.find((viscosity, i) => viscosity * rates[i] >= stress) ?? curve.at(-1)!;
}

function rangeOfFunction(
  viscosity: ViscosityFunction,
  nodes: NodeSet,
  scalars: Plugins['scalars'],
): ViscosityRange {
  const rates = shearRates();
  const curve = rates.map(() => Infinity);
  let [min, max] = [Infinity, 0];
  function tryAt(...given: Arguments): number {
    const value = viscosity(...given);
    if (!(Number.isFinite(value) && value > 0)) throw new RangeError(badViscosity(value, ...given));
    [min, max] = [Math.min(min, value), Math.max(max, value)];
    return value;
  }
  const stride = Math.ceil(nodes.count / PLACES);
  for (const mix of scalarMixes(scalars, nodes)) {
    nodes.x.forEach((x, node) => {
      if (node % stride !== 0) return void tryAt(x, nodes.y[node], 1, mix);
      const values = rates.map((rate) => tryAt(x, nodes.y[node], rate, mix));
      values.forEach((value, i) => (curve[i] = Math.min(curve[i], value)));
      for (const i of [0, rates.length - 5]) {
        if (Math.abs(Math.log(values[i + 4] / values[i])) < 0.05) continue;
        throw new RangeError(
          `The viscosity is ${show(values[i])} at the shear rate ${show(rates[i])} and still changes, ` +
            'but must level off, since its range sets the time step. Hold it within limits by Math.min and Math.max.',
        );
      }
    });
  }
  // Rounded, since engines differ in the last digits, and a checkpoint compares it.
  return { min: Number(min.toPrecision(10)), max, under: underStress(curve) };
}

function rangeOfLaw(law: ViscosityLaw): ViscosityRange {
  const { name, min, max, subgrid } = law;
  checkPositive(`The min of '${name}'`, min);
  if (!(max >= min)) {
    throw new RangeError(
      `The max of '${name}' is ${show(max)}, but must be a number of at least its min, ${show(min)}.`,
    );
  }
  const curve = shearRates().map((rate) => (subgrid ? min : law.atShearRate(rate)));
  return { min, max, under: underStress(curve) };
}

export function viscosityRange(
  viscosity: Viscosity,
  nodes: NodeSet,
  scalars: Plugins['scalars'],
): ViscosityRange {
  if (typeof viscosity === 'function') return rangeOfFunction(viscosity, nodes, scalars);
  if (typeof (viscosity as ViscosityLaw | null)?.atShearRate === 'function')
    return rangeOfLaw(viscosity as ViscosityLaw);
  const remedy = 'It may also be a law such as carreau({ … }), or a function.';
  const min = checkPositive('viscosity', viscosity, typeof viscosity === 'object' ? remedy : '');
  return { min, max: min, under: () => min };
}
