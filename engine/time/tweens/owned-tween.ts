import {
  BagResource,
  type BusControl,
  controlOf,
  type Errors,
  mergeErrors,
  tryCall,
} from '../../core/internal/resources.js';
import type { EndCause } from '../../core/internal/tools.js';
import type { SubscriptionBag, Tick } from '../../index.js';
import type { TweenController, TweenOwner } from './tween-controller.js';
import { type Polled, pollerOf } from './tween-poller.js';

/** The resource by which a bag owns a tween, for `own` or for a script's `waitFor`. */
export class OwnedTween extends BagResource<SubscriptionBag> implements TweenOwner, Polled {
  declare readonly _name: string;
  readonly _isAwaited: boolean;
  readonly #control: BusControl;
  readonly #controller: TweenController;
  readonly #onDone: ((completed: boolean) => Errors) | undefined;
  #hasFinished = false;

  /**
   * @param handler - The function that the tools and `onError` show for this resource.
   * @param onDone - Resumes the script that waits for the tween.
   */
  constructor(
    bag: SubscriptionBag,
    handler: Function,
    controller: TweenController,
    onDone?: (completed: boolean) => Errors,
  ) {
    super(bag, handler);
    this._name = controller._adapter._name;
    this._isAwaited = onDone !== undefined;
    this.#control = controlOf(bag);
    this.#controller = controller;
    this.#onDone = onDone;
  }

  get _kind(): 'tween' {
    return 'tween';
  }

  /** The caller must run the deferred tasks afterwards. */
  override _register(): void {
    super._register();
    this.#controller._addOwner(this);
    if (this.#controller._adapter._canFinish) pollerOf(this.#control)._add(this);
    this._onListeningChanged();
  }

  _onListeningChanged(): void {
    this.#control._defer(this);
  }

  override _onTimeScaleChanged(): void {
    this.#control._defer(this);
  }

  /**
   * Updates the tween. This is a deferred task, because an update may call the user's callbacks.
   */
  _run(): Errors {
    return tryCall(this.#controller._update, this.#controller);
  }

  override _onEnded(cause: EndCause): void {
    this.#controller._removeOwner(this);
    pollerOf(this.#control)._remove(this);
    this.#control._defer(this.#hasFinished ? this : { _run: () => this._stop() });
    super._onEnded(cause);
  }

  /** Ends the resource and stops the tween at once, unless the tween has finished. */
  _stop(): Errors {
    this._end('disposed');
    return this.#hasFinished ? undefined : tryCall(this.#controller._stop, this.#controller);
  }

  _poll(tick: Tick): Errors {
    const controller = this.#controller;
    const { _bag: bag, _handler: handler } = this;
    try {
      if (controller._isDone()) return this._finish(controller._hasCompleted());
      // The user may have played the tween during a pause, or replaced its scaled speed.
      if (!this._running || this._timeScale !== 1) controller._update();
      return undefined;
    } catch (error) {
      // We stop the tween, since it would throw again on every tick. Only the first error is
      // reported.
      tryCall(controller._stop, controller);
      const errors = this.#control._handleError(error, { event: tick, handler, owner: bag.owner });
      return mergeErrors(errors, this._finish(false));
    }
  }

  _finish(completed: boolean): Errors {
    if (!this._active) return undefined;
    this.#hasFinished = true;
    this._end('once');
    // The deferred tasks restore the tween's own speed. They run before the script resumes, because
    // the script may play the tween again.
    return mergeErrors(this.#control._runDeferred(), this.#onDone?.(completed));
  }
}
