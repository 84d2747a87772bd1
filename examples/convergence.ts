// A convergence study that resumes if interrupted, and an error bar that needs no exact solution.
import { createSimulation, estimateError, fitErrorModel, generateNodes } from 'meshless-lbm';
import { observedOrder, probe, runStudy } from 'meshless-lbm';
import { taylorGreen } from 'meshless-lbm/cases';
import { fileStore, writeFileAtomic } from 'meshless-lbm/node';
import { plotLines, toPng } from 'meshless-lbm/plot';
import { createPool } from 'meshless-lbm/threads';

const quick = process.argv.includes('--quick');
const vortex = taylorGreen();
const spacings = (quick ? [14, 20, 28] : [14, 20, 28, 40, 56]).map((n) => 1 / n);
const distances = (quick ? [14, 28, 56] : [14, 28, 56, 112]).map((n) => 1 / n);
const pool = await createPool();

const study = await runStudy({
  name: 'Taylor–Green with the default stencils',
  grid: { spacing: spacings, streamingDistance: distances },
  store: quick ? undefined : fileStore('out/convergence.json'),
  run({ spacing, streamingDistance }) {
    const nodes = generateNodes(vortex.shape, { spacing });
    const flow = createSimulation({
      ...vortex.options(nodes),
      streamingDistance,
      stencil: { rule: 'nearest' },
      pool,
    });
    vortex.solve(flow);
    return { nodes: nodes.count, error: vortex.error(flow) };
  },
  onProgress: ({ finished, total, row }) => console.log(`${finished}/${total} ${row.status}`),
});
writeFileAtomic('out/convergence.csv', study.toCsv());

const together = study.done.filter((row) => row.spacing === row.streamingDistance);
const { pairwise } = observedOrder(
  together.map((row) => row.spacing),
  together.map((row) => row.error),
);
console.log(`Orders with δx = h: ${pairwise.map((order) => order.toFixed(2)).join(', ')}`);

const model = fitErrorModel(study.done, { distancePower: 1 });
console.log(
  `error = ${model.lbm.toFixed(1)} δx² + ${model.interpolation.toFixed(0)} ` +
    `h^${model.spacingPower.toFixed(1)} / δx, within a factor of ${model.worst.toFixed(2)}`,
);

const series = distances.map((distance) => {
  const rows = study.done.filter((row) => row.streamingDistance === distance);
  const label = `δx = 1/${Math.round(1 / distance)}`;
  return { x: rows.map((row) => row.spacing), y: rows.map((row) => row.error), label };
});
const figure = plotLines(series, { logX: true, logY: true, labelX: 'h', labelY: 'L_{2} error' });
writeFileAtomic('out/convergence.png', toPng(figure));
console.log('Wrote out/convergence.csv and out/convergence.png');

const setup = vortex.options(generateNodes(vortex.shape, { spacing: quick ? 1 / 32 : 1 / 56 }));
const bar = await estimateError(setup, (flow) => probe(flow, [0, 0.25]).ux, {
  time: vortex.endTime,
});
console.log(`The peak speed is exactly 0.1. Found: ${bar.summary}`);
