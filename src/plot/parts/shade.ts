// Colours the pixels of a triangulation. Finding them is done once, and colouring for each field.
import { vertexValues, type Triangulation } from '../../nodes/triangulate.js';
import { levelOf, type ColorScale } from './colors.js';
import type { Viewport } from './domain.js';

/** Writes the colours of a field into RGBA bytes, and leaves the pixels outside the fluid alone. */
export type Shader = (values: ArrayLike<number>, scale: ColorScale, out: Uint8ClampedArray) => void;

/** A shader for a viewport of whole pixels. Values are linear within each triangle. */
export function createShader(mesh: Triangulation, port: Viewport): Shader {
  const points = Array.from(mesh.x, (x, i) => port.toPixel(x, mesh.y[i]));
  // A span is a triangle's part of one pixel row: its first pixel, its end, and the vertices a, b, c.
  const spanList: number[] = [];
  // For each span, the weights of b and c at its first pixel, and their growth from pixel to pixel.
  const weightList: number[] = [];
  for (let t = 0; t < mesh.triangles.length; t += 3) {
    // With the vertices from the top down, neighbours compute their shared edge to the same bits.
    const [a, b, c] = [...mesh.triangles.subarray(t, t + 3)].sort(
      (p, q) => points[p][1] - points[q][1],
    );
    const [[ax, ay], [bx, by], [cx, cy]] = [points[a], points[b], points[c]];
    const area = (bx - ax) * (cy - ay) - (cx - ax) * (by - ay);
    const endRow = Math.min(port.height, Math.ceil(cy - 0.5));
    for (let row = Math.max(0, Math.ceil(ay - 0.5)); row < endRow; row++) {
      const y = row + 0.5;
      const long = ax + ((y - ay) / (cy - ay)) * (cx - ax);
      const short =
        y < by ? ax + ((y - ay) / (by - ay)) * (bx - ax) : bx + ((y - by) / (cy - by)) * (cx - bx);
      const first = Math.max(0, Math.ceil(Math.min(long, short) - 0.5));
      const end = Math.min(port.width, Math.ceil(Math.max(long, short) - 0.5));
      if (first >= end) continue;
      const [dx, dy] = [first + 0.5 - ax, y - ay];
      spanList.push(row * port.width + first, row * port.width + end, a, b, c);
      weightList.push(
        (dx * (cy - ay) - dy * (cx - ax)) / area,
        (dy * (bx - ax) - dx * (by - ay)) / area,
        (cy - ay) / area,
        (ay - by) / area,
      );
    }
  }
  const spans = Int32Array.from(spanList);
  const weights = Float64Array.from(weightList);
  const fractions = new Float64Array(mesh.x.length);

  return (values, scale, out) => {
    vertexValues(mesh, values, fractions);
    for (let i = 0; i < fractions.length; i++) fractions[i] = scale.fraction(fractions[i]);
    const pixels = new Uint32Array(out.buffer, out.byteOffset, out.length / 4);
    const colors = scale.table.pixels;
    for (let s = 0, w = 0; s < spans.length; s += 5, w += 4) {
      const base = fractions[spans[s + 2]];
      const toB = fractions[spans[s + 3]] - base;
      const toC = fractions[spans[s + 4]] - base;
      const step = weights[w + 2] * toB + weights[w + 3] * toC;
      let fraction = base + weights[w] * toB + weights[w + 1] * toC;
      for (let pixel = spans[s], end = spans[s + 1]; pixel < end; pixel++, fraction += step) {
        pixels[pixel] = colors[levelOf(fraction)];
      }
    }
  };
}
