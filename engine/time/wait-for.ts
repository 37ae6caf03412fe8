/** The waits for something outside the bus: a promise, a tween, or another emitter's event. */

import { BUILT_IN_ADAPTERS, type Tween } from '../adapters/index.js';
import {
  assertArgument,
  type EventOfProperty,
  isFunction,
  type ListenSource,
  type WithEventProperty,
} from '../core/internal/checks.js';
import { AbortError, attempt, Listener, operateInCallback } from '../core/internal/resources.js';
import type { EndCause } from '../core/internal/tools.js';
import { adapterFor, type TweenAdapter } from '../tweens/adapter.js';
import { controllerFor } from '../tweens/controller.js';
import { OwnedTween } from '../tweens/owned-tween.js';
import { failure, type Outcome, success } from './coroutine.js';
import { LazyWait, type Wait } from './lazy-wait.js';
import type { ScriptContext } from './script-context.js';

/**
 * Resumes a script with an outcome from outside the bus. Once the wait is canceled, the resumer
 * drops its references, so a promise that is still pending does not keep the script's owner alive.
 */
class Resumer {
  #context: ScriptContext | undefined;
  #done: ((outcome: Outcome) => void) | undefined;

  constructor(context: ScriptContext, done: (outcome: Outcome) => void) {
    this.#context = context;
    this.#done = done;
  }

  _resume(outcome: Outcome): void {
    this.#context?._resumeFromOutside(() => this.#done?.(outcome));
  }

  /** Use this method in place of `_resume` outside any operation. */
  _resumeInCallback(outcome: Outcome): void {
    if (this.#context) operateInCallback(this.#context._state, () => this._resume(outcome));
  }

  /** Use this method in place of `_resume` while the store is being changed. */
  _resumeLater(outcome: Outcome): void {
    this.#context!._resumeLater(() => this.#done?.(outcome));
  }

  _cancel(): void {
    this.#context = this.#done = undefined;
  }
}

/** This is a separate function so that the promise's closure refers to nothing but the resumer. */
function resumeWhenSettled(outcome: Promise<Outcome>, resumer: Resumer): void {
  void outcome.then((result) => resumer._resumeInCallback(result));
}

function waitForPromise(thenable: PromiseLike<unknown>): Wait<unknown> {
  // The rejection counts as handled from now on, even if the script never reaches the wait.
  const outcome = Promise.resolve(thenable).then(success, failure);
  return new LazyWait((context, done) => {
    const resumer = new Resumer(context, done);
    resumeWhenSettled(outcome, resumer);
    return () => resumer._cancel();
  });
}

function waitForTween(tween: object, adapter: TweenAdapter): Wait<boolean> {
  return new LazyWait(
    (context, done) => {
      const controller = controllerFor(tween, adapter);
      if (controller._isDone() || adapter.isAtEnd?.()) {
        done(success(controller._hasCompleted()));
        return () => {};
      }
      const resumer = new Resumer(context, done);
      const owned = new OwnedTween(context._bag, context._handler, controller, (completed) =>
        resumer._resume(success(completed)),
      );
      owned._register();
      return () => {
        resumer._cancel();
        // The tween must stop before the script goes on, since the script may play it again.
        try {
          owned._stop();
        } catch (error) {
          context._fail(error);
        }
      };
    },
    () => controllerFor(tween, adapter)._stop(),
  );
}

/**
 * A script's listener for one event. Unlike other listeners, this one also receives its event while
 * the bag is paused.
 */
class EventWaitListener extends Listener {
  override readonly _isAwaited = true;
  readonly #resumer: Resumer;

  constructor(context: ScriptContext, source: object, name: string | symbol, resumer: Resumer) {
    super(context._bag, source, name, context._handler);
    this.#resumer = resumer;
  }

  protected override _createNative(): (first: unknown) => void {
    return (first) => {
      // eventemitter3 still calls a listener that was removed earlier in the same emit.
      if (!this._active) return;
      operateInCallback(this._state, () => {
        attempt(this._dispose, this);
        this.#resumer._resume(success(first));
      });
    };
  }

  protected override _onEnd(cause: EndCause): void {
    super._onEnd(cause);
    if (cause !== 'target dropped') return;
    const message = `Knell ended this wait for "${String(this._name)}": its source was destroyed or dropped.`;
    this.#resumer._resumeLater(failure(new AbortError(message)));
  }
}

function waitForEvent(source: object, name: string | symbol): Wait<unknown> {
  Listener._checkSource(source, name);
  return new LazyWait((context, done) => {
    const resumer = new Resumer(context, done);
    const listener = new EventWaitListener(context, source, name, resumer);
    listener._start();
    return () => {
      resumer._cancel();
      listener._end('disposed');
    };
  });
}

/**
 * In a script, waits for a tween. The script owns the tween meanwhile, as with `own`, so the tween
 * is stopped if the script ends first. A tween that was killed is noticed by the next `Tick`.
 *
 * @param tween - Anything that `own` accepts. An object with only `stop()` also needs `isDone()`.
 * @returns A wait that gives `true` if the tween completed, and `false` if someone else killed it.
 * @throws `TypeError` if the argument is of another kind.
 * @example
 * yield* waitFor(scene.tweens.add({ targets: sprite, alpha: 0, duration: 300 }));
 */
export function waitFor(
  tween: Tween & ({ isDone(): boolean } | { isPendingRemove(): boolean } | { stop?: undefined }),
): Wait<boolean>;
/**
 * In a script, waits for a promise. If the script ends first, the outcome is ignored, and a
 * rejection is not reported. If the promise settles while the bag is paused, the script resumes
 * when the bag resumes.
 *
 * @param promise - A promise or another thenable.
 * @returns A wait that gives the promise's value, or throws its rejection at the `yield*`.
 * @throws `TypeError` if the argument is of another kind.
 * @example
 * const texture = yield* waitFor(Assets.load('boss.png'));
 */
export function waitFor<Result>(promise: PromiseLike<Result>): Wait<Result>;
/**
 * In a script, waits for the next event of a DOM target or a Pixi container. The listener is
 * removed if the script ends first. An event that arrives while the bag is paused is kept until the
 * bag resumes.
 *
 * @param source - An object with `on` and `off`, or with `addEventListener` and `removeEventListener`.
 * @param name - The name of the source's event.
 * @returns A wait that gives the event. The wait throws an `AbortError` if the source is dropped as
 * a target.
 * @throws `TypeError` if the source is of another kind, or the name is not a string or a symbol.
 * @example
 * const { key } = yield* waitFor(window, 'keydown');
 */
export function waitFor<Name extends string, Source extends WithEventProperty<Name>>(
  source: Source & ListenSource,
  name: Name,
): Wait<EventOfProperty<Source[`on${Name}`]>>;
/**
 * In a script, waits for the next event of any other emitter, in the same way as for a DOM target.
 *
 * @param source - An object with `on` and `off`, or with `addEventListener` and `removeEventListener`.
 * @param name - The name of the source's event.
 * @returns A wait that gives the event's first argument. Pass its type as the type argument.
 * @throws `TypeError` if the source is of another kind, or the name is not a string or a symbol.
 * @example
 * yield* waitFor(sprite.play('hurt'), 'animationcomplete');
 */
export function waitFor<Result = unknown>(
  source: ListenSource,
  name: string | symbol,
): Wait<Result>;
export function waitFor(what: unknown, ...name: unknown[]): Wait<unknown> {
  if (name.length > 0) return waitForEvent(what as object, name[0] as string);
  // Tweens come first, because a GSAP tween is a thenable too.
  const adapter = adapterFor(what, BUILT_IN_ADAPTERS);
  if (adapter?.isDone) return waitForTween(what as object, adapter);
  assertArgument(
    isFunction((what as PromiseLike<unknown> | undefined)?.then),
    'a promise, a Phaser or GSAP tween, an Animation, an object with stop() and isDone(), or an emitter and an event name',
    what,
  );
  return waitForPromise(what as PromiseLike<unknown>);
}
