import { expect, test } from 'vitest';
import * as lbm from 'meshless-lbm';

test.each([lbm.velocityInlet, lbm.movingWall])(
  'scalarFlux counts what fluid carries through any boundary that it crosses (%#)',
  (crossed) => {
    const shape = lbm.rectangle({ min: [0, 0], max: [1, 1], periodic: { y: true } });
    const flow = lbm.createSimulation({
      nodes: lbm.latticeNodes(shape, { spacing: 1 / 16 }),
      viscosity: 0.1,
      referenceSpeed: 3,
      initial: () => ({ velocity: [3, 0] }),
      boundaries: { left: crossed([3, 0]), right: lbm.pressureOutlet() },
      scalars: {
        dye: lbm.scalar({ diffusivity: 0.1, initial: 2, boundaries: { left: lbm.fixedValue(2) } }),
      },
    });
    flow.step(20);
    expect(lbm.scalarFlux(flow, 'dye', 'left')).toBeCloseTo(-6, 6);
  },
);
