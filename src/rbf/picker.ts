import { createNeighbours } from '../search/search.js';
import { checkOptions } from '../support/check.js';
import { isLopsided, keepBalanced } from './balance.js';
import type { Cloud, Walls } from './cloud.js';
import { commonCurve, duplicateError, nodeName } from './diagnose.js';
import { resolveStencilOptions, type StencilOptions } from './options.js';
import { isWellSpread, lowerUntilSound, reachFurther } from './placement.js';
import { createStencilBuffer, type StencilBuffer } from './stencil.js';

/** Chooses the stencils of a cloud, one node at a time. */
export interface StencilPicker {
  /** The size of the largest stencil. */
  readonly width: number;
  /** The lowest degree that was asked for. */
  readonly degree: number;
  readonly power: number;
  /** The result is overwritten by the next call. */
  pick(node: number): StencilBuffer;
}

/** The reach of the `nearBoundary` option, in spacings. */
const NEAR_BOUNDARY = 1.2;
/** It also holds in gaps under this many spacings, whose rows of nodes are too few for degree 4. */
const THROAT = 4;
/** A stencil is chosen from at most this many times its size in nearest nodes. */
const CANDIDATES_PER_MEMBER = 4;
/** Wall nodes that face opposite ways and are closer than this, in spacings, count as one. */
const TWIN_DISTANCE = 0.1;

/** Walls excuse a poor stencil, but not a cloud that lies on one curve as a whole. */
function checkCloudHasArea(cloud: Cloud, node: number): void {
  const { x, y } = cloud;
  const samples = Math.min(x.length, 200);
  const sample = Array.from({ length: samples }, (_, i) => Math.floor((i * x.length) / samples));
  const dx = sample.map((i) => x[i] - x[node]);
  const dy = sample.map((i) => y[i] - y[node]);
  const curve = cloud.available === Infinity ? undefined : commonCurve(dx, dy, 1e-9);
  if (curve) {
    throw new RangeError(
      `The stencil of ${nodeName(cloud, node)} is degenerate: the cloud's nodes are ${curve}. ` +
        `Add nodes inside the shape.`,
    );
  }
}

/** @param spacing - If given, lopsided stencils are balanced by it. */
export function createStencilPicker(
  cloud: Cloud,
  options: StencilOptions,
  spacing?: Float64Array,
): StencilPicker {
  checkOptions('A stencil', options, ['size', 'degree', 'power', 'nearBoundary']);
  const { nearBoundary, ...everywhere } = options;
  const inner = resolveStencilOptions(everywhere);
  if (nearBoundary !== undefined) checkOptions('nearBoundary', nearBoundary, ['size', 'degree']);
  const differs = nearBoundary?.size !== undefined || nearBoundary?.degree !== undefined;
  const outer = differs ? resolveStencilOptions(nearBoundary) : inner;
  const { x, y, search, walls, available } = cloud;
  const width = walls ? Math.max(inner.size, outer.size) : inner.size;
  if (width > available) {
    throw new RangeError(
      `The stencil size is ${width}, but the cloud has only ${available} nodes. ` +
        `Use more nodes, or a smaller size and degree.`,
    );
  }
  const mostCandidates = Math.min(available, CANDIDATES_PER_MEMBER * width);
  const stencil = createStencilBuffer(mostCandidates);
  const { members, dx, dy } = stencil;
  const direct = { indices: members, dx, dy };
  const found = createNeighbours(mostCandidates);
  let cloudHasArea = false;

  const squaredDistance = (j: number): number => dx[j] * dx[j] + dy[j] * dy[j];

  /** From beyond the edge of a thin plate both faces are in sight, with nodes almost on each other. */
  function hasTwin({ sight: { lift }, nodes }: Walls, candidate: number): boolean {
    const node = found.indices[candidate];
    if (lift[2 * node] === 0 && lift[2 * node + 1] === 0) return false;
    for (let j = 0; j < stencil.size; j++) {
      const facing =
        lift[2 * node] * lift[2 * members[j]] + lift[2 * node + 1] * lift[2 * members[j] + 1];
      if (facing >= 0) continue;
      const apart = Math.hypot(found.dx[candidate] - dx[j], found.dy[candidate] - dy[j]);
      if (apart < TWIN_DISTANCE * nodes.spacing[node]) return true;
    }
    return false;
  }

  /** Fills the stencil with up to `size` nodes in sight, out of the `count` nearest. */
  function gatherVisible(walls: Walls, size: number, count: number, clearance: number): void {
    const { sight, nodes } = walls;
    const { node } = stencil;
    const liftX = sight.lift[2 * node];
    const liftY = sight.lift[2 * node + 1];
    search.nearestInto(x[node], y[node], count, found);
    stencil.size = 0;
    if (!sight.isCorner(node)) add(node, 0, 0);
    for (let j = 0; j < count && stencil.size < size; j++) {
      const other = found.indices[j];
      const toX = found.dx[j];
      const toY = found.dy[j];
      if (other === node && toX === 0 && toY === 0) continue;
      if (nodes.region[other] !== nodes.region[node]) continue;
      const visible =
        toX * toX + toY * toY < 0.99 * clearance * clearance ||
        sight.sees(x[node] + liftX, y[node] + liftY, other, toX - liftX, toY - liftY);
      if (visible && !hasTwin(walls, j)) add(other, toX, toY);
    }
  }

  function add(member: number, toX: number, toY: number): void {
    members[stencil.size] = member;
    dx[stencil.size] = toX;
    dy[stencil.size++] = toY;
  }

  function distanceToWall({ shape }: Walls, within: number): number {
    return shape.nearestBoundary(x[stencil.node], y[stencil.node], within)?.distance ?? within;
  }

  function isInThroat({ shape, nodes }: Walls): boolean {
    const { node } = stencil;
    const width = THROAT * nodes.spacing[node];
    const wall = shape.nearestBoundary(x[node], y[node], width / 2);
    return !!wall && !!shape.castRay(wall.x, wall.y, -width * wall.normalX, -width * wall.normalY);
  }

  function pickByWall(walls: Walls, reach: number): void {
    const { node } = stencil;
    const clearance = distanceToWall(walls, 2 * reach);
    const isNear = clearance <= NEAR_BOUNDARY * walls.nodes.spacing[node];
    const { size, degree } = isNear || (differs && isInThroat(walls)) ? outer : inner;
    gatherVisible(walls, size, size, clearance);
    if (stencil.size < size) gatherVisible(walls, size, mostCandidates, clearance);
    // A corner node that sees nobody can only keep its own value.
    if (stencil.size === 0) add(node, 0, 0);
    checkNoDuplicate();
    stencil.degree = degree;
    lowerUntilSound(cloud, stencil, size, inner.power);
    if (stencil.degree < degree && !cloudHasArea) {
      checkCloudHasArea(cloud, node);
      cloudHasArea = true;
    }
  }

  function checkNoDuplicate(): void {
    if (stencil.size < 2 || squaredDistance(1) > 1e-12 * squaredDistance(stencil.size - 1)) return;
    throw duplicateError(cloud, stencil, 1e-5);
  }

  /** Away from walls only a stretched grid is at risk: two neighbours stand out as the nearest. */
  function mayLieInRows(): boolean {
    return !walls || stencil.size < 4 || squaredDistance(3) > 1.9 * squaredDistance(2);
  }

  function pickInTheOpen(): void {
    checkNoDuplicate();
    if (!mayLieInRows() || isWellSpread(stencil)) return;
    search.nearestInto(x[stencil.node], y[stencil.node], mostCandidates, direct);
    let candidates = mostCandidates;
    if (walls) {
      const clearance = distanceToWall(walls, 2 * Math.sqrt(squaredDistance(candidates - 1)));
      while (candidates > stencil.size && squaredDistance(candidates - 1) > 0.99 * clearance ** 2) {
        candidates--;
      }
    }
    reachFurther(cloud, stencil, candidates);
  }

  function balance(spacing: Float64Array): void {
    const { node, size } = stencil;
    const count = Math.min(mostCandidates, 3 * size);
    search.nearestInto(x[node], y[node], count, direct);
    stencil.size = count;
    if (walls)
      gatherVisible(
        walls,
        count,
        count,
        distanceToWall(walls, 2 * Math.sqrt(squaredDistance(count - 1))),
      );
    keepBalanced(stencil, size, spacing);
    lowerUntilSound(cloud, stencil, size, inner.power);
  }

  function pick(node: number): StencilBuffer {
    stencil.node = node;
    stencil.size = inner.size;
    stencil.degree = inner.degree;
    search.nearestInto(x[node], y[node], inner.size, direct);
    const radius = Math.sqrt(squaredDistance(inner.size - 1));
    const reach = walls ? Math.max(radius, NEAR_BOUNDARY * walls.nodes.spacing[node]) : radius;
    if (walls && !walls.sight.isClear(x[node], y[node], reach)) pickByWall(walls, reach);
    else pickInTheOpen();
    if (spacing && stencil.degree > 1 && isLopsided(stencil, spacing)) balance(spacing);
    return stencil;
  }

  const degree = walls ? Math.min(inner.degree, outer.degree) : inner.degree;
  return { width, degree, power: inner.power, pick };
}
