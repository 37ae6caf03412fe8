import type { Batch } from './batch.js';
import type { Camera } from './camera.js';

/** What each part of the view draws with. */
export interface Easel {
  readonly batch: Batch;
  readonly camera: Camera;
  /** The battle's clock, so that animations pause and speed up with it. */
  readonly clock: { readonly timeMs: number };
  /** Matches when the user asks for reduced motion. */
  readonly calm: { readonly matches: boolean };
}
