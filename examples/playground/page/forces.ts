// Drag and lift: their latest values, and their recent past as a chart.
import { plotLines, toSvg } from 'meshless-lbm/plot';
import type { Sample } from '../solver/protocol.js';
import { byId, setText } from './dom.js';

/** About eight seconds of a run. */
const KEPT_SAMPLES = 240;

export interface ForceChart {
  add(samples: readonly Sample[]): void;
  clear(): void;
  /** The sample whose numbers are on show. */
  latest(): Sample | undefined;
}

export function createForceChart(): ForceChart {
  const chart = byId('chart');
  let history: Sample[] = [];

  function draw(): void {
    const latest = history.at(-1);
    setText('drag', latest?.drag.toFixed(3) ?? '–');
    setText('lift', latest?.lift.toFixed(3) ?? '–');
    if (history.length < 2) return chart.replaceChildren();
    const x = history.map(({ time }) => time);
    const series = [
      { x, y: history.map(({ drag }) => drag), style: 'line' as const, color: '#c2410c' },
      { x, y: history.map(({ lift }) => lift), style: 'line' as const, color: '#1d63b8' },
    ];
    const size = { width: Math.max(240, chart.clientWidth), height: chart.clientHeight };
    chart.innerHTML = toSvg(
      plotLines(series, { ...size, labelX: 'time', rangeX: [x[0], x.at(-1)!] }),
    );
  }

  new ResizeObserver(draw).observe(chart);
  return {
    add(samples) {
      if (samples.length === 0) return;
      history = [...history, ...samples].slice(-KEPT_SAMPLES);
      draw();
    },
    clear() {
      history = [];
      draw();
    },
    latest: () => history.at(-1),
  };
}
