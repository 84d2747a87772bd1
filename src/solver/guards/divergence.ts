// Keeps an eye on a running flow.
import type { FlowContext } from '../../plugins/context.js';
import { show, showPoint } from '../../support/check.js';
import type { Point } from '../../support/points.js';
import type { ForceStage } from '../step/forces.js';
import type { Fluid } from '../setup/fluid.js';
import type { ScalarStage } from '../step/scalars.js';
import { IMPOSSIBLE_SPEED, type Statistics } from './statistics.js';
import { MAX_LATTICE_SPEED, warnOfMach } from './warnings.js';

/** A flow blew up. It can go on only from a snapshot or checkpoint taken before. */
export class DivergenceError extends Error {
  override readonly name = 'DivergenceError';

  constructor(
    message: string,
    /** The step at which it was noticed. */
    readonly step: number,
    /** The node at which it is worst, and where that is. */
    readonly node: number,
    readonly position: Point,
  ) {
    super(message);
  }
}

/** The sound wave of a sudden start overshoots for fewer steps than this, and does no lasting harm. */
export const OVERSHOOT_STEPS = 400;

function flowRemedies({ nodes, relaxationTime, units }: FlowContext, node: number): string[] {
  return [
    relaxationTime < 0.56 &&
      `refine the nodes there or lower the Reynolds number, since the relaxation time is only ${show(relaxationTime)}`,
    units.length > 1.01 * nodes.spacing[node] && 'shorten streamingDistance to the node spacing',
    'raise referenceSpeed (which shortens the time step) if speeds or forces are larger than expected',
    'try a lower stencil degree',
    'if the nodes are your own, even out their spacing',
  ].filter((remedy) => remedy !== false);
}

const SCALAR_REMEDIES = [
  'refine the nodes there',
  'raise its diffusivity',
  'keep streamingDistance below the node spacing',
];

const FORCE_REMEDIES = ['make sure that each force adds a finite acceleration at every node'];

const TWO_PHASE_REMEDIES = [
  'start from densities near those of the two phases, with a smooth interface',
  'weaken the strength',
  'keep relaxationTime near 1, and streamingDistance at 1.5 to 1.8 spacings',
];

/** With two phases the time step sets the surface tension, so shortening it slows nothing. */
const TWO_PHASE_SLOWING = 'Weaken what drives the flow, or bring strength nearer 0.';

function divergence(
  { nodes, units }: FlowContext,
  node: number,
  step: number,
  subject: string,
  remedies: readonly string[],
): DivergenceError {
  const position: Point = [nodes.x[node], nodes.y[node]];
  const wall = nodes.shape?.nearestBoundary(...position, 4 * nodes.spacing[node]);
  const near = wall ? `, near the boundary '${nodes.shape!.curves[wall.curve].name}'` : '';
  return new DivergenceError(
    `${subject} diverged by step ${step} (time ${show(step * units.time)}) at node ${node} ` +
      `${showPoint(...position)}${near}. To steady it: ${remedies.join('; ')}.`,
    step,
    node,
    position,
  );
}

/** A force that is not finite reaches the populations only in the next step, but `fields()` at once. */
export function checkForce(context: FlowContext, { ax, ay }: ForceStage, step: number): void {
  for (let node = 0; node < ax.length; node++) {
    if (!Number.isFinite(ax[node] + ay[node]))
      throw divergence(context, node, step, 'The force', FORCE_REMEDIES);
  }
}

/**
 * Returns a check that throws if populations have blown up, and warns once if they are too fast.
 *
 * @param warned - Whether the Mach number has had its warning.
 */
export function divergenceCheck(
  context: FlowContext,
  bound: ScalarStage['bound'],
  { twoPhase }: Fluid,
  warned: boolean,
): (statistics: Statistics, step: number) => void {
  const remedies = (node: number): string[] =>
    twoPhase ? TWO_PHASE_REMEDIES : flowRemedies(context, node);
  const [names, scalars] = [Object.keys(bound), Object.values(bound)];
  let lastCalm = 0;
  return (statistics, step) => {
    let worst = 0;
    let fastest = 0;
    // It stops at the first NaN.
    for (let segment = 0; segment < statistics.worst.length && fastest >= 0; segment++) {
      if (statistics.fastest[segment] <= fastest) continue;
      fastest = statistics.fastest[segment];
      worst = statistics.worst[segment];
    }
    if (!(fastest < IMPOSSIBLE_SPEED))
      throw divergence(context, worst, step, 'The flow', remedies(worst));
    for (let i = 0; i < scalars.length; i++) {
      const node = scalars[i].findBlowUp();
      if (node >= 0)
        throw divergence(context, node, step, `The scalar '${names[i]}'`, SCALAR_REMEDIES);
    }
    if (fastest <= MAX_LATTICE_SPEED ** 2 || step < lastCalm) lastCalm = step;
    const lasting = step - lastCalm >= OVERSHOOT_STEPS || fastest > (2 * MAX_LATTICE_SPEED) ** 2;
    if (!lasting || warned) return;
    const speed = Math.sqrt(fastest) * context.units.speed;
    warned = warnOfMach(speed, context, twoPhase ? TWO_PHASE_SLOWING : undefined);
  };
}
