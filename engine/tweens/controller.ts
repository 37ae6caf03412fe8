import { type BusState, operateInCallback } from '../core/internal/resources.js';
import type { SubscriptionBag } from '../index.js';
import type { TweenAdapter } from './adapter.js';

/** The resource by which a bag owns a tween, as the controller sees that resource. */
export interface TweenOwner {
  readonly _bag: SubscriptionBag;
  readonly _running: boolean;
  readonly _timeScale: number;
  /** Whether a script is waiting for the tween. */
  readonly _isAwaited: boolean;
  readonly _state: BusState;
  _finish(completed: boolean): void;
}

const controllers = new WeakMap<object, TweenController>();

/** Whether a bag or a wait owns the tween. */
export const isOwned = (tween: object): boolean => controllers.has(tween);

/** The tweens that follow their targets. Such a tween stops following when it gets an owner. */
export const followedTweens = new WeakMap<object, { _update(): void }>();

/** Returns the tween's controller if it has owners, and otherwise a new one. */
export const controllerFor = (tween: object, adapter: TweenAdapter): TweenController =>
  controllers.get(tween) ?? new TweenController(tween, adapter);

/**
 * Pauses, scales and stops one tween for its owners. A tween has two owners in `waitFor(own(…))`,
 * and they must not apply the scale twice. The tween runs only while all of its owners are
 * listening, and uses the time scale of the newest owner. The tween is stopped when any owner ends.
 */
export class TweenController {
  readonly _adapter: TweenAdapter;
  readonly #tween: object;
  #owners: readonly TweenOwner[] = [];
  #stopped = false;
  /** Whether Knell paused the tween. Knell does not resume a tween that the user paused. */
  #pausedByKnell = false;
  /**
   * The speed that the user gave the tween, and the scaled speed that Knell last wrote. Neither is
   * negative.
   */
  #ownSpeed = 1;
  #scaledSpeed: number | undefined;
  #removeCompletionHook: (() => void) | undefined;

  constructor(tween: object, adapter: TweenAdapter) {
    this.#tween = tween;
    this._adapter = adapter;
    adapter.guardAwait?.(() => {
      // The user has restarted a stopped tween, which has no owner now.
      if (this.#stopped && !adapter.isDone?.()) return () => false;
      const bags = this.#owners.map((owner) => owner._bag);
      return () => this.#stopped || bags.some((bag) => bag.disposed);
    });
  }

  _isDone(): boolean {
    return this.#stopped || this._adapter.isDone?.() === true;
  }

  _hasCompleted(): boolean {
    return !this.#stopped && this._adapter.hasCompleted?.() !== false;
  }

  _isOwnedBy(bag: SubscriptionBag): boolean {
    return this.#owners.some((owner) => owner._bag === bag && !owner._isAwaited);
  }

  _addOwner(owner: TweenOwner): void {
    this.#owners = [...this.#owners, owner];
    controllers.set(this.#tween, this);
    followedTweens.get(this.#tween)?._update();
    if (owner._isAwaited)
      this.#removeCompletionHook ??= this._adapter.onComplete?.(() => this.#onComplete());
  }

  /** This method runs no user code. The caller must call `_update` or `_stop` afterwards. */
  _removeOwner(owner: TweenOwner): void {
    this.#owners = this.#owners.filter((other) => other !== owner);
    if (this.#owners.length === 0) this.#forget();
  }

  /**
   * Applies the owners' time scale and pause state to the tween. If no owner is left, this method
   * restores the tween's own speed.
   */
  _update(): void {
    if (this.#stopped) return;
    const adapter = this._adapter;
    const newest = this.#owners.at(-1);
    if (!newest) this.#unhook();
    if (adapter.isDone?.()) {
      // Restore the tween's own speed, because the user may play the tween again.
      if (!newest) this.#applyScale(1);
      return;
    }
    const scale = this.#owners.every((owner) => owner._running) ? (newest?._timeScale ?? 1) : 0;
    if (scale > 0 || !adapter.setPaused) this.#applyScale(scale);
    if (adapter.setPaused) this.#setPaused(scale === 0);
  }

  _stop(): void {
    if (this.#stopped) return;
    this.#stopped = true;
    this.#forget();
    this.#unhook();
    let isDone: boolean | undefined;
    try {
      isDone = this._adapter.isDone?.();
    } finally {
      if (!isDone) this._adapter.stop();
    }
    // This comes last, because GSAP renders a running tween when its speed changes.
    this.#applyScale(1);
  }

  /** If the tween is restarted and owned again, it gets a new controller. */
  #forget(): void {
    if (controllers.get(this.#tween) === this) controllers.delete(this.#tween);
  }

  #unhook(): void {
    this.#removeCompletionHook?.();
    this.#removeCompletionHook = undefined;
  }

  #setPaused(paused: boolean): void {
    if (paused ? (this._adapter.isPaused?.() ?? this.#pausedByKnell) : !this.#pausedByKnell) return;
    this.#pausedByKnell = paused;
    this._adapter.setPaused!(paused);
  }

  #applyScale(scale: number): void {
    if (scale === 1 && this.#scaledSpeed === undefined) return;
    const current = this._adapter.getSpeed?.() ?? this.#scaledSpeed ?? 1;
    // A speed that Knell did not write is the user's. Reversing a tween changes only the sign.
    if (Math.abs(current) !== this.#scaledSpeed) this.#ownSpeed = Math.abs(current);
    const speed = this.#ownSpeed * scale;
    this.#scaledSpeed = scale === 1 ? undefined : speed;
    if (speed !== Math.abs(current)) this._adapter.setSpeed?.(current < 0 ? -speed : speed);
  }

  #onComplete(): void {
    for (const owner of this.#owners)
      if (owner._isAwaited) operateInCallback(owner._state, () => owner._finish(true));
  }
}
