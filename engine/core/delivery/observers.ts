import { assertArgument, assertNotGenerator, isFunction } from '../checks/arguments.js';
import type { Channel } from '../store/channel.js';
import type { BusState } from './bus-state.js';
import { attempt, operate } from './operation.js';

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

  /** Prevents any further call of `start`. The next `_follow` calls the stop function, if any. */
  _end(): void {
    this.#start = undefined;
  }

  /**
   * Starts or stops until the state agrees with the condition. It loops because the user's
   * functions may change the condition.
   */
  _follow(condition: () => boolean, self?: unknown): void {
    if (this.#busy) return;
    this.#busy = true;
    while (this.#started !== (this._active && condition())) attempt(this.#toggle, this, self);
    this.#busy = false;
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
 * The state of one `whileObserved` call. It is updated after each operation in which an observed
 * class may have gained its first subscription or lost its last one.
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

  _update(): void {
    this._follow(() => this.#channel._count > 0);
  }

  override _end(): void {
    super._end();
    this.#state._observers.delete(this);
    this._update();
  }

  _dispose(): void {
    operate(this.#state, () => this._end());
  }
}
