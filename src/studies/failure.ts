import { ConvergenceError } from '../steady/options.js';
import { DivergenceError } from '../solver/guards/divergence.js';

/** How a run failed, if the error is an outcome of the flow. Any other error is thrown on. */
export function failureOf(error: unknown): { status: 'diverged' | 'unconverged'; message: string } {
  if (error instanceof DivergenceError) return { status: 'diverged', message: error.message };
  if (error instanceof ConvergenceError) return { status: 'unconverged', message: error.message };
  throw error;
}

/** Lets timers, input and abort signals through between two runs. */
export function pause(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}
