import {
  AbortError,
  type AnyHandler,
  type BagNode,
  catchUp,
  demand,
  type Errors,
  handleOrThrow,
  hubOfBag,
  isFunction,
  join,
  ownerOf,
  report,
  schedule,
  Tie,
} from '../core/internal.js';
import { GameEvent, type Subscription } from '../index.js';
import { bagOf } from './arguments.js';
import { type Outcome, type Stage, Strand, success } from './strand.js';
import { isWait } from './waits.js';
import type { Host, Wait } from './types.js';

/** What `onError` gets for an event, when a script fails as it starts or ends. */
class NoEvent extends GameEvent('(no event)') {}

/** One stretch of a script's running. */
interface Turn {
  readonly _event: object | undefined;
  readonly _bag: BagNode;
  readonly _handler: AnyHandler;
  _errors: Errors;
}

class Script extends Tie implements Stage {
  #strand: Strand | undefined;
  #turn: Turn | undefined;
  /** The steps that wait for the bag to listen. */
  readonly #later: (() => void)[] = [];

  get _kind(): 'script' {
    return 'script';
  }

  _start(steps: Iterator<unknown>): Errors {
    const strand = new Strand(this, steps, (outcome) => this.#finish(outcome));
    this.#strand = strand;
    this._tie();
    return join(
      this._perform(undefined, () => strand._resume(success())),
      catchUp(this._hub),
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
    this._switched();
  }

  _fail(error: unknown): void {
    if (error instanceof AbortError) return;
    const turn = this.#turn!;
    const event = turn._event ?? new NoEvent();
    const left = report(this._hub, error, event, turn._handler, ownerOf(turn._bag));
    turn._errors = join(turn._errors, left);
  }

  _switched(): void {
    if (this.#later.length > 0) schedule(this._hub, { _run: () => this.#takeLater() });
  }

  override _ended(): void {
    const strand = this.#strand!;
    const turn = {
      _event: undefined,
      _bag: this._bag,
      _handler: this._handler,
      _errors: undefined,
    };
    schedule(this._hub, { _run: () => this.#take(turn, () => strand._close()) });
    this.#strand = undefined;
    this.#later.length = 0;
    super._ended();
  }

  #take(turn: Turn, step: () => void): Errors {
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
    while (this.#later.length > 0 && this._bag._listening) {
      errors = join(errors, this._perform(undefined, this.#later.shift()!));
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
  hubOfBag(bag)._probe?.site?.(new Error(), script);
  demand(isFunction(body), 'a generator function, written "function*" and not called yet', body);
  // Refused unrun, as nothing could stop it once it had begun.
  const isAsync = Object.prototype.toString.call(body).includes('Async');
  demand(!isAsync, 'a generator function with "yield*", and not an async one with "await"', body);
  const running = new Script(bag, body);
  if (bag.disposed) return handleOrThrow(running, undefined);
  const wait: unknown = body.call(bag.owner as Owner);
  demand(isWait(wait), 'the script to give a generator: write "function*", with no "async"', wait);
  // A plain function that returns a generator has run by now, and may have done anything.
  return handleOrThrow(running, bag.disposed ? undefined : running._start(wait[Symbol.iterator]()));
}
