// Writes the file by which tests hold later releases to this version of the checkpoint format.
// Run it once for each new version of the format, and never replace a file that has been released.
import {
  acceleration,
  createSimulation,
  generateNodes,
  movingWall,
  rectangle,
} from '../src/index.js';
import { VERSION } from '../src/io/checkpoint/container.js';
import { saveCheckpointFile } from '../src/nodejs/index.js';

// Couette and Poiseuille flow together, early in its start from rest.
const shape = rectangle({ min: [0, 0], max: [1, 1], periodic: { x: true } });
const flow = createSimulation({
  nodes: generateNodes(shape, { spacing: 0.09 }),
  viscosity: 1,
  relaxationTime: 0.9,
  boundaries: { top: movingWall([0.5, 0]) },
  forces: [acceleration(() => [2, 0])],
});
flow.step(50);
saveCheckpointFile(
  flow,
  new URL(`../test/io/checkpoint/version-${VERSION}.ckpt`, import.meta.url),
  {
    notes: { title: 'Couette–Poiseuille', series: Float64Array.of(1, 2, 3) },
  },
);
