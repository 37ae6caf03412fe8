import { assertArgument, isFunction } from '../core/internal/checks.js';
import {
  AbortError,
  BagResource,
  type BusControl,
  controlOf,
  type Errors,
  handleOrThrow,
  mergeErrors,
} from '../core/internal/resources.js';
import type { AnyHandler } from '../core/internal/tools.js';
import { GameEvent, type Subscription, type SubscriptionBag } from '../index.js';
import { bagOf } from './arguments.js';
import { Coroutine, type Outcome, type ScriptContext, success } from './coroutine.js';
import type { Host, Wait } from './types.js';
import { isWait } from './waits.js';

/** What `onError` gets for an event, when a script fails as it starts or ends. */
class NoEvent extends GameEvent('(no event)') {}

/** One stretch of a script's running. */
interface Step {
  readonly _event: object | undefined;
  readonly _bag: SubscriptionBag;
  readonly _handler: AnyHandler;
  _errors: Errors;
}

class Script extends BagResource<SubscriptionBag> implements ScriptContext {
  readonly _control: BusControl;
  #coroutine: Coroutine | undefined;
  #turn: Step | undefined;
  /** The steps that wait for the bag to listen. */
  readonly #later: (() => void)[] = [];

  constructor(bag: SubscriptionBag, body: Function) {
    super(bag, body);
    this._control = controlOf(bag);
  }

  get _kind(): 'script' {
    return 'script';
  }

  _start(steps: Iterator<unknown>): Errors {
    const coroutine = new Coroutine(this, steps, (outcome) => this.#finish(outcome));
    this.#coroutine = coroutine;
    this._register();
    return mergeErrors(
      this._perform(undefined, () => coroutine._resume(success())),
      this._control._runDeferred(),
    );
  }

  _perform(event: object | undefined, step: () => void): Errors {
    if (!this._active) return undefined;
    return this.#take(
      { _event: event, _bag: this._bag, _handler: this._handler, _errors: undefined },
      step,
    );
  }

  _performLater(step: () => void): void {
    this.#later.push(step);
    this._onListeningChanged();
  }

  _fail(error: unknown): void {
    if (error instanceof AbortError) return;
    const turn = this.#turn!;
    const event = turn._event ?? new NoEvent();
    const context = { event, handler: turn._handler, owner: turn._bag.owner };
    const left = this._control._handleError(error, context);
    turn._errors = mergeErrors(turn._errors, left);
  }

  _onListeningChanged(): void {
    if (this.#later.length > 0) this._control._defer({ _run: () => this.#takeLater() });
  }

  override _onEnded(): void {
    const coroutine = this.#coroutine!;
    const turn = {
      _event: undefined,
      _bag: this._bag,
      _handler: this._handler,
      _errors: undefined,
    };
    this._control._defer({ _run: () => this.#take(turn, () => coroutine._close()) });
    this.#coroutine = undefined;
    this.#later.length = 0;
    super._onEnded();
  }

  #take(turn: Step, step: () => void): Errors {
    const outer = this.#turn;
    this.#turn = turn;
    try {
      step();
    } finally {
      this.#turn = outer;
    }
    return turn._errors;
  }

  #takeLater(): Errors {
    let errors: Errors;
    while (this.#later.length > 0 && this._running) {
      errors = mergeErrors(errors, this._perform(undefined, this.#later.shift()!));
    }
    return errors;
  }

  #finish({ _failed: failed, _value: value }: Outcome): void {
    this._end('once');
    if (failed) this._fail(value);
  }
}

/**
 * Runs a generator function at once, up to its first wait. It resumes inside the emit that it
 * waited for, pauses with the bag or entity, and is closed when that ends.
 *
 * @example
 * script(level, function* () {
 *   yield* sleep(3000);
 *   const boss = this.summon();
 *   yield* race([until(Died, { target: boss }), sleep(60_000)]);
 * });
 */
export function script<Owner>(
  host: Host<Owner>,
  body: (this: NoInfer<Owner>) => Wait<unknown>,
): Subscription {
  const bag = bagOf(host);
  controlOf(bag)._siteHook?.(new Error(), script);
  assertArgument(
    isFunction(body),
    'a generator function, written "function*" and not called yet',
    body,
  );
  // Refused unrun, as nothing could stop it once it had begun.
  const isAsync = Object.prototype.toString.call(body).includes('Async');
  assertArgument(
    !isAsync,
    'a generator function with "yield*", and not an async one with "await"',
    body,
  );
  const running = new Script(bag, body);
  if (bag.disposed) return handleOrThrow(running, undefined);
  const wait: unknown = body.call(bag.owner as Owner);
  assertArgument(
    isWait(wait),
    'the script to give a generator: write "function*", with no "async"',
    wait,
  );
  // A plain function that returns a generator has run by now, and may have done anything.
  return handleOrThrow(running, bag.disposed ? undefined : running._start(wait[Symbol.iterator]()));
}
