// What a pressure boundary remembers, and how a steady solve moves that on. Densities are less 1.
import { addScaled, difference } from '../linalg/vectors.js';
import type { Steering } from '../plugins/boundary.js';
import { excessDensities, outwardMomenta, type PressureProbe } from './pressure-probe.js';
import type { Stations } from './stations.js';

/** One value for each station. */
interface PressureState {
  /** The lasting part of its outward speed. */
  readonly settled: Float64Array;
  /** The density that the last step should have left. The rest is the work of neighbouring boundaries. */
  readonly expected: Float64Array;
  /** By how much its own density must miss for the fluid's to be right. */
  readonly trim: Float64Array;
}

export function partsOf(state: Float64Array): PressureState {
  const count = state.length / 3;
  const [settled, expected, trim] = [0, 1, 2].map((i) =>
    state.subarray(i * count, (i + 1) * count),
  );
  return { settled, expected, trim };
}

export function startState(stations: Stations, f: Float64Array, state: Float64Array): void {
  const { settled, expected, trim } = partsOf(state);
  // Started from zero, the boundary would hammer the initial flow.
  outwardMomenta(stations, f, settled);
  excessDensities(stations.fromNodes, f, expected);
  trim.fill(0);
}

interface Control {
  readonly stations: Stations;
  readonly probe: PressureProbe;
  readonly wanted: Float64Array;
  readonly admittance: Float64Array;
  /** The share of a push that settles in a step. */
  readonly settling: Float64Array;
  /** Stepping changes the trims along a curve only in these proportions, and so must steering. */
  readonly trimRate: Float64Array;
}

export function createSteering({
  stations,
  probe,
  wanted,
  admittance,
  settling,
  trimRate,
}: Control): Steering {
  const { count, curve, before, after, blend } = stations;
  const meanRate = probe.mean(trimRate);
  const atLinks = (values: Float64Array): Float64Array =>
    blend.map((share, link) => (1 - share) * values[before[link]] + share * values[after[link]]);

  /** What each station's speed and density have over their lasting values, and the trim that is still due. */
  function unsettled(
    f: Float64Array,
    rate: Float64Array,
  ): Record<'push' | 'excess' | 'trim', Float64Array> {
    const push = partsOf(rate).settled.map((change, i) => change / settling[i]);
    const excess = push.map((speed, i) => speed / admittance[i]);
    const [mean, reading] = [probe.mean(excess), new Float64Array(meanRate.length)];
    probe.read(f, wanted, reading);
    const due = meanRate.map((rate, c) => rate && (mean[c] - reading[c]) / rate);
    return { push, excess, trim: trimRate.map((rate, i) => rate * due[curve[i]]) };
  }

  return {
    start(f, state) {
      startState(stations, f, state);
      return atLinks(wanted);
    },
    densityGap(f, rate) {
      const { trim, excess } = unsettled(f, rate);
      return atLinks(trim.map((due, i) => due - excess[i]));
    },
    follow(from, to, rate, state) {
      const { push, trim } = unsettled(from, rate);
      const [old, next] = [new Float64Array(3 * count), new Float64Array(3 * count)];
      startState(stations, from, old);
      startState(stations, to, next);
      addScaled(state, 1, difference(next, old));
      addScaled(partsOf(state).settled, 1, push);
      addScaled(partsOf(state).trim, 1, trim);
    },
  };
}
