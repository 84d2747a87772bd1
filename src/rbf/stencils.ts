import type { NodeSet } from '../nodes/node-set.js';
import { checkInteger } from '../support/check.js';
import type { Points } from '../support/points.js';
import { lowerIfSteep } from './balance.js';
import { cloudOf } from './cloud.js';
import type { Stencils } from './contracts.js';
import { nodeName } from './diagnose.js';
import type { StencilOptions } from './options.js';
import { createStencilPicker } from './picker.js';
import type { Stencil, StencilBuffer } from './stencil.js';

/**
 * Every node's own stencil: itself, then the nearest nodes that it sees through the fluid. A corner
 * node is in no stencil, not even its own. Where walls leave too few nodes in sight, or leave them
 * badly placed, the size and the degree are lowered.
 *
 * @param spacing - If given, lopsided stencils are balanced by it, and lowered where it is steep.
 */
export function findStencils(
  nodes: NodeSet | Points,
  options: StencilOptions = {},
  spacing?: Float64Array,
): Stencils {
  const cloud = cloudOf(nodes);
  const { x, y, period } = cloud;
  const { width, power, pick } = createStencilPicker(cloud, options, spacing);
  const members = new Int32Array(x.length * width);
  const images = new Int8Array(2 * members.length);
  const sizes = new Uint8Array(x.length);
  const degrees = new Uint8Array(x.length);

  function setImages(stencil: StencilBuffer, axis: 0 | 1, length: number): void {
    const { node, size } = stencil;
    const positions = axis === 0 ? x : y;
    const offsets = axis === 0 ? stencil.dx : stencil.dy;
    for (let j = 0; j < width; j++) {
      const from = j < size ? j : 0;
      const gap = offsets[from] - (positions[stencil.members[from]] - positions[node]);
      if (Math.abs(gap) < 0.5 * length) continue;
      const image = Math.round(gap / length);
      if (Math.abs(image) > 127) {
        throw new RangeError(
          `The stencil of ${nodeName(cloud, node)} spans ${Math.abs(image)} periods, but may span ` +
            `at most 127. Move the points into one period, and keep that wider than their spacing.`,
        );
      }
      images[2 * (node * width + j) + axis] = image;
    }
  }

  for (let node = 0; node < x.length; node++) {
    const stencil = pick(node);
    const { members: own, size } = stencil;
    sizes[node] = size;
    degrees[node] = stencil.degree;
    for (let j = 0; j < width; j++) members[node * width + j] = own[j < size ? j : 0];
    if (period.x) setImages(stencil, 0, period.x);
    if (period.y) setImages(stencil, 1, period.y);
  }
  const stencils = { x, y, period, power, width, members, images, sizes, degrees };
  if (spacing) lowerIfSteep(stencils, spacing);
  return stencils;
}

/**
 * The stencil of one node, to draw or to inspect: the one that the matrices use with these options.
 * Throws if `node` is no index into the nodes, or if the stencil is degenerate.
 */
export function stencilOf(
  nodes: NodeSet | Points,
  node: number,
  options: StencilOptions = {},
): Stencil {
  const cloud = cloudOf(nodes);
  const picker = createStencilPicker(cloud, options);
  checkInteger('node', node, 0, cloud.x.length - 1);
  const { members, dx, dy, size, degree } = picker.pick(node);
  return {
    members: members.slice(0, size),
    dx: dx.slice(0, size),
    dy: dy.slice(0, size),
    size,
    degree,
  };
}
