import type { WarningHandler } from '../../support/warn.js';

/** Gathers like cases into one warning, which has their number and the line of the first. */
export interface Tally {
  add(message: string, line?: number): void;
  report(warn: WarningHandler): void;
}

export function createTally(): Tally {
  const cases = new Map<string, { line?: number; count: number }>();
  return {
    add(message, line) {
      if (!cases.has(message)) cases.set(message, { line, count: 0 });
      cases.get(message)!.count++;
    },
    report(warn) {
      for (const [message, { line, count }] of cases)
        warn(`${line ? `Line ${line}: ` : ''}${count} ${message}`);
    },
  };
}
