// The flows of `npm run bench -- steady`, each with the library's default settings.
import * as lbm from 'meshless-lbm';
import type { Point, Shape, SimulationOptions } from 'meshless-lbm';

const { circle, generateNodes, pressureOutlet, rectangle, spacingNear, subtract } = lbm;

export type SteadyFlow = (seed: number) => SimulationOptions;

/** The README's example. `refinement` divides every spacing. */
export const channelCylinder =
  (refinement = 1, peak = 0.3): SteadyFlow =>
  (seed) => {
    const cylinder = circle({ center: [0.2, 0.2], radius: 0.05, name: 'cylinder' });
    const channel = subtract(rectangle({ min: [0, 0], max: [2.2, 0.41] }), cylinder);
    const [near, far] = [0.002 / refinement, 0.015 / refinement];
    const inflow = lbm.velocityInlet((_, y) => [(4 * peak * y * (0.41 - y)) / 0.41 ** 2, 0]);
    return {
      nodes: generateNodes(channel, {
        spacing: spacingNear(cylinder, { near, far, over: 0.3 }),
        seed,
      }),
      viscosity: 1e-3,
      referenceSpeed: peak,
      boundaries: { left: inflow, right: pressureOutlet(0) },
    };
  };

export const cavity =
  (reynolds: number, near: number, far: number): SteadyFlow =>
  (seed) => {
    const box = rectangle({ min: [0, 0], max: [1, 1] });
    return {
      nodes: generateNodes(box, { spacing: spacingNear(box, { near, far, over: 0.25 }), seed }),
      viscosity: 1 / reynolds,
      referenceSpeed: 1,
      boundaries: { top: lbm.movingWall([1, 0]) },
    };
  };

/** A body of unit length in a stream of unit speed, between slip walls. */
function inStream(
  body: Shape,
  box: { min: Point; max: Point },
  spacing: lbm.Spacing,
  reynolds: number,
): SteadyFlow {
  const [inlet, side] = [lbm.velocityInlet([1, 0]), lbm.freeSlip()];
  return (seed) => ({
    nodes: generateNodes(subtract(rectangle(box), body), { spacing, seed }),
    viscosity: 1 / reynolds,
    referenceSpeed: 1,
    boundaries: { left: inlet, right: pressureOutlet(0), top: side, bottom: side },
  });
}

export function openCylinder(reynolds: number): SteadyFlow {
  const cylinder = circle({ center: [0, 0], radius: 0.5, name: 'cylinder' });
  const spacing = spacingNear(cylinder, { near: 0.04, far: 1.5, over: 12 });
  return inStream(cylinder, { min: [-15, -15], max: [35, 15] }, spacing, reynolds);
}

/** NACA 0012 at Re 500. */
export function airfoil(degrees: number): SteadyFlow {
  const section = lbm.nacaAirfoil('0012', { name: 'wing' });
  const wing = lbm.rotate(section, (-degrees * Math.PI) / 180, [0.25, 0]);
  const spacing = spacingNear(wing, { near: 0.006, far: 0.2, over: 3 });
  return inStream(wing, { min: [-5, -6], max: [10, 6] }, spacing, 500);
}

/** Creeping flow through a periodic cell. */
export const discs: SteadyFlow = (seed) => {
  const { shape } = lbm.randomPacking({ porosity: 0.7, count: 16, overlap: true, seed });
  return {
    nodes: generateNodes(shape, { spacing: 1 / 70, seed, onWarning: () => {} }),
    viscosity: 1,
    relaxationTime: 1,
    forces: [lbm.acceleration([1, 0])],
  };
};

/** A channel 100 widths long at Re 10, with 12 spacings across. */
export const longChannel =
  (drive: 'inlet' | 'pressure'): SteadyFlow =>
  (seed) => ({
    nodes: generateNodes(rectangle({ min: [0, 0], max: [100, 1] }), { spacing: 1 / 12, seed }),
    viscosity: 0.1,
    referenceSpeed: 1,
    boundaries: {
      left:
        drive === 'inlet' ? lbm.velocityInlet((_, y) => [4 * y * (1 - y), 0]) : pressureOutlet(80),
      right: pressureOutlet(0),
    },
  });

/** Air in a square with a hot and a cold side. */
export const heatedCavity =
  (rayleigh: number): SteadyFlow =>
  (seed) => {
    const spacing = (x: number, y: number) =>
      Math.min(1 / 50, 1 / 80 + 0.12 * Math.min(x, 1 - x, y + 0.04, 1.04 - y));
    const boundaries = { left: lbm.fixedValue(1), right: lbm.fixedValue(0) };
    const expansion = 0.71 * rayleigh;
    return {
      nodes: generateNodes(rectangle({ min: [0, 0], max: [1, 1] }), { spacing, seed }),
      viscosity: 0.71,
      referenceSpeed: 0.22 * Math.sqrt(rayleigh),
      scalars: { heat: lbm.scalar({ diffusivity: 1, initial: 0.5, boundaries }) },
      forces: [lbm.buoyancy({ scalar: 'heat', gravity: [0, -1], expansion, reference: 0.5 })],
    };
  };
