import type { BoundaryContext, BoundBoundary } from '../../plugins/boundary.js';
import { regionsOfCurves, selectLinks } from '../../streaming/links.js';
import type { Context } from '../setup/context.js';
import { checkBound, mirrorsOf } from '../setup/plugins.js';
import { findTapers, type Tapers } from '../setup/taper.js';
import type { Opening } from '../simulation.js';
import { boundaryRole } from '../snapshot.js';
import type { ForceStage } from './forces.js';
import type { WallTerm } from './multi-reflection.js';
import type { PressureLevel } from './pressure-level.js';
import { slantedMirror } from './slanted-mirror.js';
import { CHECK_INTERVAL, type FlowState } from './step.js';

export interface BoundaryStage {
  readonly bound: Readonly<Record<string, BoundBoundary>>;
  readonly openings: readonly Opening[];
  /** The names of the walls at rest. */
  readonly resting: ReadonlySet<string>;
  /** Runs after streaming. */
  apply(): void;
}

/** Having no `apply` is allowed, so a misspelt one, or a plugin of another kind, would pass for a wall. */
function onlyReflects(bound: BoundBoundary): boolean {
  if (typeof bound !== 'object' || bound === null || bound.apply !== undefined) return false;
  return Object.values(bound).every((value) => typeof value !== 'function');
}

/** The tapers of unsteady velocities are those of the first step in each check interval. */
function currentTapers(context: Context, state: FlowState): () => Tapers {
  const { nodes, links, boundaries, units, subdomain } = context;
  const clock = { time: 0 };
  const walls = { ...context, nodes: subdomain?.whole ?? nodes, clock };
  const tapers = findTapers(walls, links, regionsOfCurves(nodes, links));
  const changes = Object.values(boundaries).some(({ velocity, unsteady }) => velocity && unsteady);
  let sampledAt = -1;
  return () => {
    const first = state.steps - (state.steps % CHECK_INTERVAL);
    if (!changes || first === sampledAt) return tapers;
    sampledAt = first;
    clock.time = (first + 0.5) * units.time;
    tapers.update();
    return tapers;
  };
}

/**
 * Binds each boundary to its links. All run before any takes effect, so their order is of no account.
 *
 * @param term - What a wall at rest adds to each reflected population.
 */
export function bindBoundaries(
  context: Context & Pick<BoundaryContext, 'oddRelaxationTime' | 'bulkRelaxationTime'>,
  state: FlowState,
  level: PressureLevel,
  forces: ForceStage | undefined,
  term?: WallTerm,
): BoundaryStage {
  const { boundaries, links: all } = context;
  const { populations: streamed, collided, reflected } = state;
  const { values: wallTerm, links: withTerm } = term ?? {
    values: new Float64Array(all.count),
    links: new Int32Array(0),
  };
  const resting = new Set<string>();
  const shared = { ...context, collided, streamed, resting, pressureLevel: level.values };
  const names = Object.keys(boundaries);
  // Open ones come last, since they ask what lies round their corners.
  const members = [...names]
    .sort((a, b) => Number(!!boundaries[a].open) - Number(!!boundaries[b].open))
    .map((boundaryName) => {
      const boundary = boundaries[boundaryName];
      const { links, indices } = selectLinks(all, context.nodes, boundaryName);
      const incoming = new Float64Array(links.count);
      const bound = boundary.bind({ ...shared, boundaryName, links, incoming });
      checkBound(boundary, 'a boundary', onlyReflects(bound) ? undefined : 'apply', bound);
      if (!(bound.apply || boundary.mirror || boundary.open)) resting.add(boundaryName);
      return { boundaryName, bound, links, indices, incoming };
    })
    .sort((a, b) => names.indexOf(a.boundaryName) - names.indexOf(b.boundaryName));
  const active = members.filter(({ bound }) => bound.apply);
  const changes = new Float64Array(all.count);
  const tapers = currentTapers(context, state);
  const { slot, relay, gain } = all;
  const { slanted } = mirrorsOf(context, context.nodes);
  const isMirrored = (link: number): boolean =>
    slanted.includes(context.nodes.shape!.curves[all.curve[link]].name);
  const every = relay.map((_, link) => link);
  const relayed = every.filter((link) => relay[link] >= 0 && !isMirrored(link));
  const mirrored = every.filter(isMirrored);
  const mirror = mirrored.length > 0 ? slantedMirror(context, state, mirrored, forces) : undefined;
  return {
    bound: Object.fromEntries(members.map((each) => [each.boundaryName, each.bound])),
    openings: members.flatMap(({ boundaryName, bound: { steering, state }, links }) =>
      steering && state ? [{ role: boundaryRole(boundaryName), node: links.node, steering }] : [],
    ),
    resting,
    apply() {
      level.atEndOfStep();
      const { share, smooth } = tapers();
      for (let i = 0; i < withTerm.length; i++) {
        const link = withTerm[i];
        streamed[slot[link]] += wallTerm[link] *= smooth[link];
      }
      for (let i = 0; i < active.length; i++) {
        const { bound, indices, incoming } = active[i];
        for (let j = 0; j < indices.length; j++)
          incoming[j] = reflected[indices[j]] + wallTerm[indices[j]];
        bound.apply!();
      }
      for (let i = 0; i < active.length; i++) {
        const { indices, incoming } = active[i];
        for (let j = 0; j < indices.length; j++) {
          const link = indices[j];
          changes[link] =
            gain[link] * share[link] * (incoming[j] - (reflected[link] + wallTerm[link]));
          streamed[slot[link]] += changes[link];
        }
      }
      mirror?.(changes);
      for (let i = 0; i < relayed.length; i++)
        streamed[slot[relayed[i]]] += changes[relay[relayed[i]]];
    },
  };
}
