import { sizeOf } from '../geometry/edge.js';
import type { Shape } from '../geometry/shape.js';
import { checkPositive, show, showPoint } from '../support/check.js';
import type { WarningHandler } from '../support/warn.js';
import { Envelope, type Demand } from './envelope.js';
import { checkNodeCount } from './node-count.js';
import { MAX_GROWTH, NODE_DENSITY, type Spacing, type SpacingFunction } from './spacing.js';

/** A spacing made fit for one shape: checked, counted, and limited in its growth. */
export interface SpacingField {
  at(x: number, y: number): number;
  /** The extremes that the survey saw. */
  readonly finest: number;
  readonly coarsest: number;
  readonly expectedNodes: number;
}

/** A survey cell is split until its half diagonal is at most this many spacings. */
const CELL_RADIUS = 2.3;
/** Growth may exceed the limit by this share of the spacing before it counts. */
const GROWTH_SLACK = 1.047;
/** Finer than this share of the shape's size, rounding spoils the stencils. */
const FINEST_RATIO = 1e-9;

/** A cell of the survey, sampled at its centre or on the wall within it, whichever is finer. */
interface Cell extends Demand {
  readonly centreX: number;
  readonly centreY: number;
  readonly level: number;
  /** The nodes that the spacing at its centre asks for; 0 if that is outside the fluid. */
  readonly nodes: number;
  /** The spacing after the limit on growth. */
  limited: number;
}

export function createSpacingField(
  shape: Shape,
  spacing: Spacing,
  maxNodes: number,
  warn: WarningHandler,
): SpacingField {
  const field =
    typeof spacing === 'number'
      ? {
          at: () => spacing,
          finest: spacing,
          coarsest: spacing,
          expectedNodes: (NODE_DENSITY * shape.area) / spacing ** 2,
        }
      : survey(shape, checked(shape, spacing), maxNodes, warn);
  checkNodeCount(field.expectedNodes, maxNodes);
  const period = Math.min(shape.period.x ?? Infinity, shape.period.y ?? Infinity);
  if (field.coarsest > period) {
    throw new RangeError(
      `The spacing reaches ${show(field.coarsest)}, but must not exceed the period, ` +
        `${show(period)}. Use a smaller spacing.`,
    );
  }
  if (field.finest > sizeOf(shape.bounds)) {
    throw new RangeError(
      `The spacing is ${show(field.finest)}, but the shape is only ${show(sizeOf(shape.bounds))} ` +
        'across. Use a smaller spacing, in the units of the shape.',
    );
  }
  return field;
}

function checked({ bounds, period }: Shape, spacing: SpacingFunction): SpacingField['at'] {
  const floor = FINEST_RATIO * sizeOf(bounds);
  return (x, y) => {
    const value = spacing(x, y, period);
    if (Number.isFinite(value) && value >= floor) return value;
    const name = `The spacing at ${showPoint(x, y)}`;
    checkPositive(name, value, 'Make the function positive in the fluid and on its boundary.');
    throw new RangeError(
      `${name} is ${show(value)}, but must be at least ${show(floor)} in a shape of this size. ` +
        'Give it a floor with Math.max.',
    );
  };
}

/** Samples the function, in the fluid only, on a quadtree with cells a few spacings wide. */
function survey(
  shape: Shape,
  requested: SpacingField['at'],
  maxNodes: number,
  warn: WarningHandler,
): SpacingField {
  const { min, max } = shape.bounds;
  const aspect = (max[0] - min[0]) / (max[1] - min[1]);
  const columns = Math.ceil(Math.sqrt(503 * aspect));
  const rows = Math.ceil(Math.sqrt(503 / aspect));
  const [width, height] = [(max[0] - min[0]) / columns, (max[1] - min[1]) / rows];
  const rootRadius = Math.hypot(width, height) / 2;
  let cells: Cell[] = [];
  let at = requested;

  const sample = (centreX: number, centreY: number, level: number): void => {
    const radius = rootRadius / 2 ** level;
    const wall = shape.nearestBoundary(centreX, centreY, radius);
    const central = shape.contains(centreX, centreY) ? requested(centreX, centreY) : Infinity;
    const atWall = wall ? requested(wall.x, wall.y) : Infinity;
    const spacing = Math.min(central, atWall);
    if (spacing === Infinity) return;
    const { x, y } = wall && atWall < central ? wall : { x: centreX, y: centreY };
    const nodes = (NODE_DENSITY * width * height) / 4 ** level / central ** 2;
    cells.push({ x, y, radius, spacing, centreX, centreY, level, nodes, limited: spacing });
  };
  const expectedNodes = (): number =>
    cells.reduce((sum, cell) => sum + cell.nodes * (cell.spacing / cell.limited) ** 2, 0);
  const isTooLarge = (cell: Cell): boolean => cell.radius > CELL_RADIUS * cell.limited;
  const refine = (): void => {
    while (cells.some(isTooLarge)) {
      // A few thousand cells give a fair count, long before the full survey is done.
      if (cells.length > 5000) checkNodeCount(Math.max(cells.length, expectedNodes()), maxNodes);
      const parents = cells.filter(isTooLarge);
      cells = cells.filter((cell) => !isTooLarge(cell));
      for (const { centreX, centreY, level } of parents) {
        const [dx, dy] = [width / 2 ** (level + 2), height / 2 ** (level + 2)];
        for (let corner = 0; corner < 4; corner++) {
          sample(centreX + (corner & 1 ? dx : -dx), centreY + (corner & 2 ? dy : -dy), level + 1);
        }
      }
    }
  };

  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      sample(min[0] + (column + 0.5) * width, min[1] + (row + 0.5) * height, 0);
    }
  }
  let steep: Demand[];
  do {
    refine();
    steep = limitGrowth(shape, cells);
  } while (cells.some(isTooLarge));

  if (steep.length > 0) {
    const envelope = new Envelope(steep, MAX_GROWTH, shape);
    at = (x, y) => envelope.at(x, y, requested(x, y));
    const worst = cells.reduce((a, b) => (b.limited / b.spacing < a.limited / a.spacing ? b : a));
    warn(
      `The spacing grows too fast near ${showPoint(worst.x, worst.y)}, so it was lowered there ` +
        `from ${show(worst.spacing)} to ${show(at(worst.x, worst.y))}. Let it grow by at most ` +
        `${MAX_GROWTH} per unit of distance, across periodic sides too, as spacingNear does.`,
    );
  }
  const finest = cells.reduce((least, cell) => Math.min(least, cell.limited), Infinity);
  return {
    // A patch that the survey missed must not ask for nodes without bound; `fill` reports it.
    at: (x, y) => Math.max(at(x, y), finest / 3),
    finest,
    coarsest: cells.reduce((most, cell) => Math.max(most, cell.limited), 0),
    expectedNodes: expectedNodes(),
  };
}

/** Lowers `limited` where the spacing grew too fast, and returns the cells that it grew from. */
function limitGrowth(shape: Shape, cells: Cell[]): Demand[] {
  const points = cells.map(({ x, y, spacing }) => ({ x, y, radius: 0, spacing }));
  const envelope = new Envelope(points, MAX_GROWTH, shape);
  const sources = new Set<Demand>();
  for (const cell of cells) {
    const allowed = envelope.at(cell.x, cell.y, cell.spacing / GROWTH_SLACK);
    if (!envelope.strictest) continue;
    cell.limited = allowed;
    sources.add(envelope.strictest);
  }
  // A jump may lie anywhere up to the next sample, so each source holds a little beyond its cell.
  return cells
    .filter((_, i) => sources.has(points[i]))
    .map((cell) => ({ ...cell, radius: 1.5 * cell.radius }));
}
