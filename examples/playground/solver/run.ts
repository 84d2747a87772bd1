// One scene's flow, stepped and painted a frame at a time.
import { boundaryForce, createSimulation, solveSteadyAsync } from 'meshless-lbm';
import { transferFields, vorticity } from 'meshless-lbm';
import type { Simulation, SimulationOptions, SteadyResult, WarningHandler } from 'meshless-lbm';
import { createFieldPainter, type ColorOptions } from 'meshless-lbm/plot';
import * as cavity from '../flows/cavity.js';
import * as cylinder from '../flows/cylinder.js';
import * as porous from '../flows/porous.js';
import * as tunnel from '../flows/tunnel.js';
import { outlineOf } from '../outlines.js';
import { PRESETS, type Preset } from '../presets.js';
import type { Scene } from '../scene.js';
import type { FieldName, Frame, Look, Sample } from './protocol.js';

/** A frame steps for no longer than this many milliseconds, so that the controls stay quick. */
const STEPPING_TIME = 40;

/** In a second of a run at full pace. */
const SAMPLES_A_SECOND = 30;

export interface Run {
  readonly flow: Simulation;
  /** Advances by up to `duration` of simulated time, and paints. */
  frame(duration: number, look: Look): Frame;
  /** Takes the flow to its steady state; or, if it is stopped, gives nothing. */
  settle(
    signal: AbortSignal,
    onProgress: (progress: SteadyResult) => void,
  ): Promise<SteadyResult | undefined>;
}

function optionsOf(
  { preset, settings, file }: Scene,
  onWarning: WarningHandler,
): SimulationOptions {
  return preset === 'airfoil'
    ? tunnel.flowOptions(settings, outlineOf(file, onWarning), onWarning)
    : { cylinder, cavity, porous }[preset].flowOptions(settings, onWarning);
}

function fieldOf(
  flow: Simulation,
  field: FieldName,
  { largest }: Preset,
): [Float64Array, ColorOptions] {
  if (field === 'vorticity')
    return [vorticity(flow), { range: [-largest.vorticity, largest.vorticity] }];
  const { ux, uy, pressure } = flow.fields();
  if (field === 'pressure') return [pressure, { range: 'robust', colormap: 'magma' }];
  return [ux.map((u, node) => Math.hypot(u, uy[node])), { range: [0, largest.speed] }];
}

/** @param previous - A flow to start from, in place of the scene's own start. */
export function startRun(scene: Scene, previous?: Simulation): Run {
  const preset = PRESETS[scene.preset];
  const warnings: string[] = [];
  const onWarning = (message: string) => void warnings.push(message);
  const options = optionsOf(scene, onWarning);
  const initial = previous ? transferFields(previous, options.nodes) : options.initial;
  const flow = createSimulation({ ...options, initial });

  const canvas = new OffscreenCanvas(1, 1);
  const context = canvas.getContext('2d', { willReadFrequently: true })!;
  const painter = createFieldPainter(context, flow.nodes, { view: preset.view });
  const stride = Math.ceil(preset.pace / SAMPLES_A_SECOND / flow.timeStep);
  const { size } = scene.settings;

  const samples: Sample[] = [];

  function sample(): void {
    if (size === 0) return;
    const force = boundaryForce(flow, 'body');
    samples.push({ time: flow.time, drag: (2 * force.x) / size, lift: (2 * force.y) / size });
  }

  function advance(duration: number): void {
    const [endTime, deadline] = [flow.time + duration, performance.now() + STEPPING_TIME];
    while (flow.time < endTime && performance.now() < deadline) {
      flow.step();
      if (flow.steps % stride === 0) sample();
    }
  }

  return {
    flow,
    frame(duration, { field, showNodes, width, height }) {
      advance(duration);
      Object.assign(canvas, { width, height });
      const [values, colors] = fieldOf(flow, field, preset);
      const scale = painter.paint(values, { ...colors, showNodes });
      return {
        ...scale,
        image: canvas.transferToImageBitmap(),
        time: flow.time,
        samples: samples.splice(0),
        warnings,
      };
    },
    async settle(signal, onProgress) {
      try {
        const result = await solveSteadyAsync(flow, { signal, onProgress });
        sample();
        return result;
      } catch (error) {
        if (!signal.aborted) throw error;
      }
    },
  };
}
