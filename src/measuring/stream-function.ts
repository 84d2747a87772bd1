// The stream function is fitted to the flux across the edges of a triangulation. That needs no
// boundary condition, so bodies find their own levels, and periodic sides are simply cut open.
import { triangulate, type Triangulation } from '../nodes/triangulate.js';
import { checkFlow } from '../solver/check-flow.js';
import type { Simulation } from '../solver/simulation.js';
import { gradientAtNodes } from './derivatives.js';
import { movedInto, sample, valueMatrix } from './sampler.js';

interface Edge {
  readonly from: number;
  readonly to: number;
  /** What the stream function should gain along it. */
  readonly flux: number;
  readonly weight: number;
}

/** The weight of an edge to a vertex that is no node, and has no slope. */
const ROUGH = 0.01;

/** A misfit of more than this share of the fluxes is no error of discretisation. */
const MISFIT = 0.05;

function edgesOf(flow: Simulation, mesh: Triangulation): Edge[] {
  const { x, y, triangles } = mesh;
  const fields = flow.fields();
  const { xx, xy, yx, yy } = gradientAtNodes(flow, fields);
  const { count, shape } = flow.nodes;
  const added = { x: x.subarray(count), y: y.subarray(count) };
  const toAdded = valueMatrix(flow.nodes, shape ? movedInto(shape, added) : added, flow.warn);
  const [ux, uy] = [fields.ux, fields.uy].map((values) => [...values, ...sample(toAdded, values)]);
  const seen = new Set<number>();
  const edges: Edge[] = [];
  triangles.forEach((vertex, corner) => {
    const other = triangles[corner % 3 === 2 ? corner - 2 : corner + 1];
    const [from, to] = [Math.min(vertex, other), Math.max(vertex, other)];
    if (seen.size === seen.add(from * x.length + to).size) return;
    const [dx, dy] = [x[to] - x[from], y[to] - y[from]];
    const trapezoid = ((ux[from] + ux[to]) * dy - (uy[from] + uy[to]) * dx) / 2;
    const slope = (i: number): number =>
      (xx[i] * dx + xy[i] * dy) * dy - (yx[i] * dx + yy[i] * dy) * dx;
    // The slopes at the ends make the trapezoid rule exact for cubics.
    if (to >= count) edges.push({ from, to, flux: trapezoid, weight: ROUGH });
    else edges.push({ from, to, flux: trapezoid + (slope(from) - slope(to)) / 12, weight: 1 });
  });
  return edges;
}

/** The values whose differences fit the fluxes best, by conjugate gradients with Jacobi's scaling. */
function fit(edges: readonly Edge[], count: number): Float64Array {
  const [values, residual, degree, image] = [0, 0, 0, 0].map(() => new Float64Array(count));
  for (const { from, to, flux, weight } of edges) {
    residual[from] -= weight * flux;
    residual[to] += weight * flux;
    degree[from] += weight;
    degree[to] += weight;
  }
  const scaled = (i: number): number => (degree[i] > 0 ? residual[i] / degree[i] : 0);
  const size = (): number => residual.reduce((sum, value, i) => sum + value * scaled(i), 0);
  const direction = residual.map((_, i) => scaled(i));
  let left = size();
  for (let round = 0, goal = 1e-20 * left; left > goal && round < 10 * count; round++) {
    image.fill(0);
    for (const { from, to, weight } of edges) {
      const pull = weight * (direction[to] - direction[from]);
      image[from] -= pull;
      image[to] += pull;
    }
    const stride = left / image.reduce((sum, value, i) => sum + value * direction[i], 0);
    for (let i = 0; i < count; i++) {
      values[i] += stride * direction[i];
      residual[i] -= stride * image[i];
    }
    const before = left;
    left = size();
    for (let i = 0; i < count; i++) direction[i] = scaled(i) + (left / before) * direction[i];
  }
  return values;
}

/** For each vertex, the lowest of those that it is joined to; of several, the leftmost. */
function anchorsOf(edges: readonly Edge[], { x, y }: Triangulation): (vertex: number) => number {
  const parent = Int32Array.from(x.keys());
  const anchor = (vertex: number): number => {
    while (parent[vertex] !== vertex) vertex = parent[vertex] = parent[parent[vertex]];
    return vertex;
  };
  for (const { from, to } of edges) {
    const [a, b] = [anchor(from), anchor(to)];
    if ((y[a] - y[b] || x[a] - x[b]) < 0) parent[b] = a;
    else parent[a] = b;
  }
  return anchor;
}

/**
 * The stream function ψ at each node, in area per unit time: ux = ∂ψ/∂y and uy = −∂ψ/∂x. It is zero
 * at the lowest point of each piece of fluid within the shape's bounds, and constant along each
 * wall. Across a periodic side it jumps by the flux along that side.
 *
 * It warns if the flow has sources, such as a body that blows, for then there is no such function.
 *
 * @throws DivergenceError if the flow has blown up.
 */
export function streamFunction(flow: Simulation): Float64Array {
  checkFlow('streamFunction', flow);
  const mesh = triangulate(flow.nodes);
  const edges = edgesOf(flow, mesh);
  const values = fit(edges, mesh.x.length);
  // Rounding alone must not look like a source in a fluid at rest.
  const rounding = 1e-9 * flow.units.speed * flow.units.length;
  let [misfit, size] = [0, 0];
  for (const { from, to, flux, weight } of edges) {
    misfit += weight * (values[to] - values[from] - flux) ** 2;
    size += weight * (flux ** 2 + rounding ** 2);
  }
  if (misfit > MISFIT ** 2 * size) {
    flow.warn(
      `The stream function misses the velocity by ${Math.round(100 * Math.sqrt(misfit / size))}%, ` +
        'since the flow has sources: a body that blows or sucks, or sound waves. Let the waves ' +
        'die down, or draw streamlines from the velocity.',
    );
  }
  const anchor = anchorsOf(edges, mesh);
  return flow.nodes.x.map((_, node) => values[node] - values[anchor(node)]);
}
