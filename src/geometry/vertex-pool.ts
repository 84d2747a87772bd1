import type { Point } from '../support/points.js';

/** Numbers points so that those within a tolerance share the number, and place, of the first. */
export class VertexPool {
  readonly points: Point[] = [];
  /** The last point put into each hashed square, and for each point the one before it. */
  private last = new Int32Array(16).fill(-1);
  private readonly before: number[] = [];
  private readonly square: number;

  constructor(private readonly tolerance: number) {
    // Squares this wide let most searches look into just one.
    this.square = 61.7 * tolerance;
  }

  idOf(x: number, y: number): number {
    const { tolerance, points, before } = this;
    for (let i = this.indexOf(x - tolerance); i <= this.indexOf(x + tolerance); i++) {
      for (let j = this.indexOf(y - tolerance); j <= this.indexOf(y + tolerance); j++) {
        for (let id = this.last[this.slotOf(i, j)]; id >= 0; id = before[id]) {
          if ((points[id][0] - x) ** 2 + (points[id][1] - y) ** 2 <= tolerance ** 2) return id;
        }
      }
    }
    if (2 * points.length > this.last.length) {
      this.last = new Int32Array(8 * this.last.length).fill(-1);
      for (let id = 0; id < points.length; id++) this.file(id);
    }
    this.file(points.push([x, y]) - 1);
    return points.length - 1;
  }

  private file(id: number): void {
    const slot = this.slotOf(this.indexOf(this.points[id][0]), this.indexOf(this.points[id][1]));
    this.before[id] = this.last[slot];
    this.last[slot] = id;
  }

  private indexOf(coordinate: number): number {
    return Math.round(coordinate / this.square);
  }

  private slotOf(i: number, j: number): number {
    const mixed = Math.imul(i | 0, 0x9e3779b1) + Math.imul(j | 0, 0x85ebca6b);
    return Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35) >>> (Math.clz32(this.last.length) + 1);
  }
}
