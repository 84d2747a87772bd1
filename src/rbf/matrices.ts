import type { NodeSet } from '../nodes/node-set.js';
import { checkOptions } from '../support/check.js';
import type { Points } from '../support/points.js';
import { createWarner, type WarningHandler } from '../support/warn.js';
import { warnOfRefusedMemory } from '../support/wasm.js';
import { cloudOf, type Cloud } from './cloud.js';
import { TARGETS_PER_SOLVE, type Operator } from './contracts.js';
import { nodeName } from './diagnose.js';
import type { StencilOptions } from './options.js';
import { createStencilPicker, type StencilPicker } from './picker.js';
import type { SparseMatrix } from '../linalg/sparse.js';
import { createSourceSolver, type SourceSolver } from './stencil-solver.js';
import { radiusOf, type Stencil } from './stencil.js';
import { checkByCloud, findDonors } from './targets.js';

/** The stencils that a matrix is made with. The default is 25 nodes, degree 4 and r³. */
export interface MatrixOptions extends StencilOptions {
  /** Hears of gaps too narrow for the nodes: a target that sees none, or a degree too low to differentiate. Default: `console.warn`. */
  readonly onWarning?: WarningHandler;
}

const DERIVATIVE_ORDER = { value: 0, dx: 1, dy: 1, laplacian: 2 };

/**
 * The matrix that takes values at the nodes to values at the targets, one row for each target.
 * Each row uses the stencil of the nearest node that its target sees; the error falls as the
 * spacing to the power `degree + 1`. Throws for a target outside the shape or far outside a bare
 * cloud, and for duplicate, collinear or co-circular nodes.
 */
export function interpolationMatrix(
  nodes: NodeSet | Points,
  targets: Points,
  options: MatrixOptions = {},
): SparseMatrix {
  return assemble('interpolationMatrix', ['value'], nodes, targets, options)[0];
}

/**
 * The matrices of ∂/∂x and ∂/∂y at the targets, by default the nodes themselves. The error falls as
 * the spacing to the power `degree`. The two share one `rowStart` and one `columnIndex`: copy those
 * before you edit them. Throws like {@link interpolationMatrix}, and for degree 0 or power 1.
 */
export function gradientMatrices(
  nodes: NodeSet | Points,
  targets: Points = nodes,
  options: MatrixOptions = {},
): { readonly x: SparseMatrix; readonly y: SparseMatrix } {
  const [x, y] = assemble('gradientMatrices', ['dx', 'dy'], nodes, targets, options);
  return { x, y };
}

/**
 * The matrix of ∂²/∂x² + ∂²/∂y² at the targets, by default the nodes themselves. The error falls as
 * the spacing to the power `degree - 1`. Throws like {@link interpolationMatrix}, below degree 2, and
 * for power 1.
 */
export function laplacianMatrix(
  nodes: NodeSet | Points,
  targets: Points = nodes,
  options: MatrixOptions = {},
): SparseMatrix {
  return assemble('laplacianMatrix', ['laplacian'], nodes, targets, options)[0];
}

/** A solver that picks each stencil when it is asked for, since a few probes need only a few. */
export function solverOnDemand(cloud: Cloud, { width, power, pick }: StencilPicker): SourceSolver {
  return createSourceSolver({
    points: cloud,
    width,
    power,
    read(node, out) {
      const { members, dx, dy, size, degree } = pick(node);
      Object.assign(out, { node, size, degree });
      for (let j = 0; j < size; j++) {
        out.members[j] = members[j];
        out.dx[j] = dx[j];
        out.dy[j] = dy[j];
      }
    },
  });
}

/** Writes the stencil's nodes once each in rising order, and where each member went. */
function sortColumns({ members, size }: Stencil, columns: Int32Array, slots: Int32Array): number {
  for (let j = 0; j < size; j++) {
    let at = j;
    for (; at > 0 && members[columns[at - 1]] > members[j]; at--) columns[at] = columns[at - 1];
    columns[at] = j;
  }
  let count = 0;
  for (let at = 0; at < size; at++) {
    const j = columns[at];
    if (count === 0 || columns[count - 1] !== members[j]) columns[count++] = members[j];
    slots[j] = count - 1;
  }
  return count;
}

/** Closes the gaps after rows that are shorter than `width`. */
function compact<Entries extends Int32Array | Float64Array>(
  entries: Entries,
  rowStart: Int32Array,
  width: number,
): Entries {
  const rows = rowStart.length - 1;
  if (rowStart[rows] === entries.length) return entries;
  for (let row = 1; row < rows; row++) {
    entries.copyWithin(rowStart[row], row * width, row * width + rowStart[row + 1] - rowStart[row]);
  }
  return entries.slice(0, rowStart[rows]) as Entries;
}

function assemble(
  caller: string,
  operators: readonly Operator[],
  nodes: NodeSet | Points,
  targets: Points,
  options: MatrixOptions,
): SparseMatrix[] {
  checkOptions(caller, options, ['size', 'degree', 'power', 'nearBoundary', 'onWarning']);
  const { onWarning, ...stencilOptions } = options;
  const warn = createWarner(onWarning);
  const cloud = cloudOf(nodes);
  const picker = createStencilPicker(cloud, stencilOptions);
  const order = DERIVATIVE_ORDER[operators[0]];
  if (picker.degree < order || (order > 0 && picker.power < 3)) {
    throw new RangeError(
      `${caller} got degree ${picker.degree} and power ${picker.power}, but needs at least ` +
        `degree ${order} and power 3 to converge. Raise them, or leave them out.`,
    );
  }
  const donors = findDonors(cloud, targets, targets === nodes, warn);
  const solver = solverOnDemand(cloud, picker);
  warnOfRefusedMemory(warn);
  const { stencil } = solver;
  const { width } = picker;
  const rows = donors.node.length;
  const rowStart = new Int32Array(rows + 1);
  const columnIndex = new Int32Array(rows * width);
  const values = operators.map(() => new Float64Array(rows * width));
  const [columns, slots] = [new Int32Array(width), new Int32Array(width)];
  const [dx, dy] = [new Float64Array(TARGETS_PER_SOLVE), new Float64Array(TARGETS_PER_SOLVE)];
  const tooLow: number[] = [];

  // Targets with the same donor follow each other, and share its factoring.
  const queue = donors.node.map((_, row) => row).sort((a, b) => donors.node[a] - donors.node[b]);
  for (let first = 0, length = 0; first < rows;) {
    const node = donors.node[queue[first]];
    if (node !== stencil.node) {
      solver.factor(node);
      length = sortColumns(stencil, columns, slots);
      if (stencil.degree < order) tooLow.push(node);
    }
    const radius = radiusOf(stencil);
    let count = 0;
    for (; count < TARGETS_PER_SOLVE && donors.node[queue[first + count]] === node; count++) {
      const row = queue[first + count];
      dx[count] = donors.dx[row];
      dy[count] = donors.dy[row];
      if (dx[count] ** 2 + dy[count] ** 2 > radius ** 2) checkByCloud(cloud, donors, targets, row);
      rowStart[row + 1] = length;
      for (let j = 0; j < length; j++) columnIndex[row * width + j] = columns[j];
    }
    for (let o = 0; o < operators.length; o++) {
      const weights = solver.solve(operators[o], dx, dy, count);
      for (let t = 0; t < count; t++) {
        const start = queue[first + t] * width;
        for (let j = 0; j < stencil.size; j++) {
          values[o][start + slots[j]] += weights[j * TARGETS_PER_SOLVE + t];
        }
      }
    }
    first += count;
  }
  if (tooLow.length > 0) {
    warn(
      `${caller} is not accurate where walls leave too few nodes for degree ${order}: at ` +
        `${tooLow.length} stencils, the first of ${nodeName(cloud, tooLow[0])}. ` +
        `Use a finer spacing there.`,
    );
  }
  for (let row = 0; row < rows; row++) rowStart[row + 1] += rowStart[row];
  const pattern = { rowStart, columnIndex: compact(columnIndex, rowStart, width) };
  return values.map((entries) => ({
    rows,
    columns: cloud.x.length,
    ...pattern,
    values: compact(entries, rowStart, width),
  }));
}
