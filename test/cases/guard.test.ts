import { expect, test } from 'vitest';
import { createSimulation, latticeNodes, scale, translate, trt } from 'meshless-lbm';
import { annulus, taylorGreen } from 'meshless-lbm/cases';

const spacing = 1 / 8;

test.each([annulus, taylorGreen])('%o refuses what it would ignore or mismeasure', (make) => {
  const { shape, options, paperOptions, solve, error } = make();
  const nodes = latticeNodes(shape, { spacing });
  const flow = createSimulation(options(nodes));
  expect(() => make({ viscosity: 2 })).toThrow(/takes no options/);
  expect(() => options(nodes, { collision: trt() })).toThrow(/\.\.\.options\(nodes\)/);
  expect(() => paperOptions(nodes, { collision: trt() })).toThrow(/\.\.\.paperOptions\(nodes\)/);
  expect(() => solve(flow, { tolerance: 1e-8 })).toThrow(/takes no options/);
  expect([nodes].map(options)[0].nodes).toBe(nodes);

  const larger = latticeNodes(scale(shape, 1.5), { spacing });
  expect(() => options(larger)).toThrow(/do not fill/);
  expect(() => error(createSimulation({ ...options(nodes), nodes: larger }))).toThrow(
    /do not fill/,
  );
  expect(() => error(createSimulation({ ...options(nodes), viscosity: 2 }))).toThrow(
    /viscosity is 2/,
  );
});

test('the annulus must lie round the origin', () => {
  const { shape, options } = annulus();
  expect(() => options(latticeNodes(translate(shape, [0.5, 0]), { spacing }))).toThrow(
    /do not fill/,
  );
});

test("the vortex's exact velocity needs a time", () => {
  expect(() => taylorGreen().exactVelocity(0.1, 0.2)).toThrow(/time is undefined/);
});
