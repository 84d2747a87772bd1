import type { BoundaryPoint, Curve, Shape } from '../geometry/shape.js';
import { shortestOffset, type Period } from '../support/points.js';
import type { CellGrid } from './cell-grid.js';
import { checkNodeCount } from './node-count.js';
import type { SpacingField } from './spacing-field.js';

/** A node on the boundary, with the spacing there. */
export interface WallNode extends BoundaryPoint {
  readonly spacing: number;
}

/** Two wall nodes closer than this many spacings would spoil the stencils that hold both. */
const CROWDED = 0.45;
/** The same for a curve's only node, whose loss would leave the curve without data. */
const CROWDED_ALONE = 0.3;

/**
 * Spreads nodes along each curve, none on a corner, and adds them to the empty `grid` in the order
 * returned. Where two curves meet at a sharp angle their nodes are staggered; where walls still
 * come too close across the fluid, only one of them gets a node.
 */
export function placeWallNodes(
  shape: Shape,
  field: SpacingField,
  grid: CellGrid,
  maxNodes: number,
): WallNode[] {
  const perimeter = shape.curves.reduce((sum, curve) => sum + curve.length, 0);
  checkNodeCount(perimeter / field.coarsest, maxNodes);
  const rulers = shape.curves.map((curve) => createRuler(curve, field));
  const placed: WallNode[] = [];

  const crowd = (node: WallNode, spacings: number): WallNode[] => {
    const count = grid.gather(node.x, node.y, spacings * node.spacing, node.spacing);
    const { indices, dx, dy } = grid.found;
    return Array.from({ length: count }, (_, j) => ({
      ...placed[indices[j]],
      x: node.x + dx[j],
      y: node.y + dy[j],
    }));
  };
  const place = (node: WallNode): void => {
    placed.push(node);
    grid.add(node.x, node.y, node.spacing);
  };

  for (const { spacings, nodeAt } of rulers) {
    if (countFor(spacings) > 1) continue;
    const node = nodeAt(0.5);
    if (crowd(node, CROWDED_ALONE).length === 0) place(node);
  }
  rulers.forEach(({ spacings, nodeAt }, curve) => {
    let count = countFor(spacings);
    if (count === 1) return;
    // The margins at the two ends, in intervals.
    let [before, after] = [0.5, 0.5];
    if (shape.curves[curve].closed) {
      before = phaseFor(count, nodeAt, shape.period);
      after = 1 - before;
    } else {
      const [first, last] = [nodeAt(0.5 / count), nodeAt(1 - 0.5 / count)];
      const endsMeet = areCrowded(first, last, shape.period);
      if (crowd(first, CROWDED).length > 0) before = 1;
      if (crowd(last, CROWDED).length > 0 || endsMeet) after = 1;
      count = countFor(spacings + 1 - before - after);
    }
    for (let i = 0; i < count; i++) {
      const node = nodeAt((before + i) / (before + count - 1 + after));
      if (crowd(node, CROWDED).every((other) => areBackToBack(node, other))) place(node);
    }
  });
  return placed;
}

/** The bias keeps a length of exactly n + ½ spacings from rounding by chance. */
function countFor(spacings: number): number {
  return Math.max(1, Math.round(spacings + 1e-6));
}

function areCrowded(a: WallNode, b: WallNode, period: Period): boolean {
  const dx = shortestOffset(a.x - b.x, period.x);
  const dy = shortestOffset(a.y - b.y, period.y);
  return Math.hypot(dx, dy) < CROWDED * a.spacing;
}

/** Where to start on a closed curve so that no pair straddles a thin tip, if that can be had. */
function phaseFor(count: number, nodeAt: (share: number) => WallNode, period: Period): number {
  const isSound = (phase: number): boolean => {
    const nodes = Array.from({ length: count }, (_, i) => nodeAt((i + phase) / count));
    return nodes.every((node, i) =>
      [1, 2].every((step) => !areCrowded(node, nodes[(i + step) % count], period)),
    );
  };
  return [0.5, 0.25, 0].find(isSound) ?? 0.25;
}

/** Whether two nodes are on the two sides of a thin body. */
function areBackToBack(a: WallNode, b: WallNode): boolean {
  const opposed = a.normalX * b.normalX + a.normalY * b.normalY < -0.7;
  return (
    opposed && (b.x - a.x) * (a.normalX - b.normalX) + (b.y - a.y) * (a.normalY - b.normalY) > 0
  );
}

/** Measures a curve in local spacings; `nodeAt` takes a share of that measure. */
function createRuler(
  curve: Curve,
  field: SpacingField,
): { spacings: number; nodeAt: (share: number) => WallNode } {
  const spacingAt = (along: number): number => {
    const { x, y } = curve.pointAt(along);
    return field.at(x, y);
  };
  const alongs = [0];
  const measures = [0];
  let spacings = 0;
  for (let along = 0, spacing = spacingAt(0); along < curve.length;) {
    const next = Math.min(curve.length, along + spacing / 2);
    spacing = spacingAt((along + next) / 2);
    spacings += (next - along) / spacing;
    along = next;
    alongs.push(along);
    measures.push(spacings);
  }
  const nodeAt = (share: number): WallNode => {
    const measure = share * spacings;
    let [low, high] = [0, measures.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (measures[middle] <= measure) low = middle;
      else high = middle;
    }
    const part = (measure - measures[low]) / (measures[high] - measures[low]);
    const point = curve.pointAt(alongs[low] + part * (alongs[high] - alongs[low]));
    const { x, y, normalX, normalY, along } = point;
    return { x, y, normalX, normalY, curve: point.curve, along, spacing: field.at(x, y) };
  };
  return { spacings, nodeAt };
}
