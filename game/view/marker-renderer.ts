import type { SubscriptionBag } from 'knell';
import { trackDangerZones } from '../simulation/characters/danger-zones.js';
import type { DangerZone, ReadonlyCharacter } from '../simulation/events.js';
import type { SpriteBatch } from './sprite-batch.js';

const DANGER_COLOR = 0xff2030;
const PAUSED_COLOR = 0x7fd4f5;

/** Draws the warlords' danger zones, and the marker on the character that is being inspected. */
export class MarkerRenderer {
  readonly #batch: SpriteBatch;
  readonly #dangerZones: ReadonlySet<DangerZone>;

  constructor(parent: SubscriptionBag, batch: SpriteBatch) {
    this.#batch = batch;
    this.#dangerZones = trackDangerZones(parent.child(this));
  }

  /** Draws each zone's disc under the characters. It fills up, and is full when the slam lands. */
  drawBelow(): void {
    const { disc } = this.#batch.atlas;
    for (const { center, radius, progress, paused } of this.#dangerZones) {
      const filled = radius * 2 * progress;
      this.#batch.addStretched(disc, center.x, center.y, radius * 2, radius * 2, 0x180010, 0.4);
      this.#batch.addStretched(
        disc,
        center.x,
        center.y,
        filled,
        filled,
        paused ? PAUSED_COLOR : DANGER_COLOR,
        0.5,
      );
    }
  }

  /**
   * Draws each zone's ring over the characters. A white edge keeps it visible among red soldiers.
   */
  drawAbove(): void {
    const { ring, outline } = this.#batch.atlas;
    for (const { center, radius, paused } of this.#dangerZones) {
      this.#batch.addStretched(
        ring,
        center.x,
        center.y,
        radius * 2 - 3,
        radius * 2 - 3,
        paused ? PAUSED_COLOR : DANGER_COLOR,
      );
      this.#batch.addStretched(outline, center.x, center.y, radius * 2, radius * 2, 0xffffff);
    }
  }

  /** Marks the character that the overlay is inspecting. The marker turns grey when it dies. */
  drawFollowed({ x, y, alive }: ReadonlyCharacter): void {
    const { ring, glyphs } = this.#batch.atlas;
    const tint = alive ? 0x5cffe1 : 0x9aa3b2;
    this.#batch.addStretched(ring, x, y - 12, 56, 56, 0x000000);
    this.#batch.addStretched(ring, x, y - 12, 51, 51, tint);
    this.#batch.add(glyphs.pointer, x, y - 50, tint);
  }
}
