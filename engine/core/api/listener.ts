/** A listener that a bag has added to another library's emitter. */

import { assertArgument, isFunction } from '../checks/arguments.js';
import { type Errors, reportUncaught, throwIfAny, tryCall } from '../checks/error-list.js';
import { defer } from '../delivery/deferred.js';
import { handleError, reportRejection } from '../delivery/handler-errors.js';
import { recordRunawayCall } from '../delivery/runaway.js';
import { GameEvent } from '../events/game-event.js';
import type { EndCause } from '../store/types.js';
import { BagResource } from './bag-resource.js';
import type { BagState } from './bag-state.js';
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

export class Listener extends BagResource {
  declare readonly _name: string | symbol;
  /** See `SubscriptionRecord._dropsWithOldLifetime`. */
  declare _dropsWithOldLifetime: boolean | undefined;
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
    if (this._bag._disposed) throwIfAny(this._run());
    else this._register(source);
  }

  /** Whether the source still has this listener. Knell is not notified of `removeAllListeners`. */
  get _isAttached(): boolean {
    const source = this.#source.deref()!;
    const listeners = isFunction(source.listeners) && source.listeners(this._name);
    return !Array.isArray(listeners) || listeners.includes(this.#native);
  }

  /**
   * The listener stays on the source during a pause, to keep its place in the source's call order.
   */
  _onListeningChanged(): void {}

  override _onEnded(cause: EndCause): void {
    defer(this._state, this);
    super._onEnded(cause);
  }

  /**
   * Removes the listener from the source. Removal may run user code, so this is a deferred task.
   */
  _run(): Errors {
    const source = this.#source.deref();
    if (!source) return undefined;
    return hasOnAndOff(source)
      ? tryCall(source.off, source, this._name, this.#native)
      : tryCall(source.removeEventListener, source, this._name, this.#native, this.#options);
  }

  protected _createNative(): (...args: unknown[]) => void {
    return (...args) => {
      if (!this._running) return;
      const { _state: state, _bag: bag, _handler: handler } = this;
      const event = this.#event;
      if (this.#once || state._probe !== undefined || bag._weakOwner !== undefined)
        return reportUncaught(this._call(event, [...args], this.#once));
      // This is an inlined copy of `callHandler`. As long as `args` stays in this function, V8
      // creates no array for the arguments. Avoiding the array makes a call 1.5 times as fast.
      const owner = bag._owner;
      try {
        const result: unknown = Reflect.apply(handler, owner, args);
        if (result !== undefined) reportRejection(state, result, bag, event, handler, owner);
      } catch (error) {
        reportUncaught(handleError(state, error, event, handler, owner));
      }
      recordRunawayCall(state, event, handler, owner);
    };
  }
}
