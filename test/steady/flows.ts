// Small flows of every kind that a guide must serve. Each function returns fresh options.
import * as lbm from 'meshless-lbm';
import { box, holed, torus } from '../flows.js';

const { acceleration, circle, fixedFlux, fixedValue, freeSlip, generateNodes, movingWall } = lbm;
const { pressureOutlet, rectangle, scalar, spacingNear, subtract, velocityInlet } = lbm;

const post = circle({ center: [1, 0.48], radius: 0.14, name: 'post' });
const channel = subtract(rectangle({ min: [0, 0], max: [3, 1] }), post);
const inflow = velocityInlet((_, y) => [4 * y * (1 - y), 0]);
const graded = spacingNear(post, { near: 0.03, far: 0.085, over: 0.5 });

export const pastPost = (more = {}, seed = 1) => ({
  nodes: generateNodes(channel, { spacing: graded, seed }),
  viscosity: 0.015,
  referenceSpeed: 1.3,
  boundaries: { left: inflow, right: pressureOutlet(0) },
  ...more,
});

export const pushed = (more = {}) => ({
  nodes: generateNodes(holed, { spacing: 0.05 }),
  viscosity: 0.01,
  referenceSpeed: 0.5,
  forces: [acceleration([0.2, 0])],
  ...more,
});

const lidded = (more = {}) => ({
  nodes: generateNodes(box(), { spacing: 1 / 24 }),
  viscosity: 0.02,
  referenceSpeed: 1,
  boundaries: { top: movingWall([1, 0]) },
  ...more,
});

export const heated = (rayleigh, boundaries, initial = 0.5, shape = box()) => ({
  nodes: generateNodes(shape, { spacing: 1 / 20 }),
  viscosity: 0.71,
  referenceSpeed: 0.3 * Math.sqrt(rayleigh),
  scalars: { heat: scalar({ diffusivity: 1, initial, boundaries }) },
  forces: [
    lbm.buoyancy({ scalar: 'heat', gravity: [0, -1], expansion: 0.71 * rayleigh, reference: 0.5 }),
  ],
});

/** Points from elsewhere, with one on each corner. */
function ownNodes() {
  const { x, y } = generateNodes(box(), { spacing: 1 / 22, seed: 5 });
  return lbm.nodesFromPoints({ x: [...x, 0, 1, 0, 1], y: [...y, 0, 0, 1, 1] }, box());
}

const twoRooms = subtract(
  box({ x: true }),
  rectangle({ min: [-1, 0.4], max: [2, 0.5], name: 'floor' }),
);

const drag = {
  name: 'drag',
  bind: ({ moments, ax, ay, units }) => ({
    accelerate(start, end) {
      for (let node = start; node < end; node++) {
        ax[node] -= 2 * units.time * moments.ux[node];
        ay[node] -= 2 * units.time * moments.uy[node];
      }
    },
  }),
};

const dye = (boundaries, more = {}) => ({
  dye: scalar({ diffusivity: 0.03, initial: 0, boundaries, ...more }),
});

export const FLOWS = {
  'a graded cloud': () => pastPost(),
  'the TRT collision': () => pastPost({ collision: lbm.trt() }, 2),
  'the regularised collision': () => pastPost({ collision: lbm.regularized() }, 3),
  'a compressible channel': () => pastPost({ equilibrium: 'compressible' }),
  'free slip': () =>
    pastPost({
      viscosity: 0.03,
      boundaries: {
        left: velocityInlet([1, 0]),
        right: pressureOutlet(0),
        top: freeSlip(),
        bottom: freeSlip(),
      },
    }),
  'two pressures': () =>
    pastPost({
      viscosity: 0.05,
      boundaries: { left: pressureOutlet(3), right: pressureOutlet(0) },
    }),
  'lattice nodes': () => pastPost({ nodes: lbm.latticeNodes(channel, { spacing: 1 / 24 }) }),
  'a staircase': () =>
    pushed({ nodes: lbm.latticeNodes(holed, { spacing: 1 / 24 }), bounceBack: 'staircase' }),
  'a periodic cloud': () => pushed(),
  'a closed compressible region': () => pushed({ equilibrium: 'compressible' }),
  'long links': () => pushed({ streamingDistance: 0.07, viscosity: 0.03 }),
  'several regions': () =>
    pushed({ nodes: generateNodes(twoRooms, { spacing: 0.04 }), viscosity: 0.03 }),
  'a lid': () => lidded(),
  "a user's own nodes": () => lidded({ nodes: ownNodes() }),
  "a user's own force, and no wall": () =>
    pushed({
      nodes: generateNodes(torus, { spacing: 0.05 }),
      forces: [acceleration((_, y) => [0.4 + 0.3 * Math.sin(2 * Math.PI * y), 0]), drag],
    }),
  'a carried scalar': () => pastPost({ scalars: dye({ left: fixedValue(0), post: fixedFlux(1) }) }),
  'a scalar on the lattice': () =>
    pastPost({
      nodes: lbm.latticeNodes(channel, { spacing: 1 / 24 }),
      scalars: dye({ left: fixedValue(0), post: fixedValue(1) }),
    }),
  'a sealed scalar': () =>
    lidded({ scalars: dye({ left: fixedFlux(1), right: fixedFlux(-1) }, { initial: 300 }) }),
  buoyancy: () => heated(1e4, { left: fixedValue(1), right: fixedValue(0) }),
};

/** The distance between two flows as `solveSteady` counts it: velocity with pressure, and each scalar. */
export function distance(flow, reference) {
  const [a, b] = [flow.fields(), reference.fields()];
  const gap = (x, y) => Math.hypot(...x.map((value, i) => value - y[i]));
  const sound = (lbm.D2Q9.soundSpeed * flow.units.speed) / flow.units.pressure;
  const fluid = Math.hypot(gap(a.ux, b.ux), gap(a.uy, b.uy), sound * gap(a.pressure, b.pressure));
  const scalars = Object.entries(b.scalars).map(([name, values]) => {
    const mean = values.reduce((sum, value) => sum + value) / values.length;
    return gap(a.scalars[name], values) / Math.hypot(...values.map((value) => value - mean));
  });
  return Math.max(fluid / Math.hypot(...b.ux, ...b.uy), ...scalars);
}
