import type { NodeSet } from '../nodes/node-set.js';
import { extentOf, wrappedPositions } from '../nodes/extent.js';
import { checkInteger, checkValues } from '../support/check.js';
import { domainPlot, plotViewport, type DomainOptions, type Viewport } from './parts/domain.js';
import { framed, isInside } from './parts/frame.js';
import { INK, type DotsMark, type Figure } from './render/marks.js';
import { checkFrameOptions, checkList } from './parts/options.js';

/** The options of {@link plotNodes}. */
export interface PlotNodesOptions extends DomainOptions {
  /** Stencils to pick out: results of `stencilOf`, or any lists of nodes with the centre first. */
  readonly stencils?: readonly { readonly members: ArrayLike<number> }[];
}

/** A dot for each node, sized by the local spacing. */
export function nodeDots(nodes: NodeSet, port: Viewport): DotsMark['dots'] {
  const { x, y } = wrappedPositions(nodes, extentOf(nodes));
  const pixelsPerUnit = port.width / (port.view.max[0] - port.view.min[0]);
  return Array.from(nodes.spacing, (h, node) => [
    ...port.toPixel(x[node], y[node]),
    Math.min(2.6, Math.max(0.3, 0.19 * h * pixelsPerUnit)),
  ]);
}

/**
 * The nodes as dots: grey in the fluid, black on boundaries, orange in a stencil and blue at its
 * centre. Throws if a stencil names a node that does not exist.
 */
export function plotNodes(nodes: NodeSet, options: PlotNodesOptions = {}): Figure {
  checkFrameOptions('plotNodes', options, ['view', 'stencils']);
  const port = plotViewport(nodes, options);
  checkList('stencils', options.stencils ?? [], 'results of stencilOf');
  const stencils = (options.stencils ?? []).map((stencil, i) => {
    const name = `stencils[${i}].members`;
    checkValues(name, stencil?.members);
    return Array.from(stencil.members, (node, j) =>
      checkInteger(`${name}[${j}]`, node, 0, nodes.count - 1),
    );
  });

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
}
