import { handleError, Resource, runDeferred } from '../core/internal/resources.js';
import type { SubscriptionBag, Tick } from '../index.js';
import type { TweenController, TweenOwner } from './controller.js';
import { type Polled, pollerOf } from './poller.js';

/** The resource by which a bag owns a tween, for `own` or for a script's `waitFor`. */
export class OwnedTween extends Resource<SubscriptionBag> implements TweenOwner, Polled {
  declare readonly _name: string;
  declare readonly _isAwaited: boolean;
  readonly #controller: TweenController;
  readonly #onDone: ((completed: boolean) => void) | undefined;
  #hasFinished = false;
  #reattach: (() => void) | undefined;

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
  }

  get _kind(): 'tween' {
    return 'tween';
  }

  override _register(): void {
    this._onLeave();
    super._register();
    this.#controller._addOwner(this);
    this._onRestore();
  }

  /** A timeline may have become endless since it was owned. */
  override _onLeave(): void {
    const adapter = this.#controller._adapter;
    this._isFinite = this._isAwaited || !(adapter.isEndless?.() ?? !adapter.isDone);
  }

  override _onPark(): void {
    pollerOf(this._state)._remove(this);
    this._defer(() => (this.#reattach = this.#controller._adapter.detach?.()));
  }

  override _onRestore(): void {
    if (this.#controller._adapter.isDone) pollerOf(this._state)._add(this);
    const reattach = this.#reattach;
    this.#reattach = undefined;
    if (reattach) this._defer(reattach);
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
    this._defer(() => this.#controller._update());
  }

  /** Ends the resource and stops the tween at once, unless the tween has finished. */
  _stop(): void {
    this._end('disposed');
    if (!this.#hasFinished) this.#controller._stop();
  }

  _poll(tick: Tick): void {
    const controller = this.#controller;
    const { _bag: bag, _handler: handler } = this;
    try {
      if (controller._isDone()) this._finish(controller._hasCompleted());
      // The user may have played the tween during a pause, or replaced its scaled speed.
      else if (!this._running || this._timeScale !== 1) controller._update();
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
