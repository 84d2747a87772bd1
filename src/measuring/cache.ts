import type { Shape } from '../geometry/shape.js';
import { checkBoundaryName } from '../nodes/checks.js';
import type { NodeSet } from '../nodes/node-set.js';
import { checkFlow } from '../solver/check-flow.js';
import type { Simulation } from '../solver/simulation.js';
import type { WarningHandler } from '../support/warn.js';

/** Entries kept for one node set, so that a probe that wanders does not fill the memory. */
const CAPACITY = 256;

/** The flow's shape, which must have a boundary of that name. */
export function shapeWith(caller: string, flow: Simulation, name: string): Shape {
  checkFlow(caller, flow);
  checkBoundaryName(flow.nodes, name);
  return flow.nodes.shape!;
}

/**
 * Keeps what depends only on a flow's nodes and a key, for as long as the nodes live. Every flow
 * that uses an entry hears the warnings that building it gave.
 */
export function createCache<Value>(): (
  flow: Simulation,
  key: string,
  build: (onWarning: WarningHandler) => Value,
) => Value {
  const byNodes = new WeakMap<NodeSet, Map<string, { value: Value; warnings: string[] }>>();
  return (flow, key, build) => {
    const entries = byNodes.get(flow.nodes) ?? new Map();
    byNodes.set(flow.nodes, entries);
    let entry = entries.get(key);
    if (!entry) {
      const warnings: string[] = [];
      entry = { value: build((message) => warnings.push(message)), warnings };
    }
    // A map keeps the order of insertion, so its first key is the one unused for longest.
    entries.delete(key);
    entries.set(key, entry);
    if (entries.size > CAPACITY) entries.delete(entries.keys().next().value);
    for (const message of entry.warnings) flow.warn(message);
    return entry.value;
  };
}
