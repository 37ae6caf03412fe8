import { type Errors, mergeErrors } from '../checks/error-list.js';
import type { BusState } from '../delivery/bus-state.js';
import { callHandler, type InternalStep } from '../delivery/call-handler.js';
import { runDeferred, runDeferredAndThrow } from '../delivery/deferred.js';
import { NONE } from '../store/layout.js';
import { keyOf } from '../store/store.js';
import { addRow, endRowOf } from '../store/subscriptions.js';
import type { AnyHandler, EndCause, RowRef } from '../store/types.js';
import { type BagState, extrasOf, ownerOf, stateOfBag } from './bag-state.js';

/**
 * The base class of resources, such as timers, scripts and `whileListening`. A resource pauses and
 * ends with a bag, but does not subscribe to an event class. It is a row in the store, like a
 * subscription, so the code that ends or lists a bag's subscriptions also covers its resources.
 */
export abstract class BagResource<Bag extends BagState = BagState> implements RowRef {
  _row = NONE;
  declare protected readonly _state: BusState;
  /** The bag and handler are released when the resource ends, since a user may keep its handle. */
  declare _bag: Bag;
  declare _handler: AnyHandler;

  constructor(bag: Bag, handler: Function) {
    this._state = stateOfBag(bag);
    this._bag = bag;
    this._handler = handler as AnyHandler;
  }

  /** The kind of resource, as the tools name it. */
  abstract get _kind(): 'timer' | 'script' | 'sleep' | 'whileListening' | 'listener' | 'tween';

  /** For a listener, the name of its event. For a tween, the kind of tween. */
  declare readonly _name: string | symbol | undefined;

  /**
   * Called when the bag is paused or resumed. The store is changing, so this method must not run
   * user code.
   */
  abstract _onListeningChanged(): void;

  /** Called when the bag's combined time scale changes. This method must not run user code. */
  _onTimeScaleChanged?(): void;

  /** The combined time scale of its bag. */
  get _timeScale(): number {
    return this._bag._timeScale._value;
  }

  /** Whether the resource has not ended and its bag is listening. */
  get _running(): boolean {
    return this._active && this._bag._listening;
  }

  /** Whether the resource has been registered and has not ended. */
  get _active(): boolean {
    return this._row !== NONE;
  }

  /**
   * Adds the resource to its bag, which must not be disposed. If `target` is given, the resource
   * also ends when that target is dropped.
   */
  _register(target?: object): void {
    const store = this._state._store;
    const bucket = target ? store._targetedResourceBucket : store._resourceBucket;
    extrasOf(this._bag)._resourceCount++;
    addRow(store, this._bag, bucket, this, keyOf(store, target));
  }

  /** Ends the resource. The caller runs the deferred tasks. */
  _end(cause: EndCause): void {
    endRowOf(this._state._store, this, cause);
  }

  _dispose(): void {
    this._end('disposed');
    runDeferredAndThrow(this._state);
  }

  /**
   * Called when the resource ends for any reason. The store is changing, so this method must not
   * run user code.
   */
  _onEnded(_cause: EndCause): void {
    this._bag._extras!._resourceCount--;
    this._bag = this._handler = undefined as never;
  }

  /**
   * Calls the resource's handler as `callHandler` does, and tells the tools. If this is the last
   * call, the resource ends first. Returns the errors that the caller must still throw.
   */
  protected _call(
    event: object,
    instead: readonly unknown[] | InternalStep,
    isLast: boolean,
  ): Errors {
    const { _state: state, _handler: handler, _bag: bag } = this;
    const owner = ownerOf(bag);
    // The owner of a weak bag has been collected, and the finalizer has not run yet.
    if (owner === undefined && bag._weakOwner) {
      this._end('bag disposed');
      return undefined;
    }
    const probe = state._probe;
    probe?.call?.(this._row, handler, owner);
    if (isLast) this._end('once');
    const errors = callHandler(state, bag, handler, owner, event, instead);
    probe?.called?.();
    return mergeErrors(errors, runDeferred(state));
  }
}
