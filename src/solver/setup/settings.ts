// Checks the numerical options of createSimulation, and fills in their defaults.
import { checkRelaxationTime } from '../../d2q9/collision.js';
import { isCompressible } from '../../d2q9/equilibrium.js';
import { checkNodeSet } from '../../nodes/checks.js';
import type { NodeSet } from '../../nodes/node-set.js';
import { createUnits, relaxationTimeOf, timeStepFor } from '../../d2q9/units.js';
import { resolveStreaming, STREAMING_CHOICES } from '../../streaming/settings.js';
import type { StreamingOptions } from '../../streaming/create.js';
import type { WarningHandler } from '../../support/warn.js';
import { smallest } from '../../support/arrays.js';
import { checkChoice, checkOptions, checkPositive, show, showList } from '../../support/check.js';
import { fluidOf, type Fluid } from './fluid.js';
import { mirrorsOf, resolvePlugins } from './plugins.js';
import type { Plugins, SimulationOptions, SimulationSettings } from '../simulation.js';

/** A flow's options, checked and with their defaults. */
export interface Model extends Pick<SimulationOptions, 'nodes' | 'backend' | 'pool'> {
  readonly settings: SimulationSettings;
  readonly plugins: Plugins;
  readonly fluid: Fluid;
}

const CLOCKS = ['referenceSpeed', 'relaxationTime', 'timeStep'] as const;

const OPTIONS = [
  ...['nodes', 'viscosity', 'density', ...CLOCKS, ...STREAMING_CHOICES, 'collision', 'equilibrium'],
  ...['boundaries', 'forces', 'scalars', 'forceScheme', 'initial', 'backend', 'pool', 'onWarning'],
];

/** What `referenceSpeed` becomes: fast enough to save steps, at a Mach number of 0.17. */
const LATTICE_SPEED = 0.1;

/** At a whole spacing, a scalar that diffuses little grows at the odd node of a cloud. */
const SCALAR_SPACINGS = 0.85;

function resolveTimeStep(
  options: SimulationOptions,
  viscosity: number,
  distance: number,
  { scalars }: Plugins,
): number {
  const given = CLOCKS.filter((clock) => options[clock] !== undefined);
  if (given.length !== 1) {
    throw new TypeError(
      `Exactly one of ${showList(CLOCKS)} must set the time step, but the options have ` +
        `${showList(given)}. Usually referenceSpeed is the one to give: the largest speed expected.`,
    );
  }
  const { referenceSpeed, relaxationTime, timeStep } = options;
  if (relaxationTime !== undefined)
    return timeStepFor(checkRelaxationTime(relaxationTime), viscosity, distance);
  if (timeStep !== undefined) return checkPositive('timeStep', timeStep);
  const byMach = (LATTICE_SPEED * distance) / checkPositive('referenceSpeed', referenceSpeed);
  const diffusivities = Object.values(scalars).map(({ diffusivity }) => diffusivity);
  return Math.min(byMach, timeStepFor(1, Math.max(viscosity, ...diffusivities), distance));
}

/** The options with what the forces and scalars need filled in. */
function meetNeeds(options: SimulationOptions, plugins: Plugins, fluid: Fluid): SimulationOptions {
  const { forces, scalars } = plugins;
  const { nodes } = options;
  const met = { ...options };
  for (const { name, needs = {} } of forces) {
    for (const key of ['equilibrium', 'forceScheme'] as const) {
      if (needs[key] !== undefined && (met[key] ?? needs[key]) !== needs[key]) {
        throw new RangeError(
          `${key} is ${show(met[key])}, but ${name} needs ${show(needs[key])}. Leave the option out.`,
        );
      }
    }
    met.equilibrium ??= needs.equilibrium;
    met.forceScheme ??= needs.forceScheme;
    if (CLOCKS.every((clock) => met[clock] === undefined))
      met.relaxationTime = needs.relaxationTime;
    if (needs.spacingsPerLink !== undefined && !nodes.lattice)
      met.streamingDistance ??= needs.spacingsPerLink * meanSpacing(nodes);
  }
  // Interpolated bounce-back leaks where an interface meets it.
  const shifts = nodes.lattice && !resolveStreaming(nodes, met).stencil;
  if (shifts && fluid.twoPhase) met.bounceBack ??= 'staircase';
  if (Object.keys(scalars).length > 0 && !nodes.lattice)
    met.streamingDistance ??= SCALAR_SPACINGS * smallest(nodes.spacing);
  return met;
}

/** By area. */
export function meanSpacing({ spacing, area }: NodeSet): number {
  const total = area.reduce((sum, each) => sum + each);
  return area.reduce((sum, each, node) => sum + each * spacing[node], 0) / total;
}

export function resolveOptions(given: SimulationOptions): Model {
  checkOptions('createSimulation', given, OPTIONS);
  checkNodeSet(given.nodes);
  const plugins = resolvePlugins(given);
  const fluid = fluidOf(plugins);
  const options = meetNeeds(given, plugins, fluid);
  const streaming = resolveStreaming(options.nodes, options);
  const viscosity = checkPositive('viscosity', options.viscosity);
  const timeStep = resolveTimeStep(options, viscosity, streaming.streamingDistance, plugins);
  checkRelaxationTime(
    relaxationTimeOf(viscosity, createUnits(streaming.streamingDistance, timeStep, 1)),
  );
  const compressible = isCompressible(options.equilibrium ?? 'incompressible');
  const settings: SimulationSettings = {
    ...streaming,
    viscosity,
    density: checkPositive('density', options.density ?? 1),
    timeStep,
    equilibrium: compressible ? 'compressible' : 'incompressible',
    forceScheme: checkChoice('forceScheme', options.forceScheme ?? 'guo', ['guo', 'he']),
  };
  return { nodes: given.nodes, backend: given.backend, pool: given.pool, settings, plugins, fluid };
}

export function streamingOptions(model: Model, onWarning: WarningHandler): StreamingOptions {
  const { settings, plugins, backend, pool } = model;
  const { streamingDistance, stencil, bounceBack, precision } = settings;
  const choices = { streamingDistance, stencil, bounceBack, precision };
  // One for the fluid, one for each scalar, and then those of the forces.
  const carried = 1 + Object.keys(plugins.scalars).length;
  const channels = plugins.forces.reduce((sum, { needs }) => sum + (needs?.channels ?? 0), carried);
  return { ...choices, mirrors: mirrorsOf(plugins), channels, backend, pool, onWarning };
}
