// Gradients at a wall are the least accurate of a field. So, like a force, the flux through a
// stretch of wall comes from the balance of its control volume.
import type { Shape } from '../geometry/shape.js';
import { numberSampler, type NumberInput } from '../plugins/inputs.js';
import type { FlowFields, Simulation } from '../solver/simulation.js';
import { show, showList } from '../support/check.js';
import { boundaryQuadrature, oneStepAhead, type Quadrature } from './balance.js';
import { shapeWith } from './cache.js';
import type { Place } from './control-volume.js';
import { sample, sampleFields } from './sampler.js';

function valuesAt(flow: Simulation, input: NumberInput, places: readonly Place[]): Float64Array {
  const x = Float64Array.from(places, (place) => place.x);
  const y = Float64Array.from(places, (place) => place.y);
  const values = new Float64Array(places.length);
  const sampling = { name: 'A source or flux', x, y, unit: 1, clock: flow };
  numberSampler(input, sampling, values)(0, places.length);
  return values;
}

/** How fast the scalar changes at each node. */
function rateOfChange(flow: Simulation, scalar: string, now: Float64Array): Float64Array {
  const next = oneStepAhead(flow, () => flow.fields().scalars[scalar]);
  return next.map((value, node) => (value - now[node]) / flow.timeStep);
}

/** What diffuses out through the control volumes' wall. `fields.density` is relative to the nominal one. */
function diffusedOut(
  flow: Simulation,
  scalar: string,
  quadrature: Quadrature,
  fields: FlowFields,
): number {
  const { diffusivity, source = 0 } = flow.plugins.scalars[scalar];
  const values = fields.scalars[scalar];
  // Measured from its value at the wall, the scalar does not magnify errors in the volume flux.
  const onWall = sample(quadrature.wall, values);
  const level = onWall.reduce((sum, value) => sum + value) / onWall.length;
  const excess = values.map((value) => value - level);
  let flux = 0;

  for (const part of ['wall', 'rim'] as const) {
    const { ux, uy, density } = sampleFields(quadrature[part], fields);
    const carried = sample(quadrature[part], excess);
    const [slopeX, slopeY] = [quadrature.rimGradient.x, quadrature.rimGradient.y].map((matrix) =>
      part === 'rim' ? sample(matrix, excess) : undefined,
    );
    const points = quadrature.volumes.flatMap((volume) => volume[part]);
    points.forEach(({ nx, ny }, i) => {
      const diffused = slopeX && slopeY ? -diffusivity * (slopeX[i] * nx + slopeY[i] * ny) : 0;
      flux -= density[i] * (carried[i] * (ux[i] * nx + uy[i] * ny) + diffused);
    });
  }

  const inside = quadrature.volumes.flatMap((volume) => volume.area);
  const produced = valuesAt(flow, source, inside);
  const stored = sample(quadrature.area, rateOfChange(flow, scalar, values));
  const density = sample(quadrature.area, fields.density);
  return inside.reduce(
    (sum, { area }, i) => sum + area * density[i] * (produced[i] - stored[i]),
    flux,
  );
}

/** A larger imbalance is no leak, but fluid that enters by a boundary which does not declare it. */
const MOST_LEAK = 0.1;

function isCrossed({ crossings, plugins }: Simulation, boundary: string): boolean {
  return Object.hasOwn(crossings, boundary) || !!plugins.boundaries[boundary].permeable;
}

/**
 * What the flow carries out. The volumes that cross a region's boundaries must sum to zero, or a balance
 * would depend on the scalar's zero. So what the nodes leak is shared out among them, at their mean value.
 */
function carriedOut(
  flow: Simulation,
  shape: Shape,
  boundary: string,
  fields: FlowFields,
  values: Float64Array,
): number {
  const { region, regionCount } = flow.nodes;
  const names = Object.keys(flow.plugins.boundaries).filter((name) => isCrossed(flow, name));
  const [net, gross, weighted, own] = [0, 1, 2, 3].map(() => new Float64Array(regionCount));
  let carried = 0;
  for (const name of names) {
    const { wall, volumes } = boundaryQuadrature(flow, shape, name);
    const { ux, uy, density } = sampleFields(wall, fields);
    const found = sample(wall, values);
    volumes
      .flatMap((volume) => volume.wall)
      .forEach(({ nx, ny }, i) => {
        const out = density[i] * (ux[i] * nx + uy[i] * ny);
        const at = region[wall.columnIndex[wall.rowStart[i]]];
        net[at] += out;
        gross[at] += Math.abs(out);
        weighted[at] += Math.abs(out) * found[i];
        if (name !== boundary) return;
        own[at] += Math.abs(out);
        carried += out * found[i];
      });
  }
  return own.reduce(
    (sum, share, at) =>
      Math.abs(net[at]) < MOST_LEAK * gross[at]
        ? sum - (share * net[at] * weighted[at]) / gross[at] ** 2
        : sum,
    carried,
  );
}

/**
 * How much of a scalar leaves the fluid through a boundary, by diffusion and with the flow, per unit
 * time and depth: the scalar's unit times an area over a time. Inflow is negative. For a
 * temperature, ρ c_p times this is the power per depth.
 *
 * It may take one step and undo it, so do not call it from a callback that runs during a step.
 *
 * @throws RangeError for a scalar or a boundary that the flow does not have.
 */
export function scalarFlux(flow: Simulation, scalar: string, boundary: string): number {
  const shape = shapeWith('scalarFlux', flow, boundary);
  const { scalars } = flow.plugins;
  if (!Object.hasOwn(scalars, scalar)) {
    throw new RangeError(
      `There is no scalar named ${show(scalar)}. The scalars are: ${showList(Object.keys(scalars))}.`,
    );
  }
  const quadrature = boundaryQuadrature(flow, shape, boundary);
  const fields = flow.fields();
  const compressible = flow.settings.equilibrium === 'compressible';
  fields.density.set(fields.density.map((rho) => (compressible ? rho / flow.settings.density : 1)));
  const wall = quadrature.volumes.flatMap((volume) => volume.wall);

  const condition = scalars[scalar].boundaries[boundary];
  let flux = 0;
  if (condition?.name === 'fixedValue') flux = diffusedOut(flow, scalar, quadrature, fields);
  else {
    const inward = valuesAt(flow, condition?.value ?? 0, wall);
    wall.forEach(({ nx, ny }, i) => (flux -= inward[i] * Math.hypot(nx, ny)));
  }
  return isCrossed(flow, boundary)
    ? flux + carriedOut(flow, shape, boundary, fields, fields.scalars[scalar])
    : flux;
}
