import type { NodeSet } from '../nodes/node-set.js';
import { checkInteger, checkValues } from '../support/check.js';
import { isInside } from './parts/clip.js';
import {
  checkView,
  domainPlot,
  nodeDots,
  plotViewport,
  type DomainOptions,
} from './parts/domain.js';
import { framed } from './parts/frame.js';
import { checkFrameOptions, checkList } from './parts/options.js';
import { sized } from './parts/size.js';
import { INK, type DotsMark, type Figure } from './render/marks.js';

/** The options of {@link plotNodes}. */
export interface PlotNodesOptions extends DomainOptions {
  /** Stencils to pick out, from `stencilOf` or with the centre as first member. Default: none. */
  readonly stencils?: readonly { readonly members: ArrayLike<number> }[];
}

/**
 * The nodes as dots: grey in the fluid, black on boundaries, orange in a stencil and blue at its
 * centre.
 *
 * @throws RangeError if a stencil names a node that does not exist, or `view` misses the nodes.
 */
export function plotNodes(nodes: NodeSet, options: PlotNodesOptions = {}): Figure {
  checkFrameOptions('plotNodes', options, ['view', 'stencils']);
  const view = checkView(nodes, options.view);
  checkList('stencils', options.stencils ?? [], 'results of stencilOf');
  const stencils = (options.stencils ?? []).map((stencil, i) => {
    const name = `stencils[${i}].members`;
    checkValues(name, stencil?.members);
    return Array.from(stencil.members, (node, j) =>
      checkInteger(`${name}[${j}]`, node, 0, nodes.count - 1),
    );
  });

  return sized(options, (box) => {
    const port = plotViewport(view, box);
    const all = nodeDots(nodes, port);
    const dots = (chosen: Iterable<number>, fill: string, growth: number): DotsMark => ({
      kind: 'dots',
      fill,
      dots: Array.from(chosen, (node) => all[node])
        .filter(([x, y]) => isInside([x, y], port))
        .map(([x, y, radius]) => [x, y, radius * growth]),
    });
    const centres = stencils.flatMap((members) => members.slice(0, 1));
    const plot = domainPlot(nodes, port, [dots(all.keys(), '#707070', 1)]);
    const onTop = [
      dots([...nodes.boundary.node, ...nodes.corners], INK, 1.15),
      dots(stencils.flat(), '#f08c00', 1.6),
      dots(centres, '#0060c0', 2),
    ];
    return framed({ ...plot, marks: [...plot.marks, ...onTop] }, options);
  });
}
