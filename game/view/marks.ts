import type { SubscriptionBag } from 'knell';
import { watchThreats } from '../simulation/characters/threats.js';
import type { Actor, Threat } from '../simulation/events.js';
import type { Batch } from './batch.js';

const BLOOD = 0xff2030;
const ICE = 0x7fd4f5;

/** Draws where the warlords' blows will land. A ring is full when its blow does. */
export class Marks {
  readonly #batch: Batch;
  readonly #threats: ReadonlySet<Threat>;

  constructor(parent: SubscriptionBag, batch: Batch) {
    this.#batch = batch;
    this.#threats = watchThreats(parent.child(this));
  }

  drawBelow(): void {
    const { disc } = this.#batch.atlas;
    for (const { at, radius, progress, held } of this.#threats) {
      const filled = radius * 2 * progress;
      this.#batch.stretch(disc, at.x, at.y, radius * 2, radius * 2, 0x180010, 0.4);
      this.#batch.stretch(disc, at.x, at.y, filled, filled, held ? ICE : BLOOD, 0.5);
    }
  }

  /** Over the crowd, and edged with white, so that it shows among the red army too. */
  drawAbove(): void {
    const { ring, rim } = this.#batch.atlas;
    for (const { at, radius, held } of this.#threats) {
      this.#batch.stretch(ring, at.x, at.y, radius * 2 - 3, radius * 2 - 3, held ? ICE : BLOOD);
      this.#batch.stretch(rim, at.x, at.y, radius * 2, radius * 2, 0xffffff);
    }
  }

  drawFollowed({ x, y, alive }: Actor): void {
    const { ring, glyphs } = this.#batch.atlas;
    const tint = alive ? 0x5cffe1 : 0x9aa3b2;
    this.#batch.stretch(ring, x, y - 12, 56, 56, 0x000000);
    this.#batch.stretch(ring, x, y - 12, 51, 51, tint);
    this.#batch.put(glyphs.pointer, x, y - 50, tint);
  }
}
