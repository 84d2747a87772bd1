// Small flows that between them use every built-in kernel.
import { acceleration, buoyancy, circle, createSimulation, fixedValue } from 'meshless-lbm';
import { generateNodes, latticeNodes, movingWall, pressureOutlet, rectangle } from 'meshless-lbm';
import { regularized, scalar, shanChen, subtract, trt, velocityInlet } from 'meshless-lbm';
import { farField, flowRateInlet, freeSlip, rename, smagorinsky } from 'meshless-lbm';
import type { FlowOptions, Simulation, SimulationOptions } from 'meshless-lbm';

const square = { min: [0, 0], max: [1, 1] } as const;
const hole = circle({ center: [0.4, 0.52], radius: 0.15, name: 'hole' });
const channel = subtract(rectangle(square), hole);
const ring = subtract(rectangle({ ...square, periodic: { x: true } }), hole);
const spacing = 1 / 30;

const open = { left: velocityInlet([0.1, 0]), right: pressureOutlet() };
const driven = { forces: [acceleration([0.1, 0])], boundaries: { top: movingWall([0.1, 0]) } };

const cases = {
  'inlet and outlet': () => ({ nodes: generateNodes(channel, { spacing }), boundaries: open }),
  'flow rate, far field, curved slip and sharp corners': () => ({
    nodes: generateNodes(
      subtract(
        rename(rectangle({ min: [0, 0], max: [2, 1] }), { top: 'right' }),
        circle({ center: [0.5, 0.5], radius: 0.15 }),
        rectangle({ min: [1.2, -1], max: [1.6, 0.3], name: 'step' }),
      ),
      { spacing },
    ),
    boundaries: {
      left: flowRateInlet((time) => 0.05 + 0.01 * Math.sin(time)),
      right: farField([0.05, 0]),
      circle: freeSlip(),
    },
  }),
  'force, TRT, mixed': () => ({
    nodes: generateNodes(ring, { spacing }),
    ...driven,
    collision: trt(),
    precision: 'mixed',
  }),
  'nearest rule, regularised, compressible': () => ({
    nodes: generateNodes(ring, { spacing }),
    ...driven,
    collision: regularized(),
    equilibrium: 'compressible',
    stencil: { rule: 'nearest' },
  }),
  'TypeScript kernels': () => ({
    nodes: generateNodes(channel, { spacing }),
    boundaries: open,
    backend: 'typescript',
    stencil: { size: 15, degree: 2, rule: 'nearest' },
  }),
  'a viscosity that varies': () => ({
    nodes: generateNodes(ring, { spacing }),
    ...driven,
    viscosity: smagorinsky({ viscosity: 0.01 }),
  }),
  lattice: () => ({ nodes: latticeNodes(ring, { spacing }), ...driven }),
  'heat and buoyancy': () => ({
    nodes: generateNodes(ring, { spacing }),
    scalars: {
      heat: scalar({ diffusivity: 0.01, initial: 0, boundaries: { hole: fixedValue(1) } }),
    },
    forces: [buoyancy({ scalar: 'heat', gravity: [0, -0.1], expansion: 1, reference: 0 })],
  }),
  'two phases': () => ({
    nodes: latticeNodes(rectangle({ ...square, periodic: { x: true, y: true } }), { spacing }),
    forces: [shanChen({ strength: -5 })],
    initial: (x) => ({ velocity: [0, 0], density: 0.7 + 0.01 * Math.sin(2 * Math.PI * x) }),
  }),
  'two phases off the lattice': () => ({
    nodes: generateNodes(ring, { spacing }),
    forces: [shanChen({ strength: -5, contactAngles: { hole: 60 } })],
    initial: (x) => ({ velocity: [0, 0], density: 0.7 + 0.01 * Math.sin(2 * Math.PI * x) }),
  }),
} satisfies Record<string, () => Partial<FlowOptions> & Pick<FlowOptions, 'nodes'>>;

export type FlowName = keyof typeof cases;
export const flowNames = Object.keys(cases) as FlowName[];

export function makeFlow(name: FlowName, options: Partial<SimulationOptions> = {}): Simulation {
  const common = { viscosity: 0.01, relaxationTime: 0.9, onWarning() {} };
  return createSimulation({ ...common, ...cases[name](), ...options });
}
