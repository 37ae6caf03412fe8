import { isFunction } from '../core/internal/checks.js';
import { WaitRequest } from './coroutine.js';
import type { Wait } from './types.js';

/** A wait that begins only when a script reaches its `yield*`. Each `yield*` begins it again. */
export class LazyWait<Result> implements Wait<Result> {
  readonly _request: WaitRequest;

  constructor(begin: WaitRequest['_begin'], skip?: () => void) {
    this._request = new WaitRequest(begin, skip);
  }

  *[Symbol.iterator](): Iterator<never, Result, unknown> {
    return (yield this._request as never) as Result;
  }
}

/** Whether a value is one of Knell's waits or a generator object. */
export const isWait = (value: unknown): value is Wait<unknown> =>
  value instanceof LazyWait ||
  (isFunction((value as Generator | undefined)?.throw) && Symbol.iterator in (value as object));
