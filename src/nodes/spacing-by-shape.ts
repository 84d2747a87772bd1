// The coarsest spacing at which a cloud still shows a shape: its gaps, bodies, bends and corners.
import type { BoundaryPoint, Curve, Shape } from '../geometry/shape.js';
import { Envelope, type Demand } from './envelope.js';
import { Groups } from './groups.js';
import { jointsOf, nextCurves, turnOf, type Joint } from './outlines.js';
import { spacingByGap } from './spacing-by-gap.js';
import { MAX_GROWTH, type SpacingFunction } from './spacing.js';

/** Spacings across the widest gap, across any other, and across a body. */
const [ACROSS_WIDEST, ACROSS_GAP, ACROSS_BODY] = [8, 6, 6];

/** The radians by which a wall may turn from node to node. */
const TURN = 0.5;

/** The cosine of the least turn that makes a corner sharp, and how much finer its spacing is. */
const [SHARP, AT_CORNER] = [0.7, 2];

/** Wedges and cusps would take any number of nodes. These limit a gap's refinement, and a bend's. */
const [MOST_FOR_GAP, MOST_FOR_BEND] = [24, 6];

/** The most spacing on a curve, given the size of the body or the channel that it bounds. */
export type WallSpacing = (curve: Curve, size: number) => number;

/** The diameter of a circle as long as the outline that each curve is part of. */
function diameters(shape: Shape): number[] {
  const next = nextCurves(shape);
  const loops = new Groups(next.length);
  next.forEach((following, curve) => following >= 0 && loops.join(curve, following));
  const lengths = new Float64Array(next.length);
  shape.curves.forEach(({ length }, curve) => (lengths[loops.find(curve)] += length));
  return next.map((_, curve) => lengths[loops.find(curve)] / Math.PI);
}

/** A cusp counts, whichever way rounding has turned it. */
const isSharp = (joint: Joint): boolean =>
  turnOf(joint) >= Math.acos(SHARP) || turnOf(joint) < 1e-9 - Math.PI;

/** Whether a sharp corner juts into the fluid. */
export function hasSharpCorner(shape: Shape): boolean {
  return jointsOf(shape).some(isSharp);
}

function demandsAlong(curve: Curve, spacing: number): Demand[] {
  const demands: Demand[] = [];
  for (let along = 0; along < curve.length;) {
    const point = curve.pointAt(along);
    const ahead = (step: number): BoundaryPoint =>
      curve.pointAt(Math.min(curve.length, along + step));
    let step = spacing;
    while (step > spacing / MOST_FOR_BEND && turnOf({ from: point, to: ahead(step) }) > TURN)
      step /= Math.SQRT2;
    demands.push({ x: point.x, y: point.y, radius: step, spacing: step });
    along += step;
  }
  return demands;
}

/** @param widest - The width of the widest gap. */
export function spacingByShape(
  shape: Shape,
  widest: number,
  onWall: WallSpacing = () => Infinity,
): SpacingFunction {
  const max = Math.min(widest, ...Object.values(shape.period).map((p) => 2 * p)) / ACROSS_WIDEST;
  const corners = new Map(
    jointsOf(shape)
      .filter(isSharp)
      .map(({ curve, from }) => [curve, from]),
  );
  const demands = diameters(shape).flatMap((diameter, index) => {
    const curve = shape.curves[index];
    const size = Math.min(widest, diameter);
    const spacing = Math.min(max, size / ACROSS_BODY, onWall(curve, size));
    const along = demandsAlong(curve, spacing);
    const end = corners.get(index);
    if (!end) return along;
    return [...along, { x: end.x, y: end.y, radius: 0, spacing: spacing / AT_CORNER }];
  });
  if (demands.length === 0) return () => max;
  const byWall = new Envelope(demands, 0.75 * MAX_GROWTH, shape);
  const byGap = spacingByGap(shape, { across: ACROSS_GAP, min: max / MOST_FOR_GAP, max });
  return (x, y) => byWall.at(x, y, byGap(x, y));
}
