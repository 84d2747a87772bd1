import { sizeOf } from '../geometry/edge.js';
import type { BoundaryPoint, Shape } from '../geometry/shape.js';
import type { Neighbours } from '../search/search.js';
import { ConvexCell } from './convex-cell.js';
import { clearanceAt, type Draft } from './draft.js';
import { Groups } from './groups.js';

/** Lists the nodes within a radius of a point in `found`, and returns how many. */
export interface Gatherer {
  readonly found: Neighbours;
  gather(x: number, y: number, radius: number, spacing: number): number;
}

/** A node on the boundary. At a corner the normal is the mean of the two sides'. */
export interface Contact extends Pick<BoundaryPoint, 'normalX' | 'normalY' | 'curve'> {
  readonly isCorner?: boolean;
}

/** In spacings: the first radius to look for neighbours in, and a wall node's eye off its wall. */
const FIRST_REACH = 2;
const EYE_HEIGHT = 0.3;
const WALL_PASSES = 4;

/** Each node's share of the fluid: the points nearer to it than to any other node that it sees. */
export class VoronoiCells {
  /** The last cell that was built, about its node. An edge's tag indexes `neighbours.found`. */
  readonly cell = new ConvexCell();
  touchesWall = false;
  /** The nodes and then the curves, joined wherever a cell has met one. */
  readonly groups: Groups;
  /** The offset from which each wall node looks, lest its neighbours on a round body be hidden. */
  private readonly eyes = new Map<number, { x: number; y: number }>();

  constructor(
    private readonly shape: Shape,
    private readonly draft: Draft,
    private readonly contacts: ReadonlyMap<number, Contact>,
    private readonly neighbours: Gatherer,
  ) {
    const { x, y, spacing } = draft;
    this.groups = new Groups(x.length + shape.curves.length);
    for (const [node, { normalX, normalY, curve }] of contacts) {
      const dx = -2 * EYE_HEIGHT * spacing[node] * normalX;
      const dy = -2 * EYE_HEIGHT * spacing[node] * normalY;
      const share = (shape.castRay(x[node], y[node], dx, dy)?.fraction ?? 1) / 2;
      this.eyes.set(node, { x: share * dx, y: share * dy });
      this.groups.join(node, x.length + curve);
    }
  }

  build(node: number): void {
    const { cell } = this;
    for (let reach = FIRST_REACH * this.draft.spacing[node]; ; reach *= 2) {
      this.buildWithin(node, reach);
      // No node further off than twice the cell's radius can cut it.
      if (2 * cell.radius() <= reach || reach > 2 * sizeOf(this.shape.bounds)) break;
    }
    for (let i = 0; i < cell.count; i++) {
      const tag = cell.corners[3 * i + 2] | 0;
      if (tag >= 0) this.groups.join(node, this.neighbours.found.indices[tag]);
    }
    cell.integrate();
  }

  private buildWithin(node: number, reach: number): void {
    const { cell, shape } = this;
    const { x, y, spacing, clearance } = this.draft;
    const contact = clearance[node] === 0 ? this.contacts.get(node) : undefined;
    if (!contact && clearance[node] < reach) {
      clearance[node] = clearanceAt(shape, x[node], y[node], reach);
    }
    cell.reset(0.6 * reach);
    if (contact && !contact.isCorner) cell.clip(contact.normalX, contact.normalY, 0, -1);
    this.touchesWall = contact !== undefined;

    const count = this.neighbours.gather(x[node], y[node], reach, spacing[node]);
    const { indices, dx, dy } = this.neighbours.found;
    const inTheOpen = clearance[node] >= reach;
    for (let j = 0; j < count; j++) {
      const offset = (dx[j] * dx[j] + dy[j] * dy[j]) / 2;
      if (offset === 0 || !cell.exceeds(dx[j], dy[j], offset)) continue;
      if (inTheOpen || this.sees(node, indices[j], dx[j], dy[j]))
        cell.clip(dx[j], dy[j], offset, j);
    }
    if (inTheOpen || cell.radius() <= clearance[node]) return;
    // In a wedge between round walls the first tangents need not close the cell.
    for (let pass = 1; pass <= WALL_PASSES; pass++) {
      this.clipByWalls(node, pass === WALL_PASSES);
      if (2 * cell.radius() <= reach) break;
    }
  }

  private sees(node: number, other: number, dx: number, dy: number): boolean {
    const { x, y, clearance } = this.draft;
    if ((clearance[node] + clearance[other]) ** 2 > 1.001 * (dx * dx + dy * dy)) return true;
    const from = this.eyes.get(node) ?? NO_OFFSET;
    const to = this.eyes.get(other) ?? NO_OFFSET;
    dx += to.x - from.x;
    dy += to.y - from.y;
    return !this.shape.castRay(x[node] + from.x, y[node] + from.y, dx, dy);
  }

  /** Where a wall hides a corner of the cell, cuts along the wall or else `square` to the view. */
  private clipByWalls(node: number, square: boolean): void {
    const { cell, shape, draft } = this;
    const eye = this.eyes.get(node) ?? NO_OFFSET;
    const [eyeX, eyeY] = [draft.x[node] + eye.x, draft.y[node] + eye.y];
    const targets = cell.corners.slice(0, 3 * cell.count);
    const cuts: { normalX: number; normalY: number; offset: number; curve: number }[] = [];
    for (let at = 0; at < targets.length; at += 3) {
      const hit = shape.castRay(eyeX, eyeY, targets[at] - eye.x, targets[at + 1] - eye.y);
      if (!hit) continue;
      const { curve } = hit;
      const [normalX, normalY] = square ? [hit.x - eyeX, hit.y - eyeY] : [hit.normalX, hit.normalY];
      const offset = (hit.x - draft.x[node]) * normalX + (hit.y - draft.y[node]) * normalY;
      cuts.push({ normalX, normalY, offset: Math.max(0, offset), curve });
    }
    for (const { normalX, normalY, offset, curve } of cuts) {
      cell.clip(normalX, normalY, offset, -1);
      this.groups.join(node, draft.x.length + curve);
      this.touchesWall = true;
    }
  }
}

const NO_OFFSET = { x: 0, y: 0 };
