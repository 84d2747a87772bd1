import { expect, test } from 'vitest';
import { estimateError, generateNodes, shanChen } from 'meshless-lbm';
import { box } from '../flows.js';

test('estimateError refuses two phases, whose tension would change from run to run', async () => {
  const phases = shanChen({ strength: -5 });
  const setup = {
    nodes: generateNodes(box({ x: true, y: true }), { spacing: 1 / 12 }),
    viscosity: 1,
    forces: [phases],
    initial: () => ({ velocity: [0, 0] as const, density: phases.liquid }),
  };
  await expect(estimateError(setup, () => 1, { time: 0.01 })).rejects.toThrow(/different fluids/);
});
