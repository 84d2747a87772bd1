import { oddPart } from '../d2q9/equilibrium.js';
import { densityAt } from '../d2q9/moments.js';
import { WEIGHTS } from '../d2q9/velocities.js';
import type { Boundary, BoundBoundary } from '../plugins/boundary.js';
import type { FieldContext } from '../plugins/context.js';
import { selectLinks } from '../streaming/links.js';
import type { Channel, StreamingLinks } from '../streaming/streaming.js';
import { downstreamNodes, linksAtRest } from './corners.js';
import { checkBound } from './plugins.js';
import type { Opening } from './simulation.js';
import { boundaryRole } from './snapshot.js';

export interface BoundaryStage {
  readonly bound: Readonly<Record<string, BoundBoundary>>;
  readonly openings: readonly Opening[];
  /** The nodes of resting walls that a sliding one drives fluid against. */
  readonly singularNodes: readonly number[];
  /** Runs after streaming. */
  run(): void;
}

/** Gives a reflected population the share of the body force that its path missed. */
export function wallForceTerm(
  links: StreamingLinks,
  { source, target }: Channel,
  { ax, ay }: { ax: Float64Array; ay: Float64Array },
  compressible: boolean,
): () => void {
  const { misses } = links;
  const slots = [...links.slot, ...misses.slot];
  const gapX = [...links.gapX.map((gap, link) => gap * links.gain[link]), ...misses.gapX];
  const gapY = [...links.gapY.map((gap, link) => gap * links.gain[link]), ...misses.gapY];
  return () => {
    for (let i = 0; i < slots.length; i++) {
      const direction = slots[i] % 9;
      const node = (slots[i] - direction) / 9;
      const inertia = compressible ? densityAt(source, 9 * node) : 1;
      target[slots[i]] +=
        WEIGHTS[direction] * oddPart(inertia, gapX[i] * ax[node] + gapY[i] * ay[node]);
    }
  };
}

/** Having no `apply` is allowed, so a misspelt one, or a plugin of another kind, would pass for a wall. */
function onlyReflects(bound: BoundBoundary): boolean {
  if (typeof bound !== 'object' || bound === null || bound.apply !== undefined) return false;
  return Object.values(bound).every((value) => typeof value !== 'function');
}

/** Binds each boundary to its links. All run before any takes effect, so their order is of no account. */
export function bindBoundaries(
  boundaries: Readonly<Record<string, Boundary>>,
  context: FieldContext,
  all: StreamingLinks,
  { source, target, reflected }: Channel,
): BoundaryStage {
  const members = Object.entries(boundaries).map(([boundaryName, boundary]) => {
    const { links, indices } = selectLinks(all, context.nodes, boundaryName);
    const incoming = new Float64Array(links.count);
    const bound = boundary.bind({
      ...context,
      boundaryName,
      links,
      incoming,
      collided: source,
      streamed: target,
    });
    checkBound(boundary, 'a boundary', onlyReflects(bound) ? undefined : 'apply', bound);
    return { boundaryName, bound, links, indices, incoming };
  });
  const active = members.filter(({ bound }) => bound.apply);
  const kernels = Object.fromEntries(
    members.map(({ boundaryName, bound }) => [boundaryName, bound]),
  );
  const gain = all.gain.slice();
  const atRest = linksAtRest(boundaries, kernels, context);
  for (const link of atRest) gain[link] = 0;
  const changes = new Float64Array(all.count);
  const relayed = all.relay.map((_, link) => link).filter((link) => all.relay[link] >= 0);
  return {
    bound: kernels,
    openings: members.flatMap(({ boundaryName, bound: { steering, state }, links }) =>
      steering && state ? [{ role: boundaryRole(boundaryName), node: links.node, steering }] : [],
    ),
    singularNodes: downstreamNodes(boundaries, atRest, context),
    run() {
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
          target[all.slot[link]] += changes[link];
        }
      }
      for (let i = 0; i < relayed.length; i++)
        target[all.slot[relayed[i]]] += changes[all.relay[relayed[i]]];
    },
  };
}
