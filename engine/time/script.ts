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
import { letAsyncCodeFinish, scriptBags, type ScriptWait, waitIn } from './wait.js';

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

/** The resource that ties a script to its host. */
class Script extends Resource<SubscriptionBag> {
  override readonly _isFinite = true;
  /** These three are released when the script ends, because a user may keep its handle. */
  #context: ScriptContext | undefined = new ScriptContext(this);
  #coroutine: Coroutine | undefined;
  #scopeBag: SubscriptionBag | undefined;
  #ranToEnd = false;
  #isAsync = false;
  #finished: Promise<boolean> | undefined;
  #resolveEnded: (() => void) | undefined;

  get _kind(): 'script' {
    return 'script';
  }

  /** The result is read later than the end, since a script that ends itself may still run to its end. */
  get _finished(): Promise<boolean> {
    this.#finished ??= new Promise<void>((resolve) => {
      const ended = (): void => resolve(this.#isAsync ? letAsyncCodeFinish() : undefined);
      if (this._active) this.#resolveEnded = ended;
      else ended();
    }).then(() => this.#ranToEnd);
    return this.#finished;
  }

  /** Calls the body, and runs what it returns up to its first wait. */
  _start(body: Function): void {
    const context = this.#context!;
    this._register();
    const scope = takesScope(body) ? [this.#createScope()] : [];
    const result: unknown = body.apply(context._bag.owner, scope);
    if (isWait(result)) this.#runGenerator(context, result[Symbol.iterator]());
    else if (isThenable(result)) this.#watchPromise(context, result);
    else throw argumentError('the script to give a generator or a promise', result);
  }

  #createScope(): ScriptScope {
    const state = this._state;
    const bag = (this.#scopeBag = this._bag.child());
    scriptBags.add(bag.add(() => this._dispose()));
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
    this.#isAsync = true;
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
    this._end('once');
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
    this.#resolveEnded?.();
  }
}

const kindOf = (body: Function): unknown => Reflect.get(body, Symbol.toStringTag);

/**
 * Whether a body gets a `ScriptScope`. A compiler may have turned an async function into a plain
 * one. A generator function gets no argument, because its own parameters may have defaults.
 */
const takesScope = (body: Function): boolean =>
  kindOf(body) === 'AsyncFunction' || (kindOf(body) !== 'GeneratorFunction' && body.length > 0);

// The async form comes first. After a signature with no parameter, `scope` would get no type.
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
