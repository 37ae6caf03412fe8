import type { SubscriptionBag } from 'knell';
import { after, type Countdown } from 'knell/time';

/** The wait between two uses of a power. */
export class Cooldown {
  readonly #bag: SubscriptionBag<Cooldown>;
  #timer: Countdown | undefined;
  #ms = 1;

  constructor(parent: SubscriptionBag) {
    this.#bag = parent.child<Cooldown>(this);
  }

  /** From 0, just used, to 1, ready. */
  get charge(): number {
    return 1 - (this.#timer?.remainingMs ?? 0) / this.#ms;
  }

  /** Starts a wait, if the last one is over. Returns whether it was. */
  spend(ms: number): boolean {
    if (this.#timer) return false;
    this.#ms = ms;
    this.#timer = after(this.#bag, ms, this.recharge);
    return true;
  }

  recharge(): void {
    this.#timer?.dispose();
    this.#timer = undefined;
  }
}
