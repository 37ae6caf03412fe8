import { assertArgument, assertNotGenerator, isFunction } from '../checks/arguments.js';
import { type Errors, mergeErrors, throwIfAny, tryCall } from '../checks/error-list.js';
import type { Channel } from '../store/channel.js';
import type { BusState } from './bus-state.js';

/**
 * Calls a user's `start` function when a condition becomes true. When the condition becomes false,
 * calls the function that `start` returned. `whileObserved` and `whileListening` use this class.
 */
export class StartStop {
  #start: (() => unknown) | undefined;
  #stop: unknown;
  #started = false;
  #busy = false;

  constructor(start: () => unknown) {
    assertArgument(isFunction(start), 'a start function', start);
    assertNotGenerator(start);
    this.#start = start;
  }

  get _active(): boolean {
    return this.#start !== undefined;
  }

  /** Prevents any further call of `start`. The next `_update` calls the stop function, if any. */
  _end(): void {
    this.#start = undefined;
  }

  /**
   * Starts or stops until the state agrees with the condition. It loops because the user's
   * functions may change the condition.
   */
  _update(condition: () => boolean, self?: unknown): Errors {
    if (this.#busy) return undefined;
    this.#busy = true;
    let errors: Errors;
    while (this.#started !== (this._active && condition())) {
      errors = mergeErrors(errors, tryCall(this.#toggle, this, self));
    }
    this.#busy = false;
    return errors;
  }

  #toggle(self: unknown): void {
    const stop = this.#stop;
    this.#stop = undefined;
    this.#started = !this.#started;
    if (this.#started) this.#stop = this.#start!.call(self);
    else if (isFunction(stop)) stop.call(self);
  }
}

/**
 * The state of one `whileObserved` call. It runs as a deferred task whenever an observed class may
 * have gained its first subscription or lost its last one.
 */
export class Observer extends StartStop {
  readonly #state: BusState;
  readonly #channel: Channel;

  constructor(state: BusState, channel: Channel, start: () => unknown) {
    super(start);
    this.#state = state;
    this.#channel = channel;
    state._observers.add(this);
    channel._observed = true;
  }

  _run(): Errors {
    return this._update(() => this.#channel._count > 0);
  }

  _dispose(): void {
    this._end();
    this.#state._observers.delete(this);
    throwIfAny(this._run());
  }
}
