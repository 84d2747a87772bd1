import { difference, norm } from '../linalg/vectors.js';

/**
 * Learns how far from the steady state a unit of residual can be: at least the most that two
 * successive iterates have shown.
 */
export class Amplification {
  private last?: { start: Float64Array; residual: Float64Array };

  /** @param factor - What is known beforehand. */
  constructor(public factor = 1) {}

  /** Takes in where an iterate started, and its residual. */
  add(start: Float64Array, residual: Float64Array): void {
    const { last } = this;
    const response = last && norm(difference(residual, last.residual));
    if (last && response)
      this.factor = Math.max(this.factor, norm(difference(start, last.start)) / response);
    this.last = { start, residual };
  }
}
