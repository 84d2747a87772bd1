// The flows of `npm run bench -- steady`, each with the library's default settings.
import * as lbm from 'meshless-lbm';
import type { Point, Shape, SimulationOptions } from 'meshless-lbm';
import { dfgCylinder, heatedCavity, lidDrivenCavity } from 'meshless-lbm/cases';

const { circle, generateNodes, pressureOutlet, rectangle, spacingNear, subtract } = lbm;

export type SteadyFlow = (seed: number) => SimulationOptions;

/** The cylinder in a channel, on 8,000 nodes. `refinement` divides every spacing. */
export const channelCylinder =
  (refinement = 1): SteadyFlow =>
  (seed) =>
    dfgCylinder({
      resolution: { near: 0.002 / refinement, far: 0.015 / refinement },
      seed,
    }).options();

export const cavity =
  (reynolds: number, near: number, far: number): SteadyFlow =>
  (seed) =>
    lidDrivenCavity({ reynolds, resolution: { near, far }, seed }).options();

export const convection: SteadyFlow = (seed) => heatedCavity({ rayleigh: 1e5, seed }).options();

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
