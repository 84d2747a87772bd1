import { givenLabel, ringOf } from '../../../geometry/input.js';
import type { Shape } from '../../../geometry/shape.js';
import { checkChoice, checkFlag, checkOptions, show } from '../../../support/check.js';
import type { Point } from '../../../support/points.js';
import { createWarner } from '../../../support/warn.js';
import { FileFormatError } from '../../error.js';
import { decodeText, type FileContent } from '../decode.js';
import { checkName, type ReadOptions } from '../options.js';
import { checkReach, Regions, toShape } from '../regions.js';
import { createTally } from '../tally.js';
import { collectPolygons, type Polygon } from './polygons.js';

/** The options of {@link readGeoJson}. */
export interface GeoJsonOptions extends ReadOptions {
  /**
   * `'lengths'` takes the coordinates as they are. `'degrees'` takes them as longitude and latitude,
   * and gives metres east and north of their middle. By default they are lengths, with a warning if
   * they look like a place on the globe.
   */
  readonly coordinates?: 'lengths' | 'degrees';
  /** The name of the outlines whose feature has no property `name`. Default: `'outline'`. */
  readonly name?: string;
  /** The name of all holes. Default: that of their polygon. */
  readonly holeName?: string;
  /**
   * Names the edges on the shape's bounding box `left`, `right`, `bottom` and `top`. Default: false.
   */
  readonly sides?: boolean;
}

/** The equatorial radius in metres, and the square of the eccentricity, of WGS 84. */
const EARTH = { radius: 6_378_137, eccentricity2: 0.00669437999014 };
const DEGREE = Math.PI / 180;

function rangeOf(polygons: readonly Polygon[], axis: number): [min: number, max: number] {
  let [min, max] = [Infinity, -Infinity];
  for (const { rings } of polygons) {
    for (const point of rings[0])
      [min, max] = [Math.min(min, point[axis]), Math.max(max, point[axis])];
  }
  return [min, max];
}

/** Maps degrees to metres by the scales that the ellipsoid has at one place. */
function projectAround([longitude, latitude]: Point): (point: Point) => Point {
  const flattened = 1 - EARTH.eccentricity2 * Math.sin(latitude * DEGREE) ** 2;
  const east = (DEGREE * EARTH.radius * Math.cos(latitude * DEGREE)) / Math.sqrt(flattened);
  const north = (DEGREE * EARTH.radius * (1 - EARTH.eccentricity2)) / flattened ** 1.5;
  return ([x, y]) => [east * (x - longitude), north * (y - latitude)];
}

/**
 * Reads the union of the polygons in a GeoJSON geometry, feature or collection, less their holes.
 * Rings may run either way. A feature's property `name` names its boundary.
 * @throws FileFormatError if the file is damaged, has no polygon, or has a hole outside its polygon.
 */
export function readGeoJson(content: FileContent, options: GeoJsonOptions = {}): Shape {
  checkOptions('readGeoJson', options, ['coordinates', 'name', 'holeName', 'sides', 'onWarning']);
  const { coordinates, holeName } = options;
  checkChoice('coordinates', coordinates ?? 'lengths', ['lengths', 'degrees']);
  const fallback = checkName('name', options.name ?? 'outline');
  if (holeName !== undefined) checkName('holeName', holeName);
  const sides = checkFlag('sides', options.sides);
  const warn = createWarner(options.onWarning);

  const tally = createTally();
  const polygons = collectPolygons(decodeText(content, 'geojson'), tally);
  if (polygons.length === 0)
    throw new FileFormatError('The file has no Polygon or MultiPolygon. Turn its lines into one.');
  const [[west, east], [south, north]] = [rangeOf(polygons, 0), rangeOf(polygons, 1)];
  const onGlobe = west >= -180 && east <= 360 && south >= -90 && north <= 90;
  if (coordinates === 'degrees' && !(onGlobe && east - west < 180)) {
    throw new FileFormatError(
      `The coordinates run from ${show([west, south])} to ${show([east, north])}, which is no ` +
        "small place in degrees. Pass { coordinates: 'lengths' }, or project them first.",
    );
  }
  // A drawing lies near its origin, and a map far from it.
  const away = Math.max(west, -east, south, -north);
  if (!coordinates && onGlobe && away > 2 * Math.max(east - west, north - south)) {
    warn(
      'The coordinates look like longitude and latitude, but were taken as lengths. Pass ' +
        "{ coordinates: 'degrees' } for metres, or { coordinates: 'lengths' } to keep them.",
    );
  }
  const project =
    coordinates === 'degrees' && projectAround([(west + east) / 2, (south + north) / 2]);

  const regions = new Regions();
  const parts = polygons.map(({ rings, name = fallback }) => {
    const [outer, ...holes] = rings.map((ring, i) => {
      checkReach(ring);
      const [first, last] = [ring[0], ring.at(-1)];
      if (first?.[0] !== last?.[0] || first?.[1] !== last?.[1])
        tally.add('ring(s) do not end at their start, and were closed by a straight edge.');
      const label = givenLabel('name', i > 0 ? (holeName ?? name) : name);
      const region = regions.enclose(ringOf(project ? ring.map(project) : ring, label), warn);
      if (region.area === 0) tally.add('ring(s) enclose nothing, and were skipped.');
      return region;
    });
    const part = regions.join([outer], holes);
    const removed = holes.reduce((sum, { area }) => sum + area, 0);
    if (Math.abs(outer.area - removed - part.area) > 1e-6 * removed + 1e-9 * outer.area) {
      throw new FileFormatError(
        `The holes of the polygon that starts at ${show(rings[0][0] ?? [])} overlap, or lie outside its ` +
          'first ring. Put the outer ring first, and separate parts in a MultiPolygon.',
      );
    }
    return part;
  });
  tally.report(warn);
  return toShape(regions.join(parts), sides);
}
