/**
 * Runs one generator from wait to wait. A script is a coroutine, and each branch of an `all` or a
 * `race` in it is another.
 */

import { assertArgument } from '../core/internal/checks.js';
import type { ScriptContext } from './script-context.js';

/** How many waits in a row may finish immediately. A script with more would hang the game. */
const MAX_INSTANT_WAITS = 100_000;
/** How many times we interrupt a `finally` block that waits, before we abandon the generator. */
const MAX_CLOSE_ATTEMPTS = 100;

/** How a wait or a coroutine ended. */
export interface Outcome {
  readonly _failed: boolean;
  /** The result, or the error if `_failed` is true. */
  readonly _value: unknown;
}

export const success = (value?: unknown): Outcome => ({ _failed: false, _value: value });
export const failure = (error: unknown): Outcome => ({ _failed: true, _value: error });

/** What a wait yields to its coroutine. */
export class WaitRequest {
  /**
   * Begins the wait, and returns a function that cancels the wait. `done` is called at most once,
   * possibly before `_begin` returns.
   */
  readonly _begin: (context: ScriptContext, done: (outcome: Outcome) => void) => () => void;
  /**
   * Called in place of `_begin` if the script no longer needs the wait when it reaches the wait.
   */
  readonly _skip: (() => void) | undefined;

  constructor(begin: WaitRequest['_begin'], skip?: () => void) {
    this._begin = begin;
    this._skip = skip;
  }
}

export class Coroutine {
  readonly #context: ScriptContext;
  readonly #generator: Iterator<unknown, unknown, unknown>;
  /** Called when the generator returns or throws, even if its own code closed this coroutine. */
  readonly #onEnd: (outcome: Outcome) => void;
  #running = false;
  #ended = false;
  /** The outcome of the current wait, which is kept until it is passed to the generator. */
  #outcome: Outcome | undefined;
  #cancelWait: (() => void) | undefined;

  constructor(
    context: ScriptContext,
    generator: Iterator<unknown>,
    onEnd: (outcome: Outcome) => void,
  ) {
    this.#context = context;
    this.#generator = generator;
    this.#onEnd = onEnd;
  }

  /** Gives the generator an outcome, and runs it to the next wait that does not finish at once. */
  readonly _resume = (outcome: Outcome): void => {
    if (!this.#canRun()) return;
    this.#outcome = outcome;
    // A wait that finishes immediately calls `_resume` from inside `#run`. The loop in `#run` then
    // continues with the new outcome.
    if (this.#running) return;
    this.#running = true;
    const end = this.#run();
    this.#running = false;
    if (end) {
      this.#ended = true;
      this.#onEnd(end);
    } else if (!this.#canRun()) {
      this.#ended = true;
      this.#closeGenerator();
    }
  };

  /**
   * Ends the coroutine early, and runs the generator's `finally` blocks. If the generator is
   * running, those blocks run when it reaches its next wait.
   */
  _close(): void {
    if (this.#ended) return;
    this.#ended = true;
    if (!this.#running) this.#closeGenerator();
  }

  #canRun(): boolean {
    return !this.#ended && this.#context._active;
  }

  /** Returns how the generator ended, or `undefined` if it is waiting. */
  #run(): Outcome | undefined {
    for (let waits = 0; this.#outcome && this.#canRun(); waits++) {
      const { _failed: failed, _value: value } = this.#outcome;
      this.#outcome = this.#cancelWait = undefined;
      let step;
      try {
        step = failed ? this.#generator.throw!(value) : this.#generator.next(value);
      } catch (error) {
        return failure(error);
      }
      if (step.done) return success(step.value);
      if (waits < MAX_INSTANT_WAITS) this.#beginWait(step.value);
      else return this.#abandon();
    }
    return undefined;
  }

  #beginWait(request: unknown): void {
    try {
      const wanted = '"yield*", with its star, before sleep, until, all, race or a generator';
      assertArgument(request instanceof WaitRequest, wanted, request);
      if (this.#canRun()) this.#cancelWait = request._begin(this.#context, this._resume);
      else request._skip?.();
    } catch (error) {
      // `waitFor` calls another library, which may throw. We rethrow that error at the `yield*`.
      this.#outcome = failure(error);
    }
  }

  #abandon(): Outcome {
    this.#closeGenerator();
    return failure(
      new RangeError(
        `Knell stopped a script after ${MAX_INSTANT_WAITS} waits in a row that were over at once. ` +
          'Put a sleep in its loop.',
      ),
    );
  }

  #closeGenerator(): void {
    this.#cancelWait?.();
    this.#cancelWait = undefined;
    try {
      // A `finally` block can no longer wait. If a block tries to wait, the rest of that block is
      // skipped, and the next `finally` block runs.
      for (let attempts = 0; attempts < MAX_CLOSE_ATTEMPTS; attempts++) {
        const { done, value } = this.#generator.return!();
        if (done) return;
        if (value instanceof WaitRequest) value._skip?.();
      }
    } catch (error) {
      this.#context._fail(error);
    }
  }
}
