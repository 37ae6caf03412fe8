import { isFunction } from '../errors/arguments.js';
import { attempt, type Errors, raise } from '../errors/collected.js';
import type { Channel } from '../store/channel.js';
import { disposeKey } from '../store/dispose-key.js';
import type { Store } from '../store/store.js';
import type { Subscription } from './types.js';

/** One `whileObserved` call, and the handle that it returns. */
export class Observer implements Subscription {
  readonly #store: Store;
  readonly #channel: Channel;
  #start: (() => unknown) | undefined;
  #stop: unknown;
  #started = false;
  #busy = false;

  constructor(store: Store, channel: Channel, start: () => unknown) {
    this.#store = store;
    this.#channel = channel;
    this.#start = start;
    store._observers.add(this);
    channel._observed = true;
  }

  get active(): boolean {
    return !!this.#start;
  }

  dispose(): void {
    this.#start = undefined;
    this.#store._observers.delete(this);
    raise(this._sync(undefined));
  }

  [disposeKey](): void {
    this.dispose();
  }

  /** Starts or stops until it agrees with the count, which `start` and `stop` may themselves change. */
  _sync(errors: Errors): Errors {
    if (this.#busy) return errors;
    this.#busy = true;
    while (this.#started !== (this.active && this.#channel._count > 0)) {
      errors = attempt(errors, this.#flip, this);
    }
    this.#busy = false;
    return errors;
  }

  #flip(): void {
    const start = this.#start;
    const stop = this.#stop;
    this.#stop = undefined;
    this.#started = !this.#started;
    if (this.#started) this.#stop = start!();
    else if (isFunction(stop)) stop();
  }
}

/** Runs the observers that an operation's changes call for, now that the store is whole. */
export function syncObservers(store: Store, errors?: Errors): Errors {
  return store._unsettled === true ? syncEach(store, errors) : errors;
}

function syncEach(store: Store, errors: Errors): Errors {
  store._unsettled = false;
  for (const observer of store._observers) errors = observer._sync(errors);
  return errors;
}

/** Finishes an operation that made or ended subscriptions, and throws what it has collected. */
export function settle(store: Store, errors?: Errors): void {
  raise(syncObservers(store, errors));
}
