// A drop settles on a cylinder, at three contact angles, in lattice units. --quick takes one, briefly.
import { mkdirSync, writeFileSync } from 'node:fs';
import { circle, createSimulation, generateNodes, rectangle, shanChen } from 'meshless-lbm';
import { subtract } from 'meshless-lbm';
import { arrange, plotField, toPng } from 'meshless-lbm/plot';
import { createPool } from 'meshless-lbm/threads';

const quick = process.argv.includes('--quick');
const box = rectangle({ min: [-20, -16], max: [20, 36], periodic: { x: true, y: true } });
const cylinder = circle({ center: [0, 0], radius: 11, name: 'cylinder' });
// The streaming distance becomes 1.7 spacings, and the interface about three times that.
const nodes = generateNodes(subtract(box, cylinder), { spacing: 1 / 1.7 });
const pool = await createPool();

const panels = (quick ? [60] : [50, 90, 130]).map((angle) => {
  const phases = shanChen({ strength: -5, contactAngles: { cylinder: angle } });
  const { liquid, vapour } = phases;
  const flow = createSimulation({
    nodes,
    viscosity: 1 / 6,
    forces: [phases],
    pool,
    initial(x, y) {
      const inside = (1 - Math.tanh((Math.hypot(x, y - 14) - 11) / 2)) / 2;
      return { velocity: [0, 0], density: vapour + inside * (liquid - vapour) };
    },
  });
  flow.step(quick ? 200 : 2000);
  const leak = (100 * flow.massCorrection).toFixed(2);
  console.log(
    `${angle}°: ${nodes.count} nodes, ${flow.steps} steps, ${leak}% of the mass put back`,
  );
  const options = { title: `${angle}°`, label: 'density', range: [0, 2], boxWidth: 180 } as const;
  return plotField(nodes, flow.fields().density, options);
});

const path = quick ? 'out/drop-quick.png' : 'out/drop.png';
mkdirSync('out', { recursive: true });
writeFileSync(path, toPng(arrange(panels, { columns: 3 })));
console.log(`Wrote ${path}`);
