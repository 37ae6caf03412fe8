import { auditing, type BusState, operateInCallback } from '../core/internal/resources.js';
import type { SubscriptionBag } from '../index.js';
import type { TweenAdapter } from './adapter.js';
import { OwnerSpeeds, PAUSED } from './owner-speeds.js';

/** The resource by which a bag owns a tween, as the controller sees that resource. */
export interface TweenOwner {
  readonly _bag: SubscriptionBag;
  /** The owner's time scale, or `PAUSED`. */
  readonly _speed: number;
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
export function controllerFor(tween: object, adapter: TweenAdapter): TweenController {
  const controller = controllers.get(tween);
  // A library may have taken the object from its pool, to play something else.
  return controller && !controller._adapter.isDestroyed?.()
    ? controller
    : new TweenController(tween, adapter);
}

/**
 * Pauses, scales and stops one tween for its owners. A tween has two owners in `waitFor(own(…))`,
 * and they must not apply the scale twice. The tween runs only while all of its owners are
 * listening, and uses the lowest of their time scales. The tween is stopped when any owner ends.
 */
export class TweenController {
  readonly _adapter: TweenAdapter;
  /** Whether any owner has passed `onEnd: 'finish'`. */
  _finishesOnEnd = false;
  readonly #tween: object;
  readonly #owners = new OwnerSpeeds<TweenOwner>();
  readonly #waits = new Set<TweenOwner>();
  /** The bags that have passed the tween to `own`, including those that are parked. */
  readonly #bags = new WeakSet<SubscriptionBag>();
  #bagCount = 0;
  /** A token for each parked owner that keeps the tween paused. */
  readonly #parkedPauses = new Set<object>();
  #reattach: (() => void) | undefined;
  /** The outcome of the latest call of `_stop`. Each call makes a new object. */
  #lastStop: { _completed: boolean } | undefined;
  /** Whether the controller has let go of the tween for good. */
  #stopped = false;
  /** Whether Knell paused the tween. Knell does not resume a tween that the user paused. */
  #pausedByKnell = false;
  /** The speed that the user gave the tween. It is negative if the tween plays backward. */
  #ownSpeed = 1;
  /** The size of the speed that Knell last gave the tween, unless that was the tween's own. */
  #scaledSpeed: number | undefined;
  #removeCompletionHook: (() => void) | undefined;

  constructor(tween: object, adapter: TweenAdapter) {
    this.#tween = tween;
    this._adapter = adapter;
    adapter.guardAwait?.(() => {
      // The user has restarted a stopped tween, which has no owner now.
      if (this.#stopped && !adapter.isDone?.()) return () => false;
      const bags = [...this.#owners._speeds.keys()].map((owner) => owner._bag);
      // A tween that was finished for its owner has completed, so an `await` of it goes on.
      return () => !this._finishesOnEnd && (this.#stopped || bags.some((bag) => bag.disposed));
    });
  }

  _isDone(): boolean {
    this.#attach();
    return this.#stopped || this._adapter.isDone?.() === true;
  }

  _isEndless(): boolean {
    const adapter = this._adapter;
    return !adapter.isDestroyed?.() && (adapter.isEndless?.() ?? !adapter.isDone);
  }

  /** Whether `own` should let go of the tween. It keeps one that can play again. */
  _isOver(): boolean {
    return this.#stopped || (this._adapter.isDestroyed?.() ?? this._isDone());
  }

  /** If the adapter cannot tell, a tween that ended without calling the hook was killed. */
  _hasCompleted(): boolean {
    return !this.#stopped && (this._adapter.hasCompleted?.() ?? !this.#removeCompletionHook);
  }

  /**
   * Returns a function that gives the outcome of the current playback, once Knell has stopped that
   * playback or another one has replaced it. Until then, the function gives `undefined`.
   */
  _watchPlayback(): () => boolean | undefined {
    const lastStop = this.#lastStop;
    const clip = this._adapter.getClip?.();
    return () => {
      if (this.#lastStop !== lastStop) return this.#lastStop!._completed;
      return this._adapter.getClip?.() === clip ? undefined : false;
    };
  }

  _isOwnedBy(bag: SubscriptionBag): boolean {
    return this.#bags.has(bag);
  }

  _addOwner(owner: TweenOwner): void {
    this.#owners._set(owner, owner._speed);
    controllers.set(this.#tween, this);
    followedTweens.get(this.#tween)?._update();
    // A parked owner may have been collected, and would then keep the tween paused for ever.
    this.#parkedPauses.clear();
    if (owner._isAwaited) {
      this.#waits.add(owner);
      this.#removeCompletionHook ??= this._adapter.onComplete?.(() => this.#onComplete());
    } else {
      this.#bags.add(owner._bag);
      this.#bagCount++;
    }
  }

  /** This method runs no user code. The caller must call `_update` or `_stop` afterwards. */
  _removeOwner(owner: TweenOwner): void {
    this.#owners._delete(owner);
    if (!this.#waits.delete(owner) && this.#bags.delete(owner._bag)) this.#bagCount--;
    if (this.#bagCount + this.#waits.size === 0) this.#forget();
  }

  /**
   * Drops the reference to an owner that is off stage, since a library may keep the tween for ever.
   * Returns a function that undoes this. The caller must call `_update` after each of the two.
   */
  _park(owner: TweenOwner): () => void {
    const token = {};
    if (owner._speed === PAUSED) this.#parkedPauses.add(token);
    this.#owners._delete(owner);
    return () => {
      this.#parkedPauses.delete(token);
      this.#owners._set(owner, owner._speed);
    };
  }

  /**
   * Applies the owners' time scale and pause state to the tween. If no owner is left, this method
   * restores the tween's own speed.
   *
   * @param owner - The owner that may have changed or left.
   */
  _update(owner: TweenOwner): void {
    if (this.#stopped) return;
    const adapter = this._adapter;
    const owners = this.#owners;
    if (owners._speeds.has(owner)) owners._set(owner, owner._speed);
    if (this.#waits.size === 0) this.#unhook();
    const speed = this.#parkedPauses.size > 0 ? PAUSED : owners._slowest;
    const shouldPause =
      adapter.setPaused !== undefined &&
      (speed === PAUSED || (speed === 0 && !adapter.allowsZeroSpeed));
    const isDone = this._isDone();
    const hasOwner = owners._speeds.size > 0;
    // A tween that is done may be played again, with its own speed or with that of an owner.
    const needsSpeed = !isDone || !hasOwner || adapter.isDestroyed;
    if (needsSpeed && !shouldPause) this.#applyScale(Math.max(speed, 0));
    if (isDone) return void (this.#pausedByKnell = false);
    this.#setPaused(shouldPause);
    if (speed === PAUSED && !hasOwner) this.#reattach = adapter.detach?.();
  }

  /** Stops or finishes the tween. If it can play again, the other callers of `own` still own it. */
  _stop(): void {
    if (this.#stopped) return;
    const adapter = this._adapter;
    const outcome = { _completed: false };
    this.#lastStop = outcome;
    let isDone = false;
    try {
      isDone = this._isDone();
      outcome._completed = isDone && this._hasCompleted();
    } finally {
      this.#stopped = !adapter.isDestroyed || this.#bagCount === 0;
      this.#pausedByKnell = false;
      if (this.#stopped) this.#forget();
      this.#unhook();
      if (!isDone && this._finishesOnEnd && !adapter.isEndless?.()) {
        outcome._completed = true;
        this.#applyScale(1);
        adapter.finish!();
      } else if (!(adapter.isDestroyed?.() ?? isDone)) adapter.stop();
    }
    if (!isDone && !outcome._completed) auditing._hooks?._onStop(this);
    // This comes last, because GSAP renders a running tween when its speed changes.
    if (this.#stopped) this.#applyScale(1);
  }

  /** If the tween is restarted and owned again, it gets a new controller. */
  #forget(): void {
    if (controllers.get(this.#tween) === this) controllers.delete(this.#tween);
  }

  #attach(): void {
    this.#reattach?.();
    this.#reattach = undefined;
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
    const adapter = this._adapter;
    if ((scale === 1 && this.#scaledSpeed === undefined) || adapter.isDestroyed?.()) return;
    const current = adapter.getSpeed?.() ?? this.#scaledSpeed ?? 1;
    // A speed that Knell did not write is the user's. Reversing a tween changes only the sign.
    if (Math.abs(current) !== this.#scaledSpeed) this.#ownSpeed = current;
    else if (current * this.#ownSpeed < 0) this.#ownSpeed *= -1;
    const speed = this.#ownSpeed * scale;
    if (speed !== current) adapter.setSpeed?.(speed);
    // The library may have limited or refused the speed.
    this.#scaledSpeed = scale === 1 ? undefined : Math.abs(adapter.getSpeed?.() ?? speed);
  }

  #onComplete(): void {
    // A script that resumes may wait for the tween again, and that wait is for the next playback.
    for (const wait of [...this.#waits]) operateInCallback(wait._state, () => wait._finish(true));
  }
}
