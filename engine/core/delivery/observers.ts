import { assertArgument, assertNotGenerator, isFunction } from '../checks/arguments.js';
import { type Errors, mergeErrors, throwIfAny, tryCall } from '../checks/error-list.js';
import type { Channel } from '../store/channel.js';
import type { BusState } from './bus-state.js';

/** A user's `start`, and the function that it returns to stop, kept in step with a condition. */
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

  /** From now on it can only stop. */
  _end(): void {
    this.#start = undefined;
  }

  /** Starts or stops until it agrees with the condition, which either may itself change. */
  _update(holds: () => boolean, self?: unknown): Errors {
    if (this.#busy) return undefined;
    this.#busy = true;
    let errors: Errors;
    while (this.#started !== (this._active && holds())) {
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

/** One `whileObserved`. */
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
