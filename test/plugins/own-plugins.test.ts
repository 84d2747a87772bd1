// Plugins as a consumer writes them: from the public contracts alone.
import { expect, test } from 'vitest';
import {
  acceleration,
  boundaryForce,
  createSimulation,
  D2Q9,
  equilibriumPopulation,
  generateNodes,
  movingWall,
  rectangle,
  relativeError,
  solveSteady,
} from 'meshless-lbm';
import type { Boundary, Collision, Forcing } from 'meshless-lbm';
import { box, largestDifference, velocityError } from '../flows.js';

const { ex, ey, weights } = D2Q9;
const channel = {
  nodes: generateNodes(box({ x: true }), { spacing: 1 / 24 }),
  viscosity: 0.1,
  referenceSpeed: 1,
};

test('a collision, which gets forces for nothing', () => {
  const textbook: Collision = {
    name: 'textbook',
    bind: ({ before, after, relaxationTime }) => ({
      collide(start, end) {
        for (let node = start; node < end; node++) {
          const f = before.slice(9 * node, 9 * node + 9);
          const [rho, ux, uy] = [ex.map(() => 1), ex, ey].map((e) =>
            f.reduce((sum, value, k) => sum + value * e[k], 0),
          );
          after.set(
            f.map(
              (value, k) =>
                value + (equilibriumPopulation(k, rho, ux, uy) - value) / relaxationTime,
            ),
            9 * node,
          );
        }
      },
    }),
  };
  const [own, builtIn] = [textbook, undefined].map((collision) => {
    const flow = createSimulation({
      ...channel,
      collision,
      forces: [acceleration((x, y) => [y, x])],
    });
    flow.step(40);
    return flow.fields().ux;
  });
  expect(largestDifference(own, builtIn)).toBeLessThan(1e-13);
});

test('a force that depends on the flow: Brinkman drag', () => {
  const drag = (rate): Forcing => ({
    name: 'drag',
    bind: ({ moments, ax, ay, units }) => ({
      accelerate(start, end) {
        for (let node = start; node < end; node++) {
          ax[node] -= rate * units.time * moments.ux[node];
          ay[node] -= rate * units.time * moments.uy[node];
        }
      },
    }),
  });
  const flow = createSimulation({ ...channel, forces: [acceleration([1.6, 0]), drag(1.6)] });
  solveSteady(flow);
  expect(
    velocityError(flow, (_x, y) => [1 - Math.cosh(4 * (y - 0.5)) / Math.cosh(2), 0]),
  ).toBeLessThan(0.01);
});

test('a boundary with state: a belt that spins up', () => {
  const belt: Boundary = {
    name: 'belt',
    bind({ links, incoming, units }) {
      const state = new Float64Array(1);
      return {
        state,
        apply() {
          state[0] += 0.001 * (1 / units.speed - state[0]);
          links.direction.forEach(
            (k, link) => (incoming[link] += 6 * weights[k] * ex[k] * state[0]),
          );
        },
      };
    },
  };
  const flow = createSimulation({ ...channel, boundaries: { top: belt } });
  solveSteady(flow, { tolerance: 1e-5 });
  expect(velocityError(flow, (_x, y) => [y, 0])).toBeLessThan(1e-4);
  expect(flow.snapshot().plugins['boundaries.top'][0] * flow.units.speed).toBeCloseTo(1, 4);
});

test('a force that remembers advances once a step, whoever measures or restores the flow', () => {
  // It pushes harder at each step, as a controller of the flow rate would.
  const ramp: Forcing = {
    name: 'ramp',
    bind({ ax, units }) {
      const state = new Float64Array(1);
      return {
        state,
        prepare: () => void state[0]++,
        accelerate(start, end) {
          for (let node = start; node < end; node++)
            ax[node] += state[0] / 100 / units.acceleration;
        },
      };
    },
  };
  const [plain, watched] = [0, 1].map(() => createSimulation({ ...channel, forces: [ramp] }));
  plain.step(10);
  watched.step(5);
  boundaryForce(watched, 'top');
  watched.restore(watched.snapshot());
  watched.step(5);
  expect(watched.acceleration().x[0]).toBeCloseTo(0.11, 12);
  expect(watched.snapshot()).toEqual(plain.snapshot());
});

test('a collision that makes mass is warned of, once', () => {
  const leaky: Collision = {
    name: 'leaky',
    bind: ({ before, after }) => ({
      collide: (start, end) =>
        after.set(
          before.subarray(9 * start, 9 * end).map((f) => 1.001 * f),
          9 * start,
        ),
    }),
  };
  const warnings = [];
  createSimulation({ ...channel, collision: leaky, onWarning: (text) => warnings.push(text) }).step(
    10,
  );
  expect(warnings).toEqual([expect.stringMatching(/'leaky' changed the mass of node 0 by 0.001/)]);
});

test('a collision that depends on place: Couette flow with ν = 0.1 (1 + y)', () => {
  const layered: Collision = {
    name: 'layered',
    bind: ({ before, after, nodes, units }) => ({
      collide(start, end) {
        for (let node = start; node < end; node++) {
          const f = before.slice(9 * node, 9 * node + 9);
          const [rho, ux, uy] = [ex.map(() => 1), ex, ey].map((e) =>
            f.reduce((sum, value, k) => sum + value * e[k], 0),
          );
          const tau = 0.5 + (3 * 0.1 * (1 + nodes!.y[node])) / units!.diffusivity;
          f.forEach(
            (value, k) =>
              (after[9 * node + k] = value + (equilibriumPopulation(k, rho, ux, uy) - value) / tau),
          );
        }
      },
    }),
  };
  const flow = createSimulation({
    ...channel,
    collision: layered,
    boundaries: { top: movingWall([1, 0]) },
  });
  solveSteady(flow);
  expect(velocityError(flow, (_, y) => [Math.log2(1 + y), 0])).toBeLessThan(5e-3);
});

test("a scalar of one's own: a wave that drifts, spreads and decays", () => {
  const torus = rectangle({ min: [0, 0], max: [1, 1], periodic: { x: true, y: true } });
  const nodes = generateNodes(torus, { spacing: 1 / 30 });
  const [diffusivity, rate, speed, k] = [0.02, 0.5, 0.1, 2 * Math.PI];
  const exact = (time) =>
    nodes.x.map(
      (x) => Math.sin(k * (x - speed * time)) * Math.exp(-(rate + diffusivity * k * k) * time),
    );
  const tracer = {
    name: 'tracer',
    diffusivity,
    boundaries: {},
    bind({ channel, fluid, units }) {
      const state = exact(0);
      return {
        state,
        emit(start, end) {
          for (let at = 9 * start; at < 9 * end; at++)
            channel.source[at] = state[Math.floor(at / 9)] * fluid.source[at];
        },
        absorb() {
          for (let node = 0; node < nodes.count; node++) {
            const sum = channel.target.subarray(9 * node, 9 * node + 9).reduce((a, b) => a + b);
            state[node] = sum * Math.exp(-rate * units.time);
          }
        },
        findBlowUp: () => -1,
      };
    },
  };
  const flow = createSimulation({
    nodes,
    viscosity: diffusivity,
    relaxationTime: 1,
    initial: () => ({ velocity: [speed, 0] }),
    scalars: { tracer },
  });
  flow.step(100);
  expect(relativeError(flow.fields().scalars.tracer, exact(flow.time))).toBeLessThan(2e-3);
});
