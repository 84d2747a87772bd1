import { lengthOf, pointOn, type Edge } from '../../geometry/edge.js';
import { joinEdges } from '../../geometry/joints.js';
import { checkShape } from '../../geometry/edge-shape.js';
import type { Shape } from '../../geometry/shape.js';
import { Envelope, type Demand } from '../../nodes/envelope.js';
import { DEFAULT_MAX_NODES } from '../../nodes/node-count.js';
import { spacingByGap } from '../../nodes/spacing-by-gap.js';
import { MAX_GROWTH, type SpacingFunction } from '../../nodes/spacing.js';
import { createSpacingField } from '../../nodes/spacing-field.js';
import type { PoreSizes } from './pore-sizes.js';

/** Spacings round a grain, for each one across a gap. */
const AROUND = 4;
/** The steps of a solve grow with the ratio of the widest pore's spacing to the finest. */
const MAX_REFINEMENT = 32;
/** The spacings across a throat that give a permeability to about 1%. */
const USUAL_RESOLUTION = 14;
/** So few nodes are solved in seconds. */
const CHEAP_NODES = 5000;

/** The outlines of the solid bodies that do not reach round the cell. */
function grainsOf(pores: Shape): { edges: Edge[]; perimeter: number }[] {
  const { edges: all, cell } = checkShape('The medium', pores);
  const walls = all.filter((edge) => !edge.seam);
  return joinEdges(walls, cell).loops.flatMap((loop) => {
    const edges = loop.map((i) => walls[i]);
    const [perimeter, x, y] = edges.reduce(
      ([length, x, y], edge) => [
        length + lengthOf(edge),
        x + edge.x1 - edge.x0,
        y + edge.y1 - edge.y0,
      ],
      [0, 0, 0],
    );
    return Math.hypot(x, y) < 1e-6 * perimeter ? [{ edges, perimeter }] : [];
  });
}

/**
 * A spacing of `1 / across` of the local gap, and finer round small grains. It stops at what the
 * controlling throat and the typical grain need, since narrower gaps and wedges carry little flow.
 */
export function poreSpacing(pores: Shape, sizes: PoreSizes, across: number): SpacingFunction {
  const grains = grainsOf(pores);
  const moment = (power: number): number =>
    grains.reduce((sum, { perimeter }) => sum + perimeter ** power, 0);
  // Weighted by length, so that specks count for little.
  const typical = grains.length > 0 ? moment(2) / moment(1) : Infinity;
  const max = Math.min(sizes.widest, ...Object.values(pores.period).map((p) => 2 * p)) / across;
  const wanted = Math.min(max, sizes.throat / across, typical / (AROUND * across));
  const min = Math.max(wanted, max / MAX_REFINEMENT);

  const demands: Demand[] = [];
  for (const { edges, perimeter } of grains) {
    const spacing = Math.max(min, perimeter / (AROUND * across));
    let along = 0;
    for (const edge of spacing < max ? edges : []) {
      for (; along < lengthOf(edge); along += spacing) {
        const [x, y] = pointOn(edge, along);
        demands.push({ x, y, radius: spacing, spacing });
      }
      along -= lengthOf(edge);
    }
  }
  const byGrain = new Envelope(demands, 0.75 * MAX_GROWTH, pores);
  const byGap = spacingByGap(pores, { across, min, max });
  return (x, y) => byGrain.at(x, y, byGap(x, y));
}

/** The usual resolution, or up to three times that where it is cheap. */
export function defaultResolution(
  pores: Shape,
  sizes: PoreSizes,
  maxNodes = DEFAULT_MAX_NODES,
): number {
  const spacing = poreSpacing(pores, sizes, USUAL_RESOLUTION);
  const { expectedNodes } = createSpacingField(pores, spacing, maxNodes, () => {});
  const finer = Math.min(
    3,
    Math.max(1, Math.sqrt(Math.min(CHEAP_NODES, maxNodes / 2) / expectedNodes)),
  );
  return Math.round(finer * USUAL_RESOLUTION);
}
