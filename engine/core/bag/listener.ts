/** `bag.listen`: the listeners that a bag has added to other libraries' emitters and signals. */

import { assertHandler, assertNoSurplus, isFunction } from '../checks/arguments.js';
import { checkSubscription, OPTION, type OptionRules } from '../checks/options.js';
import { handleError, reportRejection } from '../delivery/handler-errors.js';
import { attempt, operateInCallback } from '../delivery/operation.js';
import { recordRunawayCall } from '../delivery/runaway.js';
import { noteDuplicate } from '../delivery/subscribe.js';
import { GameEvent } from '../events/game-event.js';
import { SCAN_LIMIT } from '../store/duplicate-index.js';
import { NONE } from '../store/layout.js';
import { INACTIVE, LEFT } from '../store/reasons.js';
import { handlerOrRefAt, rowsOfBag } from '../store/store.js';
import type { AnyHandler, EndCause } from '../store/types.js';
import { type BagState, ownerOf, stateOfBag } from './bag-state.js';
import { Resource } from './resource.js';
import {
  assertEventName,
  type SourceAdapter,
  sourceAdapterFor,
  type SourceListener,
} from './sources.js';
import type { ListenOptions } from './types.js';

type Name = string | symbol | undefined;

/** The event that `onError` gets for a listener, since the source's own event may be anything. */
class ListenerEvent extends GameEvent('(listener)') {
  declare name: Name;
}

/** How many handlers of listeners are running. */
let callsInProgress = 0;

export class Listener extends Resource {
  declare readonly _name: Name;
  /**
   * Only the listener's row keeps the source alive. If the source becomes the owner of a weak bag,
   * the row also holds it weakly.
   */
  readonly #source: WeakRef<object>;
  readonly #adapter: Omit<SourceAdapter, 'accepts'>;
  readonly #listener: SourceListener;
  readonly #once: boolean;
  readonly #event = new ListenerEvent();
  /** While the listener is on the source, this holds what the adapter's `add` returned. */
  #attachment: [token: unknown] | undefined;
  /** A store calls the handler while the listener is being added, and the handler may resume it. */
  #isAttaching = false;
  /** This keeps a store from delivering its current value again, when the listener is added again. */
  #isMuted = false;

  constructor(
    bag: BagState,
    source: object,
    adapter: Omit<SourceAdapter, 'accepts'>,
    name: Name,
    handler: Function,
    options?: ListenOptions,
  ) {
    super(bag, handler);
    // `once` is not passed to the source, because the source would then remove the listener after
    // an event that arrives during a pause.
    const { once, ...nativeOptions } = options ?? {};
    this._name = this.#event.name = name;
    this.#source = new WeakRef(source);
    this.#adapter = adapter;
    this.#once = once === true;
    this.#listener = {
      name,
      options: nativeOptions as SourceListener['options'],
      callback: this._createCallback(),
      close: (...errors) =>
        operateInCallback(this._state, () => this._active && this._close(errors)),
    };
  }

  get _kind(): 'listener' {
    return 'listener';
  }

  override get _ignoredReasons(): number {
    return this._isFinite === true ? LEFT : INACTIVE;
  }

  /**
   * Adds the listener to the bag and then to the source, because a store calls a new listener at
   * once. If the source throws, the listener ends.
   */
  _start(): void {
    this._register(this.#source.deref());
    try {
      this.#attach();
    } catch (error) {
      this._end('disposed');
      throw error;
    }
  }

  /**
   * Whether this listener can stand for an identical new one. Other code may have cleared the source.
   * If the source cannot tell, the listener is added again. Doing so during a call could make the
   * source call it again without end, so that case is put off to a microtask.
   */
  _isStillGood(): boolean {
    // A parked listener is added again when it resumes.
    if (!this.#attachment) return true;
    const isThere = this.#adapter.has?.(this.#source.deref()!, this.#listener, this.#attachment[0]);
    if (isThere !== undefined) return isThere;
    const addAgain = (): void => {
      this.#detach();
      this.#isMuted = true;
      if (this._row > NONE) attempt(this.#attach, this);
      this.#isMuted = false;
    };
    if (callsInProgress === 0) addAgain();
    else void Promise.resolve().then(() => operateInCallback(this._state, addAgain));
    return true;
  }

  /** A pause leaves the listener on the source, to keep its place in the source's call order. */
  override _onPark(): void {
    this._defer(() => this.#detach());
  }

  override _onResume(): void {
    if (!this.#attachment) this._defer(() => this._running && this.#attach());
  }

  protected _onEnd(_cause: EndCause): void {
    const source = this.#source.deref();
    const byName = this._bag._extras!._listeners?.get(source!);
    const byHandler = byName?.get(this._name);
    if (byHandler?.get(this._handler) === this) byHandler.delete(this._handler);
    if (byHandler?.size === 0) byName!.delete(this._name);
    this._defer(() => this.#detach());
  }

  /** Called when the source will send nothing more, with its error if it has failed. */
  protected _close(errors: unknown[]): void {
    const { _state: state, _handler: handler, _bag: bag } = this;
    this._end('target dropped');
    if (errors.length > 0) handleError(state, errors[0], this.#event, handler, ownerOf(bag));
  }

  /** Adds the listener to its bag's index, if the bag has one. */
  _addToIndex(): void {
    const index = this._bag._extras!._listeners;
    const source = this.#source.deref();
    if (!index || !source) return;
    const byName = index.get(source) ?? new Map();
    index.set(source, byName);
    byName.set(this._name, (byName.get(this._name) ?? new Map()).set(this._handler, this));
  }

  _matches(source: object, name: Name, handler: Function): boolean {
    return this._handler === handler && this._name === name && this.#source.deref() === source;
  }

  #attach(): void {
    const source = this.#source.deref();
    if (this.#attachment || this.#isAttaching || !source) return;
    this.#isAttaching = true;
    try {
      this.#attachment = [this.#adapter.add(source, this.#listener)];
    } finally {
      this.#isAttaching = false;
    }
    // Adding the listener may have run user code, which may have ended it.
    if (!this._active) this.#detach();
  }

  #detach(): void {
    const source = this.#source.deref();
    const attachment = this.#attachment;
    this.#attachment = undefined;
    if (source && attachment) this.#adapter.remove(source, this.#listener, attachment[0]);
  }

  /** Calls the handler with every check. */
  #callInGeneral(args: unknown[]): void {
    callsInProgress++;
    operateInCallback(this._state, () => this._call(this.#event, args, this.#once));
    callsInProgress--;
  }

  #report(error: unknown, handler: AnyHandler, owner: unknown): void {
    const state = this._state;
    operateInCallback(state, () => handleError(state, error, this.#event, handler, owner));
  }

  protected _createCallback(): (...args: unknown[]) => void {
    return (...args) => {
      if (!this._running || this.#isMuted) return;
      const { _state: state, _bag: bag, _handler: handler } = this;
      const event = this.#event;
      if (this.#once || state._probe !== undefined || bag._weakOwner !== undefined)
        return this.#callInGeneral([...args]);
      // This is an inlined copy of `callHandler`. As long as `args` stays in this function, V8
      // creates no array for the arguments. Avoiding the array makes a call 1.5 times as fast.
      const owner = bag._owner;
      callsInProgress++;
      try {
        const result: unknown = Reflect.apply(handler, owner, args);
        if (result !== undefined) reportRejection(state, result, bag, event, handler, owner);
      } catch (error) {
        this.#report(error, handler, owner);
      } finally {
        callsInProgress--;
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
  name: Name,
  handler: Function,
): Listener | undefined {
  const store = stateOfBag(bag)._store;
  const extras = bag._extras;
  if (!extras) return undefined;
  if (!extras._listeners) {
    const listeners = rowsOfBag(store, bag)
      .map((row) => handlerOrRefAt(store, row))
      .filter((entry) => entry instanceof Listener);
    if (bag._size <= SCAN_LIMIT)
      return listeners.find((each) => each._matches(source, name, handler));
    extras._listeners = new WeakMap();
    for (const each of listeners) each._addToIndex();
  }
  return extras._listeners.get(source)?.get(name)?.get(handler) as Listener | undefined;
}

/** Returns the arguments after the source, with `undefined` as the name if the source is a signal. */
function withName(rest: unknown[]): [name: Name, handler: Function, ...unknown[]] {
  if (isFunction(rest[0])) return [undefined, rest[0], ...rest.slice(1)];
  assertEventName(rest[0]);
  return rest as never;
}

export function listen(bag: BagState, source: object, rest: unknown[]): void {
  const [name, handler, options, surplus] = withName(rest);
  const adapter = sourceAdapterFor(source, name);
  checkSubscription(handler, options, name === undefined ? { once: OPTION._flag } : LISTEN_RULES);
  assertNoSurplus(surplus);
  if (bag._disposed) return;
  const duplicate = findListener(bag, source, name, handler);
  if (duplicate?._isStillGood()) {
    // The source may have run user code, which may have ended the listener.
    if (duplicate._active) noteDuplicate(duplicate._state, duplicate._row);
    return;
  }
  const listener = new Listener(bag, source, adapter, name, handler, options as ListenOptions);
  listener._start();
  if (listener._active) listener._addToIndex();
  duplicate?._end('disposed');
}

export function unlisten(bag: BagState, source: object, rest: unknown[]): boolean {
  const [name, handler] = withName(rest);
  sourceAdapterFor(source, name);
  assertHandler(handler);
  const listener = findListener(bag, source, name, handler);
  listener?._end('off');
  return listener !== undefined;
}
