// The singular corners at which a sliding wall meets one at rest.
import { WEIGHTS } from '../../d2q9/velocities.js';
import type { NodeSet } from '../../nodes/node-set.js';
import type { BoundBoundary } from '../../plugins/boundary.js';
import type { FieldContext } from '../../plugins/context.js';
import { vectorSampler } from '../../plugins/inputs.js';
import { createSearch } from '../../search/search.js';

/**
 * The links by which a sliding wall would reach the nodes of a wall at rest, as at the ends of a
 * cavity's lid. Such a node gets one half of a pair of terms that cancel, which would make it a source
 * of mass, so these links are left at rest.
 */
export function linksAtRest(
  bound: Readonly<Record<string, BoundBoundary>>,
  { nodes, links, boundaries, crossings = {} }: FieldContext,
): number[] {
  const curves = nodes.shape?.curves ?? [];
  const rests = (name: string): boolean => !bound[name]?.apply && !boundaries[name]?.mirror;
  const slides = (name: string): boolean =>
    !!boundaries[name]?.velocity && !Object.hasOwn(crossings, name);
  const { node, curve } = nodes.boundary;
  const resting = new Set(node.filter((_, i) => rests(curves[curve[i]].name)));
  return [...links.node.keys()].filter(
    (link) => resting.has(links.node[link]) && slides(curves[links.curve[link]].name),
  );
}

/** The nodes of those links that the sliding wall drives fluid against. There the flow is most singular. */
export function downstreamNodes(
  atRest: readonly number[],
  { nodes, links, boundaries, clock }: FieldContext,
): number[] {
  const { boundary, shape } = nodes;
  const isDownstream = (link: number): boolean => {
    const { name } = shape!.curves[links.curve[link]];
    const [x, y] = [links.x, links.y].map((values) => values.subarray(link, link + 1));
    const [ux, uy] = [new Float64Array(1), new Float64Array(1)];
    const sampling = { name: `The velocity on '${name}'`, x, y, unit: 1, clock };
    vectorSampler(boundaries[name].velocity!, sampling, ux, uy)(0, 1);
    const entry = boundary.node.indexOf(links.node[link]);
    return ux[0] * boundary.normalX[entry] + uy[0] * boundary.normalY[entry] >= 0;
  };
  return atRest.filter(isDownstream).map((link) => links.node[link]);
}

/** How far from such a corner its leak is made good, in spacings. */
const REACH = 2.5;

/** The share of a region's lasting leak that the source takes over at each check interval. */
const UPTAKE = 0.1;

/**
 * Where a sliding wall meets a resting one the flow is singular, and interpolation leaks a hundred
 * times more mass than elsewhere. Put back evenly, that would be a source in the core of a vortex, and
 * slow it by several percent. This feeds it in at those corners instead, a little at each step.
 */
export class CornerSource {
  /** The density that each fed node of a region gets in a step. */
  readonly state: Float64Array;
  private readonly fed: Int32Array;
  private readonly fedArea: Float64Array;

  constructor(
    private readonly nodes: NodeSet,
    corners: readonly number[],
  ) {
    const search = createSearch(nodes);
    const around = corners.flatMap((corner) => {
      const { indices } = search.within(
        nodes.x[corner],
        nodes.y[corner],
        REACH * nodes.spacing[corner],
      );
      return [...indices].filter((node) => nodes.region[node] === nodes.region[corner]);
    });
    this.fed = Int32Array.from(new Set(around));
    this.state = new Float64Array(nodes.regionCount);
    this.fedArea = new Float64Array(nodes.regionCount);
    for (const node of this.fed) this.fedArea[nodes.region[node]] += nodes.area[node];
  }

  addTo(populations: Float64Array): void {
    const { fed, state, nodes } = this;
    for (let i = 0; i < fed.length; i++) {
      for (let k = 0; k < 9; k++)
        populations[9 * fed[i] + k] += WEIGHTS[k] * state[nodes.region[fed[i]]];
    }
  }

  /**
   * Learns from the mass that each region still lacked after some steps, and adds to `lacking`
   * what was fed to it in them.
   */
  adjust(lacking: Float64Array, steps: number): void {
    const { state, fedArea } = this;
    for (let region = 0; region < state.length; region++) {
      if (fedArea[region] === 0) continue;
      const given = steps * state[region] * fedArea[region];
      state[region] += (UPTAKE * lacking[region]) / (steps * fedArea[region]);
      lacking[region] += given;
    }
  }
}
