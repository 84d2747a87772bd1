// Gives a reflected population the share of the body force that its path missed.
import { oddPart } from '../../d2q9/equilibrium.js';
import { densityAt } from '../../d2q9/moments.js';
import { EX, EY, WEIGHTS } from '../../d2q9/velocities.js';
import { interpolationMatrix } from '../../rbf/matrices.js';
import type { StencilSettings } from '../../streaming/streaming.js';
import type { Context } from '../setup/context.js';
import type { Model } from '../setup/settings.js';
import type { ForceStage } from './forces.js';
import type { FlowState } from './step.js';

/** For a force that changes little within a link. */
function linearTerm(
  { links, equilibrium }: Context,
  { collided, populations }: FlowState,
  { ax, ay }: ForceStage,
): () => void {
  const compressible = equilibrium === 'compressible';
  const { misses } = links;
  const slots = [...links.slot, ...misses.slot];
  const gapX = [...links.gapX.map((gap, link) => gap * links.gain[link]), ...misses.gapX];
  const gapY = [...links.gapY.map((gap, link) => gap * links.gain[link]), ...misses.gapY];
  return () => {
    for (let i = 0; i < slots.length; i++) {
      const direction = slots[i] % 9;
      const node = (slots[i] - direction) / 9;
      const inertia = compressible ? densityAt(collided, 9 * node) : 1;
      populations[slots[i]] +=
        WEIGHTS[direction] * oddPart(inertia, gapX[i] * ax[node] + gapY[i] * ay[node]);
    }
  };
}

// Where an interface meets a wall, density and force change too fast within a link for
// the linear term: the contact line would leak, and stir the fluid. So the part of a
// population that a fluid at rest has too, w (ρ + 3/2 e·F), is taken from where it would set out
// if the wall cut the link in half, which conserves mass. Only the rest feels the wall's true place.
function interfaceTerm(
  { nodes, links, units }: Context,
  { size, degree, power, nearBoundary }: StencilSettings,
  { collided, populations }: FlowState,
  { ax, ay }: ForceStage,
): () => void {
  const { count, node, slot, departing, gapX, gapY } = links;
  if (count === 0) return () => {};
  // Two points for each link: where its population sets out from, and where it should.
  const [x, y] = [new Float64Array(2 * count), new Float64Array(2 * count)];
  const reversed = new Uint8Array(count);
  for (let link = 0; link < count; link++) {
    const [k, d] = [slot[link] % 9, departing[link]];
    const [fromX, fromY] = [nodes.x[node[link]], nodes.y[node[link]]];
    const [backX, backY] = [-(EX[k] + EX[d]) / 2, -(EY[k] + EY[d]) / 2];
    x[2 * link] = fromX + units.length * (backX - gapX[link]);
    y[2 * link] = fromY + units.length * (backY - gapY[link]);
    const [dx, dy] = [units.length * backX, units.length * backY];
    reversed[link] = Number(dx === 0 && dy === 0);
    const share = reversed[link] ? 0 : (nodes.shape!.castRay(fromX, fromY, dx, dy)?.fraction ?? 1);
    x[2 * link + 1] = fromX + share * dx;
    y[2 * link + 1] = fromY + share * dy;
  }
  const { rowStart, columnIndex, values } = interpolationMatrix(
    nodes,
    { x, y },
    { size, degree, power, nearBoundary, onWarning: () => {} },
  );
  const read = Int32Array.from(new Set([...columnIndex, ...node]));
  /** ρ and 3/2 F at the nodes that are read, `[3 * node + 0..2]`. */
  const resting = new Float64Array(3 * nodes.count);

  return () => {
    for (let i = 0; i < read.length; i++) {
      const at = read[i];
      const rho = (resting[3 * at] = densityAt(collided, 9 * at));
      resting[3 * at + 1] = 1.5 * rho * ax[at];
      resting[3 * at + 2] = 1.5 * rho * ay[at];
    }
    for (let link = 0; link < count; link++) {
      const ex = EX[departing[link]];
      const ey = EY[departing[link]];
      const own = 3 * node[link];
      let change = reversed[link]
        ? resting[own] + ex * resting[own + 1] + ey * resting[own + 2]
        : 0;
      const second = rowStart[2 * link + 1];
      const end = reversed[link] ? second : rowStart[2 * link + 2];
      for (let j = rowStart[2 * link]; j < end; j++) {
        const at = 3 * columnIndex[j];
        const part = values[j] * (resting[at] + ex * resting[at + 1] + ey * resting[at + 2]);
        change += j < second ? -part : part;
      }
      populations[slot[link]] += WEIGHTS[departing[link]] * change;
    }
  };
}

/** There is none under He's scheme, whose walls leave the force out, as the paper's do. */
export function wallForce(
  { settings: { forceScheme, stencil }, fluid }: Model,
  context: Context,
  state: FlowState,
  forces: ForceStage,
): (() => void) | undefined {
  if (forceScheme !== 'guo') return undefined;
  return stencil && fluid.twoPhase
    ? interfaceTerm(context, stencil, state, forces)
    : linearTerm(context, state, forces);
}
