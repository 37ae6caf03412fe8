import { isFunction } from '../core/internal/checks.js';
import { auditing } from '../core/internal/resources.js';
import { WaitRequest } from './coroutine.js';

/**
 * Something that a script can wait for with `yield*`, which then gives a `Result`. `Wait` is also
 * the return type of a generator function that is a script, or a part of a script.
 *
 * @example
 * function* blink(lamp: Lamp): Wait {
 *   lamp.lit = true;
 *   yield* sleep(100);
 *   lamp.lit = false;
 * }
 */
export interface Wait<Result = void> {
  /**
   * `yield*` calls this method. Only a wait yields this type, so a bare `yield` does not compile.
   * The type is written inline, so that a user's declaration file needs no import for it.
   *
   * @returns The iterator that the script runs.
   */
  [Symbol.iterator](): Iterator<{ readonly writeYieldWithAStar: never }, Result, unknown>;
}

/** @internal A wait that begins only when a script reaches its `yield*`. Each `yield*` begins it again. */
export class LazyWait<Result> implements Wait<Result> {
  readonly _request: WaitRequest;

  constructor(begin: WaitRequest['_begin'], skip?: () => void) {
    this._request = new WaitRequest(begin, skip);
    auditing._hooks?._onWaitCreated(this);
  }

  *[Symbol.iterator](): Iterator<never, Result, unknown> {
    auditing._hooks?._onWaitRun(this);
    return (yield this._request as never) as Result;
  }
}

/** @internal Whether a value is one of Knell's waits or a generator object. */
export const isWait = (value: unknown): value is Wait<unknown> =>
  value instanceof LazyWait ||
  (isFunction((value as Generator | undefined)?.throw) && Symbol.iterator in (value as object));
