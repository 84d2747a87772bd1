// Takes one body's drag to a tolerance, and paints each cloud on the way.
import { boundaryForce, polygon, solveToTolerance } from 'meshless-lbm';
import type { Shape, Simulation } from 'meshless-lbm';
import { createFieldPainter } from 'meshless-lbm/plot';
import { flowOptions } from '../flows/tunnel.js';
import { outlineOf } from '../outlines.js';
import { PRESETS } from '../presets.js';
import type { Settings } from '../scene.js';
import type { Job, Report } from './protocol.js';

const { view, settings: usual, largest } = PRESETS.airfoil;

/** About half a minute of work. */
const MAX_NODES = 40_000;

const tell = (report: Report) => postMessage(report);
const onWarning = (warning: string) => tell({ warning });

/** A drawn body stays where it was drawn. */
function placeOf({ drawn, file }: Job): [Shape, Partial<Settings>] {
  if (!drawn) return [outlineOf(file, onWarning), file ? { size: 0.8, angle: 0 } : {}];
  const outline = polygon(drawn);
  const { min, max } = outline.bounds;
  const size = Math.max(max[0] - min[0], max[1] - min[1]);
  return [outline, { x: (min[0] + max[0]) / 2, y: (min[1] + max[1]) / 2, size, angle: 0 }];
}

function paint(flow: Simulation, { width, height }: Job): ImageBitmap {
  const canvas = new OffscreenCanvas(width, height);
  const { ux, uy } = flow.fields();
  createFieldPainter(canvas.getContext('2d')!, flow.nodes, { view }).paint(
    ux.map((u, node) => Math.hypot(u, uy[node])),
    { range: [0, largest.speed], showNodes: true },
  );
  return canvas.transferToImageBitmap();
}

async function solve(job: Job): Promise<string> {
  const [outline, place] = placeOf(job);
  const settings = { ...usual, ...place, reynolds: 20, spacing: 0.1 };
  // Of the live tunnel's options, only the physics is wanted.
  const { nodes, viscosity, boundaries } = flowOptions(settings, outline, () => {});
  const { converged } = await solveToTolerance(
    { shape: nodes.shape!, viscosity, boundaries, onWarning },
    (flow) => (2 * boundaryForce(flow, 'body').x) / settings.size,
    {
      tolerance: job.tolerance,
      maxNodes: MAX_NODES,
      onProgress: ({ flow, history }) => tell({ image: paint(flow, job), history }),
    },
  );
  return converged ? 'Within the tolerance.' : 'Short of the tolerance.';
}

onmessage = async ({ data }: MessageEvent<Job>) => {
  try {
    tell({ ending: await solve(data) });
  } catch (error) {
    onWarning(`${(error as Error).message}\nDraw or open another body.`);
    tell({ ending: 'No result.' });
  }
};
