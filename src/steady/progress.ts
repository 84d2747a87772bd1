import type { SteadyResult, SteadySettings } from './options.js';
import type { FlowMap } from './state.js';

/** Keeps a solve's result up to date, and tells the user of it. */
export class Progress {
  method: SteadyResult['method'];
  guide?: () => Pick<SteadyResult, 'guideNodes' | 'guideBytes' | 'factorisations'>;
  private residual = Infinity;
  private error = Infinity;

  constructor(
    private readonly map: FlowMap,
    private readonly settings: SteadySettings,
  ) {}

  get result(): SteadyResult {
    const { residual, error, method, guide } = this;
    const converged = error <= this.settings.tolerance;
    return { steps: this.map.steps, residual, error, converged, method, ...guide?.() };
  }

  /** Starts a method, of whose progress nothing is known yet. */
  begin(method: SteadyResult['method']): void {
    this.method = method;
    this.residual = this.error = Infinity;
  }

  record(residual: number, error: number): void {
    [this.residual, this.error] = [residual, error];
  }

  /** Tells the user what was recorded. Returns whether the flow is steady. */
  report(): boolean {
    const { result } = this;
    this.settings.onProgress?.(result);
    this.settings.signal?.throwIfAborted();
    return result.converged;
  }
}
