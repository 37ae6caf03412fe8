import { LEFT } from '../core/internal/bindings.js';
import { handleError, Resource, runDeferred } from '../core/internal/resources.js';
import type { SubscriptionBag, Tick } from '../index.js';
import type { TweenController, TweenOwner } from './controller.js';
import { PAUSED } from './owner-speeds.js';
import { type Polled, pollerOf } from './poller.js';

/** The resource by which a bag owns a tween, for `own` or for a script's `waitFor`. */
export class OwnedTween extends Resource<SubscriptionBag> implements TweenOwner, Polled {
  declare readonly _name: string;
  declare readonly _isAwaited: boolean;
  readonly #controller: TweenController;
  readonly #onDone: ((completed: boolean) => void) | undefined;
  #hasFinished = false;
  #unpark: (() => void) | undefined;
  /** For a wait, gives the outcome once its playback has been stopped or replaced. */
  readonly #earlyOutcome: (() => boolean | undefined) | undefined;

  /**
   * @param handler - The function that the tools and `onError` show for this resource.
   * @param onDone - Resumes the script that waits for the tween.
   */
  constructor(
    bag: SubscriptionBag,
    handler: Function,
    controller: TweenController,
    onDone?: (completed: boolean) => void,
  ) {
    super(bag, handler);
    this._name = controller._adapter.name;
    this._isAwaited = onDone !== undefined;
    this.#controller = controller;
    this.#onDone = onDone;
    this.#earlyOutcome = onDone && controller._watchPlayback();
  }

  get _kind(): 'tween' {
    return 'tween';
  }

  get _speed(): number {
    const reasons = this._bag._reasons;
    // Leaving pauses only what is endless.
    const isPaused =
      reasons & ~LEFT || (reasons && !this._isFinite && this.#controller._isEndless());
    return isPaused ? PAUSED : this._timeScale;
  }

  override _register(): void {
    this.#updateIsFinite();
    super._register();
    this.#controller._addOwner(this);
    this._onRestore();
  }

  /** `own` keeps a thing that can play again, so that a pooled object still has it in its next life. */
  #updateIsFinite(): void {
    const controller = this.#controller;
    this._isFinite =
      this._isAwaited || !(controller._adapter.isDestroyed || controller._isEndless());
  }

  override _onLeave(): void {
    const controller = this.#controller;
    // A timeline may have become endless since it was owned.
    this.#updateIsFinite();
    if (!this._isFinite && !controller._isEndless() && !controller._isDone())
      this._defer(() => controller._stop());
  }

  override _onPark(): void {
    pollerOf(this._state)._remove(this);
    this.#unpark = this.#controller._park(this);
    this.#updateSoon();
  }

  override _onRestore(): void {
    const adapter = this.#controller._adapter;
    if (adapter.isDone ?? adapter.isDestroyed) pollerOf(this._state)._add(this);
    this.#unpark?.();
    this.#unpark = undefined;
    this.#updateSoon();
  }

  override _onPause(): void {
    this.#updateSoon();
  }

  override _onResume(): void {
    this.#updateSoon();
  }

  override _onRescale(): void {
    this.#updateSoon();
  }

  protected _onEnd(): void {
    this.#controller._removeOwner(this);
    pollerOf(this._state)._remove(this);
    if (this.#hasFinished) this.#updateSoon();
    else this._defer(() => this._stop());
  }

  /** An update is deferred because it may call the user's callbacks. */
  #updateSoon(): void {
    this._defer(() => this.#controller._update(this));
  }

  /** Ends the resource and stops the tween at once, unless its playback is already over. */
  _stop(): void {
    this._end('disposed');
    if (this.#hasFinished) return;
    if (this.#earlyOutcome?.() === undefined) this.#controller._stop();
    else this.#controller._update(this);
  }

  /** Returns whether the tween completed, or `undefined` if this resource should go on. */
  #outcome(): boolean | undefined {
    const controller = this.#controller;
    if (!this.#earlyOutcome) return controller._isOver() || undefined;
    const outcome = this.#earlyOutcome();
    if (outcome !== undefined) return outcome;
    const isAtEnd = controller._isDone() || controller._adapter.isAtEnd?.();
    return isAtEnd ? controller._hasCompleted() : undefined;
  }

  _poll(tick: Tick): void {
    const controller = this.#controller;
    const { _bag: bag, _handler: handler } = this;
    try {
      const outcome = this.#outcome();
      if (outcome !== undefined) this._finish(outcome);
      // The user may have played the tween during a pause, or replaced its scaled speed.
      else if (!this._running || this._timeScale !== 1) controller._update(this);
    } catch (error) {
      try {
        // We stop the tween, since it would throw again on every tick.
        controller._stop();
      } catch {
        // Only the first error is reported.
      }
      handleError(this._state, error, tick, handler, bag.owner);
      this._finish(false);
    }
  }

  _finish(completed: boolean): void {
    if (!this._active) return;
    this.#hasFinished = true;
    this._end('once');
    // The deferred tasks restore the tween's own speed. They run before the script resumes, because
    // the script may play the tween again.
    runDeferred(this._state);
    this.#onDone?.(completed);
  }
}
