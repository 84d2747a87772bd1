// From a stroke of the pointer to a smooth outline.
import type { Bounds, Point } from 'meshless-lbm';
import { byId } from '../page/dom.js';

/** The least distance between a stroke's points, in the tunnel's units. It hides the hand's tremor. */
const STEP = 0.1;

const distance = (a: Point, b: Point) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** One round of Chaikin's corner cutting, on a closed outline. */
function rounded(points: readonly Point[]): Point[] {
  return points.flatMap(([x, y], i) => {
    const [toX, toY] = points[(i + 1) % points.length];
    return [0.25, 0.75].map((part): Point => [x + part * (toX - x), y + part * (toY - y)]);
  });
}

/** A hand that closes a loop tends to overshoot, so the stroke ends where it comes back to its start. */
function closed(stroke: readonly Point[]): readonly Point[] {
  const back = stroke.findIndex((point, i) => i > 3 && distance(point, stroke[0]) < 1.5 * STEP);
  return back < 0 ? stroke : stroke.slice(0, back);
}

export function watchDrawing({ min, max }: Bounds, onDrawn: (outline: Point[]) => void): void {
  const [stage, line] = [byId('stage'), byId('stroke')];
  stage.onpointerdown = (down) => {
    const { left, top, bottom, width } = stage.getBoundingClientRect();
    const perPixel = (max[0] - min[0]) / width;
    const stroke: Point[] = [];
    const pixels: Point[] = [];
    const extend = ({ clientX, clientY }: PointerEvent) => {
      const point: Point = [
        min[0] + (clientX - left) * perPixel,
        min[1] + (bottom - clientY) * perPixel,
      ];
      if (stroke.length === 0 || distance(point, stroke.at(-1)!) >= STEP) stroke.push(point);
      pixels.push([clientX - left, clientY - top]);
      line.setAttribute('points', pixels.join(' '));
    };
    extend(down);
    stage.setPointerCapture(down.pointerId);
    stage.onpointermove = extend;
    stage.onlostpointercapture = () => {
      stage.onpointermove = null;
      line.removeAttribute('points');
      if (stroke.length >= 3) onDrawn(rounded(rounded(rounded(closed(stroke)))));
    };
  };
}
