import { assertArgument, isFunction } from '../core/internal/checks.js';
import {
  AbortError,
  BagResource,
  type BusControl,
  controlOf,
  type Errors,
  Handle,
  mergeErrors,
} from '../core/internal/resources.js';
import type { EndCause } from '../core/internal/tools.js';
import { GameEvent, type Subscription, type SubscriptionBag } from '../index.js';
import { bagOf } from './arguments.js';
import { Coroutine, type Outcome, type ScriptContext, success } from './coroutine.js';
import { isWait } from './lazy-wait.js';
import type { Host, Wait } from './types.js';

/** The handle that `script` returns. */
export interface ScriptHandle extends Subscription {
  /**
   * Resolves to `true` if the script ran to its end, and to `false` if the script was ended early
   * or threw. This promise never rejects.
   */
  readonly finished: Promise<boolean>;
}

/**
 * The placeholder event that `onError` receives when a script fails outside an emit, for example
 * while the script starts or is closed.
 */
class NoEvent extends GameEvent('(no event)') {}

/** One uninterrupted run of a script's code, from one wait to the next. */
interface Step {
  /** The event that resumed the script, if any. */
  readonly _event: object | undefined;
  /**
   * The bag and the handler are copied here because the script releases them when it ends, which
   * may happen during this step.
   */
  readonly _bag: SubscriptionBag;
  readonly _handler: BagResource['_handler'];
  _errors: Errors;
}

/** The resource that ties a script's coroutines to a bag, and collects their errors. */
class Script extends BagResource<SubscriptionBag> implements ScriptContext {
  readonly _control: BusControl;
  #coroutine: Coroutine | undefined;
  #step: Step | undefined;
  /** The actions that wait until the bag is listening. */
  readonly #later: (() => void)[] = [];
  #ranToEnd = false;
  #finished: Promise<boolean> | undefined;
  #resolveEnded: (() => void) | undefined;

  constructor(bag: SubscriptionBag, body: Function) {
    super(bag, body);
    this._control = controlOf(bag);
  }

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

  _start(generator: Iterator<unknown>): Errors {
    const coroutine = new Coroutine(this, generator, (outcome) => this.#finish(outcome));
    this.#coroutine = coroutine;
    this._register();
    return mergeErrors(
      this._perform(undefined, () => coroutine._resume(success())),
      this._control._runDeferred(),
    );
  }

  _perform(event: object | undefined, action: () => void): Errors {
    return this._active ? this.#runStep(this.#newStep(event), action) : undefined;
  }

  _performLater(action: () => void): void {
    this.#later.push(action);
    this._onListeningChanged();
  }

  _performFromOutside(action: () => void): Errors {
    if (this._running)
      return this._call(new NoEvent(), () => this._perform(undefined, action), false);
    this.#later.push(action);
    return undefined;
  }

  _fail(error: unknown): void {
    if (error instanceof AbortError) return;
    const { _event: event = new NoEvent(), _handler: handler, _bag: bag } = this.#step!;
    this._collectErrors(this._control._handleError(error, { event, handler, owner: bag.owner }));
  }

  _collectErrors(errors: Errors): void {
    this.#step!._errors = mergeErrors(this.#step!._errors, errors);
  }

  _onListeningChanged(): void {
    if (this.#later.length > 0) this._control._defer({ _run: () => this.#performWaiting() });
  }

  override _onEnded(cause: EndCause): void {
    const coroutine = this.#coroutine!;
    const step = this.#newStep(undefined);
    this._control._defer({ _run: () => this.#runStep(step, () => coroutine._close()) });
    this.#coroutine = undefined;
    this.#later.length = 0;
    this.#resolveEnded?.();
    super._onEnded(cause);
  }

  #newStep(event: object | undefined): Step {
    return { _event: event, _bag: this._bag, _handler: this._handler, _errors: undefined };
  }

  #runStep(step: Step, action: () => void): Errors {
    const outer = this.#step;
    this.#step = step;
    try {
      action();
    } finally {
      this.#step = outer;
    }
    return step._errors;
  }

  #performWaiting(): Errors {
    let errors: Errors;
    while (this.#later.length > 0 && this._running) {
      errors = mergeErrors(errors, this._perform(undefined, this.#later.shift()!));
    }
    return errors;
  }

  #finish({ _failed: failed, _value: value }: Outcome): void {
    this.#ranToEnd = !failed;
    this._end('once');
    if (failed) this._fail(value);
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
  controlOf(bag)._siteHook?.(new Error(), script);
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
  return handle._orThrow(bag.disposed ? undefined : running._start(wait[Symbol.iterator]()));
}

class RunningScriptHandle extends Handle<Script> implements ScriptHandle {
  get finished(): Promise<boolean> {
    return this._subject()._finished;
  }
}
