// From values to colours.
import { lab, rgb } from 'd3-color';
import * as schemes from 'd3-scale-chromatic';
import { checkChoice, checkFlag, show } from '../../support/check.js';
import { INK, WHITE } from '../render/marks.js';
import { checkRange, fractionIn, roundedOut, widened, type ValueRange } from './axis.js';

/** A named colour map, or a function from 0…1 to a CSS colour, such as those of d3. */
export type Colormap =
  'viridis' | 'magma' | 'cividis' | 'turbo' | 'greys' | 'blue-red' | ((fraction: number) => string);

/** How values become colours. */
export interface ColorOptions {
  /** Default: `'blue-red'` for values of both signs, else `'viridis'`. */
  readonly colormap?: Colormap;
  /**
   * The values at the two ends of the map. By default all in view fit, and `'blue-red'` is centred
   * on 0. `'robust'` leaves out the lowest and the highest 2%, such as a peak at a corner.
   */
  readonly range?: ValueRange | 'robust';
  /** A logarithmic scale, on which zeros take the lowest colour. Default: false. */
  readonly log?: boolean;
}

export const COLOR_OPTIONS = ['colormap', 'range', 'log'];

export interface ColorScale {
  readonly range: ValueRange;
  readonly log: boolean;
  /** Whether some values lie below the range, and whether some lie above it. */
  readonly exceeded: readonly [below: boolean, above: boolean];
  readonly table: ColorTable;
  /** The place of a value in the range, from 0 to 1 if it is inside. Always finite. */
  fraction(value: number): number;
}

interface ColorTable {
  readonly hex: readonly string[];
  /** The same colours, each as four RGBA bytes. */
  readonly pixels: Uint32Array;
}

/** Too many to show as bands, and few enough to leave a PNG's palette room for lines and text. */
const LEVELS = 161;

const NAMED = {
  viridis: schemes.interpolateViridis,
  magma: schemes.interpolateMagma,
  cividis: schemes.interpolateCividis,
  turbo: schemes.interpolateTurbo,
  greys: schemes.interpolateGreys,
  'blue-red': (fraction: number) => schemes.interpolateRdBu(1 - fraction),
};

const tables = new WeakMap<(fraction: number) => string, ColorTable>();

/** A CSS colour as `#rrggbb`. */
export function checkColor(name: string, color: unknown): string {
  const text = typeof color === 'string' ? color : '';
  // CSS allows fractions in rgb(), but d3-color reads only whole numbers there.
  const whole = (number: string): string => Number(number).toFixed();
  const parsed = rgb(text.startsWith('rgb(') ? text.replace(/\d*\.\d+/g, whole) : text);
  if (Number.isNaN(parsed.r)) {
    throw new TypeError(`${name} is ${show(color)}, but must be a CSS colour such as '#0072b2'.`);
  }
  return parsed.formatHex();
}

function tableOf(colormap: Colormap): ColorTable {
  const names = Object.keys(NAMED) as (keyof typeof NAMED)[];
  const colorAt =
    typeof colormap === 'function' ? colormap : NAMED[checkChoice('colormap', colormap, names)];
  if (!tables.has(colorAt)) {
    const hex = Array.from({ length: LEVELS }, (_, level) => level / (LEVELS - 1)).map((at) =>
      checkColor(`colormap(${show(at)})`, colorAt(at)),
    );
    const bytes = hex.map((color) => rgb(color)).flatMap(({ r, g, b }) => [r, g, b, 255]);
    tables.set(colorAt, { hex, pixels: new Uint32Array(Uint8Array.from(bytes).buffer) });
  }
  return tables.get(colorAt)!;
}

export function levelOf(fraction: number): number {
  return fraction <= 0 ? 0 : fraction >= 1 ? LEVELS - 1 : (fraction * (LEVELS - 1) + 0.5) | 0;
}

export function colorOf(scale: ColorScale, value: number): string {
  return scale.table.hex[levelOf(scale.fraction(value))];
}

/** Black or white, whichever shows better on most of these colours. */
export function inkOn(colors: readonly string[]): string {
  return colors.filter((color) => lab(color).l > 60).length > colors.length / 2 ? INK : WHITE;
}

/** The scale for a field of finite values, whose default range is that of the nodes `shown`. */
export function fieldColorScale(
  field: ArrayLike<number>,
  shown: readonly number[],
  options: ColorOptions,
): ColorScale {
  if (shown.length === field.length) return createColorScale(field, options);
  const scale = createColorScale(
    shown.map((node) => field[node]),
    options,
  );
  if (scale.log) createColorScale(field, { log: true, range: scale.range }); // refuses negatives
  return scale;
}

/** The scale for some finite values. */
export function createColorScale(values: ArrayLike<number>, options: ColorOptions): ColorScale {
  const log = checkFlag('log', options.log);
  let [least, leastPositive, most] = [Infinity, Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    least = Math.min(least, values[i]);
    most = Math.max(most, values[i]);
    if (values[i] > 0) leastPositive = Math.min(leastPositive, values[i]);
  }
  if (log && (least < 0 || (most === 0 && !Array.isArray(options.range)))) {
    throw new RangeError(
      `The values run from ${show(least)} to ${show(most)}, but a logarithmic scale needs ` +
        'positive ones. Plot their magnitudes, or leave out log.',
    );
  }

  let given: ValueRange | undefined;
  if (typeof options.range === 'string') checkChoice('range', options.range, ['robust']);
  else if (options.range !== undefined) given = checkRange('range', options.range, log);
  let [low, high] = given ?? [log ? leastPositive : least, most];
  if (options.range === 'robust') {
    const sorted = Float64Array.from(values).sort();
    const shown = log ? sorted.subarray(sorted.lastIndexOf(0) + 1) : sorted;
    const inner = [0.02, 0.98].map((part) => shown[Math.round(part * (shown.length - 1))]);
    if (inner[0] < inner[1]) [low, high] = inner;
  }
  // A slight undershoot of a positive field does not make it a signed one.
  const signed = Math.min(-low, high) > 0.02 * Math.max(-low, high);
  const centred = given ? low === -high : signed;
  const colormap = options.colormap ?? (centred ? 'blue-red' : 'viridis');
  if (colormap === 'blue-red' && !given && !log) {
    high = Math.max(-low, high);
    low = -high;
  }

  const range = given ?? roundedOut(widened([low, high], log), log);
  const fraction = fractionIn(range, log);
  return {
    range,
    log,
    exceeded: [fraction(least) < -1e-3, fraction(most) > 1 + 1e-3],
    table: tableOf(colormap),
    fraction: (value) => (log && value === 0 ? -1 : fraction(value)),
  };
}
