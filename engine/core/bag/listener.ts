/** `bag.listen`: the listeners that a bag has added to other libraries' emitters. */

import { assertArgument, assertHandler, isFunction } from '../checks/arguments.js';
import { checkSubscription, OPTION, type OptionRules } from '../checks/options.js';
import { handleError, reportRejection } from '../delivery/handler-errors.js';
import { operateInCallback } from '../delivery/operation.js';
import { recordRunawayCall } from '../delivery/runaway.js';
import { noteDuplicate } from '../delivery/subscribe.js';
import { GameEvent } from '../events/game-event.js';
import { SCAN_LIMIT } from '../store/duplicate-index.js';
import { handlerOrRefAt, keyAt, keyOf, rowsOfBag } from '../store/store.js';
import { rowsTargeting } from '../store/target-lists.js';
import type { AnyHandler, EndCause } from '../store/types.js';
import { type BagState, stateOfBag } from './bag-state.js';
import { Resource } from './resource.js';
import type { ListenOptions } from './types.js';

/** The methods of a source, which is another library's emitter. At least one pair is present. */
type Source = Record<'on' | 'off' | 'addEventListener' | 'removeEventListener', Function> & {
  listeners?(name: unknown): unknown[];
};

const hasOnAndOff = (source?: Source): boolean => isFunction(source?.on) && isFunction(source.off);

/** The event that `onError` gets for a listener, since the source's own event may be anything. */
class ListenerEvent extends GameEvent('(listener)') {
  declare name: string | symbol;
}

export class Listener extends Resource {
  declare readonly _name: string | symbol;
  /**
   * Only the listener's row keeps the source alive. If the source becomes the owner of a weak bag,
   * the row also holds it weakly.
   */
  readonly #source: WeakRef<Source>;
  readonly #options: ListenOptions;
  readonly #once: boolean;
  readonly #event = new ListenerEvent();
  /** The function that is added to the source. */
  readonly #native = this._createNative();

  constructor(
    bag: BagState,
    source: object,
    name: string | symbol,
    handler: Function,
    options?: ListenOptions,
  ) {
    super(bag, handler);
    // `once` is not passed to the source, because the source would then remove the listener after
    // an event that arrives during a pause.
    const { once, ...nativeOptions } = options ?? {};
    this._name = this.#event.name = name;
    this.#source = new WeakRef(source as Source);
    this.#options = nativeOptions;
    this.#once = once === true;
  }

  /** Throws a `TypeError` unless a listener can be added to this source under this name. */
  static _checkSource(source: unknown, name: unknown): void {
    const methods = source as Source | undefined;
    assertArgument(
      hasOnAndOff(methods) ||
        (isFunction(methods?.addEventListener) && isFunction(methods.removeEventListener)),
      'an emitter with on and off, or with addEventListener and removeEventListener',
      source,
    );
    assertArgument(typeof name === 'string' || typeof name === 'symbol', 'an event name', name);
  }

  get _kind(): 'listener' {
    return 'listener';
  }

  /**
   * Adds the listener to the source and then to the bag, so nothing changes if the source throws.
   */
  _start(): void {
    const source = this.#source.deref()!;
    if (hasOnAndOff(source)) source.on(this._name, this.#native);
    else source.addEventListener(this._name, this.#native, this.#options);
    // Adding a listener may have run user code, such as a handler of Node's `newListener`.
    if (this._bag._disposed) this.#detach();
    else this._register(source);
  }

  /** Whether the source still has this listener. Knell is not notified of `removeAllListeners`. */
  get _isAttached(): boolean {
    const source = this.#source.deref()!;
    const listeners = isFunction(source.listeners) && source.listeners(this._name);
    return !Array.isArray(listeners) || listeners.includes(this.#native);
  }

  /** A pause leaves the listener on the source, to keep its place in the source's call order. */
  protected _onEnd(_cause: EndCause): void {
    this._defer(() => this.#detach());
  }

  #detach(): void {
    const source = this.#source.deref();
    if (hasOnAndOff(source)) source!.off(this._name, this.#native);
    else source?.removeEventListener(this._name, this.#native, this.#options);
  }

  /** Calls the handler with every check. */
  #callInGeneral(args: unknown[]): void {
    operateInCallback(this._state, () => this._call(this.#event, args, this.#once));
  }

  #report(error: unknown, handler: AnyHandler, owner: unknown): void {
    const state = this._state;
    operateInCallback(state, () => handleError(state, error, this.#event, handler, owner));
  }

  protected _createNative(): (...args: unknown[]) => void {
    return (...args) => {
      if (!this._running) return;
      const { _state: state, _bag: bag, _handler: handler } = this;
      const event = this.#event;
      if (this.#once || state._probe !== undefined || bag._weakOwner !== undefined)
        return this.#callInGeneral([...args]);
      // This is an inlined copy of `callHandler`. As long as `args` stays in this function, V8
      // creates no array for the arguments. Avoiding the array makes a call 1.5 times as fast.
      const owner = bag._owner;
      try {
        const result: unknown = Reflect.apply(handler, owner, args);
        if (result !== undefined) reportRejection(state, result, bag, event, handler, owner);
      } catch (error) {
        this.#report(error, handler, owner);
      }
      recordRunawayCall(state, event, handler, owner);
    };
  }
}

const LISTEN_RULES: OptionRules = {
  once: OPTION._flag,
  capture: OPTION._flag,
  passive: OPTION._flag,
};

function findListener(
  bag: BagState,
  source: object,
  name: unknown,
  handler: Function,
): Listener | undefined {
  const store = stateOfBag(bag)._store;
  const key = keyOf(store, source);
  // Scan the list that is likely to be shorter. A sprite's bag has few rows, but its source may
  // have many listeners. A scene's bag has many rows, but each of its sources has few.
  const rows = bag._size > SCAN_LIMIT ? rowsTargeting(store, key) : rowsOfBag(store, bag);
  for (const row of rows) {
    const listener = handlerOrRefAt(store, row);
    if (!(listener instanceof Listener) || keyAt(store, row) !== key) continue;
    if (listener._bag === bag && listener._name === name && listener._handler === handler)
      return listener;
  }
  return undefined;
}

export function listen(
  bag: BagState,
  source: object,
  name: string | symbol,
  handler: Function,
  options: ListenOptions | undefined,
): void {
  Listener._checkSource(source, name);
  checkSubscription(handler, options, LISTEN_RULES);
  if (bag._disposed) return;
  const duplicate = findListener(bag, source, name, handler);
  if (duplicate?._isAttached) return noteDuplicate(duplicate._state, duplicate._row);
  new Listener(bag, source, name, handler, options)._start();
  duplicate?._end('disposed');
}

export function unlisten(
  bag: BagState,
  source: object,
  name: string | symbol,
  handler: Function,
): boolean {
  Listener._checkSource(source, name);
  assertHandler(handler);
  const listener = findListener(bag, source, name, handler);
  listener?._end('off');
  return listener !== undefined;
}
