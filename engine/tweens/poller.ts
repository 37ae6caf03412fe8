import {
  BagState,
  type BusState,
  defer,
  subscribeInternally,
  type SubscriptionRecord,
} from '../core/internal/resources.js';
import { Tick } from '../index.js';

/** An owned tween, as the poller sees it. */
export interface Polled {
  readonly _isAwaited: boolean;
  /** Ends the resource if its tween is done. */
  _poll(tick: Tick): void;
}

/** With fewer tweens than this, the poller checks them only on a tick, and never calls `#sweep`. */
const MIN_SWEEP_SIZE = 64;

/**
 * Finds the owned tweens of one bus that have finished or been killed. The poller checks each tween
 * on every tick, because neither Phaser nor GSAP announces every way in which a tween can end.
 */
export class TweenPoller {
  readonly #state: BusState;
  readonly #tweens = new Set<Polled>();
  #subscription: SubscriptionRecord | undefined;
  #sweepSize = MIN_SWEEP_SIZE;

  constructor(state: BusState) {
    this.#state = state;
  }

  _add(tween: Polled): void {
    const state = this.#state;
    this.#tweens.add(tween);
    if (!this.#subscription?._active) {
      const poll = (tick: Tick): void => this.#pollAll(tick);
      const bag = new BagState(state, undefined);
      this.#subscription = subscribeInternally(state, bag, Tick, -Infinity, poll);
    }
    if (this.#tweens.size < this.#sweepSize) return;
    this.#sweepSize = Infinity;
    defer(state, () => this.#sweep());
  }

  _remove(tween: Polled): void {
    if (!this.#tweens.delete(tween) || this.#tweens.size > 0) return;
    defer(this.#state, () => this.#tweens.size === 0 && this.#subscription!._end('disposed'));
  }

  #pollAll(tick: Tick): void {
    // A resumed script may add a tween, so we limit the number of polls. Otherwise two scripts that
    // kill each other's tweens would keep this loop running forever.
    let left = this.#tweens.size;
    for (const tween of this.#tweens) {
      if (left-- === 0) break;
      tween._poll(tick);
    }
  }

  /**
   * Removes finished tweens, so that they do not accumulate in a game that emits no ticks. This
   * method skips awaited tweens, so it resumes no script.
   */
  #sweep(): void {
    const tick = new Tick(0);
    for (const tween of this.#tweens) if (!tween._isAwaited) tween._poll(tick);
    this.#sweepSize = this.#tweens.size * 2 + MIN_SWEEP_SIZE;
  }
}

const pollers = new WeakMap<BusState, TweenPoller>();

export function pollerOf(state: BusState): TweenPoller {
  if (!pollers.has(state)) pollers.set(state, new TweenPoller(state));
  return pollers.get(state)!;
}
