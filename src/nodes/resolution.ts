// Warnings about geometry that the spacing does not resolve. Each kind is said once, with a count
// and one place, since a porous medium may have hundreds.
import type { BoundaryPoint, Shape } from '../geometry/shape.js';
import { show, showList, showPoint } from '../support/check.js';
import type { WarningHandler } from '../support/warn.js';
import { Groups } from './groups.js';
import type { NodeSet } from './node-set.js';
import { nextCurves } from './outlines.js';
import type { SpacingField } from './spacing-field.js';

/** In spacings: the narrowest sound gap, just under 4, and the shortest sound outline. */
const NARROW = 3.9;
const SHORT_OUTLINE = 5.9;
/** The cosine of the most that a smooth wall may turn between two nodes, 70°. */
const TIGHT_BEND = 0.342;
/** The share of a named boundary that may go without nodes unremarked. */
const BARE_SHARE = 0.02;
const MOST_NAMES = 5;

/** A way across the fluid, with its midpoint. */
interface Crossing {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly spacings: number;
  /** Whether it meets the far wall more squarely than at 50°. */
  readonly facing: boolean;
}

export function reportResolution(
  shape: Shape,
  field: SpacingField,
  nodes: NodeSet,
  warn: WarningHandler,
): void {
  reportGaps(shape, field, nodes, warn);
  const isSmall = reportSmallOutlines(shape, field, warn);
  reportTightBends(shape, nodes, isSmall, warn);
  reportBareCurves(shape, nodes, warn);
}

function reportGaps(
  shape: Shape,
  field: SpacingField,
  { boundary }: NodeSet,
  warn: WarningHandler,
): void {
  /** Looks from a wall along its normal, turned by `angle` towards the curve's end. */
  const cross = (from: BoundaryPoint, angle = 0): Crossing | undefined => {
    const reach = NARROW * field.at(from.x, from.y);
    const dx = -from.normalX * Math.cos(angle) - from.normalY * Math.sin(angle);
    const dy = -from.normalY * Math.cos(angle) + from.normalX * Math.sin(angle);
    const hit = shape.castRay(from.x, from.y, reach * dx, reach * dy);
    if (!hit) return undefined;
    return {
      x: (from.x + hit.x) / 2,
      y: (from.y + hit.y) / 2,
      width: reach * hit.fraction,
      spacings: NARROW * hit.fraction,
      facing: dx * hit.normalX + dy * hit.normalY > 0.64,
    };
  };

  let narrowest: Crossing | undefined;
  const note = (crossing?: Crossing): void => {
    if (crossing?.facing && crossing.spacings < (narrowest?.spacings ?? NARROW))
      narrowest = crossing;
  };
  let entry = 0;
  shape.curves.forEach((curve, index) => {
    const crossings: (Crossing | undefined)[] = [];
    for (; boundary.curve[entry] === index; entry++) {
      crossings.push(cross(curve.pointAt(boundary.along[entry])));
    }
    if (crossings.length === 0) crossings.push(cross(curve.pointAt(curve.length / 2)));

    for (const side of curve.closed ? [] : [-1, 1]) {
      const inset = 1e-4 * Math.min(curve.length, field.finest);
      const end = curve.pointAt(side < 0 ? inset : curve.length - inset);
      const ahead = cross(end, side * 1.4);
      if (ahead && ahead.width < 20 * inset) {
        // The walls close here. A wedge is a dead end, however fine the spacing, and no gap.
        let width = 0;
        for (let i = side < 0 ? 0 : crossings.length - 1; ; i -= side) {
          const next = crossings[i]?.width;
          if (next === undefined || next <= 1.001 * width) break;
          width = next;
          crossings[i] = undefined;
        }
      } else {
        // A corner that juts into the fluid faces in every direction.
        for (let angle = 0; angle < 1.5; angle += 0.35) note(cross(end, side * angle));
      }
    }
    crossings.forEach(note);
  });

  if (!narrowest) return;
  const { x, y, width, spacings } = narrowest as Crossing;
  warn(
    `The narrowest gap, at ${showPoint(x, y)}, is ${show(Number(width.toPrecision(3)))} wide: ` +
      `${Number(spacings.toPrecision(2))} spacings, where a flow needs at least 4. The flow through ` +
      'it will be wrong. Use spacingByGap, with a min below a quarter of that width.',
  );
}

/** Returns, for each curve, whether it is part of an outline that was reported. */
function reportSmallOutlines(shape: Shape, field: SpacingField, warn: WarningHandler): boolean[] {
  const loops = new Groups(shape.curves.length);
  nextCurves(shape).forEach((next, curve) => next >= 0 && loops.join(curve, next));
  const sums = shape.curves.map(() => ({ spacings: 0, length: 0, normalX: 0, normalY: 0 }));
  shape.curves.forEach((curve, index) => {
    const sum = sums[loops.find(index)];
    const part = curve.length / 4;
    for (let along = part / 2; along < curve.length; along += part) {
      const { x, y, normalX, normalY } = curve.pointAt(along);
      sum.spacings += part / field.at(x, y);
      sum.length += part;
      sum.normalX += part * normalX;
      sum.normalY += part * normalY;
    }
  });
  // The normals of a true loop cancel; those of a wall that closes across a period do not.
  const small = sums.flatMap(({ spacings, length, normalX, normalY }, index) =>
    spacings < SHORT_OUTLINE && Math.hypot(normalX, normalY) < 0.3 * length ? [index] : [],
  );
  if (small.length === 0) return [];
  const { x, y } = shape.curves[small[0]].pointAt(0);
  warn(
    `The body or pocket at ${showPoint(x, y)} is under 6 spacings round` +
      `${small.length > 1 ? `, as are ${small.length - 1} more` : ''}. ` +
      'The flow there is not resolved. Refine it with spacingNear, or leave it out.',
  );
  const reported = new Set(small);
  return shape.curves.map((_, curve) => reported.has(loops.find(curve)));
}

/** A round nose that the nodes see as a point, such as a coarse airfoil's, gives wrong forces. */
function reportTightBends(
  shape: Shape,
  { boundary, x, y }: NodeSet,
  isSmall: readonly boolean[],
  warn: WarningHandler,
): void {
  const { count, curve, node, normalX, normalY } = boundary;
  const faults = new Map<string, string>();
  for (let i = 0, first = 0; i < count; i++) {
    const ends = curve[i + 1] !== curve[i];
    const next = ends ? first : i + 1;
    if (ends) first = i + 1;
    const { name, closed } = shape.curves[curve[i]];
    if ((ends && !closed) || isSmall[curve[i]] || faults.has(name)) continue;
    const cosine = normalX[i] * normalX[next] + normalY[i] * normalY[next];
    const juts = normalX[i] * normalY[next] - normalY[i] * normalX[next] < 0;
    if (cosine > TIGHT_BEND || !juts) continue;
    faults.set(
      name,
      `turns by ${Math.round((180 / Math.PI) * Math.acos(Math.max(-1, cosine)))}° between two nodes at ` +
        `${showPoint(x[node[i]], y[node[i]])}, so forces on it will be wrong.`,
    );
  }
  reportBoundaries(faults, 'Refine it with spacingNear, to below the radius of that bend.', warn);
}

function reportBareCurves(shape: Shape, { boundary }: NodeSet, warn: WarningHandler): void {
  const covered = new Set(boundary.curve);
  const names = new Map<string, { total: number; bare: number; example?: BoundaryPoint }>();
  shape.curves.forEach((curve, index) => {
    const sum = names.get(curve.name) ?? { total: 0, bare: 0 };
    names.set(curve.name, sum);
    sum.total += curve.length;
    if (covered.has(index)) return;
    sum.bare += curve.length;
    sum.example ??= curve.pointAt(curve.length / 2);
  });
  const faults = new Map<string, string>();
  for (const [name, { total, bare, example }] of names) {
    if (!example || bare <= BARE_SHARE * total) continue;
    faults.set(
      name,
      `has detail finer than the spacing, as at ` +
        `${showPoint(example.x, example.y)}: ${Math.round((100 * bare) / total)}% of it has no ` +
        'nodes, and is missing from forces and fluxes.',
    );
  }
  reportBoundaries(faults, 'Use a smaller spacing, or smooth the outline.', warn);
}

/** Tells the fault of the first boundary in full, and names the others that have it. */
function reportBoundaries(
  faults: ReadonlyMap<string, string>,
  remedy: string,
  warn: WarningHandler,
): void {
  if (faults.size === 0) return;
  const [first, ...others] = faults.keys();
  const rest = others.length > MOST_NAMES ? ` and ${others.length - MOST_NAMES} more` : '';
  const same =
    others.length > 0 ? ` The same holds for ${showList(others.slice(0, MOST_NAMES))}${rest}.` : '';
  warn(`The boundary ${show(first)} ${faults.get(first)}${same} ${remedy}`);
}
