import type { Point } from '../../support/points.js';

/**
 * Disjoint sets of places in a periodic cell, which notice when a chain of joins leads from a place
 * to one of its own periodic images.
 */
export class Windings {
  private readonly parent: Int32Array;
  /** How many periods from its parent a member lies. */
  private readonly shiftX: Int32Array;
  private readonly shiftY: Int32Array;
  private readonly byRoot = new Map<number, Point[]>();

  constructor(size: number) {
    this.parent = new Int32Array(size).map((_, i) => i);
    this.shiftX = new Int32Array(size);
    this.shiftY = new Int32Array(size);
  }

  /** The member that names the set, and how many periods from it this one lies. */
  private locate(member: number): [root: number, x: number, y: number] {
    const { parent, shiftX, shiftY } = this;
    let [x, y] = [0, 0];
    while (parent[member] !== member) {
      const above = parent[member];
      x += shiftX[member] += shiftX[above];
      y += shiftY[member] += shiftY[above];
      member = parent[member] = parent[above];
    }
    return [member, x, y];
  }

  find(member: number): number {
    return this.locate(member)[0];
  }

  /** Up to two independent ways round the cell within a member's set, in periods along x and y. */
  of(member: number): readonly Point[] {
    return this.byRoot.get(this.find(member)) ?? [];
  }

  /** Joins `a` to the image of `b` that lies `x` and `y` periods away. */
  join(a: number, b: number, x: number, y: number): void {
    const [rootA, ax, ay] = this.locate(a);
    const [rootB, bx, by] = this.locate(b);
    const way: Point = [ax + x - bx, ay + y - by];
    if (rootA === rootB) return this.add(rootA, way);
    const [root, child, sign] = rootA < rootB ? [rootA, rootB, 1] : [rootB, rootA, -1];
    this.parent[child] = root;
    this.shiftX[child] = sign * way[0];
    this.shiftY[child] = sign * way[1];
    for (const known of this.byRoot.get(child) ?? []) this.add(root, known);
  }

  private add(root: number, [x, y]: Point): void {
    if (x === 0 && y === 0) return;
    const known = this.byRoot.get(root) ?? [];
    if (known.length === 2 || known.some((other) => other[0] * y === other[1] * x)) return;
    this.byRoot.set(root, [...known, [x, y]]);
  }
}
