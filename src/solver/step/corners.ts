// At a corner that juts into the fluid the flow is singular, and interpolation gains or loses up to a
// percent of the flux there. So the mass in a window around it is made to follow the flux through the
// window's slope, where the flow is smooth. The nodes at the corner make up the difference.
import { EX, EY, WEIGHTS } from '../../d2q9/velocities.js';
import { matrixOfRows, multiplyInto } from '../../linalg/sparse.js';
import type { Context } from '../setup/context.js';
import { cornerWindows } from './corner-windows.js';
import type { FlowState } from './step.js';

/** Returns a function that runs after streaming, if there is such a corner. */
export function cornerBalance(
  { nodes, boundaries, units, subdomain }: Context,
  { populations, collided }: FlowState,
  resting: ReadonlySet<string>,
): (() => void) | undefined {
  const whole = subdomain?.whole ?? nodes;
  const names = Object.keys(boundaries);
  const acts = Float64Array.from(names, (name) => Number(!resting.has(name)));
  // A plugin may do nothing on a rank that has none of its links.
  subdomain?.reduce('max', acts);
  const windows = cornerWindows(
    whole,
    names.filter((_, i) => acts[i]),
  );
  if (windows.length === 0) return undefined;
  const places = new Map<number, number>();
  subdomain?.pick(whole.x.map((_, node) => node)).forEach((node, i) => places.set(node, i));

  // The flux is the mean of those before and after streaming, and the mass their difference.
  const [before, after, source] = [0, 1, 2].map(() => windows.map(() => new Map<number, number>()));
  windows.forEach((window, i) => {
    for (const [index, [fluxX, fluxY, mass, share]] of window) {
      const node = subdomain ? places.get(index) : index;
      if (node === undefined || subdomain?.area[node] === 0) continue;
      WEIGHTS.forEach((weight, k) => {
        const flux = (units.length * (fluxX * EX[k] + fluxY * EY[k])) / 2;
        before[i].set(9 * node + k, flux + mass);
        after[i].set(9 * node + k, flux - mass);
        if (share > 0) source[i].set(9 * node + k, weight * share);
      });
    }
  });
  const [fromCollided, fromStreamed, spread] = [before, after, source].map((rows) =>
    matrixOfRows(rows, populations.length),
  );
  const [lack, rest] = [0, 1].map(() => new Float64Array(windows.length));
  const { rowStart, columnIndex, values } = spread;
  return () => {
    multiplyInto(fromCollided, collided, lack);
    multiplyInto(fromStreamed, populations, rest);
    for (let i = 0; i < lack.length; i++) lack[i] += rest[i];
    subdomain?.reduce('sum', lack);
    for (let i = 0; i < lack.length; i++) {
      for (let j = rowStart[i]; j < rowStart[i + 1]; j++)
        populations[columnIndex[j]] += values[j] * lack[i];
    }
  };
}
