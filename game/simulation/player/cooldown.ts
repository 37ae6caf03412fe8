import type { SubscriptionBag } from 'knell';
import { after, type Countdown } from 'knell/time';

/** The wait between two uses of a power. */
export class Cooldown {
  readonly #bag: SubscriptionBag<Cooldown>;
  #timer: Countdown | undefined;
  #durationMs = 1;

  constructor(parent: SubscriptionBag) {
    this.#bag = parent.child<Cooldown>(this);
  }

  /** From 0, just used, to 1, ready. */
  get progress(): number {
    return 1 - (this.#timer?.remainingMs ?? 0) / this.#durationMs;
  }

  /** Starts a wait, if the last one is over. Returns whether it was. */
  tryStart(durationMs: number): boolean {
    if (this.#timer) return false;
    this.#durationMs = durationMs;
    this.#timer = after(this.#bag, durationMs, this.reset);
    return true;
  }

  reset(): void {
    this.#timer?.dispose();
    this.#timer = undefined;
  }
}
