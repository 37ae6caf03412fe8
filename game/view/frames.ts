import type { EventEmitter, Rectangle } from 'pixi.js';

/** What a listener needs to draw one frame. */
export interface Frame {
  readonly screen: Rectangle;
  /** The owner that the overlay is inspecting, if any. */
  readonly followed: unknown;
}

/**
 * Emits `draw` once for each rendered frame, after that frame's ticks, even while the game is
 * paused. It is not an event on the bus, because in a pause such events would soon fill the
 * overlay's log, and hide the battle's last emits.
 */
export type Frames = EventEmitter<{ draw: [frame: Frame] }>;
