import { isFunction } from '../checks/arguments.js';
import { attempt, type Errors, join, raise } from '../checks/collected.js';
import type { Channel } from '../store/channel.js';
import type { Hub } from './hub.js';

/** A user's `start`, and the function that it returns to stop, kept in step with a condition. */
export class StartStop {
  #start: (() => unknown) | undefined;
  #stop: unknown;
  #started = false;
  #busy = false;

  constructor(start: () => unknown) {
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
  _follow(holds: () => boolean, self?: unknown): Errors {
    if (this.#busy) return undefined;
    this.#busy = true;
    let errors: Errors;
    while (this.#started !== (this._active && holds())) {
      errors = join(errors, attempt(this.#flip, this, self));
    }
    this.#busy = false;
    return errors;
  }

  #flip(self: unknown): void {
    const stop = this.#stop;
    this.#stop = undefined;
    this.#started = !this.#started;
    if (this.#started) this.#stop = this.#start!.call(self);
    else if (isFunction(stop)) stop.call(self);
  }
}

/** One `whileObserved`. */
export class Observer extends StartStop {
  readonly #hub: Hub;
  readonly #channel: Channel;

  constructor(hub: Hub, channel: Channel, start: () => unknown) {
    super(start);
    this.#hub = hub;
    this.#channel = channel;
    hub._observers.add(this);
    channel._observed = true;
  }

  _run(): Errors {
    return this._follow(() => this.#channel._count > 0);
  }

  _dispose(): void {
    this._end();
    this.#hub._observers.delete(this);
    raise(this._run());
  }
}
