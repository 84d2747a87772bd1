// What a flow's boundaries will do to it, as far as sampling them ahead can tell. In physical units.
import type { Curve } from '../../geometry/shape.js';
import type { NodeSet } from '../../nodes/node-set.js';
import { pointsOn } from '../../nodes/outlines.js';
import type { Boundary } from '../../plugins/boundary.js';
import { isUnsteady, numberSampler, vectorSampler } from '../../plugins/inputs.js';

export interface Drive {
  /** The largest imposed speed. */
  readonly speed: number;
  /** The largest difference between two imposed pressures at one time. */
  readonly pressureDrop: number;
  /** The angular frequency at which those, or the flux through a boundary, change. */
  readonly frequency: number;
  /** A boundary whose function keeps state: after these samples it gives another value for the start. */
  readonly stateful?: string;
  /** What the first function to fail at the start threw. */
  readonly fault?: unknown;
  /** A boundary whose velocity is a function that gave only 0. */
  readonly idle?: string;
}

const [POINTS, TIMES] = [8, 64];

/** At a curve's points: the speed, and the outward speed or the pressure. Nothing where the input fails. */
function samplerOf(
  curve: Curve,
  { velocity, imposedPressure: pressure }: Boundary,
  onFaultAtStart: (fault: unknown) => void,
): (time: number) => { speed: number; values: number[] } | undefined {
  const points = pointsOn(curve, POINTS);
  const [x, y] = [Float64Array.from(points, ({ x }) => x), Float64Array.from(points, ({ y }) => y)];
  const [u, v] = [new Float64Array(POINTS), new Float64Array(POINTS)];
  const name = `The ${velocity ? 'velocity' : 'pressure'} on '${curve.name}'`;
  return (time) => {
    const sampling = { name, x, y, unit: 1, clock: { time } };
    try {
      (velocity ? vectorSampler(velocity, sampling, u, v) : numberSampler(pressure!, sampling, u))(
        0,
        POINTS,
      );
    } catch (fault) {
      if (time === 0) onFaultAtStart(fault);
      // A measured series ends somewhere. A fault within the run is reported by the step that meets it.
      return undefined;
    }
    if (!velocity) return { speed: 0, values: [...u] };
    const values = points.map(({ normalX, normalY }, i) => u[i] * normalX + v[i] * normalY);
    return { speed: Math.max(...u.map((each, i) => Math.hypot(each, v[i]))), values };
  };
}

/** The root mean square rate of change over that of the swing. The largest rate is left out: it may be a switch. */
function frequencyOf(now: number[][], later: number[][], interval: number, floor: number): number {
  const means = now[0].map((_, i) => now.reduce((sum, row) => sum + row[i], 0) / now.length);
  const squares = (a: number[], b: number[]): number =>
    a.reduce((sum, each, i) => sum + (each - b[i]) ** 2, 0);
  const swing = now.reduce((sum, row) => sum + squares(row, means), 0);
  const changes = now.map((row, t) => squares(row, later[t]));
  const change = changes.reduce((sum, each) => sum + each) - Math.max(...changes);
  return swing > now.length * POINTS * floor ** 2 ? Math.sqrt(change / swing) / interval : 0;
}

/** @param horizon - The time over which unsteady boundaries are sampled, in pairs `interval` apart. */
export function driveOf(
  { shape }: NodeSet,
  boundaries: Readonly<Record<string, Boundary>>,
  horizon: number,
  interval: number,
): Drive {
  // Steps of the golden ratio keep time with no period.
  const times = Array.from({ length: TIMES }, (_, t) => ((t * 0.6180339887498949) % 1) * horizon);
  const [lowest, highest] = [times.map(() => Infinity), times.map(() => -Infinity)];
  let [speed, ofFlux, ofPressure] = [0, 0, 0];
  let stateful: string | undefined;
  let idle: string | undefined;
  let fault: unknown;
  for (const curve of shape?.curves ?? []) {
    const boundary = boundaries[curve.name] ?? {};
    const input = boundary.velocity ?? boundary.imposedPressure;
    if (input === undefined) continue;
    const sample = samplerOf(curve, boundary, (thrown) => (fault ??= thrown));
    const start = sample(0);
    const [now, later]: number[][][] = [[], []];
    let fastest = 0;
    times.forEach((time, t) => {
      const [one, next] = isUnsteady(input)
        ? [sample(time), sample(time + interval)]
        : [start, start];
      if (!one || !next) return;
      fastest = Math.max(fastest, one.speed);
      now.push(one.values);
      later.push(next.values);
      if (boundary.velocity) return;
      lowest[t] = Math.min(lowest[t], ...one.values);
      highest[t] = Math.max(highest[t], ...one.values);
    });
    speed = Math.max(speed, fastest);
    // The function of a flowRateInlet is not the user's.
    if (fastest === 0 && typeof boundary.velocity === 'function' && !boundary.velocityOn)
      idle ??= curve.name;
    if (!isUnsteady(input) || now.length === 0) continue;
    if (String(sample(0)?.values) !== String(start?.values)) stateful = curve.name;
    // A polygon that stands for a turning circle seems to let a little through.
    const frequency = frequencyOf(now, later, interval, 0.03 * fastest);
    if (boundary.velocity) ofFlux = Math.max(ofFlux, frequency);
    else ofPressure = Math.max(ofPressure, frequency);
  }
  const pressureDrop = Math.max(0, ...highest.map((high, t) => high - lowest[t]));
  return {
    speed,
    pressureDrop,
    stateful,
    fault,
    idle,
    frequency: Math.max(ofFlux, pressureDrop > 0 ? ofPressure : 0),
  };
}
