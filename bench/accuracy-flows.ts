// The flows of the accuracy benchmark, with the resolutions and settings that each method may try.
import { bgk, createSimulation, generateNodes, latticeNodes } from 'meshless-lbm';
import { solveSteady, trt } from 'meshless-lbm';
import type { NodeSet, Shape, SimulationOptions } from 'meshless-lbm';
import { annulus, dfgCylinder, taylorGreen } from 'meshless-lbm/cases';

export type Method = 'meshless' | 'Bouzidi' | 'staircase' | 'lattice';

type Setting = (nodes: NodeSet) => Partial<SimulationOptions>;

export interface Contest {
  readonly name: string;
  /** Each method's resolutions, coarsest first and about √2 apart. The last is its cap. */
  readonly ladders: Partial<Record<Method, readonly number[]>>;
  nodes(method: Method, across: number): NodeSet;
  settings(method: Method): Record<string, Setting>;
  /** Solves the flow, and returns its relative error. */
  solve(options: Partial<SimulationOptions> & { nodes: NodeSet }): number;
}

/** A tenth of the smaller target. */
const TOLERANCE = 1e-4;

const COLLISIONS = { BGK: bgk(), TRT: trt() };

function uniform(shape: Shape): Contest['nodes'] {
  return (method, across) =>
    (method === 'meshless' ? generateNodes : latticeNodes)(shape, { spacing: 1 / across });
}

/** Both collisions on each clock. Scattered nodes can also halve δx, which a lattice cannot. */
function variants(clocks: Record<string, Partial<SimulationOptions>>): Contest['settings'] {
  return (method) => {
    const settings: Record<string, Setting> = {};
    for (const [name, collision] of Object.entries(COLLISIONS)) {
      for (const [note, clock] of Object.entries(clocks)) {
        settings[name + note] = () => ({ collision, ...clock });
        if (method !== 'meshless') continue;
        settings[`${name}${note}, δx = h/2`] = ({ spacing }) => ({
          collision,
          ...clock,
          streamingDistance: spacing[0] / 2,
        });
      }
    }
    return settings;
  };
}

function vortexContest(): Contest {
  const vortex = taylorGreen();
  const ladder = [8, 11, 16, 23, 32, 45, 64, 90];
  return {
    name: 'Taylor–Green',
    ladders: { meshless: ladder.slice(0, -1), lattice: ladder },
    nodes: uniform(vortex.shape),
    settings: variants(
      Object.fromEntries([0.8, 0.9, 1].map((tau) => [`, τ = ${tau}`, { relaxationTime: tau }])),
    ),
    solve(options) {
      const flow = createSimulation({ ...vortex.options(options.nodes), ...options });
      vortex.solve(flow);
      return vortex.error(flow);
    },
  };
}

function annulusContest(): Contest {
  const ring = annulus();
  const ladder = [6, 8, 11, 16, 23, 32, 45, 64];
  return {
    name: 'Annulus',
    ladders: { meshless: ladder.slice(0, -2), Bouzidi: ladder, staircase: ladder },
    nodes: uniform(ring.shape),
    settings: variants({ '': { relaxationTime: undefined, referenceSpeed: 19 } }),
    solve(options) {
      const flow = createSimulation({ ...ring.options(options.nodes), ...options });
      solveSteady(flow, { tolerance: TOLERANCE, guide: false });
      return ring.error(flow);
    },
  };
}

function cylinderContest(): Contest {
  // `across` is the number of smallest spacings in the channel's height, so that a lattice's
  // walls lie halfway between its rows, where bounce-back is at its best.
  const graded = (across: number): NodeSet =>
    dfgCylinder({ resolution: { near: 0.41 / across, far: (6 * 0.41) / across } }).options().nodes;
  const channel = dfgCylinder();
  return {
    name: 'DFG 2D-1 drag',
    ladders: {
      meshless: [41, 58, 82, 116, 164, 232],
      Bouzidi: [29, 41, 58, 82, 116],
      staircase: [29, 41, 58, 82],
    },
    nodes: (method, across) =>
      method === 'meshless'
        ? graded(across)
        : latticeNodes(channel.shape, { spacing: 0.41 / across }),
    // BGK's error is the larger for every method, so the long runs leave it out.
    settings: () => ({ TRT: () => ({ collision: COLLISIONS.TRT }) }),
    solve(options) {
      const flow = createSimulation(
        channel.options({
          initial: (_, y) => ({ velocity: [channel.inflowSpeed(y), 0] }),
          ...options,
        }),
      );
      // The drag settles sooner than the wake, which the tolerance is about.
      solveSteady(flow, { tolerance: 1e-3, maxSteps: 40_000, guide: false });
      return Math.abs(channel.measure(flow).drag / channel.reference!.values.drag - 1);
    },
  };
}

export function contests(): Contest[] {
  return [vortexContest(), annulusContest(), cylinderContest()];
}
