// The paper's figures, by the names of their files.
import { createSearch, stencilOf, type NodeSet } from 'meshless-lbm';
import { arrange, plotField, plotLines, plotMap, plotNodes, type Figure } from 'meshless-lbm/plot';
import { annulusFields, ring, type AnnulusResults } from './annulus.js';
import { DEGREES, STENCIL_SIZE } from './sizes.js';
import { localErrorName, mappedLattice, vortex, type VortexResults } from './vortex.js';
import type { Workspace } from './workspace.js';

const CONVERGENCE = { logX: true, logY: true, labelX: '√N', labelY: 'L_{2} error' };
const COLORS: Record<number, string> = { 2: '#0072b2', 4: '#d55e00' };

const curve = (rows: readonly { nodes: number; error: number }[]) => ({
  x: rows.map(({ nodes }) => Math.sqrt(nodes)),
  y: rows.map(({ error }) => error),
});

const speedOf = ({ ux, uy }: { ux: Float64Array; uy: Float64Array }) =>
  ux.map((u, i) => Math.hypot(u, uy[i]));

function clouds(work: Workspace): Figure {
  const [coarse, fine] = [20, 40].map((across) => work.cloud(vortex.shape, across));
  const search = createSearch(coarse);
  const stencils = [search.nearest(0.5, 0.55, 1), search.nearest(0.95, 0.05, 1)].map(
    ({ indices }) => stencilOf(coarse, indices[0], { size: STENCIL_SIZE }),
  );
  const [ux, uy] = [0, 1].map((axis) =>
    fine.x.map((x, i) => vortex.exactVelocity(x, fine.y[i], 0)[axis]),
  );
  return arrange([
    plotNodes(coarse, { stencils, title: 'h = 1/20, with two stencils', boxWidth: 300 }),
    plotField(fine, speedOf({ ux, uy }), {
      arrows: { ux, uy },
      label: 'speed',
      title: 'The vortex at t = 0',
      boxWidth: 300,
    }),
  ]);
}

function errorMaps({ meshless }: VortexResults): Figure {
  const errors = meshless.map(({ error }) => Math.log10(error));
  const format = (inverse: number): string => `1/${inverse}`;
  return arrange(
    DEGREES.map((degree) => {
      const rows = meshless.filter((row) => row.degree === degree);
      return plotMap(
        {
          x: rows.map(({ spacing }) => spacing),
          y: rows.map(({ distance }) => distance),
          values: rows.map(({ error }) => Math.log10(error)),
        },
        {
          ...{
            title: `Degree ${degree}`,
            labelX: 'h',
            labelY: 'δx',
            label: 'log_{10} L_{2} error',
          },
          ...{ formatX: format, formatY: format, boxHeight: 170, colormap: 'viridis' },
          range: [Math.min(...errors), Math.max(...errors)],
        },
      );
    }),
  );
}

function convergence(work: Workspace, { lattice, meshless }: VortexResults): Figure {
  const errors = [...lattice, ...meshless].map(({ error }) => error);
  const rangeY = [Math.min(...errors) / 2, 2 * Math.max(...errors)] as const;
  const panels = work.sizes.distances.flatMap((distance) =>
    DEGREES.map((degree) => {
      const own = curve(
        meshless.filter((row) => row.degree === degree && row.distance === distance),
      );
      const bound = lattice.find((row) => row.distance === distance)!.error;
      return plotLines(
        [
          { ...curve(lattice), label: 'lattice', color: 'black', size: 2.2 },
          { ...own, label: 'meshless', color: COLORS[degree], size: 4 },
          { x: [own.x[0], own.x.at(-1)!], y: [bound, bound], style: 'dashed', color: '#999999' },
        ],
        {
          ...CONVERGENCE,
          rangeY,
          title: `Degree ${degree}, δx = 1/${distance}`,
          boxWidth: 300,
          boxHeight: 190,
        },
      );
    }),
  );
  return arrange(panels, { columns: DEGREES.length });
}

/** A row for each streaming distance, with the lattice's beside it. Each panel has its own scale. */
function localErrors(work: Workspace, degree: number): Figure {
  const { distances, mapped } = work.sizes;
  const panels = distances.flatMap((distance) => {
    const panel = (nodes: NodeSet, name: string, title: string): Figure =>
      plotField(nodes, work.loadField(name), {
        title,
        log: true,
        range: 'robust',
        boxWidth: 130,
      });
    return [
      ...mapped.map((spacing) =>
        panel(
          work.cloud(vortex.shape, spacing),
          localErrorName(distance, spacing, degree),
          `δx = 1/${distance}, h = 1/${spacing}`,
        ),
      ),
      panel(mappedLattice(distance), localErrorName(distance), `Lattice, δx = 1/${distance + 1}`),
    ];
  });
  return arrange(panels, {
    columns: mapped.length + 1,
    title: `Relative error of the speed, degree ${degree}`,
  });
}

function annulusFigure(work: Workspace, rows: AnnulusResults): Figure {
  const { spacing } = rows.at(-1)!;
  const fields = annulusFields(work, spacing);
  return arrange([
    plotLines([curve(rows)], {
      ...CONVERGENCE,
      slopes: [-3],
      title: `δx = 1/${work.sizes.annulusDistance}`,
      boxWidth: 300,
      boxHeight: 300,
    }),
    plotField(work.cloud(ring.shape, spacing), speedOf(fields), {
      arrows: fields,
      label: 'speed',
      title: `h = 1/${spacing}`,
      boxWidth: 300,
    }),
  ]);
}

function interpolationFigure({ interpolation }: VortexResults): Figure {
  return arrange(
    DEGREES.map((degree) => {
      const errors = curve(interpolation.filter((row) => row.degree === degree));
      const options = {
        ...CONVERGENCE,
        slopes: [-degree - 1],
        title: `Degree ${degree}`,
        boxWidth: 300,
      };
      return plotLines([{ ...errors, color: COLORS[degree] }], options);
    }),
  );
}

export function drawFigures(
  work: Workspace,
  results: VortexResults,
  annulus: AnnulusResults,
): Record<string, Figure> {
  return {
    clouds: clouds(work),
    'error-maps': errorMaps(results),
    convergence: convergence(work, results),
    ...Object.fromEntries(
      DEGREES.map((degree) => [`local-error-${degree}`, localErrors(work, degree)]),
    ),
    annulus: annulusFigure(work, annulus),
    interpolation: interpolationFigure(results),
  };
}
