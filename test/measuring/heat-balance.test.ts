import * as lbm from 'meshless-lbm';
import { expect, test } from 'vitest';

test('the heat that the openings carry off is what a rod gives, in kelvin as in Celsius', () => {
  const rod = lbm.circle({ center: [0.7, 0.5], radius: 0.15, name: 'rod' });
  const shape = lbm.subtract(lbm.rectangle({ min: [0, 0], max: [2, 1] }), rod);
  const nodes = lbm.generateNodes(shape, { spacing: 0.05 });
  const [celsius, kelvin] = [0, 273.15].map((ambient) => {
    const boundaries = { left: lbm.fixedValue(ambient), rod: lbm.fixedValue(ambient + 10) };
    const flow = lbm.createSimulation({
      nodes,
      viscosity: 0.05,
      boundaries: { left: lbm.velocityInlet([1, 0]), right: lbm.pressureOutlet(0) },
      scalars: { heat: lbm.scalar({ diffusivity: 0.05, initial: ambient, boundaries }) },
      onWarning() {},
    });
    lbm.solveSteady(flow, { tolerance: 1e-5 });
    const [left, right, given] = ['left', 'right', 'rod'].map((name) =>
      lbm.scalarFlux(flow, 'heat', name),
    );
    return -(left + right) / given;
  });
  expect(Math.abs(celsius - 1)).toBeLessThan(0.02);
  expect(kelvin).toBeCloseTo(celsius, 4);
});
