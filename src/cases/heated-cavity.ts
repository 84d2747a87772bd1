import { rectangle } from '../geometry/index.js';
import { probeLine, scalarFlux } from '../measuring/index.js';
import type { Spacing } from '../nodes/spacing.js';
import { buoyancy } from '../forcing/index.js';
import { fixedValue, scalar } from '../scalars/index.js';
import type { Simulation } from '../solver/simulation.js';
import { solveSteady } from '../steady/solve.js';
import { defineFlow, parameterOf } from './define.js';
import type { CloudOptions, Grading, StandardFlow } from './standard-flow.js';

/** What {@link heatedCavity} measures. Speeds are in diffusivities over the side. */
export interface ConvectionQuantities {
  /** The mean Nusselt number of the hot wall. */
  readonly nusseltHot: number;
  /** That of the cold wall, which is the same in the steady state. */
  readonly nusseltCold: number;
  /** On the line x = 0.5. */
  readonly largestUx: number;
  /** On the line y = 0.5. */
  readonly largestUy: number;
}

const SOURCE = 'G. de Vahl Davis, Int. J. Numer. Meth. Fluids 3 (1983) 249–264, Table V';
const PRANDTL = 0.71;

/** By Ra. */
const TABLE: Partial<Record<number, { nusselt: number; largestUx: number; largestUy: number }>> = {
  1e3: { nusselt: 1.118, largestUx: 3.649, largestUy: 3.697 },
  1e4: { nusselt: 2.243, largestUx: 16.178, largestUy: 19.617 },
  1e5: { nusselt: 4.519, largestUx: 34.73, largestUy: 68.59 },
  1e6: { nusselt: 8.8, largestUx: 64.63, largestUy: 219.36 },
};

function defaultGrading(rayleigh: number): Grading {
  if (rayleigh <= 1e3) return { near: 1 / 32, far: 1 / 32 };
  if (rayleigh <= 1e4) return { near: 1 / 56, far: 1 / 56 };
  if (rayleigh <= 1e5) return { near: 1 / 80, far: 1 / 50 };
  // The layers at the walls thin as Ra^(−1/4).
  return { near: 1 / 130 / Math.max(1, rayleigh / 1e6) ** 0.25, far: 1 / 50 };
}

/** Finest at the heated walls, and a little coarser at the insulated ones. */
function spacing({ near, far, over }: Grading): Spacing {
  const growth = over === undefined ? 0.12 : (far - near) / over;
  return (x, y) => Math.min(far, near + growth * Math.min(x, 1 - x, y + 0.04, 1.04 - y));
}

function measure(flow: Simulation): ConvectionQuantities {
  const { ux } = probeLine(flow, { from: [0.5, 0.5], to: [0.5, 1], count: 500 });
  const { uy } = probeLine(flow, { from: [0, 0.5], to: [0.5, 0.5], count: 500 });
  return {
    nusseltHot: -scalarFlux(flow, 'temperature', 'left'),
    nusseltCold: scalarFlux(flow, 'temperature', 'right'),
    largestUx: Math.max(...ux),
    largestUy: Math.max(...uy),
  };
}

/**
 * Natural convection of air (Pr 0.71) in the unit square, at unit diffusivity. The `'temperature'`
 * is 1 on the left and 0 on the right, and the other walls are insulated. `rayleigh` (default: 1e4)
 * has a reference at 1e3, 1e4, 1e5 and 1e6. `resolution` counts the spacings along a heated wall
 * (default: 32, 56, 80 and 130 for those).
 */
export function heatedCavity(
  options: CloudOptions & { readonly rayleigh?: number } = {},
): StandardFlow<ConvectionQuantities> {
  const rayleigh = parameterOf('heatedCavity', options, 'rayleigh', 1e4);
  const boundaries = { left: fixedValue(1), right: fixedValue(0) };
  const expansion = rayleigh * PRANDTL;
  const row = TABLE[rayleigh];
  return defineFlow(options, {
    name: `heatedCavity at Ra ${rayleigh}`,
    shape: rectangle({ min: [0, 0], max: [1, 1] }),
    physics: {
      viscosity: PRANDTL,
      referenceSpeed: 0.22 * Math.sqrt(rayleigh),
      scalars: { temperature: scalar({ diffusivity: 1, initial: 0.5, boundaries }) },
      forces: [buoyancy({ scalar: 'temperature', gravity: [0, -1], expansion, reference: 0.5 })],
    },
    length: 1,
    grading: defaultGrading(rayleigh),
    spacing,
    reference: row && {
      source: SOURCE,
      values: {
        nusseltHot: row.nusselt,
        nusseltCold: row.nusselt,
        largestUx: row.largestUx,
        largestUy: row.largestUy,
      },
    },
    solve: (flow) => void solveSteady(flow, { tolerance: 5e-3 }),
    measure,
  });
}
