// The spacing of the first cloud, from the shape and the Reynolds number.
import type { Shape } from '../../geometry/shape.js';
import { widestGap } from '../../nodes/extent.js';
import { generateNodes } from '../../nodes/generate.js';
import type { NodeSet } from '../../nodes/node-set.js';
import { spacingByShape } from '../../nodes/spacing-by-shape.js';
import type { SpacingFunction } from '../../nodes/spacing.js';
import { LATTICE_SPEED } from '../../solver/setup/clock.js';
import { resolveOptions } from '../../solver/setup/settings.js';
import type { FlowOptions } from '../../solver/simulation.js';
import { show } from '../../support/check.js';
import type { WarningHandler } from '../../support/warn.js';

/** A wall's spacing over its boundary layer's thickness, √(ν L / U). */
const IN_LAYER = 0.5;

/** Several times the highest Reynolds number that is validated, since the speed is only an estimate. */
const MOST_REYNOLDS = 30_000;

function warnOfReynolds(
  speed: number,
  length: number,
  viscosity: number,
  warn: WarningHandler,
): void {
  const reynolds = (speed * length) / viscosity;
  if (reynolds <= MOST_REYNOLDS) return;
  const about = (value: number): string => show(Number(value.toPrecision(2)));
  warn(
    `The Reynolds number is about ${about(reynolds)}, for an expected top speed of ${about(speed)}, ` +
      `a length of ${about(length)} and the viscosity ${show(viscosity)}, but steady flows are ` +
      'validated only up to about 5,000. The search may take minutes and find none. Check that ' +
      'all are in the same units. If they are, follow the flow in time with runUntil.',
  );
}

/** A few hundred even nodes, on which to measure the shape and to sample what drives the flow. */
function sketch(shape: Shape): NodeSet {
  const spacing = Math.min(Math.sqrt(shape.area / 400), ...Object.values(shape.period));
  return generateNodes(shape, { spacing, onWarning: () => {} });
}

/** @throws as `createSimulation` does for a fault in the options. */
export function firstSpacing(
  shape: Shape,
  physics: Omit<FlowOptions, 'nodes'>,
  warn: WarningHandler,
): SpacingFunction {
  const nodes = sketch(shape);
  const { settings, plugins, clock, fluid, viscosity } = resolveOptions({ ...physics, nodes });
  if (fluid.twoPhase) {
    throw new TypeError(
      'With two phases the interface and its tension follow δx, so refining would change the ' +
        'fluid. Vary the spacing at a fixed streamingDistance with runStudy.',
    );
  }
  const speed = (LATTICE_SPEED * settings.streamingDistance) / clock.bySpeed;
  const diffusivities = Object.values(plugins.scalars).map(({ diffusivity }) => diffusivity);
  const diffusivity = Math.min(settings.viscosity, ...diffusivities);
  const widest = widestGap(nodes);
  let [smallest, walls] = [widest, 0];
  const spacing = spacingByShape(shape, widest, ({ name, length }, size) => {
    const { open, mirror, permeable } = plugins.boundaries[name];
    smallest = Math.min(smallest, size);
    if (open || mirror || permeable) return Infinity;
    walls += length;
    return IN_LAYER * Math.sqrt((diffusivity * size) / speed);
  });
  // The room round a body must not count. Half a body on a line of symmetry has no outline of its own.
  warnOfReynolds(speed, Math.min(smallest, walls || Infinity), viscosity.max, warn);
  return spacing;
}
