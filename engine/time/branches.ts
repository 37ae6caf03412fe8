/** The waits that run other waits side by side: `all` and `race`. */

import { assertArgument } from '../core/internal/checks.js';
import { Coroutine, type Outcome, success } from './coroutine.js';
import { isWait, LazyWait, type Wait } from './lazy-wait.js';
import type { ScriptContext } from './script-context.js';

/** The type of the value that a wait gives. */
type ResultOf<Each> = Each extends Wait<infer Result> ? Result : never;

/** Replaces `void`, so that the user can test the result of a `race` and read it with `?.`. */
type VoidAsUndefined<Result> = Result extends void ? undefined : Result;

function skipAll(waits: readonly Wait<unknown>[]): void {
  for (const wait of waits) if (wait instanceof LazyWait) wait._request._skip?.();
}

/**
 * Runs each wait in a coroutine of its own. When one fails or `decide` returns an outcome, the
 * other coroutines are closed. Returns a function that closes them all.
 */
function runBranches(
  waits: readonly Wait<unknown>[],
  context: ScriptContext,
  done: (outcome: Outcome) => void,
  decide: (index: number, result: unknown) => Outcome | undefined,
): () => void {
  const coroutines: Coroutine[] = [];
  let closed = false;
  function close(): void {
    closed = true;
    for (const coroutine of coroutines) coroutine._close();
  }
  function onBranchEnd(index: number, end: Outcome): void {
    // A branch can end after the result is no longer needed: the branch may have ended the script,
    // or it may end during the `finally` block of another branch.
    if (closed || !context._active) return void (end._failed && context._fail(end._value));
    const outcome = end._failed ? end : decide(index, end._value);
    if (!outcome) return;
    close();
    done(outcome);
  }
  for (const [index, wait] of waits.entries()) {
    if (closed || !context._active) {
      skipAll(waits.slice(index));
      break;
    }
    const coroutine = new Coroutine(context, wait[Symbol.iterator](), (end) =>
      onBranchEnd(index, end),
    );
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
 * In a script, waits for all of several waits or generators. If one throws, the others are ended.
 *
 * @param waits - The waits or generators, which begin in this order.
 * @returns A wait that gives their results, in the same order.
 * @throws `TypeError` if `waits` is not an array of waits and generator objects.
 * @example
 * yield* all(guards.map((target) => until(Died, { target })));
 */
export function all<const Waits extends readonly Wait<unknown>[]>(
  waits: Waits,
): Wait<{ -readonly [Index in keyof Waits]: ResultOf<Waits[Index]> }> {
  const branches = checkedCopy(waits);
  return new LazyWait(
    (context, done) => {
      const results: unknown[] = branches.map(() => undefined);
      let left = branches.length;
      if (left === 0) done(success(results));
      return runBranches(branches, context, done, (index, result) => {
        results[index] = result;
        return --left === 0 ? success(results) : undefined;
      });
    },
    () => skipAll(branches),
  );
}

/**
 * In a script, waits for the first of several waits or generators to finish or throw, and ends the others.
 *
 * @param waits - The waits or generators, which begin in this order.
 * @returns A wait that gives the result of the first to finish.
 * @throws `TypeError` if `waits` is empty, or is not an array of waits and generator objects.
 * @example
 * const skipped = yield* race([until(Skipped), sleep(5000)]); // undefined if the time ran out
 */
export function race<const Waits extends readonly Wait<unknown>[]>(
  waits: Waits,
): Wait<VoidAsUndefined<ResultOf<Waits[number]>>> {
  const branches = checkedCopy(waits);
  assertArgument(branches.length > 0, 'at least one wait to race', branches.length);
  return new LazyWait(
    (context, done) => runBranches(branches, context, done, (_, result) => success(result)),
    () => skipAll(branches),
  );
}
