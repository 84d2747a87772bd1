// An incompressible flow feels only differences of pressure. So their common level, which would
// compress the lattice's fluid, is taken out of the boundaries and put back into what is read.
import { pointsOn } from '../../nodes/outlines.js';
import type { FieldContext } from '../../plugins/context.js';
import { isUnsteady, numberSampler } from '../../plugins/inputs.js';
import { regionsOfCurves } from '../../streaming/links.js';

const POINTS = 4;

export interface PressureLevel {
  /** For each region, in physical units. */
  readonly values: Float64Array;
  /** Sets them to those of the flow's time, or of the end of the step that starts there. */
  now(): void;
  atEndOfStep(): void;
}

export function pressureLevel(context: FieldContext, setting: number | 'mean'): PressureLevel {
  const { nodes, links, boundaries, clock, units } = context;
  const regions = regionsOfCurves(nodes, links);
  const openings = (nodes.shape?.curves ?? [])
    .map((curve, i) => {
      const { open, imposedPressure: pressure } = boundaries[curve.name] ?? {};
      return { curve, region: regions[i], open, pressure };
    })
    .filter(({ open, region }) => open && region >= 0);
  // An open boundary that does not declare its pressure knows of no level.
  const fixed = new Set(
    openings.filter(({ pressure }) => pressure === undefined).map(({ region }) => region),
  );
  const values = new Float64Array(nodes.regionCount).map((_, region) =>
    setting === 'mean' || fixed.has(region) ? 0 : setting,
  );
  const counted = openings.filter(({ region }) => setting === 'mean' && !fixed.has(region));
  const counts = new Float64Array(nodes.regionCount);
  for (const { region } of counted) counts[region] += POINTS;
  const found = new Float64Array(POINTS);

  function updater(ahead: number): () => void {
    const samplers = counted.map(({ curve, pressure }) => {
      const points = pointsOn(curve, POINTS);
      const [x, y] = [
        Float64Array.from(points, ({ x }) => x),
        Float64Array.from(points, ({ y }) => y),
      ];
      return numberSampler(
        pressure!,
        { name: `The pressure on '${curve.name}'`, x, y, unit: 1, clock, ahead },
        found,
      );
    });
    function update(): void {
      for (let i = 0; i < counted.length; i++) values[counted[i].region] = 0;
      for (let i = 0; i < counted.length; i++) {
        samplers[i](0, POINTS);
        values[counted[i].region] +=
          (found[0] + found[1] + (found[2] + found[3])) / counts[counted[i].region];
      }
    }
    update();
    return counted.some(({ pressure }) => isUnsteady(pressure!)) ? update : () => {};
  }
  return { values, atEndOfStep: updater(units.time), now: updater(0) };
}
