// What the page and the worker say to each other. The page asks, and waits for each answer.
import type { SteadyResult } from 'meshless-lbm';
import type { Scene } from '../scene.js';

export type FieldName = 'speed' | 'vorticity' | 'pressure';

/** What to paint, and on how many pixels. */
export interface Look {
  readonly field: FieldName;
  readonly showNodes: boolean;
  readonly width: number;
  readonly height: number;
}

/** Drag and lift are coefficients: 2 F / (ρ U² size). */
export interface Sample {
  readonly time: number;
  readonly drag: number;
  readonly lift: number;
}

export interface Loaded {
  readonly nodeCount: number;
  readonly relaxationTime: number;
}

export interface Frame {
  readonly image: ImageBitmap;
  readonly range: readonly [number, number];
  readonly colors: readonly string[];
  readonly time: number;
  /** Those since the last frame. */
  readonly samples: readonly Sample[];
  /** All that the library has said of this flow. */
  readonly warnings: readonly string[];
}

export type Request =
  | { readonly type: 'load'; readonly scene: Scene; readonly keepFlow: boolean }
  | { readonly type: 'frame'; readonly duration: number; readonly look: Look }
  | { readonly type: 'settle' }
  /** Ends a `settle` early, and has no answer of its own. */
  | { readonly type: 'stop' };

export type Reply =
  | { readonly value: Loaded | Frame | SteadyResult | undefined }
  | { readonly progress: SteadyResult }
  | { readonly error: string };
