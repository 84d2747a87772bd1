// Small flows and measures that the tests of several layers share.
import {
  bgk,
  circle,
  generateNodes,
  latticeNodes,
  rectangle,
  regularized,
  subtract,
  trt,
} from 'meshless-lbm';

export const collisions = [bgk(), trt(), regularized()];
export const equilibria = ['incompressible', 'compressible'] as const;
export const clouds = { scattered: generateNodes, lattice: latticeNodes };

export const box = (periodic = {}) => rectangle({ min: [0, 0], max: [1, 1], periodic });
export const torus = box({ x: true, y: true });
export const holed = subtract(box({ x: true }), circle({ center: [0.9, 0.52], radius: 0.21 }));

/** For flows that must not warn. */
export function fail(message) {
  throw new Error(`Unexpected warning: ${message}`);
}

export function largest(values) {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

export function largestDifference(a, b) {
  return largest(a.map((value, i) => value - b[i]));
}

/** The largest distance of a flow's velocity from `exact(x, y)`. */
export function velocityError(flow, exact) {
  const { x, y } = flow.nodes;
  const { ux, uy } = flow.fields();
  return largest(
    x.map((_, i) => {
      const [u, v] = exact(x[i], y[i]);
      return Math.hypot(ux[i] - u, uy[i] - v);
    }),
  );
}

/** For flows that are coarse on purpose, and must give no other warning. */
export const isCoarse = (message) => message.startsWith('The nodes are too few');

export function failUnlessCoarse(message) {
  if (!isCoarse(message)) fail(message);
}
