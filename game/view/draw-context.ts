import type { Camera } from './camera.js';
import type { SpriteBatch } from './sprite-batch.js';

/** The objects that all the renderers of a battle share. */
export interface DrawContext {
  readonly batch: SpriteBatch;
  readonly camera: Camera;
  /** Provides the game time. Animations use it, so they pause and speed up with the battle. */
  readonly world: { readonly timeMs: number };
  /** Provides the time for effects that slow down when a warlord or the hero dies. */
  readonly effectClock: { readonly timeMs: number };
  /** `matches` is true if the user prefers reduced motion. */
  readonly reducedMotion: { readonly matches: boolean };
}
