// Finds the box that gives a figure the size that was asked for.
import type { Drawing, Size } from '../render/marks.js';
import { SIDE, type FrameOptions } from './options.js';

/** Ticks and legends change with the box, so the room that they take is found by trial. */
const TRIALS = 12;

/** The figure that `draw` makes for a box, at the options' size. A side left open is its to choose. */
export function sized(options: FrameOptions, draw: (box: Partial<Size>) => Drawing): Drawing {
  const box = {
    width: options.boxWidth ?? options.width,
    height: options.boxHeight ?? options.height,
  };
  for (let trial = 1; ; trial++) {
    const drawing = draw(box);
    const over = (['width', 'height'] as const).filter(
      (side) => drawing[side] > (options[side] ?? Infinity),
    );
    if (over.length === 0) return centred(drawing, options);
    for (const side of over) {
      const length = drawing.frame[side] - (drawing[side] - options[side]!);
      if (length < SIDE.least || trial === TRIALS) {
        throw new RangeError(
          `${side} is ${options[side]}, which leaves no room for the plot and its labels. ` +
            'Raise it, shorten the labels, or give boxWidth and boxHeight instead.',
        );
      }
      box[side] = length;
    }
  }
}

function centred(drawing: Drawing, size: Partial<Size>): Drawing {
  const { width = drawing.width, height = drawing.height } = size;
  const [x, y] = [(width - drawing.width) >> 1, (height - drawing.height) >> 1];
  const { frame, marks } = drawing;
  return {
    width,
    height,
    frame: { ...frame, x: frame.x + x, y: frame.y + y },
    marks: x || y ? [{ kind: 'group', x, y, marks }] : marks,
  };
}
