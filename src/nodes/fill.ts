import type { Shape } from '../geometry/shape.js';
import { show, showPoint } from '../support/check.js';
import { wrapInto } from '../support/points.js';
import { seededIntegers } from '../support/random.js';
import type { WarningHandler } from '../support/warn.js';
import type { CellGrid } from './cell-grid.js';
import { clearanceAt, WALL_MARGIN, type Draft } from './draft.js';
import { checkNodeCount } from './node-count.js';
import type { SpacingField } from './spacing-field.js';
import type { WallNode } from './wall-nodes.js';

const CANDIDATES = 15;
const TURN_COS = Math.cos((2 * Math.PI) / CANDIDATES);
const TURN_SIN = Math.sin((2 * Math.PI) / CANDIDATES);
/** A clearance below `NEAR` spacings is measured again, out to `FAR`. */
const NEAR = 4.5;
const FAR = 16;
/** The ratio of spacings at neighbouring nodes that is worth a warning. */
const JUMP = 1.9;

/**
 * Poisson-disk sampling by an advancing front: each node in turn tries points on a circle of one
 * spacing about it, and keeps those with no node nearer than that. The wall nodes, which `grid`
 * already holds, come first and seed every region.
 */
export function fill(
  shape: Shape,
  field: SpacingField,
  grid: CellGrid,
  walls: readonly WallNode[],
  { seed, maxNodes, warn }: { seed: number; maxNodes: number; warn: WarningHandler },
): Draft<number[]> {
  const { bounds, period } = shape;
  const x = walls.map((wall) => wall.x);
  const y = walls.map((wall) => wall.y);
  const spacing = walls.map((wall) => wall.spacing);
  const clearance = walls.map(() => 0);
  const random = seededIntegers(seed);
  let jumped = false;
  const shortestPeriod = Math.min(period.x ?? Infinity, period.y ?? Infinity);

  const tryAdd = (parent: number, dx: number, dy: number): boolean => {
    const step = spacing[parent];
    let clear = clearance[parent] - step;
    if (clear <= 0 && shape.castRay(x[parent], y[parent], dx, dy)) return false;
    const newX = wrapInto(x[parent] + dx, bounds.min[0], period.x);
    const newY = wrapInto(y[parent] + dy, bounds.min[1], period.y);
    if (clear < NEAR * step) clear = clearanceAt(shape, newX, newY, FAR * step);
    const local = field.at(newX, newY);
    if (clear < WALL_MARGIN * local) return false;
    if (!jumped && Math.max(local / step, step / local) > JUMP) {
      jumped = true;
      warn(
        `The spacing jumps from ${show(step)} to ${show(local)} at ${showPoint(newX, newY)}, which ` +
          'makes stencils there unsound. Let it change gradually, as spacingNear does.',
      );
    }
    add(newX, newY, local, clear);
    return true;
  };
  const add = (newX: number, newY: number, local: number, clear: number): void => {
    x.push(newX);
    y.push(newY);
    spacing.push(local);
    clearance.push(clear);
    grid.add(newX, newY, local);
    checkNodeCount(x.length, maxNodes);
  };
  if (walls.length === 0) {
    const centreX = (bounds.min[0] + bounds.max[0]) / 2;
    const centreY = (bounds.min[1] + bounds.max[1]) / 2;
    add(centreX, centreY, field.at(centreX, centreY), Infinity);
  }

  for (let parent = 0; parent < x.length; parent++) {
    const step = spacing[parent];
    const limit = 0.999999 * step * step;
    const angle = (2 * Math.PI * random()) / 2 ** 32;
    let dx = step * Math.cos(angle);
    let dy = step * Math.sin(angle);
    let count = grid.gather(x[parent], y[parent], 2 * step, step);
    for (let candidate = 0; candidate < CANDIDATES; candidate++) {
      const { dx: otherX, dy: otherY } = grid.found;
      let tooNear = 0;
      for (let j = 0; j < count; j++) {
        tooNear |= +((otherX[j] - dx) ** 2 + (otherY[j] - dy) ** 2 < limit);
      }
      if (!tooNear && tryAdd(parent, dx, dy)) {
        if (shortestPeriod > 3 * step) {
          otherX[count] = dx;
          otherY[count++] = dy;
        } else {
          // The new node's images are near as well.
          count = grid.gather(x[parent], y[parent], 2 * step, step);
        }
      }
      const turned = TURN_COS * dx - TURN_SIN * dy;
      dy = TURN_SIN * dx + TURN_COS * dy;
      dx = turned;
    }
  }
  return { x, y, spacing, clearance };
}
