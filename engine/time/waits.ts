/** The waits for game time and for an event on the bus. */

import { LEFT } from '../core/internal/bindings.js';
import {
  type AnyEventClass,
  assertEventClass,
  assertNoSurplus,
  assertOneArgument,
  assertTime,
  checkOptions,
  type EventOf,
  OPTION,
  type OptionRules,
} from '../core/internal/checks.js';
import {
  abortErrorFor,
  addWait,
  type BusState,
  channelFor,
  defer,
  SubscriptionRecord,
  Watcher,
} from '../core/internal/resources.js';
import type { EndCause } from '../core/internal/tools.js';
import { engineBagOf, nameOfHost } from '../extend/hosts.js';
import { eventName, type SubscribeOptions, type SubscriptionBag, type Tick } from '../index.js';
import { failure, success } from './coroutine.js';
import { LazyWait, type Wait } from './lazy-wait.js';
import type { ScriptContext } from './script-context.js';
import { Timer } from './timer.js';

class Sleep extends Timer {
  readonly #wake: (tick: object) => void;

  constructor(context: ScriptContext, ms: number, wake: () => void) {
    super(context._bag, context._handler, ms, false);
    this.#wake = (tick) => context._resumeNow(tick, wake);
  }

  get _kind(): 'sleep' {
    return 'sleep';
  }

  _fire(tick: Tick): void {
    this._call(tick, this.#wake, true);
  }
}

/**
 * In a script, waits for `ms` of game time.
 *
 * @param ms - The delay, in the time of the script's bag. A delay of 0 lasts until the next tick.
 * @returns A wait, which does nothing until it is used with `yield*`.
 * @throws `TypeError` if `ms` is not a finite number of 0 or more.
 * @example
 * yield* sleep(500);
 */
export function sleep(ms: number): Wait {
  assertTime(ms);
  assertOneArgument(arguments);
  return new LazyWait((context, done) => {
    const timer = new Sleep(context, ms, () => done(success()));
    timer._register();
    return () => timer._end('disposed');
  });
}

/** How long a wait's target may stay away before Knell warns, in the time of the wait's bag. */
const TARGET_AWAY_MS = 5000;

const busesWarnedOfTarget = new WeakSet<BusState>();

/**
 * A wait for an event does not abort when its target leaves, because games remove an object and then
 * announce its death or its return. But a target that stays away has usually gone into a pool, and
 * the wait would then hang silently. Returns a function that stops watching, and runs no user code.
 */
function warnIfTargetStaysAway(
  context: ScriptContext,
  targetBag: SubscriptionBag,
  type: AnyEventClass,
): () => void {
  const state = context._state;
  let timer: Sleep | undefined;
  let watcher = new Watcher(targetBag, onTargetGone);

  function onTargetGone(cause: EndCause): void {
    if (cause !== 'left') return;
    watcher = new Watcher(targetBag, onTargetGone);
    timer?._end('disposed');
    timer = new Sleep(context, TARGET_AWAY_MS, warn);
    timer._register();
  }

  function warn(): void {
    if ((targetBag._reasons & LEFT) === 0 || busesWarnedOfTarget.has(state)) return;
    busesWarnedOfTarget.add(state);
    globalThis.console.warn(
      `Knell is still waiting for ${eventName(type)}, although its target, ` +
        `${nameOfHost(targetBag)}, left the stage or became inactive ${TARGET_AWAY_MS} ms ago. If ` +
        'that event will not come, emit it before the object leaves, or wait for a condition. ' +
        'Knell warns of this once for each bus.',
    );
  }

  return () => {
    watcher._cancel();
    defer(state, () => timer?._end('disposed'));
  };
}

const UNTIL_RULES: OptionRules = {
  target: OPTION._target,
  filter: OPTION._function,
  priority: OPTION._priority,
  replay: OPTION._flag,
};

/** The options of `until`, and of `wait` with an event class. */
export type UntilOptions<E> = Pick<
  SubscribeOptions<E, unknown>,
  'target' | 'filter' | 'priority' | 'replay'
>;

/**
 * In a script, waits for an event. If the target is dropped first, an `AbortError` is thrown at the
 * `yield*`. Unless the script catches that error, the script ends and no error is reported. If the
 * target is dropped during an emit that this wait matches, the wait still receives that event.
 *
 * @param type - The event class. Its subclasses match too.
 * @param options - `target`, `filter`, `priority` and `replay`, as for a subscription.
 * @returns A wait that gives the event.
 * @throws `TypeError` if `type` is not a class, or an option is wrong.
 * @example
 * const { killer } = yield* until(Died, { target: boss });
 */
export function until<Type extends AnyEventClass>(
  type: Type,
  options?: UntilOptions<EventOf<Type>>,
): Wait<EventOf<Type>> {
  assertEventClass(type);
  assertNoSurplus(arguments[2]);
  checkOptions(options, UNTIL_RULES);
  const copy = { ...options };
  return new LazyWait((context, done) => {
    let waiting = true;
    let beginning = true;
    let stopWatching: (() => void) | undefined;
    const channel = channelFor(context._state._store, type);
    const receive = (event: object): void => context._resumeNow(event, () => done(success(event)));
    const record = new SubscriptionRecord(context._state, receive, copy, true);
    record._makeInternal(context._handler)._onEnd = (cause) => {
      stopWatching?.();
      if (cause !== 'target dropped') return;
      const outcome = failure(abortErrorFor(context._bag, channel, cause));
      // If the wait is just beginning, the target was already destroyed. Otherwise the target is
      // being dropped now and the store is changing, so the script must resume later.
      if (beginning) done(outcome);
      else context._resumeLater(() => waiting && done(outcome));
    };
    addWait(context._bag, channel, record, copy);
    beginning = false;
    const targetBag = record._active && engineBagOf(copy.target, context._state);
    if (targetBag) stopWatching = warnIfTargetStaysAway(context, targetBag, type);
    return () => {
      waiting = false;
      record._end('disposed');
    };
  });
}
