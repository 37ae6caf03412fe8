import { assertArgument, isFunction } from '../core/internal/checks.js';
import { Handle, operate, Resource, stateOfBag } from '../core/internal/resources.js';
import type { Subscription, SubscriptionBag } from '../index.js';
import { Coroutine, success } from './coroutine.js';
import { bagOf, type Host } from './hosts.js';
import { isWait, type Wait } from './lazy-wait.js';
import { ScriptContext } from './script-context.js';

/** The handle that `script` returns. */
export interface ScriptHandle extends Subscription {
  /**
   * Resolves to `true` if the script ran to its end, and to `false` if the script was ended early
   * or threw. This promise never rejects.
   */
  readonly finished: Promise<boolean>;
}

/** The resource that ties a script to its bag. */
class Script extends Resource<SubscriptionBag> {
  /** These two are released when the script ends, because a user may keep its handle. */
  #context: ScriptContext | undefined;
  #coroutine: Coroutine | undefined;
  #ranToEnd = false;
  #finished: Promise<boolean> | undefined;
  #resolveEnded: (() => void) | undefined;

  get _kind(): 'script' {
    return 'script';
  }

  /** The result is read in a microtask, since a script that ends itself may still run to its end. */
  get _finished(): Promise<boolean> {
    this.#finished ??= new Promise<void>((resolve) => {
      if (this._active) this.#resolveEnded = resolve;
      else resolve();
    }).then(() => this.#ranToEnd);
    return this.#finished;
  }

  /** Runs the generator up to its first wait. */
  _start(generator: Iterator<unknown>): void {
    const context = (this.#context = new ScriptContext(this));
    this.#coroutine = new Coroutine(context, generator, ({ _failed: failed, _value: value }) => {
      this.#ranToEnd = !failed;
      this._end('once');
      if (failed) context._fail(value);
    });
    this._register();
    this.#coroutine._resume(success());
  }

  /** A pause needs no hook, because each wait is in the script's bag and pauses by itself. */
  override _onResume(): void {
    this.#context!._runQueuedSoon();
  }

  /** Closing the coroutine cancels its wait, and runs the generator's `finally` blocks. */
  protected _onEnd(): void {
    const context = this.#context!;
    const coroutine = this.#coroutine!;
    this._defer(() => context._resumeNow(undefined, () => coroutine._close()));
    this.#context = this.#coroutine = undefined;
    this.#resolveEnded?.();
  }
}

/**
 * Runs a generator function at once, up to its first wait. The script resumes during the emit of
 * the event that it waited for. The script pauses and slows down with its host, and its generator
 * is closed when the host ends.
 *
 * @param host - A bag or an entity. If the host is already disposed, the script does not run.
 * @param body - A generator function that waits with `yield*`. Its `this` is the owner.
 * @returns A handle that ends the script, and has a promise for its end.
 * @throws `TypeError` if `body` is not a generator function, or is an async one. If the bus has no
 * `onError`, this call also throws any error that the script throws before its first wait.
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
): ScriptHandle {
  const bag = bagOf(host);
  stateOfBag(bag)._probe?.site?.(new Error(), script);
  assertArgument(
    isFunction(body),
    'a generator function, written "function*" and not called yet',
    body,
  );
  // An async function is refused before it is called, because nothing could stop it afterwards.
  const isAsync = Object.prototype.toString.call(body).includes('Async');
  assertArgument(
    !isAsync,
    'a generator function with "yield*", and not an async one with "await"',
    body,
  );
  const running = new Script(bag, body);
  const handle = new RunningScriptHandle(running);
  if (bag.disposed) return handle;
  const wait: unknown = body.call(bag.owner as Owner);
  assertArgument(
    isWait(wait),
    'the script to give a generator: write "function*", with no "async"',
    wait,
  );
  // `body` may be a plain function that returns a generator. In that case, its code has already
  // run, and may have disposed the bag.
  if (bag.disposed) return handle;
  operate(
    running._state,
    () => running._start(wait[Symbol.iterator]()),
    () => running._end('disposed'),
  );
  return handle;
}

class RunningScriptHandle extends Handle<Script> implements ScriptHandle {
  get finished(): Promise<boolean> {
    return this._subject()._finished;
  }
}
