import {
  AbortError,
  type BusState,
  defer,
  handleError,
  type Resource,
} from '../core/internal/resources.js';
import { GameEvent, type SubscriptionBag } from '../index.js';

/**
 * The placeholder event that `onError` receives when a script fails outside an emit, for example
 * while the script starts or is closed.
 */
class NoEvent extends GameEvent('(no event)') {}

/**
 * The abort of a `wait` whose host has gone, or of a wait whose source has left the stage. A script
 * that is still alive reports it, because the game would otherwise stop with no sign of why.
 */
export class HostAbortError extends AbortError {}

/**
 * What the coroutines and waits of one script share. A call of `wait` has one too, since it is
 * a script with a single wait.
 *
 * A wait resumes the script by passing an action
 * to one of three methods. Which one depends on where the wait's outcome came from.
 */
export class ScriptContext {
  readonly _state: BusState;
  readonly _bag: SubscriptionBag;
  /** The script's function, which the tools show for all of its waits. */
  readonly _handler: Resource['_handler'];
  readonly #script: Resource<SubscriptionBag>;
  /** The event that has resumed the script, while the script runs. */
  #event: object | undefined;
  /** The actions that wait until the script is not paused. */
  readonly #queued: (() => void)[] = [];

  constructor(script: Resource<SubscriptionBag>) {
    this.#script = script;
    this._state = script._state;
    this._bag = script._bag;
    this._handler = script._handler;
  }

  get _active(): boolean {
    return this.#script._active;
  }

  /** Resumes the script at once. Use this for an event of the bus, or for a timer. */
  _resumeNow(event: object | undefined, action: () => void): void {
    const outer = this.#event;
    this.#event = event;
    try {
      action();
    } finally {
      this.#event = outer;
    }
  }

  /** Resumes the script in a deferred task, or after its pause. Use this while the store changes. */
  _resumeLater(action: () => void): void {
    this.#queued.push(action);
    this._runQueuedSoon();
  }

  /** Resumes the script at once, or after its pause. Use this for an outcome from outside the bus. */
  _resumeFromOutside(action: () => void): void {
    if (!this.#script._running) this.#queued.push(action);
    else this.#script._call(new NoEvent(), () => this._resumeNow(undefined, action), false);
  }

  _runQueuedSoon(): void {
    if (this.#queued.length === 0) return;
    defer(this._state, () => {
      while (this.#queued.length > 0 && this.#script._running)
        this._resumeNow(undefined, this.#queued.shift()!);
    });
  }

  /** Reports an error that no generator has caught. A dropped target ends the script silently. */
  _fail(error: unknown): void {
    if (error instanceof HostAbortError || !(error instanceof AbortError)) this._report(error);
  }

  /** Passes an error to `onError`, with the event that resumed the script. */
  _report(error: unknown): void {
    handleError(this._state, error, this.#event ?? new NoEvent(), this._handler, this._bag.owner);
  }
}
