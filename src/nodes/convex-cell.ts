/** Room for this many corners at first; the centre of a polar grid needs more. */
const USUAL_CORNERS = 64;

/** A convex polygon about the origin that is cut down by half-planes, without allocating. */
export class ConvexCell {
  count = 0;
  /** Counter-clockwise: `[x, y, tag of the edge that starts there]`. */
  corners = new Float64Array(3 * USUAL_CORNERS);
  area = 0;
  /** The integral of the position over the cell. */
  momentX = 0;
  momentY = 0;
  private spare = new Float64Array(3 * USUAL_CORNERS);

  /** Starts again as a square, its edges tagged -1. */
  reset(halfWidth: number): void {
    this.count = 4;
    for (let i = 0; i < 4; i++) {
      this.corners[3 * i] = i === 0 || i === 3 ? -halfWidth : halfWidth;
      this.corners[3 * i + 1] = i < 2 ? -halfWidth : halfWidth;
      this.corners[3 * i + 2] = -1;
    }
  }

  /** Whether `clip` would remove anything. */
  exceeds(normalX: number, normalY: number, offset: number): boolean {
    const { corners, count } = this;
    let beyond = 0;
    for (let at = 0; at < 3 * count; at += 3) {
      beyond |= +(corners[at] * normalX + corners[at + 1] * normalY > offset);
    }
    return beyond === 1;
  }

  /** Keeps the part with `position · normal <= offset`, and tags the new edge. */
  clip(normalX: number, normalY: number, offset: number, tag: number): void {
    if (this.count === 0) return;
    // A cut adds one corner, or several where rounding has left the cell not quite convex.
    if (this.spare.length < 6 * this.count) this.spare = new Float64Array(12 * this.count);
    const { corners, spare, count } = this;
    let end = 0;
    let from = 3 * count - 3;
    let before = corners[from] * normalX + corners[from + 1] * normalY - offset;
    for (let to = 0; to < 3 * count; from = to, to += 3) {
      const after = corners[to] * normalX + corners[to + 1] * normalY - offset;
      if (before > 0 !== after > 0) {
        const part = before / (before - after);
        spare[end++] = corners[from] + part * (corners[to] - corners[from]);
        spare[end++] = corners[from + 1] + part * (corners[to + 1] - corners[from + 1]);
        spare[end++] = after > 0 ? tag : corners[from + 2];
      }
      if (after <= 0) {
        spare[end++] = corners[to];
        spare[end++] = corners[to + 1];
        spare[end++] = corners[to + 2];
      }
      before = after;
    }
    this.count = (end / 3) | 0;
    this.corners = spare;
    this.spare = corners;
  }

  /** The distance to the furthest corner. */
  radius(): number {
    const { corners, count } = this;
    let most = 0;
    for (let at = 0; at < 3 * count; at += 3) {
      most = Math.max(most, corners[at] ** 2 + corners[at + 1] ** 2);
    }
    return Math.sqrt(most);
  }

  /** Sets `area` and the moments. */
  integrate(): void {
    const { corners, count } = this;
    this.area = this.momentX = this.momentY = 0;
    for (let from = 3 * count - 3, to = 0; to < 3 * count; from = to, to += 3) {
      const triangle = (corners[from] * corners[to + 1] - corners[from + 1] * corners[to]) / 2;
      this.area += triangle;
      this.momentX += (triangle * (corners[from] + corners[to])) / 3;
      this.momentY += (triangle * (corners[from + 1] + corners[to + 1])) / 3;
    }
  }
}
