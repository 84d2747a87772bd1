// Checks the numerical options of createSimulation, and fills in their defaults.
import { checkRelaxationTime } from '../../d2q9/collision.js';
import { isCompressible } from '../../d2q9/equilibrium.js';
import { regularized } from '../../d2q9/regularized.js';
import { bgk } from '../../d2q9/two-rate.js';
import { checkNodeSet } from '../../nodes/checks.js';
import type { NodeSet } from '../../nodes/node-set.js';
import { createUnits, relaxationTimeOf } from '../../d2q9/units.js';
import { resolveStreaming, STREAMING_CHOICES } from '../../streaming/settings.js';
import type { StreamingOptions } from '../../streaming/create.js';
import type { WarningHandler } from '../../support/warn.js';
import { smallest } from '../../support/arrays.js';
import {
  checkChoice,
  checkFinite,
  checkOptions,
  checkPositive,
  show,
} from '../../support/check.js';
import { CLOCKS, LATTICE_SPEED, resolveClock, type Clock } from './clock.js';
import { fluidOf, type Fluid } from './fluid.js';
import { checkPlugin, mirrorsOf, resolvePlugins } from './plugins.js';
import { viscosityRange, type ViscosityRange } from './viscosity.js';
import type { Plugins, FlowOptions, SimulationSettings, WallRule } from '../simulation.js';

/** A flow's options, checked and with their defaults. */
export interface Model extends Pick<FlowOptions, 'nodes' | 'backend' | 'pool'> {
  readonly settings: SimulationSettings;
  readonly plugins: Plugins;
  readonly fluid: Fluid;
  readonly viscosity: ViscosityRange;
  readonly clock: Clock;
}

/** Below this τ, BGK damps too little of what carries no physics. */
const BGK_FROM = 0.6;

/** At a whole spacing, a scalar that diffuses little grows at the odd node of a cloud. */
const SCALAR_SPACINGS = 0.85;

/** Sound needs a filter on nodes so many times the finest, if the Reynolds number on their spacing is above this. */
const [FILTER_GRADING, FILTER_REYNOLDS] = [5, 8];

/** The options with what the forces and scalars need filled in. */
function meetNeeds(
  options: FlowOptions,
  plugins: Omit<Plugins, 'collision'>,
  fluid: Fluid,
): FlowOptions {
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

export const flowOptionNames = (): string[] => [
  ...['nodes', 'viscosity', 'density', ...CLOCKS, ...STREAMING_CHOICES, 'collision', 'equilibrium'],
  ...['boundaries', 'forces', 'scalars', 'forceScheme', 'wallRule', 'pressureLevel', 'initial'],
  ...['backend', 'pool', 'onWarning'],
];

export function resolveOptions(given: FlowOptions): Model {
  checkOptions('createSimulation', given, flowOptionNames());
  checkNodeSet(given.nodes);
  const plugins = resolvePlugins(given);
  const fluid = fluidOf(plugins, given);
  const options = meetNeeds(given, plugins, fluid);
  const { streamingDistance } = resolveStreaming(options.nodes, options);
  const range = viscosityRange(options.viscosity, options.nodes, plugins.scalars);
  if (fluid.twoPhase && typeof options.viscosity !== 'number') {
    throw new TypeError(
      'The viscosity varies, but with two phases it must be constant: the force at an interface ' +
        'would pass for shear, and shift the densities. Give the viscosity as a number.',
    );
  }
  const viscosity = range.min;
  const density = checkPositive('density', options.density ?? 1);
  const clock = resolveClock({ ...options, viscosity: range, density }, plugins, streamingDistance);
  const units = createUnits(streamingDistance, clock.timeStep, density);
  const tau = checkRelaxationTime(relaxationTimeOf(viscosity, units));
  const { collision = tau < BGK_FROM - 1e-9 ? regularized() : bgk(), pressureLevel = 'mean' } =
    options;
  const compressible = isCompressible(options.equilibrium ?? 'incompressible');
  const forceScheme = checkChoice('forceScheme', options.forceScheme ?? 'guo', ['guo', 'he']);
  const wallRule: WallRule =
    options.wallRule ?? (forceScheme === 'he' ? 'reflection' : 'multi-reflection');
  const finest = Math.max(streamingDistance, smallest(options.nodes.spacing));
  const undamped = (FILTER_REYNOLDS * viscosity) / (LATTICE_SPEED * units.speed);
  const { filterFrom = fluid.twoPhase ? Infinity : Math.max(FILTER_GRADING * finest, undamped) } =
    options;
  const settings: SimulationSettings = {
    ...resolveStreaming(options.nodes, { ...options, filterFrom }),
    viscosity,
    density,
    timeStep: clock.timeStep,
    equilibrium: compressible ? 'compressible' : 'incompressible',
    forceScheme,
    wallRule: checkChoice('wallRule', wallRule, ['multi-reflection', 'reflection'] as const),
    pressureLevel:
      pressureLevel === 'mean'
        ? pressureLevel
        : checkFinite('pressureLevel', pressureLevel, "Or give 'mean'."),
  };
  const { nodes, backend, pool } = given;
  const all = {
    collision: checkPlugin('collision', collision, 'bgk()'),
    ...plugins,
    ...(typeof given.viscosity !== 'number' && { viscosity: given.viscosity }),
  };
  return { nodes, backend, pool, settings, plugins: all, fluid, viscosity: range, clock };
}

export function streamingOptions(model: Model, onWarning: WarningHandler): StreamingOptions {
  const { nodes, settings, plugins, fluid, backend, pool } = model;
  const { streamingDistance, stencil, bounceBack, precision, filterFrom } = settings;
  const choices = { streamingDistance, stencil, bounceBack, precision, filterFrom };
  // One for the fluid, one for each scalar, and then those of the forces.
  const carried = 1 + Object.keys(plugins.scalars).length;
  const channels = plugins.forces.reduce((sum, { needs }) => sum + (needs?.channels ?? 0), carried);
  // Streaming refuses a slanted one. An interface would leak along it, and lattice sites lie too far from it.
  const { aligned, slanted } = mirrorsOf(plugins, nodes);
  const mirrors = fluid.twoPhase || nodes.lattice ? [...aligned, ...slanted] : aligned;
  return { ...choices, mirrors, channels, backend, pool, onWarning };
}
