// A ray is cut at every place where it meets a wall, however slightly, and each stretch between is
// then inside or outside as a whole. So vertices, tangents and runs along a wall need no rules of
// their own, and a ray always agrees with `contains`.

import { type Span, periodOf, wrap } from './cell.js';
import type { WallCurves } from './curves.js';
import { type Edge, closestOn, facesArc, norm, normalAt, squaredDistance } from './edge.js';
import type { Locator } from './locator.js';
import type { RayHit } from './shape.js';

/** A place where the ray meets a periodic image of a wall. */
interface Contact {
  readonly distance: number;
  readonly wall: number;
  readonly shiftX: number;
  readonly shiftY: number;
  /** 1 at the wall's start, 2 at its end, 0 between. */
  readonly end: number;
}

/** A segment, by its start, unit direction and length. */
interface Ray {
  readonly x: number;
  readonly y: number;
  readonly ux: number;
  readonly uy: number;
  readonly length: number;
}

/** `Shape.castRay` for a finite segment of some length. */
export function firstExit(
  boundary: WallCurves,
  locator: Locator,
  x: number,
  y: number,
  dx: number,
  dy: number,
): RayHit | undefined {
  const whole = norm(dx, dy);
  const { spanX, spanY } = locator;
  const startX = wrap(x, spanX);
  const startY = wrap(y, spanY);
  // A ray of many periods mostly leaves early, so ever longer parts of it are tried.
  const periods = Math.max(
    spanX ? Math.abs(dx) / periodOf(spanX) : 0,
    spanY ? Math.abs(dy) / periodOf(spanY) : 0,
  );
  for (let part = Math.min(1, 2 / periods); ; part = Math.min(1, 2 * part)) {
    const ray = { x: startX, y: startY, ux: dx / whole, uy: dy / whole, length: part * whole };
    const contacts = findContacts(ray, locator);
    const exit = contacts.length > 0 ? findExit(ray, contacts, boundary, locator) : undefined;
    if (exit) {
      const place = placeOnWall(ray, exit, boundary);
      const point = boundary.describe(exit.wall, place[0], place[1]);
      return {
        x: point.x + (x - startX + exit.shiftX),
        y: point.y + (y - startY + exit.shiftY),
        normalX: point.normalX,
        normalY: point.normalY,
        curve: point.curve,
        along: point.along,
        fraction: exit.distance / whole,
      };
    }
    if (part === 1) return undefined;
  }
}

/** The number of the period that holds a coordinate. */
function imageOf(value: number, span: Span | undefined): number {
  return span ? Math.floor((value - span[0]) / periodOf(span)) : 0;
}

function findContacts(ray: Ray, locator: Locator): Contact[] {
  const { spanX, spanY, wallTree, tolerance } = locator;
  const { x, y } = ray;
  const dx = ray.ux * ray.length;
  const dy = ray.uy * ray.length;
  const contacts: Contact[] = [];
  const lastI = imageOf(Math.max(x, x + dx) + tolerance, spanX);
  const lastJ = imageOf(Math.max(y, y + dy) + tolerance, spanY);
  for (let i = imageOf(Math.min(x, x + dx) - tolerance, spanX); i <= lastI; i++) {
    for (let j = imageOf(Math.min(y, y + dy) - tolerance, spanY); j <= lastJ; j++) {
      const shiftX = i * periodOf(spanX);
      const shiftY = j * periodOf(spanY);
      const count = wallTree.nearSegment(x - shiftX, y - shiftY, dx, dy, tolerance);
      for (let k = 0; k < count; k++) {
        const wall = wallTree.found[k];
        addContacts(contacts, ray, wallTree.edges[wall], wall, shiftX, shiftY, tolerance);
      }
    }
  }
  return contacts.length > 1 ? contacts.sort((a, b) => a.distance - b.distance) : contacts;
}

function addContacts(
  contacts: Contact[],
  { x: rayX, y: rayY, ux, uy, length }: Ray,
  edge: Edge,
  wall: number,
  shiftX: number,
  shiftY: number,
  tolerance: number,
): void {
  const x = rayX - shiftX;
  const y = rayY - shiftY;
  // The wall's ends in the ray's frame: how far ahead, and how far to the left.
  const left0 = ux * (edge.y0 - y) - uy * (edge.x0 - x);
  const left1 = ux * (edge.y1 - y) - uy * (edge.x1 - x);
  const oneSide = Math.min(left0, left1) > tolerance || Math.max(left0, left1) < -tolerance;
  if (oneSide && !edge.radius) return;
  const ahead0 = ux * (edge.x0 - x) + uy * (edge.y0 - y);
  const ahead1 = ux * (edge.x1 - x) + uy * (edge.y1 - y);

  const add = (distance: number, end: number): void => {
    if (!(distance >= -tolerance && distance <= length)) return;
    contacts.push({ distance: distance <= tolerance ? 0 : distance, wall, shiftX, shiftY, end });
  };
  if (Math.abs(left0) <= tolerance) add(ahead0, 1);
  if (Math.abs(left1) <= tolerance) add(ahead1, 2);
  const startsOnWall = squaredDistance(edge, x, y) <= tolerance ** 2;
  if (startsOnWall) add(0, 0);
  if (!edge.radius) {
    if (!startsOnWall && left0 > 0 !== left1 > 0) {
      add(ahead0 + (left0 / (left0 - left1)) * (ahead1 - ahead0), 0);
    }
    return;
  }
  const ahead = ux * (edge.centerX - x) + uy * (edge.centerY - y);
  const left = ux * (edge.centerY - y) - uy * (edge.centerX - x);
  // From a start on the circle the chord is known exactly, where a root would magnify rounding.
  const half = startsOnWall
    ? Math.abs(ahead)
    : Math.sqrt((edge.radius - left) * (edge.radius + left));
  for (let side = -1; side <= 1; side += 2) {
    const distance = ahead + side * half;
    if (facesArc(edge, x + distance * ux, y + distance * uy)) add(distance, 0);
  }
}

function findExit(
  ray: Ray,
  contacts: readonly Contact[],
  boundary: WallCurves,
  locator: Locator,
): Contact | undefined {
  const { tolerance } = locator;
  const isInside = (distance: number): boolean =>
    locator.contains(ray.x + distance * ray.ux, ray.y + distance * ray.uy);
  // Contacts that only rounding parts are one place.
  for (let first = 0, next = 1; first < contacts.length; first = next++) {
    const from = contacts[first].distance;
    while (next < contacts.length && contacts[next].distance - from <= tolerance) next++;
    const isLast = next === contacts.length;
    const to = isLast ? ray.length : contacts[next].distance;
    const leaves = !isInside((from + to) / 2) || (isLast && !isInside(to));
    const passes = from > 0 && from < ray.length - tolerance;
    if (!leaves && !(passes && next - first > 2)) continue;
    const group = contacts.slice(first, next);
    if (leaves || isPinched(ray, group, boundary)) return mostHeadOn(ray, group, boundary);
  }
  return undefined;
}

function placeOnWall(ray: Ray, contact: Contact, boundary: WallCurves): readonly [number, number] {
  const x = ray.x - contact.shiftX + contact.distance * ray.ux;
  const y = ray.y - contact.shiftY + contact.distance * ray.uy;
  return closestOn(boundary.walls[contact.wall], x, y);
}

function mostHeadOn(ray: Ray, group: readonly Contact[], boundary: WallCurves): Contact {
  const outwards = (contact: Contact): number => {
    const normal = normalAt(boundary.walls[contact.wall], ...placeOnWall(ray, contact, boundary));
    return normal[0] * ray.ux + normal[1] * ray.uy;
  };
  return group.reduce((a, b) => (outwards(b) > outwards(a) ? b : a));
}

/** Whether the ray squeezes between solids that touch in one point, which is no opening. */
function isPinched(ray: Ray, group: readonly Contact[], boundary: WallCurves): boolean {
  const sides = new Set<boolean>();
  for (const contact of group) {
    if (!(boundary.pinches[contact.wall] & contact.end)) continue;
    const [nx, ny] = normalAt(boundary.walls[contact.wall], ...placeOnWall(ray, contact, boundary));
    // The side of the ray to which the wall heads or, if it runs along the ray, has its solid.
    const heading = (contact.end === 1 ? 1 : -1) * (ray.ux * nx + ray.uy * ny);
    sides.add((Math.abs(heading) > 1e-5 ? heading : ray.ux * ny - ray.uy * nx) > 0);
  }
  return sides.size === 2;
}
