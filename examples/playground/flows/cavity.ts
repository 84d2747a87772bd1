// A square box whose lid slides to the right, with a round post unless its size is 0.
import { circle, generateNodes, spacingNear, subtract, type SimulationOptions } from 'meshless-lbm';
import { lidDrivenCavity } from 'meshless-lbm/cases';
import type { Settings } from '../scene.js';

export function flowOptions(
  { reynolds, spacing, x, y, size }: Settings,
  onWarning = console.warn,
): SimulationOptions {
  const { shape: box, ...physics } = lidDrivenCavity({ reynolds }).setup;
  const cavity =
    size > 0 ? subtract(box, circle({ center: [x, y], radius: size / 2, name: 'body' })) : box;
  return {
    nodes: generateNodes(cavity, {
      spacing: spacingNear(cavity, { near: spacing, far: 2 * spacing, over: 0.15 }),
      onWarning,
    }),
    ...physics,
    precision: 'mixed',
    onWarning,
  };
}
