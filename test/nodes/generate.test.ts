import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import {
  ellipse,
  nacaAirfoil,
  polygon,
  rectangle,
  scale,
  subtract,
  translate,
  union,
} from '../../src/geometry/index.js';
import { hilbertOrder } from '../../src/nodes/hilbert.js';
import { generateNodes, spacingNear } from '../../src/nodes/index.js';
import { createSearch } from '../../src/search/index.js';
import { annulus, box, disc, generate, integrate, regionAreas, separations } from './helpers.js';

const seeds = fc.nat();
const torus = box({ x: true, y: true });
const few = { numRuns: 6 };

describe('an even cloud', () => {
  test('has the stated density, no close pair and no hole, across periodic sides too', () => {
    fc.assert(
      fc.property(seeds, (seed) => {
        const nodes = generate(torus, 1 / 40, seed);
        expect(Math.abs(nodes.count / 1600 - 0.87)).toBeLessThan(0.02);
        expect(Math.min(...separations(nodes))).toBeGreaterThan(0.75);
        expect(new Set(nodes.spacing)).toEqual(new Set([1 / 40]));
        const search = createSearch(nodes);
        for (let t = 0; t < 1; t += 0.01) {
          expect(search.within(0, t, 1 / 40).indices.length).toBeGreaterThan(0);
          expect(search.within(t, 0, 1 / 40).indices.length).toBeGreaterThan(0);
        }
      }),
      few,
    );
  });

  test('fits a period of two spacings', () => {
    const strip = rectangle({ min: [0, 0], max: [0.1, 1], periodic: { x: true } });
    const nodes = generate(strip, 0.05);
    expect(Math.min(...separations(nodes))).toBeGreaterThan(0.7);
    expect(nodes.warnings).toEqual([]);
  });

  test('starts each side half a spacing from its corner', () => {
    const { boundary, warnings } = generate(box(), 0.1);
    expect(boundary.count).toBe(40);
    boundary.along.forEach((along, i) => expect(along).toBeCloseTo(0.05 + 0.1 * (i % 10), 12));
    boundary.length.forEach((length) => expect(length).toBeCloseTo(0.1, 12));
    expect(warnings).toEqual([]);
  });

  test('puts wall nodes on the wall with its normal, and keeps the others off it', () => {
    const { x, y, boundary } = generate(annulus(), 0.1);
    x.forEach((_, i) => {
      const radius = Math.hypot(x[i], y[i]);
      const entry = boundary.node.indexOf(i);
      const distance = Math.min(radius - 1, 2 - radius);
      if (entry < 0) return expect(distance).toBeGreaterThan(0.06);
      expect(distance).toBeCloseTo(0, 12);
      const outwards = boundary.normalX[entry] * x[i] + boundary.normalY[entry] * y[i];
      expect(outwards).toBeCloseTo(radius > 1.5 ? 2 : -1, 12);
    });
  });

  test('depends on the seed alone', () => {
    expect(generate(box(), 0.1, 7).x).toEqual(generate(box(), 0.1, 7).x);
    expect(generate(box(), 0.1, 7).x).not.toEqual(generate(box(), 0.1, 8).x);
  });

  test('is the same in any units', () => {
    const cloud = (unit: number, graded: boolean, seed: number) => {
      const body = scale(disc(0.3, 0.5, 0.1), unit);
      const lengths = { near: 0.02 * unit, far: 0.08 * unit, over: 0.4 * unit };
      const spacing = graded ? spacingNear(body, lengths) : 0.04 * unit;
      return generate(subtract(scale(box({ x: true }), unit), body), spacing, seed);
    };
    const units = fc.constantFrom(1e-6, 3e-3, 1e6);
    fc.assert(
      fc.property(units, fc.boolean(), seeds, (unit, graded, seed) => {
        const [a, b] = [cloud(1, graded, seed), cloud(unit, graded, seed)];
        expect(b.count).toBe(a.count);
        const errors = a.x.map((_, i) =>
          Math.hypot(
            a.x[i] - b.x[i] / unit,
            a.y[i] - b.y[i] / unit,
            a.area[i] - b.area[i] / unit ** 2,
          ),
        );
        expect(Math.max(...errors)).toBeLessThan(1e-10);
      }),
      { numRuns: 12 },
    );
  });

  test('Hilbert order walks a grid from neighbour to neighbour', () => {
    const x = Array.from({ length: 256 }, (_, i) => (i % 16) + 0.5);
    const y = x.map((_, i) => (i >> 4) + 0.5);
    const order = hilbertOrder(x, y, { min: [0, 0], max: [16, 16] });
    for (let i = 1; i < 256; i++) {
      expect(Math.hypot(x[order[i]] - x[order[i - 1]], y[order[i]] - y[order[i - 1]])).toBe(1);
    }
  });
});

describe('areas', () => {
  test('give the mean of a Poiseuille profile within 0.02% at 30 spacings', () => {
    fc.assert(
      fc.property(seeds, fc.boolean(), (seed, x) => {
        const mean = integrate(generate(box({ x }), 1 / 30, seed), (_, y) => 6 * y * (1 - y));
        expect(Math.abs(mean - 1)).toBeLessThan(2e-4);
      }),
      few,
    );
  });

  test('integrate between curved walls, and on a graded cloud', () => {
    const bump = (x: number, y: number) => (Math.hypot(x, y) - 1) * (2 - Math.hypot(x, y));
    const spacing = spacingNear(disc(0, 0, 1), { near: 1 / 60, far: 1 / 20, over: 1 });
    for (const nodes of [generate(annulus(), 1 / 30), generate(annulus(), spacing)]) {
      expect(Math.abs(integrate(nodes, bump) / (Math.PI / 2) - 1)).toBeLessThan(5e-4);
    }
  });
});

describe('hard geometry', () => {
  const plate = (from: number, to: number, y = 0.5) =>
    rectangle({ min: [from, y], max: [to, y + 1e-5], name: 'plate' });

  test('each separate region is filled, labelled and given its own area', () => {
    const nodes = generate(union(disc(0, 0, 1), disc(3, 0, 0.5), disc(5, 0, 0.01)), 0.1);
    regionAreas(nodes).forEach((area, i) => {
      expect(area / (Math.PI * [0.01, 0.5, 1][i] ** 2)).toBeCloseTo(1, 4);
    });
    expect(nodes.regionCount).toBe(3);
    expect(nodes.warnings.join()).toMatch(/body or pocket at \((5|4\.99)/);
  });

  test('a thin plate divides a box, unless the fluid joins across a period', () => {
    const areas = regionAreas(generate(subtract(box(), plate(-1, 2, 0.3)), 0.05));
    expect(areas).toEqual([expect.closeTo(0.3, 12), expect.closeTo(0.69999, 12)]);
    expect(generate(subtract(box({ y: true }), plate(-1, 2)), 0.05).regionCount).toBe(1);
  });

  test('both sides of a thin plate and of a sharp edge get nodes, well apart', () => {
    const sliver = polygon([
      [0.3, 0.499],
      [0.7, 0.5],
      [0.3, 0.501],
    ]);
    for (const body of [
      plate(0.3, 0.7),
      sliver,
      ellipse({ center: [0.5, 0.5], radii: [0.2, 0.001] }),
    ]) {
      const nodes = generate(subtract(box(), body), 0.025);
      const { node, normalY } = nodes.boundary;
      for (const side of [-1, 1]) {
        const onSide = node.filter(
          (i, b) => Math.abs(nodes.y[i] - 0.5) < 0.1 && normalY[b] * side > 0.9,
        );
        expect(onSide.length).toBeGreaterThanOrEqual(15);
      }
      expect(Math.min(...separations(nodes))).toBeGreaterThan(0.4);
      // The ellipse's ends are round, and far sharper than the spacing.
      const round = body.boundaryNames.includes('ellipse');
      expect(nodes.warnings).toEqual(round ? [expect.stringMatching(/'ellipse' turns by/)] : []);
    }
  });

  test('a narrow gap stays open and is reported, between corners too', () => {
    const throat = generate(subtract(box({ y: true }), disc(0.5, 0.5, 0.499)), 0.04);
    expect(throat.regionCount).toBe(1);
    expect(throat.warnings).toEqual([expect.stringMatching(/narrowest gap/)]);
    const squares = [
      rectangle({ min: [0.2, 0.2], max: [0.49, 0.49] }),
      rectangle({ min: [0.51, 0.51], max: [0.8, 0.8] }),
    ];
    const [warning] = generate(subtract(box(), ...squares), 0.025).warnings;
    expect(warning).toMatch(/narrowest gap, at \(0\.(49|5)\d*, 0\.(49|5)/);
  });

  test('wedges and cusps are no gaps, and hold no close pair', () => {
    const cusps = subtract(torus, disc(0.35, 0.5, 0.1501), disc(0.65, 0.5, 0.1501));
    for (const shape of [
      cusps,
      polygon([
        [0, 0],
        [2, -0.15],
        [2, 0.15],
      ]),
    ]) {
      const nodes = generate(shape, 0.02);
      expect(nodes.warnings).toEqual([]);
      expect(Math.min(...separations(nodes))).toBeGreaterThan(0.44);
    }
  });

  test('detail finer than the spacing is reported', () => {
    const teeth = Array.from({ length: 200 }, (_, i): [number, number] => [i / 199, (i % 2) / 100]);
    const { warnings } = generate(polygon([...teeth, [1, 1], [0, 1]], { name: 'saw' }), 0.05);
    expect(warnings.join()).toMatch(/'saw' has detail finer than the spacing/);
  });

  test('any packing of overlapping discs gives a sound cloud', () => {
    const share = fc.noBias(fc.integer({ min: 0, max: 9999 })).map((n) => n / 9973);
    const discs = fc.array(fc.tuple(share, share, share), { minLength: 8, maxLength: 30 });
    fc.assert(
      fc.property(discs, seeds, (list, seed) => {
        const shape = subtract(torus, ...list.map(([x, y, r]) => disc(x, y, 0.003 + 0.17 * r)));
        const nodes = generate(shape, 0.03, seed);
        expect(nodes.x.every((x, i) => shape.contains(x, nodes.y[i]))).toBe(true);
        expect(Math.min(...nodes.area)).toBeGreaterThan(0);
        expect(integrate(nodes, () => 1) / shape.area).toBeCloseTo(1, 3);
        expect(nodes.regionCount).toBeLessThanOrEqual(shape.outlines().length);
        expect(nodes.warnings.length).toBeLessThanOrEqual(3);
        const { curve, length } = nodes.boundary;
        for (const c of new Set(curve)) {
          const total = length.reduce((sum, part, b) => (curve[b] === c ? sum + part : sum), 0);
          expect(total).toBeCloseTo(shape.curves[c].length, 12);
        }
      }),
      { numRuns: 20 },
    );
  });
});

test('bad input is refused with its cause', () => {
  const refusal = (options: object) => () => generateNodes(box(), options as never);
  expect(refusal({ spacing: 1e-6 })).toThrow(
    /about 870000000000 nodes or more, but maxNodes is 4000000/,
  );
  expect(refusal({ spacing: () => 1e-6 })).toThrow(/about 870000000000 nodes/);
  expect(refusal({ spacing: 0.01, maxNodes: 100 })).toThrow(/about 8700 nodes/);
  expect(refusal({ spacing: 5 })).toThrow(/the shape is only 1 across/);
  expect(refusal({ spacing: -1 })).toThrow(/spacing is -1/);
  expect(refusal({ spacing: (x: number) => (x > 0.5 ? NaN : 0.1) })).toThrow(/at \(0\.5.* is NaN/);
  expect(refusal({ spacing: (x: number) => 0.1 * x })).toThrow(/at \(0, .* is 0/);
  expect(refusal({ spacing: 0.1, sead: 1 })).toThrow(/no option 'sead'/);
  expect(refusal({ spacing: 0.1, seed: 0.5 })).toThrow(/seed is 0.5/);
  expect(() => generateNodes(torus, { spacing: 2 })).toThrow(/must not exceed the period/);
  expect(() => generateNodes({} as never, { spacing: 1 })).toThrow(/must be a shape/);
});

test('a nose sharper than the spacing is reported, and a resolved one is not', () => {
  const foil = nacaAirfoil('2412', { chord: 0.4 });
  const tunnel = subtract(rectangle({ min: [-0.3, -0.3], max: [0.7, 0.3] }), foil);
  const warningsAt = (near) => {
    const warnings = [];
    const spacing = spacingNear(foil, { near, far: 0.04, over: 0.2 });
    generateNodes(tunnel, { spacing, onWarning: (text) => warnings.push(text) });
    return warnings;
  };
  expect(warningsAt(0.03)).toEqual([
    expect.stringMatching(/'airfoil' turns by \d+° between two nodes/),
  ]);
  expect(warningsAt(0.004)).toEqual([]);
});

describe('no warning is lost', () => {
  const room = rectangle({ min: [-1, -1], max: [2, 2] });
  const wing = nacaAirfoil('0012', { name: 'wing' });

  test('without onWarning it goes to the console, on every call', () => {
    const printed = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const shape = subtract(room, wing);
    const [warning] = generate(shape, 0.1).warnings;
    generateNodes(shape, { spacing: 0.1 });
    generateNodes(shape, { spacing: 0.1 });
    const calls = [...printed.mock.calls];
    printed.mockRestore();
    expect(calls).toEqual([[warning], [warning]]);
  });

  test('a speck elsewhere does not hide a coarse nose', () => {
    expect(generate(subtract(room, wing, disc(-0.5, 0.5, 0.02)), 0.1).warnings).toEqual([
      expect.stringMatching(/body or pocket/),
      expect.stringMatching(/'wing' turns by(?!.*'circle')/),
    ]);
  });

  test('one boundary does not hide another with the same fault', () => {
    const flap = translate(nacaAirfoil('0012', { name: 'flap' }), [0, 1]);
    expect(generate(subtract(room, wing, flap), 0.1).warnings).toEqual([
      expect.stringMatching(/'wing' turns by.*The same holds for 'flap'/),
    ]);
    const spine = (y: number, name: string) =>
      rectangle({ min: [0, y], max: [1, y + 0.001], name });
    const teeth = (y: number, name: string) =>
      Array.from({ length: 50 }, (_, i) =>
        rectangle({ min: [i / 50, y], max: [i / 50 + 0.01, y + 0.01], name }),
      );
    const combs = [spine(0, 'a'), ...teeth(0, 'a'), spine(1, 'b'), ...teeth(1, 'b')];
    expect(generate(subtract(room, ...combs), 0.1).warnings.join()).toMatch(
      /'a' has detail.*The same holds for 'b'/,
    );
  });
});
