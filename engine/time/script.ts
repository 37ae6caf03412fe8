import {
  argumentError,
  assertArgument,
  assertNoSurplus,
  isFunction,
} from '../core/internal/checks.js';
import { Handle, operate, Resource, stateOfBag } from '../core/internal/resources.js';
import { bagOf, type Host } from '../extend/hosts.js';
import type { Subscription, SubscriptionBag } from '../index.js';
import { Coroutine, success } from './coroutine.js';
import { isWait, type Wait } from './lazy-wait.js';
import { ScriptContext } from './script-context.js';
import { isThenable } from './wait-for.js';
import { scriptBags, type ScriptWait, waitIn } from './wait.js';

/** The handle that `script` returns. */
export interface ScriptHandle extends Subscription {
  /**
   * Resolves to `true` if the script ran to its end, and to `false` if the script was ended early
   * or threw. This promise never rejects.
   */
  readonly finished: Promise<boolean>;
}

/** What an async script receives as its argument. */
export interface ScriptScope<Owner = unknown> {
  /** `wait`, with the script's bag as the host. An ended script stops at its next call of this. */
  readonly wait: ScriptWait;
  /** A child of the host's bag that ends with the script. */
  readonly bag: SubscriptionBag<Owner>;
}

/** How many microtasks a script that has been ended gets to reach the end of its body. */
const LAST_MICROTASKS = 8;

/** The resource that ties a script to its host. */
class Script extends Resource<SubscriptionBag> {
  override readonly _isFinite = true;
  // A user may keep the script's handle, so `_onEnd` releases everything that leads to the owner.
  #context: ScriptContext | undefined = new ScriptContext(this);
  /** Only a generator has a coroutine, and only an async function has a bag of its own. */
  #coroutine: Coroutine | undefined;
  #scopeBag: SubscriptionBag | undefined;
  #ranToEnd = false;
  #finished: Promise<boolean> | undefined;
  #resolveFinished: ((ranToEnd: boolean) => void) | undefined;

  get _kind(): 'script' {
    return 'script';
  }

  get _finished(): Promise<boolean> {
    this.#finished ??= new Promise((resolve) => {
      this.#resolveFinished = resolve;
      if (!this._active) void this.#resolveFinishedSoon();
    });
    return this.#finished;
  }

  /** A script that destroys its own host may still run to its end, so `finished` waits for that. */
  async #resolveFinishedSoon(): Promise<void> {
    for (let count = 0; count < LAST_MICROTASKS; count++) await Promise.resolve();
    this.#resolveFinished!(this.#ranToEnd);
  }

  /** Calls the body, and runs what it returns up to its first wait. */
  _start(body: Function): void {
    const context = this.#context!;
    const bag = context._bag;
    const hasScope = takesScope(body);
    // Any other body may clear its bag before it returns a generator, so it is registered later.
    if (hasScope) this._register();
    const result: unknown = body.apply(bag.owner, hasScope ? [this.#createScope()] : []);
    if (!hasScope && !bag.disposed) this._register();
    if (isWait(result)) return this.#runGenerator(context, result[Symbol.iterator]());
    assertArgument(isThenable(result), 'the script to give a generator or a promise', result);
    if (!hasScope && body.length > 0) {
      // The body has failed for want of its argument, and the error below says why.
      void result.then(undefined, () => {});
      throw argumentError('an async function, as in async (scope) => run(scope)', body);
    }
    this.#watchPromise(context, result);
  }

  #createScope(): ScriptScope {
    const state = this._state;
    const bag = (this.#scopeBag = this._bag.child());
    bag.add(() => this._dispose());
    // This keeps `wait` from warning when it begins during a pause.
    scriptBags.add(bag);
    function wait(what: unknown, ...rest: unknown[]): Promise<unknown> {
      state._probe?.site?.(new Error(), wait);
      return waitIn(bag, what, rest);
    }
    return { wait: wait as ScriptWait, bag };
  }

  #runGenerator(context: ScriptContext, generator: Iterator<unknown>): void {
    // The body may be a plain function that ended the script before it returned the generator.
    if (!this._active) return;
    this.#coroutine = new Coroutine(context, generator, ({ _failed: failed, _value: value }) => {
      this.#finish(!failed);
      if (failed) context._fail(value);
    });
    this.#coroutine._resume(success());
  }

  #watchPromise(context: ScriptContext, promise: PromiseLike<unknown>): void {
    const state = this._state;
    // The promise is created now, so that its result does not depend on when the user reads it.
    void this._finished;
    void Promise.resolve(promise).then(
      () => operate(state, () => this.#finish(true)),
      (error: unknown) =>
        operate(state, () => {
          // An abort is how a script that has been ended stops. Any other abort is an error.
          if (!this._active && (error as Error | undefined)?.name === 'AbortError') return;
          this.#finish(false);
          context._report(error);
        }),
    );
  }

  #finish(ranToEnd: boolean): void {
    this.#ranToEnd = ranToEnd;
    // The cause `once` means that a resource has ended by itself.
    this._end('once');
    this.#resolveFinished?.(ranToEnd);
  }

  /** A pause needs no hook, because each wait is in the script's bag and pauses by itself. */
  override _onResume(): void {
    this.#context!._runQueuedSoon();
  }

  /**
   * Closing the coroutine cancels a generator's wait, and runs its `finally` blocks. Disposing the
   * script's bag does the same for an async function, by rejecting its wait.
   */
  protected _onEnd(): void {
    const context = this.#context!;
    const coroutine = this.#coroutine;
    const scopeBag = this.#scopeBag;
    this._defer(() => {
      context._resumeNow(undefined, () => coroutine?._close());
      scopeBag?.dispose();
    });
    this.#context = this.#coroutine = this.#scopeBag = undefined;
    if (this.#finished) void this.#resolveFinishedSoon();
  }
}

const kindOf = (body: Function): unknown => Reflect.get(body, Symbol.toStringTag);

/**
 * Matches the source of a plain function that wants a `ScriptScope`: one that destructures it, or
 * one that a compiler has made from an async function.
 */
const WANTS_SCOPE = /^[^)]*\{[^)]*\b(wait|bag)\b|\barguments\b|function\s*\*|__awaiter/;

/**
 * Whether a body gets a `ScriptScope`. A body that gives a generator gets no argument, because it
 * may have optional parameters of its own.
 */
function takesScope(body: Function): boolean {
  if (kindOf(body) !== undefined) return kindOf(body) === 'AsyncFunction';
  return body.length > 0 && WANTS_SCOPE.test(String(body));
}

// The async overload comes first. TypeScript types the parameters of a function from the first
// overload that it tries, and the generator overload has none.
/**
 * Runs an async function at once, up to its first `await`. The script ends when its host ends or
 * leaves the stage. It then stops at its current or next `wait`, runs its `finally` blocks, and
 * reports no error. Any other error of the script goes to `onError`, or is an unhandled rejection.
 *
 * @param host - A bag, an entity or a connected engine's object. If the host has already ended, the
 * script does not run.
 * @param body - An async function. It receives the script's own `wait` and `bag`, and its `this` is
 * the owner.
 * @returns A handle that ends the script, and has a promise for its end.
 * @throws `TypeError` if an argument is wrong.
 * @example
 * script(board, async ({ wait }) => {
 *   await wait(300);
 *   await Promise.all(matches.map((piece) => piece.pop()));
 * });
 */
export function script<Owner>(
  host: Host<Owner>,
  body: (this: NoInfer<Owner>, scope: ScriptScope<NoInfer<Owner>>) => PromiseLike<unknown>,
): ScriptHandle;
/**
 * Runs a generator function at once, up to its first wait. The script resumes during the emit of
 * the event that it waited for. The script pauses and slows down with its host, and its generator
 * is closed when the host ends.
 *
 * @param host - A bag, an entity or a connected engine's object. If the host has already ended, the
 * script does not run.
 * @param body - A generator function that waits with `yield*`. Its `this` is the owner.
 * @returns A handle that ends the script, and has a promise for its end.
 * @throws `TypeError` if `body` is neither a generator function nor an async function. If the bus
 * has no `onError`, this call also throws any error that the script throws before its first wait.
 * @example
 * script(level, function* () {
 *   yield* sleep(3000);
 *   const boss = this.summon();
 *   yield* until(Died, { target: boss });
 * });
 */
export function script<Owner>(
  host: Host<Owner>,
  body: (this: NoInfer<Owner>) => Wait<unknown>,
): ScriptHandle;
export function script(host: Host<unknown>, body: Function, surplus?: unknown): ScriptHandle {
  const bag = bagOf(host);
  stateOfBag(bag)._probe?.site?.(new Error(), script);
  assertArgument(
    isFunction(body) && kindOf(body) !== 'AsyncGeneratorFunction',
    'an async function or a generator function, written "function*" and not called yet',
    body,
  );
  assertNoSurplus(surplus);
  const running = new Script(bag, body);
  if (!bag.disposed) {
    operate(
      running._state,
      () => running._start(body),
      () => running._end('disposed'),
    );
  }
  return new RunningScriptHandle(running);
}

class RunningScriptHandle extends Handle<Script> implements ScriptHandle {
  get finished(): Promise<boolean> {
    return this._subject()._finished;
  }
}
