// The page on which a body's drag is taken to a tolerance.
import type { ToleranceStage } from 'meshless-lbm';
import { plotRefinement, toSvg } from 'meshless-lbm/plot';
import { byId, setText } from '../page/dom.js';
import { watchFiles } from '../page/files.js';
import { PRESETS } from '../presets.js';
import { watchDrawing } from './drawing.js';
import type { Body, Job, Report } from './protocol.js';

const { view } = PRESETS.airfoil;
const [stage, chart] = [byId('stage'), byId('chart')];
const tolerance = byId<HTMLSelectElement>('tolerance');

let body: Body = {};
let worker: Worker | undefined;

function showCloud(image: ImageBitmap, history: readonly ToleranceStage[]): void {
  const canvas = byId<HTMLCanvasElement>('picture');
  Object.assign(canvas, { width: image.width, height: image.height });
  canvas.getContext('bitmaprenderer')!.transferFromImageBitmap(image);
  stage.ariaBusy = 'false';
  const { value, error, nodeCount } = history.at(-1)!;
  const bar = error < Infinity ? `± ${error.toPrecision(2)}` : '(a bar takes three clouds)';
  setText('result', `${value.toFixed(4)} ${bar}`);
  setText('node-count', `${nodeCount.toLocaleString('en')} nodes.`);
  const size = { width: Math.max(240, chart.clientWidth), height: chart.clientHeight };
  chart.innerHTML = toSvg(plotRefinement(history, { ...size, labelY: 'drag' }));
}

function end(state: string): void {
  worker?.terminate();
  setText('state', state);
  byId<HTMLButtonElement>('stop').disabled = true;
}

function start(next: Body): void {
  end('Refining…');
  body = next;
  for (const id of ['result', 'node-count', 'warnings']) setText(id, '');
  chart.replaceChildren();
  stage.ariaBusy = 'true';
  byId<HTMLButtonElement>('stop').disabled = false;
  worker = new Worker(new URL('refine-worker.js', import.meta.url), { type: 'module' });
  worker.onerror = () => end('The solver did not start. Reload the page.');
  worker.onmessage = ({ data }: MessageEvent<Report>) => {
    if ('image' in data) showCloud(data.image, data.history);
    else if ('warning' in data) byId('warnings').append(`${data.warning}\n`);
    else end(data.ending);
  };
  const [width, height] = [stage.clientWidth, stage.clientHeight].map((side) =>
    Math.round(devicePixelRatio * side),
  );
  worker.postMessage({ ...body, tolerance: Number(tolerance.value), width, height } satisfies Job);
}

stage.style.setProperty(
  '--aspect',
  String((view.max[0] - view.min[0]) / (view.max[1] - view.min[1])),
);
tolerance.onchange = () => start(body);
byId('stop').onclick = () => end('Stopped.');
watchDrawing(view, (drawn) => start({ drawn }));
watchFiles(async (file) =>
  start({ file: { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) } }),
);
start(body);
