/** What a script can wait for. */
import {
  abortOf,
  type AnyEventClass,
  type BagNode,
  channelIn,
  checkOptions,
  demand,
  demandClass,
  type Errors,
  type EventOf,
  isFunction,
  MATCH_RULES,
  relay,
  type Terms,
  waitInScript,
} from '../core/internal.js';
import type { SubscribeOptions, Tick } from '../index.js';
import { demandTime } from './arguments.js';
import {
  type Begin,
  failure,
  type Outcome,
  Request,
  type Stage,
  Strand,
  success,
} from './strand.js';
import { Timer } from './timer.js';
import type { Wait } from './types.js';

type ResultOf<Each> = Each extends Wait<infer Result> ? Result : never;

/** It begins only when a script reaches it, and anew each time that one does. */
class Waiting<Result> implements Wait<Result> {
  readonly #request: Request;

  constructor(begin: Begin) {
    this.#request = new Request(begin);
  }

  *[Symbol.iterator](): Iterator<never, Result, unknown> {
    return (yield this.#request as never) as Result;
  }
}

export const isWait = (value: unknown): value is Wait<unknown> =>
  value instanceof Waiting ||
  (isFunction((value as Generator | undefined)?.throw) && Symbol.iterator in (value as object));

class Sleep extends Timer {
  readonly #wake: (tick: Tick) => Errors;

  constructor(bag: BagNode, label: Function, ms: number, wake: (tick: Tick) => Errors) {
    super(bag, label, ms, false);
    this.#wake = wake;
  }

  get _kind(): 'sleep' {
    return 'sleep';
  }

  protected _ring(tick: Tick): Errors {
    return this.#wake(tick);
  }
}

/** Waits for this much game time. A wait of 0 lasts until the next tick. */
export function sleep(ms: number): Wait {
  demandTime(ms);
  return new Waiting((stage, done) => {
    const wake = (tick: Tick): Errors => stage._perform(tick, () => done(success()));
    const timer = new Sleep(stage._bag, stage._handler, ms, wake);
    timer._tie();
    return () => timer._end('disposed');
  });
}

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
  demandClass(type);
  checkOptions(options, MATCH_RULES);
  const terms: Terms = { ...options, once: true };
  return new Waiting((stage, done) => {
    const channel = channelIn(stage._hub, type);
    const hear = (event: object): Errors => stage._perform(event, () => done(success(event)));
    const guard = relay(stage._hub, hear, stage._handler, terms);
    let waiting = true;
    let beginning = true;
    guard._onEnd = (cause) => {
      if (cause !== 'target dropped') return;
      const abort = (): void => void (waiting && done(failure(abortOf(channel, cause))));
      if (beginning) abort();
      else stage._performLater(abort);
    };
    waitInScript(stage._bag, channel, guard, terms);
    beginning = false;
    return () => {
      waiting = false;
      guard._end('disposed');
    };
  });
}

/** Runs waits side by side, until one fails or `decide` gives an outcome. The rest are then closed. */
function together(
  waits: readonly Wait<unknown>[],
  stage: Stage,
  done: (outcome: Outcome) => void,
  decide: (index: number, result: unknown) => Outcome | undefined,
): () => void {
  const strands: Strand[] = [];
  let over = false;
  function close(): void {
    over = true;
    for (const strand of strands) strand._close();
  }
  for (let index = 0; index < waits.length && !over; index++) {
    const strand = new Strand(stage, waits[index]![Symbol.iterator](), (end) => {
      // A loser's `finally` may let another finish before it too is closed.
      if (over) return void (end._failed && stage._fail(end._value));
      const outcome = end._failed ? end : decide(index, end._value);
      if (!outcome) return;
      close();
      done(outcome);
    });
    strands.push(strand);
    strand._resume(success());
  }
  return close;
}

function checkedCopy(waits: unknown): Wait<unknown>[] {
  demand(Array.isArray(waits), 'an array of waits', waits);
  const copy: unknown[] = [...waits];
  for (const each of copy)
    demand(isWait(each), 'a wait, or a generator that has been called', each);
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
  const arms = checkedCopy(waits);
  return new Waiting((stage, done) => {
    const results: unknown[] = arms.map(() => undefined);
    let left = arms.length;
    if (left === 0) done(success(results));
    return together(arms, stage, done, (index, result) => {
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
  const arms = checkedCopy(waits);
  demand(arms.length > 0, 'at least one wait to race', arms.length);
  return new Waiting((stage, done) => together(arms, stage, done, (_, result) => success(result)));
}

/** So that a result can be tested, and read with `?.`. */
type VoidAsUndefined<Result> = Result extends void ? undefined : Result;
