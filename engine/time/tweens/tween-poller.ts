import {
  type BusControl,
  type Errors,
  mergeErrors,
  tryCall,
} from '../../core/internal/resources.js';
import { Tick } from '../../index.js';

/** An owned tween, as the poller sees it. */
export interface Polled {
  readonly _isAwaited: boolean;
  /** Ends the resource if its tween is done. Returns the errors that the caller must throw. */
  _poll(tick: Tick): Errors;
}

/** With fewer tweens than this, the poller checks them only on a tick, and never calls `#sweep`. */
const MIN_SWEEP_SIZE = 64;

/**
 * Finds the owned tweens of one bus that have finished or been killed. The poller checks each tween
 * on every tick, because neither Phaser nor GSAP announces every way in which a tween can end.
 */
export class TweenPoller {
  readonly #control: BusControl;
  readonly #tweens = new Set<Polled>();
  #subscription: ReturnType<BusControl['_subscribe']> | undefined;
  #sweepSize = MIN_SWEEP_SIZE;

  constructor(control: BusControl) {
    this.#control = control;
  }

  _add(tween: Polled): void {
    this.#tweens.add(tween);
    if (!this.#subscription?._active) {
      this.#subscription = this.#control._subscribe(Tick, -Infinity, (tick: Tick) =>
        this.#pollAll(tick),
      );
    }
    if (this.#tweens.size < this.#sweepSize) return;
    this.#sweepSize = Infinity;
    this.#control._defer({ _run: () => this.#sweep() });
  }

  _remove(tween: Polled): void {
    if (this.#tweens.delete(tween) && this.#tweens.size === 0) this.#control._defer(this);
  }

  /** Unsubscribes if no tween is left. */
  _run(): Errors {
    return this.#tweens.size > 0 ? undefined : tryCall(() => this.#subscription!._dispose());
  }

  #pollAll(tick: Tick): Errors {
    let errors: Errors;
    // A resumed script may add a tween, so we limit the number of polls. Otherwise two scripts that
    // kill each other's tweens would keep this loop running forever.
    let left = this.#tweens.size;
    for (const tween of this.#tweens) {
      if (left-- === 0) break;
      errors = mergeErrors(errors, tween._poll(tick));
    }
    return errors;
  }

  /**
   * Removes finished tweens, so that they do not accumulate in a game that emits no ticks. This
   * method skips awaited tweens, so it resumes no script.
   */
  #sweep(): Errors {
    const tick = new Tick(0);
    let errors: Errors;
    for (const tween of this.#tweens)
      if (!tween._isAwaited) errors = mergeErrors(errors, tween._poll(tick));
    this.#sweepSize = this.#tweens.size * 2 + MIN_SWEEP_SIZE;
    return errors;
  }
}

const pollers = new WeakMap<BusControl, TweenPoller>();

export function pollerOf(control: BusControl): TweenPoller {
  if (!pollers.has(control)) pollers.set(control, new TweenPoller(control));
  return pollers.get(control)!;
}
