// Interpolation is not conservative, so a region that nothing can leave is held to its budget.
import { pointsOn } from '../nodes/outlines.js';
import { isUnsteady, numberSampler } from '../plugins/inputs.js';
import type { ScalarContext } from '../plugins/scalar.js';
import { regionsOfCurves } from '../streaming/links.js';
import type { Conditions } from './conditions.js';
import type { ScalarData } from './kernels.js';

const SAMPLES = 256;

/** Steps between two shifts. A steady solve marches a multiple of them at a time. */
const SHIFT_STEPS = 16;

/** Gains and losses that agree within this share of their sum differ only by quadrature error. */
const BALANCED = 1e-3;

/** What crosses one curve in a step, as the scalar's unit times an area. */
interface Inflow {
  readonly region: number;
  readonly pieces: Float64Array;
  readonly update?: () => void;
}

function inflowsOf(conditions: Conditions, context: ScalarContext): Inflow[] {
  const { nodes, units, clock, links, scalarName } = context;
  const regionOfCurve = regionsOfCurves(nodes, links);
  return (nodes.shape?.curves ?? []).flatMap((curve, index) => {
    const { name, value } = conditions[curve.name] ?? {};
    if (name !== 'fixedFlux' || regionOfCurve[index] < 0) return [];
    const piece = curve.length / SAMPLES;
    const points = pointsOn(curve, SAMPLES);
    const sampling = {
      name: `The fixedFlux of '${scalarName}' on '${curve.name}'`,
      x: Float64Array.from(points, ({ x }) => x),
      y: Float64Array.from(points, ({ y }) => y),
      unit: 1 / (piece * units.time),
      clock,
      ahead: units.time / 2,
    };
    const pieces = new Float64Array(SAMPLES);
    const sample = numberSampler(value, sampling, pieces);
    sample(0, SAMPLES);
    const update = isUnsteady(value) ? () => sample(0, SAMPLES) : undefined;
    return [{ region: regionOfCurve[index], pieces, update }];
  });
}

function sealedRegions(conditions: Conditions, context: ScalarContext): boolean[] {
  const { nodes, crossings, links } = context;
  const regionOfCurve = regionsOfCurves(nodes, links);
  const sealed = new Array<boolean>(nodes.regionCount).fill(true);
  nodes.shape?.curves.forEach(({ name }, curve) => {
    const leaks = Object.hasOwn(crossings, name) || conditions[name]?.name === 'fixedValue';
    if (leaks && regionOfCurve[curve] >= 0) sealed[regionOfCurve[curve]] = false;
  });
  return sealed;
}

/**
 * Sets `means` to the mean of each region, less the reference. The returned function advances them
 * by a step's sources and fluxes, and every few steps shifts each sealed region's values to fit.
 */
export function createBudget(
  conditions: Conditions,
  context: ScalarContext,
  { values, reference, production, capacity, compressible }: ScalarData,
  means: Float64Array,
): () => void {
  const { nodes, subdomain } = context;
  const { count, region, regionCount } = nodes;
  const { area } = subdomain ?? nodes;
  const sealed = sealedRegions(conditions, context);
  if (!sealed.includes(true)) return () => {};
  const inflows = inflowsOf(conditions, context).filter((inflow) => sealed[inflow.region]);
  const [mass, content, net, gross] = [0, 1, 2, 3].map(() => new Float64Array(regionCount));

  function measure(): void {
    mass.fill(0);
    content.fill(0);
    const offset = reference[0];
    for (let node = 0; node < count;) {
      const current = region[node];
      let weights = 0;
      let sum = 0;
      for (; node < count && region[node] === current; node++) {
        const weight = area[node] * capacity[node];
        weights += weight;
        sum += weight * (values[node] - offset);
      }
      mass[current] += weights;
      content[current] += sum;
    }
    subdomain?.reduce('sum', mass);
    subdomain?.reduce('sum', content);
  }

  function addUpGains(): void {
    net.fill(0);
    gross.fill(0);
    for (let node = 0; node < production.length; node++) {
      const gain = area[node] * capacity[node] * production[node];
      net[region[node]] += gain;
      gross[region[node]] += Math.abs(gain);
    }
    if (subdomain && production.length > 0) {
      subdomain.reduce('sum', net);
      subdomain.reduce('sum', gross);
    }
    for (let i = 0; i < inflows.length; i++) {
      const { region: into, pieces, update } = inflows[i];
      update?.();
      for (let j = 0; j < SAMPLES; j++) {
        net[into] += pieces[j];
        gross[into] += Math.abs(pieces[j]);
      }
    }
  }

  measure();
  means.set(content.map((sum, i) => sum / mass[i]));
  const shift = new Float64Array(regionCount);
  return () => {
    const due = (Math.round(context.clock.time / context.units.time) + 1) % SHIFT_STEPS === 0;
    // Only a compressible region's mass changes.
    if (due || compressible) measure();
    addUpGains();
    for (let i = 0; i < regionCount; i++) {
      if (!sealed[i]) continue;
      if (Math.abs(net[i]) > BALANCED * gross[i]) means[i] += net[i] / mass[i];
      shift[i] = means[i] - content[i] / mass[i];
    }
    for (let node = 0; due && node < count; node++) values[node] += shift[region[node]];
  };
}
