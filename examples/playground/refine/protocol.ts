// The page starts a worker for each job, and ends it to stop.
import type { Point, ToleranceStage } from 'meshless-lbm';
import type { UserFile } from '../scene.js';

/** A file, the corners of a drawn outline in the tunnel's units, or neither for the airfoil. */
export interface Body {
  readonly file?: UserFile;
  readonly drawn?: readonly Point[];
}

export interface Job extends Body {
  readonly tolerance: number;
  /** Of the picture, in pixels. */
  readonly width: number;
  readonly height: number;
}

export type Report =
  | { readonly image: ImageBitmap; readonly history: readonly ToleranceStage[] }
  | { readonly warning: string }
  | { readonly ending: string };
