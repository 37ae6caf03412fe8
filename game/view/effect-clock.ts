import { type SubscriptionBag, Tick } from 'knell';
import { after } from 'knell/time';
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
  readonly #scaledBag: SubscriptionBag<EffectClock>;
  /** Holds the timer that ends the slow motion. It is independent, so the timer is not slowed. */
  readonly #unscaledBag: SubscriptionBag<EffectClock>;

  constructor(parent: SubscriptionBag) {
    this.#scaledBag = parent
      .child<EffectClock>(this)
      // The priority advances the clock before the characters act and start new effects.
      .on(Tick, this.onTick, { priority: 1 })
      .on(Died, this.startSlowMotion, {
        filter: ({ target }) => target.kind === 'warlord' || target.kind === 'hero',
      });
    this.#unscaledBag = this.#scaledBag.child<EffectClock>(this, { independent: true });
  }

  private onTick({ deltaMs }: Tick): void {
    this.timeMs += deltaMs;
  }

  /** Starts the slow motion. If it has already started, its duration restarts. */
  private startSlowMotion(): void {
    this.#scaledBag.timeScale = SLOW_MOTION.timeScale;
    after(this.#unscaledBag.renew('slow motion'), SLOW_MOTION.durationMs, this.endSlowMotion);
  }

  private endSlowMotion(): void {
    this.#scaledBag.timeScale = 1;
  }
}
