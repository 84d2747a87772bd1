// Permeability, with its defaults: against exact slits, a published array, and the standard lattice.
import {
  intersect,
  latticeNodes,
  permeability,
  polygon,
  randomPacking,
  rectangle,
} from 'meshless-lbm';
import type { Permeability, PermeabilityTensor, Shape } from 'meshless-lbm';
import { cylinderArray } from 'meshless-lbm/cases';
import { atMost, near, type Check, type Outcome, type Suite } from '../group.js';

const PACKINGS = 20;
/** The first, a middle and the last. */
const ON_LATTICE = [1, 10, 20];
const LATTICE_SITES = [120, 180, 270, 405];
/** The lattice has converged once a refinement changes it by less than this. */
const LATTICE_CHANGE = 0.01;

const cell = rectangle({ min: [0, 0], max: [1, 1], periodic: { x: true, y: true } });

function outcome({ nodes, convergence }: Permeability, checks: Check[]): Outcome {
  return { nodes: nodes?.count ?? 0, steps: convergence.steps, checks };
}

/** The largest difference of an entry, over the geometric mean of its row's and column's diagonals. */
function difference(a: PermeabilityTensor, b: PermeabilityTensor): number {
  const mean = Math.sqrt(b.xx * b.yy);
  const scales = { xx: b.xx, xy: mean, yx: mean, yy: b.yy };
  return Math.max(
    ...(['xx', 'xy', 'yx', 'yy'] as const).map((key) => Math.abs(a[key] - b[key]) / scales[key]),
  );
}

/** Porosity rises evenly with the seed, from 0.6 to 0.9. */
function packing(seed: number): Shape {
  const porosity = 0.6 + (0.3 * (seed - 1)) / (PACKINGS - 1);
  return randomPacking({ porosity, count: 16, overlap: true, seed }).shape;
}

async function slits({ options, runSeeds }: Suite): Promise<void> {
  await runSeeds('Slit', (seed) => {
    const slit = rectangle({ min: [0, 0], max: [2, 1], periodic: { x: true } });
    const result = permeability(slit, { ...options, seed });
    return outcome(result, [
      near('permeability', result.tensor.xx, 1 / 12, 0.002),
      near('tortuosity', result.tortuosity.x!, 1, 0.002),
    ]);
  });
  await runSeeds('Slit at a slope of 1/2', (seed) => {
    const [height, cos] = [0.3, 2 / Math.sqrt(5)];
    const strip = polygon([
      [0, 0],
      [2, 1],
      [2, 1 + height],
      [0, height],
    ]);
    const along = (2 * height * (height * cos) ** 2) / 12;
    const result = permeability(intersect(cell, strip), { ...options, seed });
    return outcome(result, [
      near('permeability xx', result.tensor.xx, along * cos ** 2, 0.002),
      near('permeability yy', result.tensor.yy, along * (1 - cos ** 2), 0.002),
      near('tortuosity', result.tortuosity.x!, 1 / cos, 0.002),
    ]);
  });
}

async function arrays({ options, runSeeds }: Suite): Promise<void> {
  for (const solid of [0.05, 0.1, 0.3, 0.5, 0.7]) {
    const { shape, reference } = cylinderArray({ solidFraction: solid });
    const { drag } = reference!.values;
    await runSeeds(`Square array, solid fraction ${solid}`, (seed) => {
      const result = permeability(shape, { ...options, seed, checkSpacing: false });
      const { xx, yy } = result.tensor;
      const worse = Math.abs(xx * drag - 1) > Math.abs(yy * drag - 1) ? xx : yy;
      return outcome(result, [near('permeability, the worse axis', worse, 1 / drag, 0.005)]);
    });
  }
}

async function packings({ options, run }: Suite): Promise<void> {
  const results = new Map<number, Permeability>();
  await run(`${PACKINGS} packings of 16 overlapping discs, porosity 0.6 to 0.9`, () => {
    for (let seed = 1; seed <= PACKINGS; seed++) {
      results.set(seed, permeability(packing(seed), options));
    }
    const all = [...results.values()];
    const most = (value: (result: Permeability) => number): number => Math.max(...all.map(value));
    return {
      nodes: most(({ nodes }) => nodes?.count ?? 0),
      steps: all.reduce((sum, { convergence }) => sum + convergence.steps, 0),
      checks: [
        atMost(
          'largest asymmetry',
          most(({ convergence }) => convergence.asymmetry),
          0.02,
        ),
        atMost(
          'largest change on coarser nodes',
          most(({ convergence }) => convergence.spacingError ?? 0),
          0.03,
        ),
      ],
    };
  });

  for (const seed of ON_LATTICE) {
    await run(`Packing ${seed} against the interpolated lattice`, () => {
      const { tensor } = results.get(seed) ?? permeability(packing(seed), options);
      const onLattice = (sites: number): Permeability =>
        permeability(packing(seed), {
          ...options,
          nodes: (pores) => latticeNodes(pores, { spacing: 1 / sites }),
        });
      let lattice = onLattice(LATTICE_SITES[0]);
      let change = Infinity;
      for (let i = 1; i < LATTICE_SITES.length && change > LATTICE_CHANGE; i++) {
        const coarser = lattice;
        lattice = onLattice(LATTICE_SITES[i]);
        change = difference(coarser.tensor, lattice.tensor);
      }
      return outcome(lattice, [
        atMost("the lattice's last change", change, LATTICE_CHANGE),
        near('permeability xx', tensor.xx, lattice.tensor.xx, 0.03),
        near('permeability yy', tensor.yy, lattice.tensor.yy, 0.03),
        atMost('largest difference of an entry', difference(tensor, lattice.tensor), 0.03),
      ]);
    });
  }
}

export default async function porous(suite: Suite): Promise<void> {
  await slits(suite);
  await arrays(suite);
  await packings(suite);
}
