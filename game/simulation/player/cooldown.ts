import type { SubscriptionBag } from 'knell';
import { after, type Countdown } from 'knell/time';

/** The time that must pass between two uses of an ability. It runs on game time. */
export class Cooldown {
  readonly #bag: SubscriptionBag<Cooldown>;
  #timer: Countdown | undefined;
  #durationMs = 1;

  constructor(parent: SubscriptionBag) {
    this.#bag = parent.child<Cooldown>(this);
  }

  /** 0 when the ability has just been used, rising to 1 when it is ready. */
  get progress(): number {
    return 1 - (this.#timer?.remainingMs ?? 0) / this.#durationMs;
  }

  /** Starts the cooldown and returns `true`. If it is already running, returns `false`. */
  tryStart(durationMs: number): boolean {
    if (this.#timer) return false;
    this.#durationMs = durationMs;
    this.#timer = after(this.#bag, durationMs, this.reset);
    return true;
  }

  /** Makes the ability ready immediately. */
  reset(): void {
    this.#timer?.dispose();
    this.#timer = undefined;
  }
}
