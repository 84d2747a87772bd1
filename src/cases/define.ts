// Turns the statement of a problem into a StandardFlow, and checks what the user gives to it.
import { generateNodes } from '../nodes/generate.js';
import type { NodeSet } from '../nodes/node-set.js';
import type { Spacing } from '../nodes/spacing.js';
import type { Simulation, SimulationOptions } from '../solver/simulation.js';
import { checkInteger, checkOptions, checkPositive, show } from '../support/check.js';
import { checkNoOptions, checkNodesFill } from './guard.js';
import { checkFlowOf, register, type Problem } from './problem.js';
import type { CloudOptions, Grading, NumericalOptions, StandardFlow } from './standard-flow.js';

export interface Definition<Quantities>
  extends Problem, Pick<StandardFlow<Quantities>, 'reference' | 'solve' | 'measure'> {
  /** The length across which `resolution` counts spacings. */
  readonly length: number;
  /** The default resolution. */
  readonly grading: Grading;
  spacing(grading: Grading): Spacing;
}

const CLOCKS = ['referenceSpeed', 'relaxationTime', 'timeStep'] as const;
const PHYSICS = ['viscosity', 'density', 'boundaries', 'forces', 'scalars'];

/** Checks the names of a flow's options, and returns its physical parameter. */
export function parameterOf<Name extends string>(
  caller: string,
  options: CloudOptions & Partial<Record<Name, number>>,
  name: Name,
  fallback: number,
): number {
  checkOptions(caller, options, [name, 'resolution', 'seed']);
  return checkPositive(name, options[name] ?? fallback, `Leave it out for ${fallback}.`);
}

function gradingOf(resolution: number | Grading, length: number, usual: Grading): Grading {
  if (typeof resolution !== 'object') {
    if (!(checkPositive('resolution', resolution) > 1)) {
      throw new RangeError(
        `resolution is ${show(resolution)}, but must be above 1, since it counts spacings. ` +
          'Give a count such as 40, or the spacings as { near, far }.',
      );
    }
    const near = length / resolution;
    return { near, far: near * (usual.far / usual.near) };
  }
  checkOptions('resolution', resolution, ['near', 'far', 'over']);
  const near = checkPositive('resolution.near', resolution.near);
  const far = checkPositive('resolution.far', resolution.far);
  if (far < near) {
    throw new RangeError(
      `resolution.far is ${show(far)}, but must be at least near, ${show(near)}. Swap them.`,
    );
  }
  const { over } = resolution;
  return { near, far, ...(over !== undefined && { over: checkPositive('resolution.over', over) }) };
}

/** The overrides that have a value. `createSimulation` checks their names and values. */
function givenOverrides(overrides: NumericalOptions): NumericalOptions {
  if (typeof overrides !== 'object' || overrides === null || 'count' in overrides) {
    throw new TypeError(
      `options got ${show(overrides)}, but takes an object of createSimulation's options. ` +
        'For nodes of your own, call options({ nodes }).',
    );
  }
  const given = Object.entries(overrides).filter(([, value]) => value !== undefined);
  const [physical] = given.find(([name]) => PHYSICS.includes(name)) ?? [];
  if (physical) {
    throw new TypeError(
      `options got ${physical}, but that is part of the problem, which the reference is for. ` +
        `To change it all the same, write { ...options(), ${physical} }.`,
    );
  }
  return Object.fromEntries(given);
}

export function defineFlow<Quantities>(
  { resolution, seed }: CloudOptions,
  definition: Definition<Quantities>,
): StandardFlow<Quantities> {
  const { shape, physics, length, grading, reference } = definition;
  const spacing = definition.spacing(gradingOf(resolution ?? grading, length, grading));
  checkInteger('seed', seed ?? 1, 0, 2 ** 32 - 1);
  register(definition);

  function options(overrides: NumericalOptions = {}): SimulationOptions {
    const given = givenOverrides(overrides);
    const own = { ...physics };
    if (CLOCKS.some((clock) => clock in given)) for (const clock of CLOCKS) delete own[clock];
    const nodes: NodeSet =
      given.nodes ?? generateNodes(shape, { spacing, seed, onWarning: given.onWarning });
    checkNodesFill(nodes, shape);
    return { ...own, ...given, nodes };
  }

  return {
    shape,
    setup: { shape, ...physics },
    // A copy, since all flows of a kind share their tables.
    ...(reference && { reference: structuredClone(reference) }),
    options,
    solve(flow: Simulation, ...surplus: unknown[]) {
      checkNoOptions('solve', surplus, 'Use solveSteady or runUntil in its place.');
      checkFlowOf(definition, 'solve', flow);
      definition.solve(flow);
    },
    measure(flow) {
      checkFlowOf(definition, 'measure', flow);
      return definition.measure(flow);
    },
  };
}
