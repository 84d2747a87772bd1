import type { BoundBoundary } from '../../plugins/boundary.js';
import type { FieldContext } from '../../plugins/context.js';
import { selectLinks } from '../../streaming/links.js';
import { downstreamNodes, linksAtRest } from './corners.js';
import { checkBound } from '../setup/plugins.js';
import type { Opening } from '../simulation.js';
import { boundaryRole } from '../snapshot.js';
import type { FlowState } from './step.js';

export interface BoundaryStage {
  readonly bound: Readonly<Record<string, BoundBoundary>>;
  readonly openings: readonly Opening[];
  /** The nodes of resting walls that a sliding one drives fluid against. */
  readonly singularNodes: readonly number[];
  /** Runs after streaming. */
  apply(): void;
}

/** Having no `apply` is allowed, so a misspelt one, or a plugin of another kind, would pass for a wall. */
function onlyReflects(bound: BoundBoundary): boolean {
  if (typeof bound !== 'object' || bound === null || bound.apply !== undefined) return false;
  return Object.values(bound).every((value) => typeof value !== 'function');
}

/** Binds each boundary to its links. All run before any takes effect, so their order is of no account. */
export function bindBoundaries(
  context: FieldContext,
  { populations: streamed, collided, reflected }: FlowState,
): BoundaryStage {
  const { boundaries, links: all } = context;
  const members = Object.entries(boundaries).map(([boundaryName, boundary]) => {
    const { links, indices } = selectLinks(all, context.nodes, boundaryName);
    const incoming = new Float64Array(links.count);
    const bound = boundary.bind({ ...context, boundaryName, links, incoming, collided, streamed });
    checkBound(boundary, 'a boundary', onlyReflects(bound) ? undefined : 'apply', bound);
    return { boundaryName, bound, links, indices, incoming };
  });
  const active = members.filter(({ bound }) => bound.apply);
  const kernels = Object.fromEntries(members.map((each) => [each.boundaryName, each.bound]));
  const gain = all.gain.slice();
  const atRest = linksAtRest(kernels, context);
  for (const link of atRest) gain[link] = 0;
  const changes = new Float64Array(all.count);
  const relayed = all.relay.map((_, link) => link).filter((link) => all.relay[link] >= 0);
  return {
    bound: kernels,
    openings: members.flatMap(({ boundaryName, bound: { steering, state }, links }) =>
      steering && state ? [{ role: boundaryRole(boundaryName), node: links.node, steering }] : [],
    ),
    singularNodes: downstreamNodes(atRest, context),
    apply() {
      for (let i = 0; i < active.length; i++) {
        const { bound, indices, incoming } = active[i];
        for (let j = 0; j < indices.length; j++) incoming[j] = reflected[indices[j]];
        bound.apply!();
      }
      for (let i = 0; i < active.length; i++) {
        const { indices, incoming } = active[i];
        for (let j = 0; j < indices.length; j++) {
          const link = indices[j];
          changes[link] = gain[link] * (incoming[j] - reflected[link]);
          streamed[all.slot[link]] += changes[link];
        }
      }
      for (let i = 0; i < relayed.length; i++)
        streamed[all.slot[relayed[i]]] += changes[all.relay[relayed[i]]];
    },
  };
}
