import { show } from '../../support/check.js';

/** Whether a value holds others by name, unlike an array, a map or a promise. */
export const isRecord = (value: unknown): value is object =>
  Object.prototype.toString.call(value) === '[object Object]' &&
  typeof (value as { length?: unknown }).length !== 'number';

/** The named columns or fields. Those under `scalars` become `scalars.NAME`, as in a probe's result. */
export function namedEntries<Value>(kind: 'column' | 'field', record: unknown): [string, Value][] {
  if (!isRecord(record)) {
    throw new TypeError(
      `${kind}s is ${show(record)}, but must name each ${kind}, as in { pressure }.`,
    );
  }
  return Object.entries(record).flatMap(([name, value]): [string, Value][] =>
    name === 'scalars' && isRecord(value)
      ? Object.entries(value).map(([scalar, values]) => [`scalars.${scalar}`, values])
      : [[name, value]],
  );
}
