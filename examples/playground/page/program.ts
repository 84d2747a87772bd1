// The program to copy. Its middle is the very module that the worker runs, so the two cannot differ.
import cavity from '../flows/cavity.ts?source';
import cylinder from '../flows/cylinder.ts?source';
import porous from '../flows/porous.ts?source';
import airfoil from '../flows/tunnel.ts?source';
import { outlineCode } from '../outlines.js';
import type { Scene } from '../scene.js';

const SOURCES = { cylinder, cavity, airfoil, porous };

/** A whole program for Node that runs the scene from its start to `time`, or to its steady state. */
export function programOf({ preset, settings, file }: Scene, time: number | 'steady'): string {
  const outline = preset === 'airfoil' ? outlineCode(file) : undefined;
  const hasBody = settings.size > 0;
  const numbers = Object.entries(settings).map(([name, value]) => `${name}: ${value}`);
  const head = [
    `import { ${hasBody ? 'boundaryForce, ' : ''}createSimulation, ${time === 'steady' ? 'solveSteady, ' : ''}vorticity } from 'meshless-lbm';`,
    "import { plotField, toSvg } from 'meshless-lbm/plot';",
    "import { writeFileSync } from 'node:fs';",
    ...(outline?.imports ?? []),
    '',
    `const settings = { ${numbers.join(', ')} };`,
    'type Settings = typeof settings;',
  ];
  const forces = [
    "const force = boundaryForce(flow, 'body');",
    "console.log('drag', (2 * force.x) / settings.size, 'lift', (2 * force.y) / settings.size);",
  ];
  const tail = [
    `const flow = createSimulation(flowOptions(settings${outline ? `, ${outline.call}` : ''}));`,
    ...(time === 'steady'
      ? ['solveSteady(flow);']
      : [
          `const endTime = ${Number(time.toPrecision(9))};`,
          'flow.step(Math.round(endTime / flow.timeStep));',
        ]),
    ...(hasBody ? forces : []),
    "writeFileSync('flow.svg', toSvg(plotField(flow.nodes, vorticity(flow), { range: 'robust' })));",
  ];
  const body = SOURCES[preset]
    .replace(/^import type \{ Settings \}.*$/m, () => head.join('\n'))
    .replace('export function', 'function');
  return `${body}\n${tail.join('\n')}\n`;
}
