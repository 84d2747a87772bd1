// Finds the polygons in a GeoJSON text (RFC 7946).
import { show } from '../../../support/check.js';
import type { Point } from '../../../support/points.js';
import { FileFormatError } from '../../error.js';
import { checkLimit } from '../limits.js';
import type { Tally } from '../tally.js';

export interface Polygon {
  /** The outer ring, then the holes. */
  readonly rings: Point[][];
  readonly name: string | undefined;
}

const AGAIN = 'Export it again as GeoJSON.';

function parseJson(text: string): unknown {
  // Counted first, since each array or object takes some 100 bytes once it is parsed.
  let containers = 0;
  for (const opening = /[[{]/g; opening.test(text);) containers++;
  checkLimit('outline points', containers, 'Simplify the polygons, or save fewer.');
  try {
    return JSON.parse(text);
  } catch (error) {
    const reason = (error as Error).message;
    const at = /position (\d+)/.exec(reason)?.[1];
    throw new FileFormatError(
      `The file is cut off, or is not JSON: ${reason.slice(0, 80)}. ${AGAIN}`,
      at ? text.slice(0, Number(at)).split('\n').length : undefined,
    );
  }
}

function refuse(path: string, value: unknown, rule: string): never {
  // One level is enough to show, however deep it goes.
  const flat = Array.isArray(value)
    ? value.map((entry) => (Array.isArray(entry) ? {} : entry))
    : value;
  const found = value === undefined ? 'missing' : show(flat).slice(0, 60);
  throw new FileFormatError(`${path} is ${found}, but must be ${rule}. ${AGAIN}`);
}

function listAt(path: string, value: unknown, what: string): unknown[] {
  if (Array.isArray(value)) return value;
  return refuse(path, value, `a list of ${what}`);
}

function ringsAt(path: string, value: unknown): Point[][] {
  return listAt(path, value, 'rings').map((ring, i) =>
    listAt(`${path}[${i}]`, ring, 'positions').map((position, k) => {
      if (Array.isArray(position) && Number.isFinite(position[0]) && Number.isFinite(position[1]))
        return [position[0], position[1]];
      return refuse(`${path}[${i}][${k}]`, position, 'a position, [x, y]');
    }),
  );
}

export function collectPolygons(text: string, tally: Tally): Polygon[] {
  const polygons: Polygon[] = [];
  const visit = (value: unknown, path: string, depth: number, name?: string): void => {
    checkLimit('levels of nesting', depth, AGAIN);
    const object = Object(value) as Record<string, unknown>;
    const each = (key: string): void =>
      listAt(path + key, object[key], 'objects').forEach((member, i) =>
        visit(member, `${path}${key}[${i}].`, depth + 1, name),
      );
    const [{ type, coordinates }, at] = [object, `${path}coordinates`];
    if (type === 'FeatureCollection') each('features');
    else if (type === 'GeometryCollection') each('geometries');
    else if (type === 'Feature') {
      const own: unknown = Object(object.properties).name;
      const given = typeof own === 'string' && own !== '' ? own : undefined;
      if (object.geometry !== null) visit(object.geometry, `${path}geometry.`, depth + 1, given);
    } else if (type === 'Polygon') polygons.push({ rings: ringsAt(at, coordinates), name });
    else if (type === 'MultiPolygon') {
      listAt(at, coordinates, 'polygons').forEach((rings, i) =>
        polygons.push({ rings: ringsAt(`${at}[${i}]`, rings), name }),
      );
    } else if (typeof type === 'string' && /^(Multi)?(Point|LineString)$/.test(type))
      tally.add('point(s) or line(s) enclose nothing, and were skipped. Turn them into polygons.');
    else refuse(`${path}type`, type, 'a type of GeoJSON, such as Polygon');
  };
  visit(parseJson(text), '', 1);
  return polygons.filter(({ rings }) => rings.length > 0);
}
