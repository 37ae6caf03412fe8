/** `wait`: the waits of a script, as promises for `async` functions. */

import type { WaitableTween } from '../adapters/index.js';
import { LEFT } from '../core/internal/bindings.js';
import {
  type AnyEventClass,
  type ArgumentsOfSignal,
  assertArgument,
  assertNoSurplus,
  assertTime,
  type EventName,
  type EventOf,
  type FirstArgument,
  type TypedSignal,
  type TypedSource,
} from '../core/internal/checks.js';
import {
  type AbortError,
  auditing,
  type BusState,
  operate,
  operateInCallback,
  reportUncaught,
  Resource,
  stateOfBag,
} from '../core/internal/resources.js';
import type { EndCause } from '../core/internal/tools.js';
import { bagOf, type Host, nameOfHost } from '../extend/hosts.js';
import type { SubscriptionBag } from '../index.js';
import type { Outcome, WaitRequest } from './coroutine.js';
import { isWait, type LazyWait, type Wait } from './lazy-wait.js';
import { HostAbortError, ScriptContext } from './script-context.js';
import { Timer } from './timer.js';
import { isEventClass, type SourceWaitOptions, waitForAnything } from './wait-for.js';
import { until, type UntilOptions } from './waits.js';

/**
 * How many microtasks pass before Knell checks the host of a wait. The code after an `await` runs
 * one microtask after that check, and async code that was already under way could end the host in
 * between. This delay lets that code finish first. Each `async` function that returns to its caller
 * takes one microtask. With 16, a loop of waits took over twice as long as with plain promises.
 */
const QUIET_MICROTASKS = 8;

/** A loop that catches the abort and waits again would otherwise freeze the page. */
const MAX_WAITS_ON_ENDED_HOST = 10_000;

/** The waits that have an outcome, oldest first, for all buses. They are settled one at a time. */
let due: { _settle(): void }[] = [];
let isSettling = false;

const resolved = /* @__PURE__ */ Promise.resolve();

function queue(wait: { _settle(): void }): void {
  due.push(wait);
  if (!isSettling) void settleDueWaits();
}

async function settleDueWaits(): Promise<void> {
  isSettling = true;
  while (due.length > 0) {
    const waits = due;
    due = [];
    for (const each of waits) {
      for (let count = 0; count < QUIET_MICROTASKS; count++) await resolved;
      each._settle();
    }
  }
  isSettling = false;
}

const END_TEXTS: Partial<Record<EndCause, string>> = {
  left: 'it left the stage or became inactive',
  'bag cleared': 'its bag was cleared',
  'bus cleared': 'the bus was cleared',
};

const abortErrorOf = (bag: SubscriptionBag, cause: EndCause): AbortError =>
  new HostAbortError(
    `Knell ended a wait of ${nameOfHost(bag)}, because ` +
      `${END_TEXTS[cause] ?? 'it was destroyed or disposed'}. If that is expected, run this code ` +
      'in script(host, async ({ wait }) => { … }), which ends quietly with its host.',
    cause === 'left' ? bag._owner : undefined,
  );

/** The functions that settle the promise of one `wait`. */
interface Settlers {
  readonly _resolve: (value: unknown) => void;
  readonly _reject: (error: unknown) => void;
}

/** A wait ends `once` when it settles, and is `disposed` only if the caller never got its promise. */
function rejectIfAborted(settlers: Settlers, bag: SubscriptionBag, cause: EndCause): void {
  if (cause !== 'once' && cause !== 'disposed') settlers._reject(abortErrorOf(bag, cause));
}

/** The resource of one `wait`. It lasts until the promise settles, which is after the outcome. */
class PromisedWait extends Resource<SubscriptionBag> {
  override readonly _isFinite = true;
  readonly #settlers: Settlers;
  readonly #request: WaitRequest;
  readonly #context = new ScriptContext(this);
  #cancel: (() => void) | undefined;
  #outcome: Outcome | undefined;

  constructor(bag: SubscriptionBag, request: WaitRequest, settlers: Settlers) {
    super(bag, wait);
    this.#request = request;
    this.#settlers = settlers;
  }

  get _kind(): 'wait' {
    return 'wait';
  }

  override _register(): void {
    super._register();
    const cancel = this.#request._begin(this.#context, (outcome) => {
      this.#outcome ??= outcome;
      queue(this);
    });
    // The user's condition or filter may have ended the host.
    if (this._active) this.#cancel = cancel;
    else cancel();
  }

  /** If the host has been paused since the outcome came, the wait is queued again on resuming. */
  _settle(): void {
    if (!this._running) return;
    const { _failed: failed, _value: value } = this.#outcome!;
    operateInCallback(this._state, () => this._end('once'));
    if (failed) this.#settlers._reject(value);
    else this.#settlers._resolve(value);
  }

  override _onResume(): void {
    if (this.#outcome) queue(this);
    else this.#context._runQueuedSoon();
  }

  protected _onEnd(cause: EndCause): void {
    // A wait that has its outcome has nothing left to cancel, and must not stop a replayed tween.
    if (this.#cancel && !this.#outcome) this._defer(this.#cancel);
    rejectIfAborted(this.#settlers, this._bag, cause);
  }
}

/**
 * A `wait` for a time, which is by far the most common. One timer does the work of a `PromisedWait`
 * and its `sleep`, in about half the time.
 */
class TimedWait extends Timer {
  readonly #settlers: Settlers;
  #isDue = false;

  constructor(bag: SubscriptionBag, ms: number, settlers: Settlers) {
    super(bag, wait, ms, false);
    this.#settlers = settlers;
  }

  get _kind(): 'wait' {
    return 'wait';
  }

  _fire(): void {
    this._clock._pause(this);
    this.#isDue = true;
    queue(this);
  }

  _settle(): void {
    if (!this._running) return;
    operateInCallback(this._state, () => this._end('once'));
    this.#settlers._resolve(undefined);
  }

  override _onResume(): void {
    if (this.#isDue) queue(this);
    else super._onResume();
  }

  protected override _onEnd(cause: EndCause): void {
    super._onEnd(cause);
    rejectIfAborted(this.#settlers, this._bag, cause);
  }
}

/** @internal The bags of async scripts. A wait in a script may begin during a pause. */
export const scriptBags = new WeakSet<object>();
const warnedBuses = new WeakSet<BusState>();
const waitsOnEndedHosts = new WeakMap<object, number>();

function warnIfPaused(state: BusState, bag: SubscriptionBag): void {
  if ((bag._reasons & ~LEFT) === 0 || scriptBags.has(bag) || warnedBuses.has(state)) return;
  warnedBuses.add(state);
  globalThis.console.warn(
    `Knell began a wait on ${nameOfHost(bag)}, which is paused, so the code after it will not run ` +
      'until that host resumes. If this code must run during the pause, as in a pause menu, give ' +
      'the wait a host that is not paused. Knell warns of this once for each bus.',
  );
}

function waitOnEndedHost(bag: SubscriptionBag): Promise<never> {
  const count = (waitsOnEndedHosts.get(bag) ?? 0) + 1;
  waitsOnEndedHosts.set(bag, count % MAX_WAITS_ON_ENDED_HOST);
  if (count < MAX_WAITS_ON_ENDED_HOST) return Promise.reject(abortErrorOf(bag, 'bag disposed'));
  reportUncaught(
    new RangeError(
      `Knell stopped code that began ${count} waits on ${nameOfHost(bag)} after it had ended. ` +
        'A loop must not catch the AbortError and wait again.',
    ),
  );
  return new Promise(() => {});
}

/** Checks the arguments of `wait`. A time needs no request. */
function requestFor(what: unknown, rest: unknown[]): WaitRequest | undefined {
  if (typeof what === 'number') {
    assertTime(what);
    assertNoSurplus(rest[0]);
    return undefined;
  }
  let lazy: Wait<unknown>;
  if (isEventClass(what)) {
    assertNoSurplus(rest[1]);
    lazy = until(what, rest[0] as never);
  } else {
    const expected = 'something to wait for, as in wait(host, 300), and no wait of a generator';
    assertArgument(Object(what) === what && !isWait(what), expected, what);
    lazy = waitForAnything(what, rest);
  }
  auditing._hooks?._onWaitRun(lazy);
  return (lazy as LazyWait<unknown>)._request;
}

/** @internal Implements `wait`, and the `wait` of an async script. */
export function waitIn(bag: SubscriptionBag, what: unknown, rest: unknown[]): Promise<unknown> {
  const request = requestFor(what, rest);
  const state = stateOfBag(bag);
  if (bag.disposed) {
    request?._skip?.();
    return waitOnEndedHost(bag);
  }
  warnIfPaused(state, bag);
  let resource!: Resource;
  const promise = new Promise((resolve, reject) => {
    const settlers = { _resolve: resolve, _reject: reject };
    resource = request
      ? new PromisedWait(bag, request, settlers)
      : new TimedWait(bag, what as number, settlers);
  });
  // This call is outside the promise's executor, so that errors are thrown instead of rejecting.
  operate(
    state,
    () => resource._register(),
    () => resource._end('disposed'),
  );
  return promise;
}

/** A condition is a function too, but it can be called. */
type NotACondition<Type> = Type extends (...args: never) => unknown ? never : unknown;

/**
 * Waits for `ms` of the host's time, counted from the end of the current tick. The code directly
 * after the `await` never runs while the host is paused, or after it has ended. If the host ends or
 * leaves the stage first, the promise rejects with an `AbortError`. The same holds for every form
 * of `wait`.
 *
 * @param host - Whoever waits: a bag, an entity or a connected engine's object.
 * @param ms - The delay. A delay of 0 lasts until the next tick.
 * @returns A promise that resolves to nothing.
 * @throws `TypeError` if an argument or an option is wrong.
 * @example
 * await wait(enemy, 300);
 */
export function wait(host: Host<unknown>, ms: number): Promise<void>;
/**
 * Waits for an event on the bus.
 *
 * @param host - Whoever waits: a bag, an entity or a connected engine's object.
 * @param type - The event class. Its subclasses match too.
 * @param options - `target`, `filter`, `priority` and `replay`, as for `until`.
 * @returns A promise of the event. It also rejects if the target is destroyed or dropped first.
 * @throws `TypeError` if an argument or an option is wrong.
 * @example
 * const { killer } = await wait(level, Died, { target: boss });
 */
export function wait<Type extends AnyEventClass>(
  host: Host<unknown>,
  type: Type & NotACondition<Type>,
  options?: UntilOptions<EventOf<Type>>,
): Promise<EventOf<Type>>;
/**
 * Waits for a tween, a sound or an animation. The host owns it meanwhile, as with `own`.
 *
 * @param host - Whoever waits: a bag, an entity or a connected engine's object.
 * @param tween - Anything that `own` accepts and that reports its end.
 * @returns A promise of `true` if it completed, and of `false` if it was killed or replaced.
 * @throws `TypeError` if an argument or an option is wrong.
 * @example
 * await wait(hero, scene.tweens.add({ targets: hero, alpha: 0 }));
 */
export function wait<Waitable extends WaitableTween>(
  host: Host<unknown>,
  tween: Waitable,
): Promise<boolean>;
/**
 * Waits for a promise.
 *
 * @param host - Whoever waits: a bag, an entity or a connected engine's object.
 * @param promise - A promise or another thenable. If the host ends first, its outcome is ignored.
 * @returns A promise of the same outcome.
 * @throws `TypeError` if an argument or an option is wrong.
 * @example
 * const texture = await wait(screen, Assets.load('boss.png'));
 */
export function wait<Result>(host: Host<unknown>, promise: PromiseLike<Result>): Promise<Result>;
/**
 * Waits for the next event of another library's emitter.
 *
 * @param host - Whoever waits: a bag, an entity or a connected engine's object.
 * @param source - An emitter, as for `listen`.
 * @param name - The name of its event.
 * @param options - A `filter`.
 * @returns A promise of the event's first argument. It also rejects if the source is destroyed or
 * leaves first.
 * @throws `TypeError` if an argument or an option is wrong.
 * @example
 * await wait(menu, window, 'keydown', { filter: ({ key }) => key === 'Enter' });
 */
export function wait<
  Result = unknown,
  Name extends string = never,
  Source = unknown,
  Events = unknown,
>(
  host: Host<unknown>,
  source: TypedSource<Source, Events>,
  name: EventName<Name>,
  options?: SourceWaitOptions<FirstArgument<Source, Events, Name, Result>>,
): Promise<FirstArgument<Source, Events, Name, Result>>;
/**
 * Waits for the next value of a signal or an observable.
 *
 * @param host - Whoever waits: a bag, an entity or a connected engine's object.
 * @param signal - A signal, as for `listen`.
 * @param options - A `filter`.
 * @returns A promise of the first argument. It also rejects if an observable fails or completes
 * first.
 * @throws `TypeError` if an argument or an option is wrong.
 * @example
 * await wait(menu, button.onPress);
 */
export function wait<Source>(
  host: Host<unknown>,
  signal: TypedSignal<Source>,
  options?: SourceWaitOptions<ArgumentsOfSignal<Source>[0]>,
): Promise<ArgumentsOfSignal<Source>[0]>;
/**
 * Waits until a function returns a truthy value. It is tried at once, and then on each of the
 * host's ticks.
 *
 * @param host - Whoever waits: a bag, an entity or a connected engine's object.
 * @param condition - The function. It must not be async.
 * @returns A promise that resolves to nothing, or rejects with the function's error.
 * @throws `TypeError` if an argument or an option is wrong.
 * @example
 * await wait(level, () => enemies.length === 0);
 */
export function wait(host: Host<unknown>, condition: () => unknown): Promise<void>;
export function wait(host: Host<unknown>, what: unknown, ...rest: unknown[]): Promise<unknown> {
  const bag = bagOf(host);
  stateOfBag(bag)._probe?.site?.(new Error(), wait);
  return waitIn(bag, what, rest);
}

/** The `wait` of an async script. It is `wait` from `knell/time`, with the script's bag as the host. */
export interface ScriptWait {
  /**
   * Waits for `ms` of the host's time, counted from the end of the current tick.
   *
   * @param ms - The delay. A delay of 0 lasts until the next tick.
   * @returns A promise that resolves to nothing.
   */
  (ms: number): Promise<void>;
  /**
   * Waits for an event on the bus.
   *
   * @param type - The event class. Its subclasses match too.
   * @param options - `target`, `filter`, `priority` and `replay`, as for `until`.
   * @returns A promise of the event. It also rejects if the target is destroyed or dropped first.
   */
  <Type extends AnyEventClass>(
    type: Type & NotACondition<Type>,
    options?: UntilOptions<EventOf<Type>>,
  ): Promise<EventOf<Type>>;
  /**
   * Waits for a tween, a sound or an animation. The host owns it meanwhile, as with `own`.
   *
   * @param tween - Anything that `own` accepts and that reports its end.
   * @returns A promise of `true` if it completed, and of `false` if it was killed or replaced.
   */
  <Waitable extends WaitableTween>(tween: Waitable): Promise<boolean>;
  /**
   * Waits for a promise.
   *
   * @param promise - A promise or another thenable. If the host ends first, its outcome is ignored.
   * @returns A promise of the same outcome.
   */
  <Result>(promise: PromiseLike<Result>): Promise<Result>;
  /**
   * Waits for the next event of another library's emitter.
   *
   * @param source - An emitter, as for `listen`.
   * @param name - The name of its event.
   * @param options - A `filter`.
   * @returns A promise of the event's first argument. It also rejects if the source is destroyed or
   * leaves first.
   */
  <Result = unknown, Name extends string = never, Source = unknown, Events = unknown>(
    source: TypedSource<Source, Events>,
    name: EventName<Name>,
    options?: SourceWaitOptions<FirstArgument<Source, Events, Name, Result>>,
  ): Promise<FirstArgument<Source, Events, Name, Result>>;
  /**
   * Waits for the next value of a signal or an observable.
   *
   * @param signal - A signal, as for `listen`.
   * @param options - A `filter`.
   * @returns A promise of the first argument. It also rejects if an observable fails or completes
   * first.
   */
  <Source>(
    signal: TypedSignal<Source>,
    options?: SourceWaitOptions<ArgumentsOfSignal<Source>[0]>,
  ): Promise<ArgumentsOfSignal<Source>[0]>;
  /**
   * Waits until a function returns a truthy value. It is tried at once, and then on each of the
   * host's ticks.
   *
   * @param condition - The function. It must not be async.
   * @returns A promise that resolves to nothing, or rejects with the function's error.
   */
  (condition: () => unknown): Promise<void>;
}
