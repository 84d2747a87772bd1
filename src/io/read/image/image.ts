import { withPeriodicSides } from '../../../geometry/index.js';
import { shapeFromLoops } from '../../../geometry/loops.js';
import type { Bounds, PeriodicAxes, Shape } from '../../../geometry/shape.js';
import {
  checkFinite,
  checkFlag,
  checkInteger,
  checkOptions,
  checkPositive,
  show,
} from '../../../support/check.js';
import type { Point } from '../../../support/points.js';
import { createWarner, type WarningHandler } from '../../../support/warn.js';
import { blameFile, FileFormatError } from '../../error.js';
import { pictureBytes, type FileContent } from '../decode.js';
import { checkLimit } from '../limits.js';
import { checkAxes, checkName, type ReadOptions } from '../options.js';
import { sideFinder } from '../sides.js';
import { traceOutlines } from './contour.js';
import type { Mask } from './mask.js';
import type { Picture } from './picture.js';
import { decodePng } from './png.js';
import { findThreshold, measureFor, percent } from './threshold.js';
import { decodeTiff, isTiff } from './tiff.js';

/** The options of {@link readImage}. */
export interface ImageOptions extends ReadOptions {
  /**
   * Which pixels are pore space, or their colour as `'#rrggbb'`. Pictures come both ways round, so
   * the default, `'light'`, gives a warning. Except for `'transparent'`, the picture lies on white.
   */
  readonly pore?: 'light' | 'dark' | 'transparent' | `#${string}`;
  /**
   * The brightness or opacity that parts pore from solid, between 0 and 1; by default midway between
   * the means of the two. For a colour, the most that a channel may differ from it; by default 0.1.
   */
  readonly threshold?: number;
  /** The side of a pixel, in the flow's unit of length. Default: 1. */
  readonly pixelSize?: number;
  /** Joins opposite sides of the frame. Default: the mirrored axes. */
  readonly periodic?: PeriodicAxes;
  /**
   * Adds the mirror image on the right (`x`), on top (`y`) or both (`true`), so that sides match.
   * That is another medium: where grains are tilted its permeability has no `xy`, and its `xx` and
   * `yy` change too, even by a factor of two, which no error bar includes. Default: false.
   */
  readonly mirror?: boolean | PeriodicAxes;
  /** The picture to take from a TIFF stack, counted from 0. Default: the first, with a warning. */
  readonly slice?: number;
  /** The name of the grains' boundary. Default: `'solid'`. */
  readonly name?: string;
}

const COLOUR_TOLERANCE = 0.1;

function toMask(
  picture: Picture,
  isPore: (value: number) => boolean,
  mirror: PeriodicAxes,
  periodic: PeriodicAxes,
): Mask {
  const width = picture.width * (mirror.x ? 2 : 1);
  const height = picture.height * (mirror.y ? 2 : 1);
  checkLimit('pixels', width * height, 'Mirror images count too; crop the picture.');
  const inside = new Uint8Array(width * height);
  for (let j = 0; j < height; j++) {
    const row = j < picture.height ? picture.height - 1 - j : j - picture.height;
    for (let i = 0; i < width; i++) {
      const column = i < picture.width ? i : width - 1 - i;
      inside[j * width + i] = +isPore(picture.values[row * picture.width + column]);
    }
  }
  return { width, height, inside, periodic };
}

function porosityOf({ inside }: Mask): number {
  let pores = 0;
  for (let i = 0; i < inside.length; i++) pores += inside[i];
  return pores / inside.length;
}

/** Warns where the last line of pixels differs from the first far more than neighbours do. */
function checkSeams({ width, height, inside, periodic }: Mask, warn: WarningHandler): void {
  const axes = [
    ['x', width, height, 1, width],
    ['y', height, width, width, 1],
  ] as const;
  const faults = axes.flatMap(([axis, size, length, step, along]) => {
    if (!periodic[axis]) return [];
    const mismatch = (a: number, b: number): number => {
      let count = 0;
      for (let k = 0; k < length; k++)
        count += inside[a * step + k * along] ^ inside[b * step + k * along];
      return count / length;
    };
    let worst = 0;
    for (let i = 1; i < size; i++) worst = Math.max(worst, mismatch(i - 1, i));
    const seam = mismatch(0, size - 1);
    return seam > 1.25 * worst ? [{ axis, seam }] : [];
  });
  if (faults.length === 0) return;
  const mirror = faults.length > 1 ? 'true' : `{ ${faults[0].axis}: true }`;
  warn(
    `The picture is not periodic in ${faults.map(({ axis }) => axis).join(' or ')}: ` +
      `${faults.map(({ seam }) => percent(seam)).join(' and ')} of one side differs from the ` +
      `other, which blocks pores. Pass { mirror: ${mirror} } instead.`,
  );
}

/**
 * Reads the pore space of a PNG or TIFF picture as a shape with a smooth outline. The origin is the bottom
 * left corner, and y points up. The frame's sides are `left`, `right`, `bottom` and `top`.
 *
 * A TIFF may be grey, RGB or indexed, in strips or tiles, and plain or packed by LZW, Deflate or
 * PackBits. Its floating-point and 32-bit samples run from 0 at the least to 1 at the greatest.
 * @throws FileFormatError if the file is damaged or too large, or shows no pores; RangeError if it
 * lacks the `slice`.
 */
export function readImage(content: FileContent, options: ImageOptions = {}): Shape {
  checkOptions('readImage', options, [
    'pore',
    'threshold',
    'pixelSize',
    'periodic',
    'mirror',
    'slice',
    'name',
    'onWarning',
  ]);
  const { pore = 'light', mirror: given = false } = options;
  const measure = measureFor(pore);
  const pixelSize = checkPositive('pixelSize', options.pixelSize ?? 1);
  const name = checkName('name', options.name ?? 'solid');
  const mirror = checkAxes(
    'mirror',
    typeof given === 'object' ? given : { x: checkFlag('mirror', given), y: given },
  );
  const periodic = checkAxes('periodic', options.periodic ?? mirror);
  const warn = createWarner(options.onWarning);
  if (
    options.threshold !== undefined &&
    Math.abs(checkFinite('threshold', options.threshold) - 0.5) >= 0.5
  ) {
    throw new RangeError(
      `threshold is ${show(options.threshold)}, but must lie between 0 and 1. Divide an 8-bit level by 255.`,
    );
  }
  const { slice } = options;
  if (slice !== undefined) checkInteger('slice', slice, 0);

  const bytes = pictureBytes(content);
  if (slice && !isTiff(bytes))
    throw new RangeError(`slice is ${slice}, but only a TIFF file holds a stack. Leave it out.`);
  const picture = isTiff(bytes)
    ? decodeTiff(bytes, measure, slice, warn)
    : decodePng(bytes, measure);
  const threshold = Math.fround(
    options.threshold ??
      (pore.startsWith('#') ? COLOUR_TOLERANCE : findThreshold(picture.values, warn)),
  );
  const isLight = pore === 'light';
  const mask = toMask(picture, (value) => value > threshold === isLight, mirror, periodic);
  const porosity = porosityOf(mask);
  if (porosity === 0) {
    throw new FileFormatError(
      `No pixel is ${show(pore)} at the threshold ${show(threshold)}. Change pore or threshold.`,
    );
  }
  if (porosity === 1) {
    warn(
      `Every pixel is ${show(pore)} at the threshold ${show(threshold)}, so there is no solid. ` +
        'Change pore or threshold if there should be.',
    );
  }
  if (Math.abs(picture.pixelAspect - 1) > 0.01) {
    warn(
      `The file says that its pixels are ${show(picture.pixelAspect)} times as high as wide, but ` +
        'they were taken as squares. Resample the picture if it is right.',
    );
  }
  if (options.pore === undefined) {
    warn(
      `The light pixels were taken as pore space (porosity ${percent(porosity)}). Pass ` +
        `{ pore: 'light' } if that is right, or { pore: 'dark' } (${percent(1 - porosity)}).`,
    );
  }
  checkSeams(mask, warn);

  const frame: Bounds = { min: [0, 0], max: [mask.width * pixelSize, mask.height * pixelSize] };
  const sideOf = sideFinder(frame);
  const loops = traceOutlines(mask).map((loop) => {
    const points = loop.map(([x, y]): Point => [x * pixelSize, y * pixelSize]);
    const edgeNames = points.map((from, i) => sideOf(from, points[(i + 1) % points.length]));
    return { points, name, edgeNames };
  });
  return blameFile('The pore space', () => {
    const pores = shapeFromLoops(loops, { fillRule: 'nonzero' });
    return periodic.x || periodic.y ? withPeriodicSides(pores, periodic, frame) : pores;
  });
}
