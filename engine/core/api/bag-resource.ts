import type { BusState } from '../delivery/bus-state.js';
import { runDeferredAndThrow } from '../delivery/deferred.js';
import { NONE } from '../store/layout.js';
import { addRow, endRowOf } from '../store/subscriptions.js';
import type { AnyHandler, EndCause, RowRef } from '../store/types.js';
import { type BagState, extrasOf, stateOfBag } from './bag-state.js';

/**
 * What pauses and ends with a bag, but hears no event: a timer, a script or a `whileListening`. It
 * is a row like any subscription, so whatever ends or lists those ends or lists it too.
 */
export abstract class BagResource implements RowRef {
  _row = NONE;
  declare readonly _state: BusState;
  /** These two are let go when it ends, as a user may keep the handle. */
  declare _bag: BagState;
  declare _handler: AnyHandler;

  constructor(bag: BagState, handler: Function) {
    this._state = stateOfBag(bag);
    this._bag = bag;
    this._handler = handler as AnyHandler;
  }

  /** What the tools call it. */
  abstract get _kind(): 'timer' | 'script' | 'sleep' | 'whileListening';

  /** Its bag has begun or ceased to listen. Must not call a user's function. */
  abstract _onListeningChanged(): void;

  get _active(): boolean {
    return this._row !== NONE;
  }

  /** Begins it, in a bag that is not disposed. */
  _register(): void {
    const store = this._state._store;
    extrasOf(this._bag)._resourceCount++;
    addRow(store, this._bag, store._resourceBucket, this, undefined);
  }

  /** Ends it, and leaves it to the caller to settle the bus. */
  _end(cause: EndCause): void {
    endRowOf(this._state._store, this, cause);
  }

  _dispose(): void {
    this._end('disposed');
    runDeferredAndThrow(this._state);
  }

  /** Must not call a user's function. */
  _onEnded(): void {
    this._bag._extras!._resourceCount--;
    this._bag = this._handler = undefined as never;
  }
}
