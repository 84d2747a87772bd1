// From a picture of a porous medium to its permeability and streamlines.
// Usage: permeability.ts [picture.png] [--pore light|dark] [--pixel METRES] [--periodic]
//   [--threads N] [--quick]
// With no picture it draws one of its own. Yours is mirrored, unless it is --periodic.
// --quick takes coarse nodes and estimates no error.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { encode } from 'fast-png';
import { permeability, randomPacking } from 'meshless-lbm';
import { readImage, type ImageOptions } from 'meshless-lbm/io';
import { plotField, toPng } from 'meshless-lbm/plot';
import { createPool } from 'meshless-lbm/threads';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    pore: { type: 'string', default: 'light' },
    pixel: { type: 'string', default: '2e-6' },
    periodic: { type: 'boolean', default: false },
    quick: { type: 'boolean', default: false },
    threads: { type: 'string' },
  },
});
const { quick, threads } = options;

/** Black grains on white, in a picture whose opposite sides match. */
function drawSample(path: string, count: number, side: number): string {
  const { shape } = randomPacking({ porosity: 0.7, count, overlap: true, size: [side, side] });
  const data = Uint8Array.from({ length: side * side }, (_, pixel) =>
    shape.contains((pixel % side) + 0.5, side - Math.floor(pixel / side) - 0.5) ? 255 : 0,
  );
  writeFileSync(path, encode({ width: side, height: side, channels: 1, data }));
  return path;
}

mkdirSync('out', { recursive: true });
const name = quick ? 'out/permeability-quick' : 'out/permeability';
const path = positionals[0] ?? drawSample(`${name}-sample.png`, quick ? 8 : 24, quick ? 160 : 600);
const periodic = options.periodic || positionals.length === 0;

const pores = readImage(readFileSync(path), {
  pore: options.pore as ImageOptions['pore'],
  pixelSize: Number(options.pixel),
  ...(periodic ? { periodic: { x: true, y: true } } : { mirror: true }),
});
console.log(
  `${path}: ${options.pore} pores, pixels of ${options.pixel} m, ${periodic ? 'periodic' : 'mirrored'}`,
);
const found = permeability(pores, {
  ...(quick && { resolution: 8, checkSpacing: false }),
  pool: await createPool({ threads: threads === undefined ? undefined : Number(threads) }),
  onProgress({ finished, total, nodeCount, steps, expectedSteps }) {
    if (steps > 0) return;
    console.log(
      `solve ${finished + 1} of ${total}: ${nodeCount} nodes, about ${expectedSteps} steps`,
    );
  },
});
const { porosity, pockets, tensor, tortuosity, convergence, nodes, velocity } = found;

const row = (...entries: number[]) => entries.map((k) => k.toExponential(3).padStart(11)).join('');
console.log(`porosity ${porosity.toFixed(3)}, sealed pockets: ${pockets.length}`);
console.log(`permeability (m²) ${row(tensor.xx, tensor.xy)}`);
console.log(`                  ${row(tensor.yx, tensor.yy)}`);
for (const [axis, value] of Object.entries(tortuosity)) {
  console.log(`tortuosity along ${axis}: ${value.toFixed(3)}`);
}
if (convergence.spacingError !== undefined) {
  console.log(`estimated error ${(100 * convergence.spacingError).toFixed(1)}%`);
}

const axis = velocity.x ? 'x' : 'y';
const pushed = velocity[axis];
if (nodes && pushed) {
  const darcy = velocity.x ? tensor.xx : tensor.yy;
  const speed = pushed.ux.map((u, i) => Math.hypot(u, pushed.uy[i]) / darcy);
  const figure = plotField(nodes, speed, {
    title: `Creeping flow along ${axis}`,
    label: 'speed / Darcy velocity',
    labelX: 'x (m)',
    labelY: 'y (m)',
    streamlines: pushed,
  });
  writeFileSync(`${name}.png`, toPng(figure, { scale: 1.5 }));
  console.log(`${nodes.count} nodes, ${convergence.steps} steps. Wrote ${name}.png`);
}
