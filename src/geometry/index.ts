export { intersect, subtract, union } from './booleans.js';
export { circle, polygon, rectangle } from './primitives.js';
export type { CircleOptions, PolygonOptions, RectangleOptions } from './primitives.js';
export type { BoundaryPoint, Bounds, Curve, PeriodicAxes, RayHit, Shape } from './shape.js';
export { ellipse, nacaAirfoil, parametricCurve } from './sampled.js';
export type { NacaAirfoilOptions, EllipseOptions, ParametricCurveOptions } from './sampled.js';
export { rename, rotate, scale, translate, withPeriodicSides } from './transforms.js';
export { randomPacking, type Packing, type RandomPackingOptions } from './packing.js';
export type { Grain, GrainPlacement } from './separate.js';
