import type { Hub } from '../delivery/hub.js';
import { settle } from '../delivery/settle.js';
import { NONE } from '../store/layout.js';
import { add, endTicket } from '../store/subscriptions.js';
import type { AnyHandler, Cause, Ticket } from '../store/types.js';
import { type BagNode, extrasOf, hubOfBag } from './bag-node.js';

/**
 * What pauses and ends with a bag, but hears no event: a timer, a script or a `whileListening`. It
 * is a row like any subscription, so whatever ends or lists those ends or lists it too.
 */
export abstract class Tie implements Ticket {
  _row = NONE;
  declare readonly _hub: Hub;
  /** These two are let go when it ends, as a user may keep the handle. */
  declare _bag: BagNode;
  declare _handler: AnyHandler;

  constructor(bag: BagNode, handler: Function) {
    this._hub = hubOfBag(bag);
    this._bag = bag;
    this._handler = handler as AnyHandler;
  }

  /** What the tools call it. */
  abstract get _kind(): 'timer' | 'script' | 'sleep' | 'whileListening';

  /** Its bag has begun or ceased to listen. Must not call a user's function. */
  abstract _switched(): void;

  get _active(): boolean {
    return this._row !== NONE;
  }

  /** Begins it, in a bag that is not disposed. */
  _tie(): void {
    const store = this._hub._store;
    extrasOf(this._bag)._ties++;
    add(store, this._bag, store._ties, this, undefined);
  }

  /** Ends it, and leaves it to the caller to settle the bus. */
  _end(cause: Cause): void {
    endTicket(this._hub._store, this, cause);
  }

  _dispose(): void {
    this._end('disposed');
    settle(this._hub);
  }

  /** Must not call a user's function. */
  _ended(): void {
    this._bag._extras!._ties--;
    this._bag = this._handler = undefined as never;
  }
}
