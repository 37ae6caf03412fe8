/** What a script can wait for. */
import {
  type AnyEventClass,
  assertArgument,
  assertEventClass,
  checkOptions,
  type EventOf,
  isFunction,
  OPTION,
  type OptionRules,
} from '../core/internal/checks.js';
import type { Errors } from '../core/internal/resources.js';
import type { SubscribeOptions, SubscriptionBag, Tick } from '../index.js';
import { assertTime } from './arguments.js';
import {
  type BeginWait,
  Coroutine,
  failure,
  type Outcome,
  type ScriptContext,
  success,
  WaitRequest,
} from './coroutine.js';
import { Timer } from './timer.js';
import type { Wait } from './types.js';

type ResultOf<Each> = Each extends Wait<infer Result> ? Result : never;

/** It begins only when a script reaches it, and anew each time that one does. */
class LazyWait<Result> implements Wait<Result> {
  readonly #request: WaitRequest;

  constructor(begin: BeginWait) {
    this.#request = new WaitRequest(begin);
  }

  *[Symbol.iterator](): Iterator<never, Result, unknown> {
    return (yield this.#request as never) as Result;
  }
}

export const isWait = (value: unknown): value is Wait<unknown> =>
  value instanceof LazyWait ||
  (isFunction((value as Generator | undefined)?.throw) && Symbol.iterator in (value as object));

class Sleep extends Timer {
  readonly #wake: (tick: object) => Errors;

  constructor(bag: SubscriptionBag, label: Function, ms: number, wake: (tick: object) => Errors) {
    super(bag, label, ms, false);
    this.#wake = wake;
  }

  get _kind(): 'sleep' {
    return 'sleep';
  }

  _fire(tick: Tick): Errors {
    return this._call(tick, this.#wake, true);
  }
}

/** Waits for this much game time. A wait of 0 lasts until the next tick. */
export function sleep(ms: number): Wait {
  assertTime(ms);
  return new LazyWait((context, done) => {
    const wake = (tick: object): Errors => context._perform(tick, () => done(success()));
    const timer = new Sleep(context._bag, context._handler, ms, wake);
    timer._register();
    return () => timer._end('disposed');
  });
}

const UNTIL_RULES: OptionRules = { target: OPTION._target, filter: OPTION._function };

/**
 * Waits for an event, and gives it. Throws an `AbortError` at the `yield*` if the target is dropped
 * first, which ends the script quietly unless it is caught.
 *
 * @example
 * const { killer } = yield* until(Died, { target: boss });
 */
export function until<Type extends AnyEventClass>(
  type: Type,
  options?: Pick<SubscribeOptions<EventOf<Type>, unknown>, 'target' | 'filter'>,
): Wait<EventOf<Type>> {
  assertEventClass(type);
  checkOptions(options, UNTIL_RULES);
  const copy = { ...options };
  return new LazyWait((context, done) => {
    let waiting = true;
    let beginning = true;
    const cancel = context._control._waitForEvent(context._bag, {
      _type: type,
      _options: copy,
      _displayedHandler: context._handler,
      _receive: (event) => context._perform(event, () => done(success(event))),
      _abort(error) {
        const abort = (): void => void (waiting && done(failure(error)));
        if (beginning) abort();
        else context._performLater(abort);
      },
    });
    beginning = false;
    return () => {
      waiting = false;
      cancel();
    };
  });
}

/** Runs waits side by side, until one fails or `decide` gives an outcome. The rest are then closed. */
function runBranches(
  waits: readonly Wait<unknown>[],
  context: ScriptContext,
  done: (outcome: Outcome) => void,
  decide: (index: number, result: unknown) => Outcome | undefined,
): () => void {
  const coroutines: Coroutine[] = [];
  let over = false;
  function close(): void {
    over = true;
    for (const coroutine of coroutines) coroutine._close();
  }
  for (let index = 0; index < waits.length && !over; index++) {
    const coroutine = new Coroutine(context, waits[index]![Symbol.iterator](), (end) => {
      // A loser's `finally` may let another finish before it too is closed.
      if (over) return void (end._failed && context._fail(end._value));
      const outcome = end._failed ? end : decide(index, end._value);
      if (!outcome) return;
      close();
      done(outcome);
    });
    coroutines.push(coroutine);
    coroutine._resume(success());
  }
  return close;
}

function checkedCopy(waits: unknown): Wait<unknown>[] {
  assertArgument(Array.isArray(waits), 'an array of waits', waits);
  const copy: unknown[] = [...waits];
  for (const each of copy)
    assertArgument(isWait(each), 'a wait, or a generator that has been called', each);
  return copy as Wait<unknown>[];
}

/**
 * Waits for all of several waits or generators, and gives their results in order. If one throws,
 * the others are ended.
 *
 * @example
 * yield* all(guards.map((target) => until(Died, { target })));
 */
export function all<const Waits extends readonly Wait<unknown>[]>(
  waits: Waits,
): Wait<{ -readonly [Index in keyof Waits]: ResultOf<Waits[Index]> }> {
  const branches = checkedCopy(waits);
  return new LazyWait((context, done) => {
    const results: unknown[] = branches.map(() => undefined);
    let left = branches.length;
    if (left === 0) done(success(results));
    return runBranches(branches, context, done, (index, result) => {
      results[index] = result;
      return --left === 0 ? success(results) : undefined;
    });
  });
}

/**
 * Waits for the first of several waits or generators to finish or throw, and ends the others.
 *
 * @example
 * const skipped = yield* race([until(Skipped), sleep(5000)]); // undefined if the time ran out
 */
export function race<const Waits extends readonly Wait<unknown>[]>(
  waits: Waits,
): Wait<VoidAsUndefined<ResultOf<Waits[number]>>> {
  const branches = checkedCopy(waits);
  assertArgument(branches.length > 0, 'at least one wait to race', branches.length);
  return new LazyWait((context, done) =>
    runBranches(branches, context, done, (_, result) => success(result)),
  );
}

/** So that a result can be tested, and read with `?.`. */
type VoidAsUndefined<Result> = Result extends void ? undefined : Result;
