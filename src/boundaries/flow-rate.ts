// An inlet that is given its flux, and finds its own profile from the boundaries beside it.
import type { BoundaryPoint, Shape } from '../geometry/shape.js';
import { nextCurves } from '../nodes/outlines.js';
import type { Boundary, BoundaryPlace } from '../plugins/boundary.js';
import { isUnsteady, pulsing, unsteady } from '../plugins/inputs.js';
import type { NumberOfTime, Unsteady, VectorInput } from '../plugins/inputs.js';
import { checkFinite, show } from '../support/check.js';
import type { Point } from '../support/points.js';
import { velocityInlet } from './velocity.js';

/** Curves of one name that follow on each other. */
interface Opening {
  readonly curves: readonly number[];
  readonly width: number;
  /** Whether the fluid sticks to what lies before it, and after it. */
  readonly sticks: readonly boolean[];
  /** That of a straight channel which it cuts, at any angle. */
  readonly axis?: Point;
}

/** The sine of the least angle between an opening and a channel that it cuts. */
const LEAST_CUT = 0.25;

function channelAxis(before: BoundaryPoint, after: BoundaryPoint, cut: Point[]): Point | undefined {
  const facing = Math.hypot(before.normalX + after.normalX, before.normalY + after.normalY) < 1e-6;
  const axis: Point = [after.normalY, -after.normalX];
  return facing && cut.every(([x, y]) => Math.abs(x * axis[0] + y * axis[1]) > LEAST_CUT)
    ? axis
    : undefined;
}

function findOpenings({ shape, boundaryName, boundaries }: BoundaryPlace): Opening[] {
  const { curves } = shape;
  const next = nextCurves(shape);
  const left = new Set([...curves.keys()].filter((i) => curves[i].name === boundaryName));
  const starts = [...left].filter((i) => !left.has(next.indexOf(i)));
  // What the starts do not reach closes on itself.
  return [...starts, ...left].flatMap((start) => {
    const chain: number[] = [];
    for (let i = start; left.delete(i); i = next[i]) chain.push(i);
    if (chain.length === 0) return [];
    const ends = [next.indexOf(start), next[chain[chain.length - 1]]];
    const sticks = ends.map((end) => {
      const { mirror, open, permeable } = boundaries[curves[end]?.name] ?? {};
      return !(chain.includes(end) || mirror || open || permeable);
    });
    const [before, after] = ends.map((end) => curves[end]);
    const normals = chain.flatMap((i) =>
      [0, 0.5, 1].map((share): Point => {
        const { normalX, normalY } = curves[i].pointAt(share * curves[i].length);
        return [normalX, normalY];
      }),
    );
    const axis =
      before && after && channelAxis(before.pointAt(before.length), after.pointAt(0), normals);
    const width = chain.reduce((sum, i) => sum + curves[i].length, 0);
    return [{ curves: chain, width, sticks, axis }];
  });
}

/** The developed speed over its mean, a share `s` of the way across. */
function profileAt(s: number, [first, last]: readonly boolean[]): number {
  if (first && last) return 6 * s * (1 - s);
  return first ? 1.5 * s * (2 - s) : last ? 1.5 * (1 - s * s) : 1;
}

/** The point of these curves that is nearest a place on them. At a corner the shape may name the other curve. */
function pointOn(shape: Shape, own: readonly number[], x: number, y: number): BoundaryPoint {
  const nearest = shape.nearestBoundary(x, y)!;
  if (own.includes(nearest.curve)) return nearest;
  const distance = (point: BoundaryPoint): number => Math.hypot(point.x - x, point.y - y);
  return own
    .flatMap((i) => [0, shape.curves[i].length].map((along) => shape.curves[i].pointAt(along)))
    .reduce((a, b) => (distance(b) < distance(a) ? b : a));
}

/** The velocity for a rate of 1. */
function unitProfile(place: BoundaryPlace): (x: number, y: number) => Point {
  const { shape } = place;
  const openings = findOpenings(place);
  const own = openings.flatMap(({ curves }) => curves);
  const total = openings.reduce((sum, { width }) => sum + width, 0);
  return (x, y) => {
    const { curve, along, normalX, normalY } = pointOn(shape, own, x, y);
    const { curves, width, sticks, axis } = openings.find((each) => each.curves.includes(curve))!;
    const passed = curves.slice(0, curves.indexOf(curve));
    const s = passed.reduce((sum, i) => sum + shape.curves[i].length, along) / width;
    const [dx, dy] = axis ?? [normalX, normalY];
    const speed = -profileAt(s, sticks) / (total * (dx * normalX + dy * normalY));
    return [speed * dx, speed * dy];
  };
}

/** A volume for a unit of depth and of time: constant, a function of time, or {@link unsteady}. */
export type FlowRate = number | ((time: number) => number) | Unsteady<NumberOfTime>;

function checkRate(rate: FlowRate): number | Unsteady<NumberOfTime> {
  const remedy = 'For a rate that changes, give (time) => rate.';
  if (typeof rate === 'function' && rate.length <= 1)
    return unsteady((_x: number, _y: number, time: number) => rate(time));
  if (typeof rate !== 'function' && isUnsteady(rate)) {
    if (rate.at.length !== 1 && rate.at.length !== 2) return rate;
    throw new TypeError(`unsteady passes (x, y, time), but this rate takes no time. ${remedy}`);
  }
  return checkFinite('The rate of flowRateInlet', rate as number, remedy);
}

function velocityOf(rate: number | Unsteady<NumberOfTime>, place: BoundaryPlace): VectorInput {
  const profile = unitProfile(place);
  if (typeof rate === 'number') return (x, y) => [rate * profile(x, y)[0], rate * profile(x, y)[1]];
  const curve = place.shape.curves.find(({ name }) => name === place.boundaryName)!;
  const { x, y } = curve.pointAt(curve.length / 2);
  return pulsing(profile, (time) => {
    const now = rate.at(x, y, time);
    if (Number.isFinite(now)) return now;
    throw new RangeError(
      `The rate on '${place.boundaryName}' is ${show(now)} at time ${show(time)}, but must be finite.`,
    );
  });
}

/**
 * An inlet of a given flow rate, with a developed profile: a parabola between walls, half of one
 * beside `freeSlip`, and even where no wall adjoins it. The fluid enters along a straight channel
 * that the inlet cuts, and otherwise along the normal. Separate openings of one name get the same
 * mean speed. A pulse, or a viscosity that varies, reshapes the profile within a few widths.
 *
 * @param rate - The volume that enters, for a unit of depth and of time. A negative one leaves.
 * @throws if it is not a finite number or a function of time.
 */
export function flowRateInlet(rate: FlowRate): Boundary {
  const checked = checkRate(rate);
  const velocityOn = (place: BoundaryPlace): VectorInput => velocityOf(checked, place);
  return {
    name: 'flowRateInlet',
    parameters: { rate: checked },
    permeable: true,
    unsteady: typeof checked !== 'number',
    velocityOn,
    bind(context) {
      const { nodes, boundaryName, boundaries = {} } = context;
      // The flow has found the velocity already, unless another plugin wraps this one.
      const own = boundaries[boundaryName];
      const found = own?.velocityOn === velocityOn ? own.velocity : undefined;
      const place = { shape: nodes.shape!, boundaryName, boundaries };
      return velocityInlet(found ?? velocityOn(place)).bind(context);
    },
  };
}
