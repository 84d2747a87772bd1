// Programs of release 1.0.0, each of which leaves to the library a default that has changed since.
import * as lbm from 'meshless-lbm';

const box = (width, spacing) =>
  lbm.generateNodes(lbm.rectangle({ min: [0, 0], max: [width, 1] }), { spacing });
const quiet = { onWarning() {} };

export const PROGRAMS = {
  // BGK at τ = 0.56, plain reflection, and a source of mass at a corner.
  cavity: () => ({
    nodes: box(1, 1 / 14),
    viscosity: 1 / 70,
    referenceSpeed: 1,
    boundaries: { top: lbm.movingWall([1, 0]) },
    ...quiet,
  }),
  // A time step that the pressures now shorten, and a level that is now taken out.
  channel: () => ({
    nodes: box(3, 1 / 8),
    viscosity: 1,
    referenceSpeed: 4,
    boundaries: { left: lbm.pressureOutlet(116), right: lbm.pressureOutlet(20) },
    ...quiet,
  }),
  // Nothing here has been corrected, so it goes on bit for bit.
  post: () => ({
    nodes: lbm.generateNodes(
      lbm.subtract(
        lbm.rectangle({ min: [0, 0], max: [1, 1], periodic: { x: true, y: true } }),
        lbm.circle({ center: [0.5, 0.5], radius: 0.2 }),
      ),
      { spacing: 1 / 14 },
    ),
    viscosity: 0.02,
    referenceSpeed: 1,
    forces: [lbm.acceleration([0.5, 0])],
    ...quiet,
  }),
};
