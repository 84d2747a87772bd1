import { areaOf } from '../../../geometry/edge.js';
import { withPeriodicSides } from '../../../geometry/index.js';
import { ringOf, givenLabel } from '../../../geometry/input.js';
import type { Layer } from '../../../geometry/overlay.js';
import type { PeriodicAxes, Shape } from '../../../geometry/shape.js';
import { checkOptions, show, showList, showPoint } from '../../../support/check.js';
import { createWarner, type WarningHandler } from '../../../support/warn.js';
import { blameFile, FileFormatError } from '../../error.js';
import type { FileContent } from '../decode.js';
import { checkLimit } from '../limits.js';
import { checkAxes, checkNames, type ReadOptions } from '../options.js';
import { checkReach, placeOf, Regions, toShape } from '../regions.js';
import { parseMsh, type Mesh, type MeshElement } from './msh.js';

/** The options of {@link readGmsh}. */
export interface GmshOptions extends ReadOptions {
  /**
   * Joins opposite sides of the mesh's bounding box, and keeps their points on one side only.
   * Default: none, with a warning if the mesh marks some.
   */
  readonly periodic?: PeriodicAxes;
  /** The physical surfaces that hold fluid. Default: the whole mesh. */
  readonly surfaces?: readonly string[];
}

/** A mesh's region, and its nodes in the file's order and units. Both suit `nodesFromPoints`. */
export interface GmshMesh {
  readonly shape: Shape;
  readonly points: { readonly x: Float64Array; readonly y: Float64Array };
}

/** A side of a cell, with the cell on its left. */
interface Edge {
  readonly from: number;
  readonly to: number;
  /** The node in the middle of a second-order side. */
  readonly middle: number | undefined;
}

const UNNAMED = 'wall';
const SAVE_ALL =
  'Version 2.2 drops them under -save_all or Mesh.SaveAll: leave that out, or save as version 4.1.';
/** Coordinates closer than this part of the mesh's size are equal. */
const ROUNDING = 1e-9;

const groupName = (mesh: Mesh, dimension: number, tag: number): string =>
  mesh.names.get(`${dimension}:${tag}`) || String(tag);
const edgeKey = (mesh: Mesh, a: number, b: number): number => a * mesh.x.length + b;
const sideKey = (mesh: Mesh, a: number, b: number): number =>
  edgeKey(mesh, Math.min(a, b), Math.max(a, b));

function fluidCells(
  mesh: Mesh,
  surfaces: readonly string[] | undefined,
  warn: WarningHandler,
): MeshElement[] {
  const tags = new Set<number>();
  for (const { groups } of mesh.cells) for (const tag of groups) tags.add(tag);
  const known = [...tags].map((tag) => groupName(mesh, 2, tag));
  if (!surfaces) {
    if (known.length > 1) {
      warn(`The surfaces ${showList(known)} were all taken as fluid. Pass { surfaces } to choose.`);
    }
    return mesh.cells;
  }
  const unknown = surfaces.find((name) => !known.includes(name));
  if (unknown) {
    const hint = known.length === 0 && mesh.names.size > 0 ? ` ${SAVE_ALL}` : '';
    throw new RangeError(
      `surfaces has ${show(unknown)}, but the mesh's are ${showList(known)}.${hint}`,
    );
  }
  return mesh.cells.filter(({ groups }) =>
    groups.some((tag) => surfaces.includes(groupName(mesh, 2, tag))),
  );
}

/** The sides that only one cell has. Format 2.2 repeats a cell for each group that it is in. */
function boundaryEdges(mesh: Mesh, cells: readonly MeshElement[]): Edge[] {
  const { x, y } = mesh;
  const middles = new Map<number, number | undefined>();
  for (const { nodes, corners } of cells) {
    const [a, b, c] = nodes;
    const d = corners === 4 ? nodes[3] : a;
    const forwards = (x[c] - x[a]) * (y[d] - y[b]) > (y[c] - y[a]) * (x[d] - x[b]);
    for (let i = 0; i < corners; i++) {
      const [from, to] = [nodes[i], nodes[(i + 1) % corners]];
      middles.set(forwards ? edgeKey(mesh, from, to) : edgeKey(mesh, to, from), nodes[corners + i]);
    }
  }
  const edges: Edge[] = [];
  for (const [key, middle] of middles) {
    const [from, to] = [Math.floor(key / x.length), key % x.length];
    if (!middles.has(edgeKey(mesh, to, from))) edges.push({ from, to, middle });
  }
  return edges;
}

function chain(mesh: Mesh, edges: readonly Edge[]): Edge[][] {
  const leaving = new Map<number, Edge[]>(edges.map(({ from }) => [from, []]));
  for (const edge of edges) leaving.get(edge.from)!.push(edge);
  const loops: Edge[][] = [];
  for (const [start, unused] of leaving) {
    while (unused.length > 0) {
      const loop = [unused.pop()!];
      for (let at = loop[0].to; at !== start; at = loop.at(-1)!.to) {
        const next = leaving.get(at)?.pop();
        if (!next) {
          throw new FileFormatError(
            `Cells overlap or have no area near ${showPoint(mesh.x[at], mesh.y[at])}. Mesh again.`,
          );
        }
        loop.push(next);
      }
      loops.push(loop);
    }
  }
  return loops;
}

/** The lines of each physical curve, the smallest curve first. */
function physicalCurves(mesh: Mesh): [name: string, lines: MeshElement[]][] {
  const curves = new Map<string, MeshElement[]>();
  for (const line of mesh.lines) {
    for (const name of line.groups.map((tag) => groupName(mesh, 1, tag))) {
      if (!curves.has(name)) curves.set(name, []);
      curves.get(name)!.push(line);
    }
  }
  return [...curves].sort((a, b) => a[1].length - b[1].length);
}

/** The name of each boundary edge that has one, by `sideKey`. The smallest group wins. */
function edgeNames(
  mesh: Mesh,
  outer: ReadonlySet<number>,
  warn: WarningHandler,
): Map<number, string> {
  const names = new Map<number, string>();
  for (const [name, lines] of physicalCurves(mesh)) {
    const keys = lines.map(({ nodes }) => sideKey(mesh, nodes[0], nodes[1]));
    const taken = keys.find((key) => names.has(key));
    if (taken !== undefined) {
      warn(
        `The curves '${name}' and '${names.get(taken)}' overlap; shared edges take the latter name.`,
      );
    }
    for (const key of keys) if (outer.has(key) && !names.has(key)) names.set(key, name);
  }
  if (names.size > 0 && names.size < outer.size) {
    warn(
      `${outer.size - names.size} boundary edges are in no physical curve, and were named '${UNNAMED}'.`,
    );
  }
  return names;
}

/** Warns of the physical curves that name no boundary, or only in part. */
function checkCurves(
  mesh: Mesh,
  isInner: (line: MeshElement) => boolean,
  warn: WarningHandler,
): void {
  const curves = new Map(physicalCurves(mesh));
  for (const [name, lines] of curves) {
    if (!lines.some(isInner)) continue;
    warn(
      `The curve '${name}' has edges inside the mesh. They are no wall: cut a body out, and give a baffle a thickness.`,
    );
  }
  const lost = [...mesh.names].flatMap(([key, name]) =>
    key.startsWith('1:') && name && !curves.has(name) ? name : [],
  );
  if (lost.length > 0) {
    warn(
      `No edge belongs to the physical curve(s) ${showList(lost)}, so those names are lost. ` +
        (curves.size === 0 ? SAVE_ALL : 'Check their tags, which a boolean may change.'),
    );
  }
}

/** The boundary of some cells. It winds round each place as often as they cover it. */
function outlineOf(mesh: Mesh, edges: readonly Edge[], names?: Map<number, string>): Layer[] {
  checkLimit('outline points', edges.length, 'Merge coincident nodes, or make a coarser mesh.');
  return chain(mesh, edges).map((loop) => {
    const steps = loop.flatMap(({ from, to, middle }) =>
      (middle === undefined ? [from] : [from, middle]).map((node) => ({
        point: [mesh.x[node], mesh.y[node]] as const,
        name: names?.get(sideKey(mesh, from, to)),
      })),
    );
    const points = steps.map(({ point }) => point);
    checkReach(points);
    const edgeNames = steps.map(({ name }) => name);
    return {
      edges: blameFile('The mesh', () => ringOf(points, givenLabel('name', UNNAMED), edgeNames)),
      weight: 1,
    };
  });
}

/** Gmsh meshes each surface by itself, so a body that was not cut out is covered twice. */
function warnOfOverlap(outline: readonly Layer[], regions: Regions, warn: WarningHandler): void {
  const twice = regions.select(outline, (winding) => winding > 1);
  const meshed = outline.reduce((sum, { edges }) => sum + areaOf(edges), 0);
  if (twice.area <= ROUNDING * meshed) return;
  warn(
    `Surfaces of the mesh overlap near ${placeOf(twice)}, by an area of ${show(twice.area)}, so ` +
      'the flow runs through a body there. Cut it out with BooleanDifference, and mesh again.',
  );
}

/** Refuses a mesh off the plane. Moves nodes that rounding keeps off the bounding box onto it. */
function flatten(mesh: Mesh, used: readonly number[]): void {
  const [x, y, z] = [mesh.x, mesh.y, mesh.z].map((values) => ({
    values,
    min: used.reduce((least, i) => Math.min(least, values[i]), Infinity),
    max: used.reduce((most, i) => Math.max(most, values[i]), -Infinity),
  }));
  const rounding = ROUNDING * Math.max(x.max - x.min, y.max - y.min);
  if (z.max - z.min > 100 * rounding) {
    throw new FileFormatError(
      `The mesh is 3-D: z runs from ${show(z.min)} to ${show(z.max)}. Draw it in the x-y plane.`,
    );
  }
  for (const { values, min, max } of [x, y]) {
    for (const i of used) {
      if (values[i] - min < rounding) values[i] = min;
      else if (max - values[i] < rounding) values[i] = max;
    }
  }
}

/**
 * Reads a plane Gmsh mesh (2.2 or 4.1, ASCII or binary; triangles and quadrilaterals of order 1 or 2).
 * Physical curves name the boundaries, by their tag if they have no name; the rest is `'wall'`.
 * The shape is the polygon through the boundary nodes, so a wall is only as round as the mesh.
 * @throws FileFormatError if the mesh is 3-D, cut off or inconsistent; RangeError if it
 * lacks one of `surfaces`.
 */
export function readGmsh(content: FileContent, options: GmshOptions = {}): GmshMesh {
  checkOptions('readGmsh', options, ['periodic', 'surfaces', 'onWarning']);
  const periodic = checkAxes('periodic', options.periodic);
  const surfaces =
    options.surfaces === undefined ? undefined : checkNames('surfaces', options.surfaces);
  const warn = createWarner(options.onWarning);
  const mesh = parseMsh(content);
  const { x, y } = mesh;

  const cells = fluidCells(mesh, surfaces, warn);
  const inCell = new Uint8Array(x.length);
  for (const { nodes } of cells) for (const node of nodes) inCell[node] = 1;
  const used = [...inCell.keys()].filter((node) => inCell[node]);
  if (!surfaces && used.length < x.length) {
    warn(
      `${x.length - used.length} node(s) are in no cell (centres of arcs, say), and were left out.`,
    );
  }
  flatten(mesh, used);

  const edges = boundaryEdges(mesh, cells);
  const outer = new Set(edges.map(({ from, to }) => sideKey(mesh, from, to)));
  const outline = outlineOf(mesh, edges, edgeNames(mesh, outer, warn));
  const regions = new Regions();
  const region = toShape(regions.fill(outline, 'nonzero'), false);
  const shape = blameFile('The mesh', () =>
    periodic.x || periodic.y ? withPeriodicSides(region, periodic) : region,
  );
  warnOfOverlap(
    surfaces ? outlineOf(mesh, boundaryEdges(mesh, mesh.cells)) : outline,
    regions,
    warn,
  );
  const isInner = ({ nodes: [a, b] }: MeshElement): boolean =>
    !outer.has(sideKey(mesh, a, b)) &&
    (!surfaces || region.contains((x[a] + x[b]) / 2, (y[a] + y[b]) / 2));
  checkCurves(mesh, isInner, warn);
  if (
    !options.periodic &&
    (mesh.periodic || shape.boundaryNames.some((name) => /periodic/i.test(name)))
  ) {
    warn(
      'The mesh marks periodic sides, which were taken as boundaries. Pass ' +
        '{ periodic: { x: true } } or y to join them, or { periodic: {} } to keep them.',
    );
  }

  const [right, top] = shape.bounds.max;
  const kept = used.filter((i) => !(periodic.x && x[i] >= right) && !(periodic.y && y[i] >= top));
  const pick = (values: number[]): Float64Array => Float64Array.from(kept, (i) => values[i]);
  return { shape, points: { x: pick(x), y: pick(y) } };
}
