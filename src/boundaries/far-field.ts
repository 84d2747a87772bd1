// The edge of a uniform stream. Upstream it holds the stream's velocity, and elsewhere its pressure.
// Both give way to sound by the fluid's own impedance, so that it passes out. That impedance would stop
// an eddy like a wall, so where the stream leaves, the edge also takes on the velocity that is on its way.
import { multiplyInto } from '../linalg/sparse.js';
import { addScaled } from '../linalg/vectors.js';
import type { Boundary, BoundaryContext, BoundBoundary, Steering } from '../plugins/boundary.js';
import { isFarField } from '../plugins/boundary.js';
import { checkFinite, checkPair } from '../support/check.js';
import type { Point } from '../support/points.js';
import { isUpstream, upwindProbe, type UpwindProbe } from './convection.js';
import { partsOf } from './pressure-state.js';
import { bindPressure } from './pressure.js';
import { placeStations, type Stations } from './stations.js';
import { wallMotion } from './wall-motion.js';

/** The state of a pressure boundary, and then the disturbance that has arrived: outward, and along the edge. */
function split(state: Float64Array): Record<'opening' | 'arrived', Float64Array> {
  const end = (3 * state.length) / 5;
  return { opening: state.subarray(0, end), arrived: state.subarray(end) };
}

/** In a steady flow, what has arrived is what is on its way. */
function steer(opening: Steering, probe: UpwindProbe): Steering {
  /** Without what convection has added to the outward speed. */
  function ownRate(rate: Float64Array): Float64Array {
    const own = split(rate).opening.slice();
    const { settled } = partsOf(own);
    addScaled(settled, -1, split(rate).arrived.subarray(0, settled.length));
    return own;
  }
  return {
    start(populations, state) {
      probe.read(populations, split(state).arrived);
      return opening.start(populations, split(state).opening);
    },
    densityGap: (populations, rate) => opening.densityGap(populations, ownRate(rate)),
    follow(before, after, rate, state) {
      probe.read(after, split(state).arrived);
      opening.follow(before, after, ownRate(rate), split(state).opening);
    },
  };
}

/** A stream that cannot go round an obstacle builds up a pressure, to which the edge gives way. */
function warnIfConfined(
  [ux, uy]: Point,
  { nodes, boundaries = {}, boundaryName, warn }: BoundaryContext,
  { normalX, normalY }: Stations,
): void {
  const i = normalX.findIndex((x, at) => ux * x + uy * normalY[at] < -1e-6 * Math.hypot(ux, uy));
  if (i < 0) return;
  const hasSides = nodes
    .shape!.curves.filter(({ name }) => isFarField(boundaries[name]))
    .flatMap((curve) => [0, 0.3, 0.6].map((share) => curve.pointAt(share * curve.length)))
    .some((point) => Math.abs(point.normalX * normalY[i] - point.normalY * normalX[i]) > 1e-6);
  if (hasSides) return;
  warn(
    `The stream enters through the farField on '${boundaryName}', but has no far field at its sides, ` +
      'as in a tunnel or a cascade. Any obstacle then slows it, so that less enters than was given. ' +
      'Use a velocityInlet there.',
  );
}

function bindFarField([ux, uy]: Point, pressure: number, context: BoundaryContext): BoundBoundary {
  const { links, units, collided, streamed } = context;
  const stations = placeStations(context);
  warnIfConfined([ux, uy], context, stations);
  const { count, normalX, normalY, toLinks } = stations;
  const [streamX, streamY] = [ux / units.speed, uy / units.speed];
  const holds = Array.from(normalX, (each, i) => isUpstream([ux, uy], each, normalY[i]));
  const state = new Float64Array(5 * count);
  const { opening, arrived } = split(state);
  const across = bindPressure(pressure, context, { stations, holds, state: opening });
  const { settled } = partsOf(opening);
  const probe = upwindProbe(context, stations, [streamX, streamY]);
  probe.read(streamed, arrived);

  const [coming, arrivedAlong] = [new Float64Array(2 * count), arrived.subarray(count)];
  const [along, wallX, wallY] = [0, 1, 2].map(() => new Float64Array(links.count));
  const slide = wallMotion(context, wallX, wallY);
  function apply(): void {
    probe.read(collided, coming);
    for (let i = 0; i < count; i++) {
      const change = probe.rates[i] * (coming[i] - arrived[i]);
      arrived[i] += change;
      arrivedAlong[i] += probe.rates[i] * (coming[count + i] - arrivedAlong[i]);
      settled[i] = holds[i] ? streamX * normalX[i] + streamY * normalY[i] : settled[i] + change;
    }
    across.apply!();
    multiplyInto(toLinks, arrivedAlong, along);
    for (let link = 0; link < links.count; link++) {
      const speed = along[link] + links.normalX[link] * streamY - links.normalY[link] * streamX;
      wallX[link] = -speed * links.normalY[link];
      wallY[link] = speed * links.normalX[link];
    }
    slide();
  }
  return { ...across, apply, state, steering: steer(across.steering!, probe) };
}

/**
 * The edge of an open stream around a body: a box, a circle or any other outline, at any angle to
 * the stream. Wakes and sound pass out. Give it to every side of a box, or all but the ground.
 * A tunnel or a cascade needs a `velocityInlet` upstream, since this edge gives way to pressure.
 *
 * @param velocity - That of the undisturbed stream, `[ux, uy]`, in physical units.
 * @param pressure - Its pressure. Default: 0.
 * @throws if a value is not a finite number.
 */
export function farField(velocity: Point, pressure = 0): Boundary {
  const stream = checkPair('The velocity of farField', velocity);
  checkFinite('The pressure of farField', pressure);
  return {
    name: 'farField',
    parameters: { velocity: stream, pressure },
    open: true,
    velocity: stream,
    imposedPressure: pressure,
    bind: (context) => bindFarField(stream, pressure, context),
  };
}
