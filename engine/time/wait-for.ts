/**
 * The waits for something outside the bus: a promise, a tween, a condition, or the event of another
 * library's emitter or signal.
 */

import { BUILT_IN_ADAPTERS, type WaitableTween } from '../adapters/index.js';
import {
  type AnyEventClass,
  type ArgumentsOfSignal,
  assertArgument,
  assertHandler,
  assertNoSurplus,
  checkOptions,
  type EventName,
  type EventOfProperty,
  type FirstArgument,
  isFunction,
  isObject,
  type ListenSource,
  OPTION,
  type TypedSignal,
  type TypedSource,
  type WithEventProperty,
} from '../core/internal/checks.js';
import {
  AbortError,
  assertEventName,
  attempt,
  findSourceAdapter,
  Listener,
  operateInCallback,
  sourceAdapterFor,
  Watcher,
} from '../core/internal/resources.js';
import type { EndCause } from '../core/internal/tools.js';
import { engineBagOf } from '../extend/hosts.js';
import { type SubscriptionBag, Tick } from '../index.js';
import { adapterFor, type TweenAdapter } from '../tweens/adapter.js';
import { controllerFor } from '../tweens/controller.js';
import { OwnedTween } from '../tweens/owned-tween.js';
import { failure, type Outcome, success } from './coroutine.js';
import { LazyWait, type Wait } from './lazy-wait.js';
import { HostAbortError, type ScriptContext } from './script-context.js';
import { withTakeOver } from './signal-waits.js';
import { until } from './waits.js';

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
    this.#context?._resumeLater(() => this.#done?.(outcome));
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
  override readonly _isFinite = true;
  readonly #resumer: Resumer;
  readonly #filter: Function | undefined;
  #watcher: Watcher | undefined;

  constructor(
    context: ScriptContext,
    source: object,
    name: string | symbol | undefined,
    filter: Function | undefined,
    resumer: Resumer,
  ) {
    const adapter = sourceAdapterFor(source, name);
    super(
      context._bag,
      source,
      name === undefined ? withTakeOver(adapter) : adapter,
      name,
      context._handler,
    );
    this.#filter = filter;
    this.#resumer = resumer;
  }

  /** Aborts the wait if the engine's object that owns this bag leaves or is destroyed. */
  _watch(sourceBag: SubscriptionBag): void {
    this.#watcher = new Watcher(sourceBag, (cause) => {
      this._end('disposed');
      if (cause === 'left') this.#abort('left the stage or became inactive', HostAbortError);
      else this.#abort('was destroyed');
    });
  }

  #abort(reason: string, Kind = AbortError): void {
    const event = this._name === undefined ? 'a signal' : `"${String(this._name)}"`;
    const error = new Kind(`Knell ended this wait for ${event}: its source ${reason}.`);
    this.#resumer._resumeLater(failure(error));
  }

  protected override _createCallback(): (...args: unknown[]) => void {
    return (...args) => {
      // eventemitter3 still calls a listener that was removed earlier in the same emit.
      if (!this._active) return;
      let outcome = success(args[0]);
      try {
        if (this.#filter && !this.#filter.apply((this._bag as SubscriptionBag).owner, args)) return;
      } catch (error) {
        outcome = failure(error);
      }
      operateInCallback(this._state, () => this.#finish(outcome));
    };
  }

  protected override _close(errors: unknown[]): void {
    if (errors.length > 0) return this.#finish(failure(errors[0]));
    this._end('disposed');
    this.#abort('completed');
  }

  protected override _onEnd(cause: EndCause): void {
    super._onEnd(cause);
    this.#watcher?._cancel();
    if (cause === 'target dropped') this.#abort('was destroyed or dropped');
  }

  #finish(outcome: Outcome): void {
    attempt(this._dispose, this);
    this.#resumer._resume(outcome);
  }
}

/**
 * The events by which engines announce a destruction. Knell learns of a destruction earlier, so
 * watching the source would abort a wait for one of these.
 */
const DESTRUCTION_EVENTS: unknown[] = ['destroyed', 'destroy', 'dispose'];

function waitForEvent(
  source: object,
  name: string | symbol | undefined,
  options: SourceWaitOptions<never> | undefined,
): Wait<unknown> {
  sourceAdapterFor(source, name);
  checkOptions(options, { filter: OPTION._function });
  const filter = options?.filter;
  return new LazyWait((context, done) => {
    const resumer = new Resumer(context, done);
    const listener = new EventWaitListener(context, source, name, filter, resumer);
    listener._start();
    const isWatched = listener._active && !DESTRUCTION_EVENTS.includes(name);
    const sourceBag = isWatched ? engineBagOf(source, context._state) : undefined;
    if (sourceBag) listener._watch(sourceBag);
    return () => {
      resumer._cancel();
      listener._end('disposed');
    };
  });
}

/** The condition is tried after the tick's other handlers, so that it sees what they changed. */
function waitForCondition(condition: () => unknown): Wait {
  assertHandler(condition);
  return new LazyWait((context, done) => {
    let outcome = success();
    function isOver(): boolean {
      try {
        const result: unknown = condition.call(context._bag.owner);
        assertArgument(!isThenable(result), 'a condition that returns no promise', condition);
        return Boolean(result);
      } catch (error) {
        outcome = failure(error);
        return true;
      }
    }
    if (isOver()) done(outcome);
    else if (context._active) {
      const tick = until(Tick, { filter: isOver, priority: -Number.MAX_VALUE }) as LazyWait<Tick>;
      return tick._request._begin(context, () => done(outcome));
    }
    return () => {};
  });
}

/** @internal */
export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  isFunction((value as PromiseLike<unknown> | undefined)?.then);

/**
 * @internal Whether a function is an event class, and not a condition. Only a class has a
 * `prototype` that is read-only or has a base.
 */
export const isEventClass = (value: unknown): value is AnyEventClass =>
  isFunction(value) &&
  isObject(value.prototype) &&
  (Object.getOwnPropertyDescriptor(value, 'prototype')?.writable === false ||
    Object.getPrototypeOf(value.prototype)?.constructor?.name !== 'Object') &&
  Object.getPrototypeOf(value.prototype)?.[Symbol.toStringTag] === undefined;

/** The options of a wait for the event of an emitter or a signal. */
export interface SourceWaitOptions<First> {
  /** The wait ends only for an event for which this function returns a truthy value. */
  readonly filter?: ((first: First, ...rest: never[]) => unknown) | undefined;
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
export function waitFor<Waitable extends WaitableTween>(tween: Waitable): Wait<boolean>;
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
 * In a script, waits for the next event of another library's emitter. The listener is removed if
 * the script ends first. An event that arrives while the bag is paused is kept until the bag
 * resumes.
 *
 * @param source - An object with `on` and `off`, or with `addEventListener` and `removeEventListener`.
 * @param name - The name of the source's event.
 * @param options - A `filter`.
 * @returns A wait that gives the event's first argument. If the source does not declare its type,
 * pass that as the type argument. The wait throws an `AbortError` if the source is destroyed, leaves
 * the stage, or is dropped as a target.
 * @throws `TypeError` if the source is of another kind, or the name is not a string or a symbol.
 * @example
 * const { key } = yield* waitFor(window, 'keydown');
 * yield* waitFor(sprite.play('hurt'), 'animationcomplete');
 */
export function waitFor<
  Result = unknown,
  Name extends string = never,
  Source = unknown,
  Events = unknown,
>(
  source: TypedSource<Source, Events>,
  name: EventName<Name>,
  options?: SourceWaitOptions<FirstArgument<Source, Events, Name, Result>>,
): Wait<FirstArgument<Source, Events, Name, Result>>;
/**
 * The same, for a call that gives the name and the source as type arguments.
 *
 * @param source - A DOM target or a Pixi container.
 * @param name - The name of the source's event.
 * @returns A wait that gives the event.
 * @throws `TypeError` if an argument is wrong.
 */
export function waitFor<
  Name extends string = never,
  Source extends WithEventProperty<Name> = never,
>(
  source: NoInfer<Source> & ListenSource,
  name: NoInfer<Name>,
): Wait<EventOfProperty<Source[`on${Name}`]>>;
/**
 * In a script, waits for the next value of a signal or an observable, in the same way as for an
 * emitter.
 *
 * @param signal - An object with `connect`, with `add` and `remove`, or with `subscribe`.
 * @param options - A `filter`.
 * @returns A wait that gives the signal's first argument. It throws the error of an observable that
 * fails, and an `AbortError` if the observable completes first.
 * @throws `TypeError` if the signal is of another kind, or an option is wrong.
 * @example
 * yield* waitFor(button.onPress);
 */
export function waitFor<Source>(
  signal: TypedSignal<Source>,
  options?: SourceWaitOptions<ArgumentsOfSignal<Source>[0]>,
): Wait<ArgumentsOfSignal<Source>[0]>;
/**
 * In a script, waits until a function returns a truthy value. The function is tried at once, and
 * then on each tick that the script's bag receives.
 *
 * @param condition - The function. It must not be async.
 * @returns A wait that gives nothing, or throws the function's error.
 * @throws `TypeError` if there is a further argument.
 * @example
 * yield* waitFor(() => enemies.length === 0);
 */
export function waitFor(condition: () => unknown): Wait;
export function waitFor(what: unknown, ...rest: unknown[]): Wait<unknown> {
  return waitForAnything(what, rest);
}

/** @internal Returns the wait for the arguments of `waitFor`. */
export function waitForAnything(what: unknown, rest: unknown[]): Wait<unknown> {
  // Tweens come first, because a GSAP timeline is also a thenable and has `add` and `remove`.
  const hasName = typeof rest[0] === 'string' || typeof rest[0] === 'symbol';
  const adapter = hasName ? undefined : adapterFor(what, BUILT_IN_ADAPTERS);
  const isTween = adapter?.isDone !== undefined;
  const mayBeSignal = !hasName && !isTween && !isThenable(what) && !isEventClass(what);
  if (mayBeSignal && findSourceAdapter(what, undefined)) {
    assertNoSurplus(rest[1]);
    return waitForEvent(what as object, undefined, rest[0] as never);
  }
  if (hasName || (rest.length > 0 && findSourceAdapter(what, ''))) {
    assertEventName(rest[0]);
    assertNoSurplus(rest[2]);
    return waitForEvent(what as object, rest[0], rest[1] as never);
  }
  assertArgument(
    isTween || isThenable(what) || (isFunction(what) && !isEventClass(what)),
    isEventClass(what)
      ? 'no event class (wait for one with until)'
      : 'a promise, a Phaser or GSAP tween, an Animation, an object with stop() and isDone(), ' +
          'a signal, a condition, or an emitter and an event name',
    what,
  );
  assertNoSurplus(rest[0]);
  if (isTween) return waitForTween(what as object, adapter);
  return isThenable(what) ? waitForPromise(what) : waitForCondition(what as () => unknown);
}
