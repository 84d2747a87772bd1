// A flow's values away from its nodes.
import type { NodeSet } from '../nodes/node-set.js';
import type { SparseMatrix } from '../linalg/sparse.js';
import { checkFlow } from '../solver/check-flow.js';
import type { Fields, FlowFields, Simulation } from '../solver/simulation.js';
import { checkInteger, checkOptions, checkPair, checkValues } from '../support/check.js';
import type { Point, Points } from '../support/points.js';
import type { WarningHandler } from '../support/warn.js';
import { createCache } from './cache.js';
import { movedInto, sample, sampleFields, valueMatrix } from './sampler.js';

/** A flow's values at one point, in physical units. */
export interface ProbeValues extends Readonly<Record<keyof Fields, number>> {
  readonly scalars: Readonly<Record<string, number>>;
}

/** A flow's values at some points, as columns that `toCsv` takes. */
export interface ProbeColumns extends Fields {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly [scalar: `scalars.${string}`]: Float64Array;
}

/** The same along a line. */
export interface ProbeLineColumns extends ProbeColumns {
  /** From the line's start. */
  readonly distance: Float64Array;
}

/** The options of {@link probeLine}. */
export interface ProbeLineOptions {
  readonly from: Point;
  readonly to: Point;
  /** Evenly spaced points, both ends included. Default: 101. */
  readonly count?: number;
}

/** The matrices of more points than this are too large to keep. */
const CACHED_POINTS = 1000;

const cachedMatrix = createCache<SparseMatrix>();

function sampleFlow(flow: Simulation, matrix: SparseMatrix): FlowFields {
  const fields = flow.fields();
  const scalars = Object.entries(fields.scalars).map(([name, all]) => [name, sample(matrix, all)]);
  return { ...sampleFields(matrix, fields), scalars: Object.fromEntries(scalars) };
}

function valuesAt(flow: Simulation, x: Float64Array, y: Float64Array): FlowFields {
  const build = (warn: WarningHandler): SparseMatrix => valueMatrix(flow.nodes, { x, y }, warn);
  const keep = x.length <= CACHED_POINTS;
  return sampleFlow(flow, keep ? cachedMatrix(flow, `${x};${y}`, build) : build(flow.warn));
}

/**
 * The flow at each of `points`, in physical units. Asking again for the same points reuses their
 * interpolation weights.
 *
 * @throws RangeError for a point outside the fluid. One on the boundary is inside.
 */
export function probePoints(flow: Simulation, points: Points): ProbeColumns {
  checkFlow('probePoints', flow);
  checkValues('points.x', points?.x);
  checkValues('points.y', points.y, points.x.length);
  const [x, y] = [Float64Array.from(points.x), Float64Array.from(points.y)];
  const { scalars, ...fields } = valuesAt(flow, x, y);
  const columns = Object.entries(scalars).map(([name, values]) => [`scalars.${name}`, values]);
  return { x, y, ...fields, ...Object.fromEntries(columns) };
}

/**
 * The flow at the point `[x, y]`, in physical units.
 *
 * @throws RangeError for a point outside the fluid. One on the boundary is inside.
 */
export function probe(flow: Simulation, point: Point): ProbeValues {
  checkFlow('probe', flow);
  const [x, y] = checkPair('The point', point, 'For several points, use probePoints.');
  const { ux, uy, pressure, density, scalars } = valuesAt(
    flow,
    Float64Array.of(x),
    Float64Array.of(y),
  );
  return {
    ux: ux[0],
    uy: uy[0],
    pressure: pressure[0],
    density: density[0],
    scalars: Object.fromEntries(Object.entries(scalars).map(([name, [value]]) => [name, value])),
  };
}

/**
 * The flow along a straight line, in physical units. Points that fall outside the fluid are left
 * out, so a line may cross a body.
 *
 * @throws RangeError if no point is in the fluid.
 */
export function probeLine(flow: Simulation, options: ProbeLineOptions): ProbeLineColumns {
  checkFlow('probeLine', flow);
  checkOptions('probeLine', options, ['from', 'to', 'count']);
  const [from, to] = [checkPair('from', options.from), checkPair('to', options.to)];
  const count = checkInteger('count', options.count ?? 101, 2);
  const at = (axis: 0 | 1, share: number): number => from[axis] + share * (to[axis] - from[axis]);
  const shares = Float64Array.from({ length: count }, (_, i) => i / (count - 1)).filter(
    (share) => flow.nodes.shape?.contains(at(0, share), at(1, share)) ?? true,
  );
  if (shares.length === 0) {
    throw new RangeError(
      `The line from (${from.join(', ')}) to (${to.join(', ')}) has no point in the fluid. ` +
        'Move it, or raise count.',
    );
  }
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  return {
    distance: shares.map((share) => share * length),
    ...probePoints(flow, { x: shares.map((s) => at(0, s)), y: shares.map((s) => at(1, s)) }),
  };
}

/**
 * A flow's fields on other nodes, to give as `initial`: start a fine cloud from a coarse one's
 * result. The shapes may differ; a node outside the flow's fluid takes the values at the nearest
 * point of its boundary. Give each of the result's `scalars` to its own scalar, as `initial`.
 *
 * @throws DivergenceError if the flow has blown up.
 */
export function transferFields(flow: Simulation, nodes: NodeSet): FlowFields {
  checkFlow('transferFields', flow);
  checkValues('nodes.x', nodes?.x);
  checkValues('nodes.y', nodes.y, nodes.x.length);
  const { shape } = flow.nodes;
  const points = shape && shape !== nodes.shape ? movedInto(shape, nodes) : nodes;
  return sampleFlow(flow, valueMatrix(flow.nodes, points, flow.warn));
}
