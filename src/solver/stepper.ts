import type { BoundCollision } from '../d2q9/collision.js';
import { forcedCollision } from '../d2q9/force-term.js';
import type { Moments } from '../d2q9/moments.js';
import type { FieldContext } from '../plugins/context.js';
import type { BoundScalar } from '../plugins/scalar.js';
import { streamTogether } from '../streaming/shortcuts.js';
import type { Channel } from '../streaming/streaming.js';
import type { Kernel } from '../support/kernel.js';
import type { BoundPlugin } from '../support/plugin.js';
import { bindBoundaries, wallForceTerm } from './boundary-stage.js';
import { bindForces, type ForceStage } from './force-stage.js';
import { fillEquilibrium } from './initial.js';
import { interfaceWallTerm } from './interface-walls.js';
import { watchConservation } from './own-collision.js';
import { checkBound, isIdeal } from './plugins.js';
import type { Opening, Plugins, SimulationSettings } from './simulation.js';
import { boundaryRole, scalarRole } from './snapshot.js';

/** The plugins bound to a flow's arrays, and the step that they make together. */
export interface Stepper {
  /** The populations before collision. */
  readonly f: Float64Array;
  readonly force?: ForceStage;
  readonly scalars: readonly { readonly name: string; readonly plugin: BoundScalar }[];
  /** The scalars' own arrays of values at the nodes, by name. */
  readonly scalarValues: Readonly<Record<string, Float64Array>>;
  /** Each plugin with its role, which names its state in a snapshot, and its own name. */
  readonly bound: readonly {
    readonly role: string;
    readonly name: string;
    readonly plugin: BoundPlugin;
  }[];
  readonly openings: readonly Opening[];
  /** The nodes of resting walls that a sliding one drives fluid against. */
  readonly singularNodes: readonly number[];
  /** Collides, streams and applies the boundaries. */
  advance(): void;
  /** Brings all that follows from the populations and the clock up to date. */
  refresh(): void;
}

/** One for the fluid, one for each scalar, and then those of the forces. */
export function countChannels({ scalars, forces }: Plugins): number {
  const carried = 1 + Object.keys(scalars).length;
  return forces.reduce((sum, { needs }) => sum + (needs?.channels ?? 0), carried);
}

export function createStepper(
  plugins: Plugins,
  { equilibrium, forceScheme, stencil }: SimulationSettings,
  context: FieldContext,
  [channel, ...others]: readonly Channel[],
  initial: Moments,
): Stepper {
  const { nodes, links, relaxationTime, schedule } = context;
  const { target: f, source: collided } = channel;
  const compressible = equilibrium === 'compressible';

  fillEquilibrium(f, initial, equilibrium);
  const scalars = Object.entries(plugins.scalars).map(([name, scalar], i) => {
    const plugin = scalar.bind({
      ...context,
      scalarName: name,
      channel: others[i],
      fluid: channel,
    });
    checkBound(scalar, 'a scalar', 'emit', plugin);
    return { name, plugin, channel: others[i] };
  });
  const scalarValues = Object.fromEntries(
    scalars.map(({ name, plugin }) => [name, plugin.state.subarray(0, nodes.count)]),
  );
  const forcingContext = { ...context, scalars: scalarValues };
  const force =
    plugins.forces.length > 0
      ? bindForces(plugins.forces, forcingContext, f, others.slice(scalars.length))
      : undefined;
  if (force) {
    force.update();
    fillEquilibrium(f, initial, equilibrium, force);
    force.update();
  }

  let collision: BoundCollision = { collide: () => {} };
  function bindCollision(before: Float64Array): Kernel {
    collision = plugins.collision.bind({ relaxationTime, equilibrium, before, after: collided });
    const { collide } = checkBound(plugins.collision, 'the collision', 'collide', collision);
    return watchConservation(plugins.collision, collide, { before, after: collided }, context);
  }
  const colliding = force
    ? forcedCollision(
        forceScheme,
        { ax: force.ax, ay: force.ay, compressible, before: f, after: collided },
        bindCollision,
      )
    : [bindCollision(f)];
  const boundaries = bindBoundaries(plugins.boundaries, context, links, channel);

  function wallTerms(): (() => void)[] {
    if (!force || forceScheme !== 'guo') return [];
    return stencil && !isIdeal(plugins)
      ? [interfaceWallTerm(context, stencil, channel, force)]
      : [wallForceTerm(links, channel, force, compressible)];
  }

  const passes = [
    schedule([...colliding, ...scalars.map(({ plugin }) => plugin.emit)]),
    schedule(streamTogether([channel, ...scalars.map((scalar) => scalar.channel)])),
    ...wallTerms(),
    boundaries.run,
    ...scalars.map(
      ({ plugin }) =>
        () =>
          plugin.absorb(),
    ),
  ];
  return {
    f,
    force,
    scalars,
    scalarValues,
    openings: boundaries.openings,
    singularNodes: boundaries.singularNodes,
    bound: [
      { role: 'collision', name: plugins.collision.name, plugin: collision },
      ...Object.entries(boundaries.bound).map(([name, plugin]) => ({
        role: boundaryRole(name),
        name: plugins.boundaries[name].name,
        plugin,
      })),
      ...(force?.bound ?? []).map((plugin, i) => ({
        role: `forces.${i}`,
        name: plugins.forces[i].name,
        plugin,
      })),
      ...scalars.map(({ name, plugin }) => ({ role: scalarRole(name), name, plugin })),
    ],
    advance() {
      force?.commit();
      for (let i = 0; i < passes.length; i++) passes[i]();
    },
    refresh: () => force?.update(),
  };
}
