// Chooses the time step. The method is weakly compressible: sound must outrun all that the flow does.
import { checkRelaxationTime } from '../../d2q9/collision.js';
import { timeStepFor } from '../../d2q9/units.js';
import { SOUND_SPEED } from '../../d2q9/velocities.js';
import { spanOf, widestGap } from '../../nodes/extent.js';
import { checkPositive, show, showList } from '../../support/check.js';
import type { Plugins, SimulationOptions } from '../simulation.js';
import { driveOf, type Drive } from './drive.js';
import { initialSpeed } from './initial.js';
import type { ViscosityRange } from './viscosity.js';

export const CLOCKS = ['referenceSpeed', 'relaxationTime', 'timeStep'] as const;

export interface Clock {
  readonly timeStep: number;
  /** The step that the speed and the viscosity alone would allow. */
  readonly bySpeed: number;
  readonly warning?: string;
}

/** What `referenceSpeed` becomes: fast enough to save steps, at a Mach number of 0.17. */
export const LATTICE_SPEED = 0.1;

/** The difference in lattice density that the imposed pressures may make. */
const DENSITY_DROP = 0.1;

/** The radians by which the drive may turn while sound crosses the domain, and those that draw a warning. */
const [PHASE, WORST_PHASE] = [0.2, 0.5];

/** Neither of those two takes τ below this. */
const LEAST_RELAXATION_TIME = 0.53;

/** A plug develops into a parabola of this many times its speed, and a body or a narrowing does as much. */
const OVERSHOOT = 1.5;

/** The τ that the largest value of a viscosity that varies may have. It lies where little shears, so it costs little. */
export const MOST_RELAXATION_TIME = 2;

type Options = Omit<SimulationOptions, 'viscosity'> & { readonly viscosity: ViscosityRange };
type Parts = Omit<Plugins, 'collision'>;

/** For a flow with no expected speed. Its start, or a force other than a steady acceleration, may still move it. */
function doubtOfDrive({ initial }: Options, { forces }: Parts, { idle }: Drive): string {
  if (initial || forces.some(({ name, unsteady }) => name !== 'acceleration' || unsteady))
    return '';
  const remedy =
    idle === undefined
      ? 'Give it an inlet, a moving wall, two pressures or a force'
      : `The function on '${idle}' gives 0 wherever it was tried: check that it takes (x, y), in that order`;
  return (
    'Nothing seems to drive this flow: its velocities, pressure differences and forces are all 0. ' +
    `${remedy}. If it is as you meant, it needs a clock. `
  );
}

/** A pressure or a force gives the lesser of a free fall's speed and a viscous channel's. */
function expectedSpeed(options: Options, plugins: Parts, drive: Drive): number {
  const { nodes, viscosity, density = 1 } = options;
  const [width, span] = [widestGap(nodes), spanOf(nodes)];
  const speedBy = (push: number, fall: number): number =>
    push &&
    Math.min(
      (push * width ** 2) / (8 * viscosity.under((push * width) / 2)),
      Math.sqrt(2 * push * fall),
    );
  const speeds = plugins.forces.flatMap((force) => {
    const [x, y] = force.largestAcceleration?.(nodes, plugins.scalars) ?? [0, 0];
    return [
      speedBy(x, nodes.period.x ? Infinity : span / 8),
      speedBy(y, nodes.period.y ? Infinity : span / 8),
    ];
  });
  const enters = Object.values(plugins.boundaries).some(({ permeable }) => permeable);
  const speed = Math.max(
    (enters ? OVERSHOOT : 1) * drive.speed,
    OVERSHOOT * speedBy(drive.pressureDrop / density / span, span),
    initialSpeed(options),
    ...speeds,
  );
  if (speed > 0) return speed;
  if (drive.fault) throw drive.fault;
  throw new TypeError(
    doubtOfDrive(options, plugins, drive) +
      `Nothing tells how fast this flow will be, so one of ${showList(CLOCKS)} must set the time step. ` +
      'Usually referenceSpeed is the one to give: the largest speed expected.',
  );
}

/** @param options - With a density that has been checked. */
export function resolveClock(options: Options, plugins: Parts, distance: number): Clock {
  const { nodes, viscosity, density = 1, referenceSpeed, relaxationTime } = options;
  const given = CLOCKS.filter((clock) => options[clock] !== undefined);
  if (given.length > 1) {
    throw new TypeError(
      `Only one of ${showList(CLOCKS)} may set the time step, but the options have ` +
        `${showList(given)}. Usually referenceSpeed is the one to give: the largest speed expected.`,
    );
  }
  const crossing = spanOf(nodes) / (SOUND_SPEED * distance);
  // Four periods of the slowest drive that would matter.
  const driveAt = (step: number): Drive =>
    driveOf(nodes, plugins.boundaries, (8 * Math.PI * crossing * step) / PHASE, step);
  // A given step stands, and spares unsteady functions the calls ahead of time.
  let fixed =
    options.timeStep === undefined ? undefined : checkPositive('timeStep', options.timeStep);
  if (relaxationTime !== undefined)
    fixed = timeStepFor(checkRelaxationTime(relaxationTime), viscosity.min, distance);
  if (fixed !== undefined) return { timeStep: fixed, bySpeed: fixed };

  const diffusivities = Object.values(plugins.scalars).map(({ diffusivity }) => diffusivity);
  const longest = Math.min(
    timeStepFor(1, Math.max(viscosity.min, ...diffusivities), distance),
    timeStepFor(MOST_RELAXATION_TIME, viscosity.max, distance) || Infinity,
  );
  const first = referenceSpeed === undefined ? driveAt(longest) : undefined;
  const speed = checkPositive(
    'referenceSpeed',
    first ? expectedSpeed(options, plugins, first) : referenceSpeed,
  );
  const bySpeed = Math.min((LATTICE_SPEED * distance) / speed, longest);

  const { pressureDrop, frequency, stateful = first?.stateful } = driveAt(bySpeed);
  const byPressure = distance * Math.sqrt((DENSITY_DROP * density) / (3 * pressureDrop));
  const byFrequency = PHASE / (frequency * crossing);
  const shortest = timeStepFor(
    LEAST_RELAXATION_TIME,
    Math.min(viscosity.min, ...diffusivities),
    distance,
  );
  const timeStep = Math.min(bySpeed, Math.max(shortest, Math.min(byPressure, byFrequency)));
  let warning: string | undefined;
  if (frequency * crossing * timeStep > WORST_PHASE) {
    warning =
      `The boundaries swing with a period of about ${show((2 * Math.PI) / frequency)}, but the method's sound ` +
      `needs ${show(crossing * timeStep)} to cross the domain, so the flow will not follow them as an ` +
      `incompressible one does. Refine the nodes ${(timeStep / byFrequency).toFixed(1)} times.`;
  }
  if (stateful !== undefined) {
    warning =
      `The function on '${stateful}' keeps state, which set-up has upset by asking it for later times. ` +
      `Make it depend on its arguments alone, or give timeStep: ${show(bySpeed)} in place of any other clock.`;
  }
  return { timeStep, bySpeed, warning };
}
