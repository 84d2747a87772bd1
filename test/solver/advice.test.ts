// What a warning advises is tried on the flow that drew it.
import * as lbm from 'meshless-lbm';
import { expect, test } from 'vitest';
import { box, velocityError } from '../flows.js';

function create(spacing: number, options: Partial<lbm.FlowOptions>) {
  const warnings: string[] = [];
  const flow = lbm.createSimulation({
    nodes: lbm.generateNodes(box(), { spacing }),
    viscosity: 0.1,
    onWarning: (message) => warnings.push(message),
    ...options,
  });
  return { flow, warnings };
}

const lid = { viscosity: 1.5e-3, boundaries: { top: lbm.movingWall([1, 0]) } };
const heat = (diffusivity: number) => ({ heat: lbm.scalar({ diffusivity, initial: 0 }) });
const open = { left: lbm.velocityInlet([1, 0]), right: lbm.pressureOutlet() };

test.each<[string, Partial<lbm.FlowOptions>]>([
  ['a lid', lid],
  ['TRT', { ...lid, viscosity: 0.015, collision: lbm.trt() }],
  ['an outlet', { viscosity: 6e-3, boundaries: open }],
  ['a given relaxationTime', { ...lid, relaxationTime: 0.504 }],
  ['a given streamingDistance', { ...lid, streamingDistance: 0.09 }],
  ['a scalar', { ...lid, scalars: heat(0.01) }],
  ['a scalar that sets the clock', { ...lid, scalars: heat(0.15) }],
])('the advice on a low τ silences the warning, and only just: %s', (_, options) => {
  const { warnings } = create(0.1, options);
  const pattern = /stable only from ([\d.]+)\. .* spacing of ([\d.]+) or less/;
  expect(warnings).toEqual([expect.stringMatching(pattern)]);
  const [limit, spacing] = pattern.exec(warnings[0])!.slice(1).map(Number);
  const advised: Record<string, unknown> = { ...options };
  const [, dropped = ''] = /Leave out (.*?)\./.exec(warnings[0]) ?? [];
  for (const word of dropped.split(/\W+/)) advised[word] &&= undefined;
  if (warnings[0].includes(`set relaxationTime to ${limit}`)) advised.relaxationTime = limit;
  if (options.streamingDistance && warnings[0].includes('streamingDistance in proportion'))
    advised.streamingDistance = (options.streamingDistance * spacing) / 0.1;
  const after = create(spacing, advised);
  expect(after.warnings).toEqual([]);
  expect(after.flow.relaxationTime - 0.5).toBeLessThan(1.2 * (limit - 0.5));
});

test("either remedy for a far field's weight silences the warning, and keeps the stream", () => {
  const far = lbm.farField([1, 0]);
  const gravity = [0, -1] as const;
  const buoyant = (reference: number) => ({
    scalars: {
      heat: lbm.scalar({ diffusivity: 0.1, initial: 20, boundaries: { left: lbm.fixedValue(20) } }),
    },
    forces: [lbm.buoyancy({ scalar: 'heat', gravity, expansion: 0.05, reference })],
  });
  function outcome(options: Partial<lbm.FlowOptions>) {
    const { flow, warnings } = create(0.1, {
      boundaries: { left: far, right: far, top: far, bottom: far },
      initial: () => ({ velocity: [1, 0] }),
      referenceSpeed: 2,
      ...options,
    });
    const drawn = [...warnings];
    flow.step(800);
    return { drawn, error: velocityError(flow, () => [1, 0]) };
  }
  for (const options of [{ forces: [lbm.acceleration(gravity)] }, buoyant(0)]) {
    const { drawn, error } = outcome(options);
    expect(drawn).toEqual([expect.stringMatching(/Leave gravity out.*buoyancy.*reference/)]);
    expect(error).toBeGreaterThan(0.05);
  }
  for (const options of [{}, buoyant(20)]) {
    const { drawn, error } = outcome(options);
    expect(drawn).toEqual([]);
    expect(error).toBeLessThan(1e-6);
  }
});
