// Steady flows with one exact or published number each, given without nodes or a clock.
import { boundaryForce, circle, fixedValue, movingWall, pressureOutlet } from 'meshless-lbm';
import { probe, probeLine, rectangle, scalar, scalarFlux } from 'meshless-lbm';
import { subtract, velocityInlet } from 'meshless-lbm';
import type { Point, Shape, Simulation, ToleranceSetup } from 'meshless-lbm';
import { backwardStep, cylinderArray, dfgCylinder } from 'meshless-lbm/cases';
import { heatedCavity, lidDrivenCavity, type StandardFlow } from 'meshless-lbm/cases';

export interface KnownAnswer {
  readonly name: string;
  readonly setup: ToleranceSetup;
  readonly exact: number;
  measure(flow: Simulation): number;
}

/** So slow a flow creeps: inertia changes its forces by the square of this. */
const CREEPING = 1e-3;

/** The physics alone. */
function bare({ setup }: Pick<StandardFlow<unknown>, 'setup'>): ToleranceSetup {
  const { shape, viscosity, boundaries, forces, scalars } = setup;
  return { shape, viscosity, boundaries, forces, scalars };
}

function standard<Key extends string>(
  name: string,
  flow: StandardFlow<Record<Key, number>>,
  key: Key,
  exact = flow.reference!.values[key],
): KnownAnswer {
  return { name, setup: bare(flow), exact, measure: (solved) => flow.measure(solved)[key] };
}

/** Between a unit circle `'inner'` at the origin and a circle `'outer'` with its centre on the x axis. */
function ring(radius: number, offset = 0): Shape {
  return subtract(
    circle({ center: [offset, 0], radius, name: 'outer' }),
    circle({ center: [0, 0], radius: 1, name: 'inner' }),
  );
}

export const dfgDrag = (): KnownAnswer => standard('DFG 2D-1, drag', dfgCylinder(), 'drag');

/** The least ux on the line x = 0.5, from O. Botella and R. Peyret, Computers & Fluids 27 (1998) 421–433. */
function cavity(reynolds: number, exact: number): KnownAnswer {
  return {
    name: `Cavity at Re ${reynolds}, least ux`,
    setup: bare(lidDrivenCavity({ reynolds })),
    exact,
    measure: (flow) =>
      Math.min(...probeLine(flow, { from: [0.5, 0.1], to: [0.5, 0.6], count: 500 }).ux),
  };
}

function taylorCouette(): KnownAnswer {
  const viscosity = 0.1;
  return {
    name: 'Taylor–Couette, torque',
    setup: { shape: ring(2), viscosity, boundaries: { inner: movingWall((x, y) => [-y, x]) } },
    exact: (-16 * Math.PI * viscosity) / 3,
    measure: (flow) => boundaryForce(flow, 'inner').torque,
  };
}

/** Kovasznay's wake at Re 20, with its own velocity on both ends. */
function kovasznay(): KnownAnswer {
  const [viscosity, wave] = [1 / 20, 2 * Math.PI];
  const rate = 10 - Math.hypot(10, wave);
  const ends = velocityInlet((x, y): Point => {
    const decay = Math.exp(rate * x);
    return [1 - decay * Math.cos(wave * y), (rate / wave) * decay * Math.sin(wave * y)];
  });
  const shape = rectangle({ min: [0, 0], max: [1, 1], periodic: { y: true } });
  return {
    name: "Kovasznay's wake, pressure rise",
    setup: { shape, viscosity, boundaries: { left: ends, right: ends } },
    exact: (Math.exp(rate / 2) - Math.exp(1.5 * rate)) / 2,
    measure: (flow) => probe(flow, [0.75, 0.5]).pressure - probe(flow, [0.25, 0.5]).pressure,
  };
}

/** Stokes flow past a cylinder, in a stream that is uniform 20 radii away. */
function openStream(): KnownAnswer {
  const far = 20;
  const boundaries = { outer: velocityInlet([CREEPING, 0]) };
  return {
    name: 'Cylinder in an open stream, drag',
    setup: { shape: ring(far), viscosity: 1, boundaries },
    exact: (4 * Math.PI) / (Math.log(far) - (far ** 2 - 1) / (far ** 2 + 1)),
    measure: (flow) => boundaryForce(flow, 'inner').x / CREEPING,
  };
}

/** The load on an eccentric journal in Stokes flow, by Wannier's solution. */
function bearing(): KnownAnswer {
  const [outer, offset] = [1.5, 0.3];
  // The bipolar coordinates: the distances of the centres from their axis, and of the poles.
  const near = (outer ** 2 - 1 - offset ** 2) / (2 * offset);
  const pole = Math.sqrt(near ** 2 - 1);
  const gap = 2 * (Math.atanh(pole / near) - Math.atanh(pole / (near + offset)));
  const inner = movingWall((x, y) => [-CREEPING * y, CREEPING * x]);
  return {
    name: 'Journal bearing, load',
    setup: { shape: ring(outer, offset), viscosity: 1, boundaries: { inner } },
    exact: (8 * Math.PI * offset) / ((outer ** 2 + 1) * gap - 4 * pole * offset),
    measure: (flow) => Math.abs(boundaryForce(flow, 'inner').y) / CREEPING,
  };
}

/** Conduction between eccentric pipes, in a fluid at rest. */
function pipes(): KnownAnswer {
  const [outer, offset] = [3, 1.2];
  const boundaries = { inner: fixedValue(1), outer: fixedValue(0) };
  const scalars = { heat: scalar({ diffusivity: 1, initial: 0, boundaries }) };
  return {
    name: 'Eccentric pipes, heat flow',
    setup: { shape: ring(outer, offset), viscosity: 1, referenceSpeed: CREEPING, scalars },
    exact: (2 * Math.PI) / Math.acosh((outer ** 2 + 1 - offset ** 2) / (2 * outer)),
    measure: (flow) => -scalarFlux(flow, 'heat', 'inner'),
  };
}

/** Stokes flow past a cylinder that fills half a channel: the usual benchmark of rheology, whose drag is 132.36 μ U. */
function confinedCylinder(): KnownAnswer {
  const cylinder = circle({ center: [0, 0], radius: 1, name: 'cylinder' });
  const left = velocityInlet((_, y) => [1.5 * CREEPING * (1 - (y * y) / 4), 0]);
  return {
    name: 'Cylinder in a narrow channel, drag',
    setup: {
      shape: subtract(rectangle({ min: [-10, -2], max: [10, 2] }), cylinder),
      viscosity: 1,
      boundaries: { left, right: pressureOutlet(0) },
    },
    exact: 132.36,
    measure: (flow) => boundaryForce(flow, 'cylinder').x / CREEPING,
  };
}

const array = (solidFraction: number): KnownAnswer =>
  standard(`Array at ${solidFraction} solid, drag`, cylinderArray({ solidFraction }), 'drag');

/** Hortmann, Perić and Scheuerer (1990) extrapolated these. De Vahl Davis's table is 0.08% off them. */
const convection = (rayleigh: number, nusselt: number): KnownAnswer =>
  standard(
    `Heated cavity at Ra ${rayleigh}, Nu`,
    heatedCavity({ rayleigh }),
    'nusseltHot',
    nusselt,
  );

/** The flows on which the spacing and the bar's formula were settled. */
export const settledOn = (): KnownAnswer[] => [
  dfgDrag(),
  cavity(1000, -0.3885698),
  array(0.4),
  taylorCouette(),
  convection(1e4, 2.2448),
  openStream(),
  standard('Step at Re 100, reattachment', backwardStep(), 'reattachment'),
];

/** The flows that had no part in that. */
export const heldOut = (): KnownAnswer[] => [
  confinedCylinder(),
  cavity(100, -0.2140424),
  array(0.5),
  bearing(),
  convection(1e5, 4.5216),
  kovasznay(),
  pipes(),
];
