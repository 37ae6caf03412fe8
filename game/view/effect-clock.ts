import { type SubscriptionBag, Tick } from 'knell';
import { scaleTime } from 'knell/time';
import { Died } from '../simulation/events.js';

/** How fast the effects run during slow motion, and for how much of the battle's time. */
export const SLOW_MOTION = { timeScale: 0.25, durationMs: 900 };

/**
 * Keeps the time for the visual effects, and slows it for a moment when a warlord or the hero dies.
 * Only this clock's bag is scaled, so the battle and the HUD keep their speed.
 */
export class EffectClock {
  /** The sum of the scaled ticks. It stands still while the battle is paused. */
  timeMs = 0;
  readonly #bag: SubscriptionBag<EffectClock>;

  constructor(parent: SubscriptionBag) {
    this.#bag = parent
      .child<EffectClock>(this)
      // The priority advances the clock before the characters act and start new effects.
      .on(Tick, this.onTick, { priority: 1 })
      .on(Died, this.startSlowMotion, {
        filter: ({ target }) => target.kind === 'warlord' || target.kind === 'hero',
      });
  }

  private onTick({ deltaMs }: Tick): void {
    this.timeMs += deltaMs;
  }

  /** Starts the slow motion. If it has already started, its duration restarts. */
  private startSlowMotion(): void {
    // Factors multiply, so `renew` ends the previous one.
    const { timeScale, durationMs } = SLOW_MOTION;
    scaleTime(this.#bag, timeScale, { forMs: durationMs, while: this.#bag.renew('slow motion') });
  }
}
