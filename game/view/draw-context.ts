import type { Camera } from './camera.js';
import type { SpriteBatch } from './sprite-batch.js';

/** What each part of the view draws with. */
export interface DrawContext {
  readonly batch: SpriteBatch;
  readonly camera: Camera;
  /** The battle's clock, so that animations pause and speed up with it. */
  readonly world: { readonly timeMs: number };
  /** Matches when the user asks for reduced motion. */
  readonly reducedMotion: { readonly matches: boolean };
}
