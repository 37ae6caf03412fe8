import { throwProxyError } from '../checks/identity.js';

/** Every copy of Knell uses the same key, so that each can cancel the events of the others. */
const CANCELABLE = Symbol.for('knell.cancelable');

/** @internal */
export const isCancelable = (type: Function): boolean => CANCELABLE in type;

/**
 * A base class for events that a handler can stop.
 *
 * @example
 * class Hit extends GameEvent('Hit', CancelableEvent) {}
 * bus.on(Hit, (hit) => hit.cancel(), { priority: 1 });
 * bus.emit(new Hit()); // false
 */
export class CancelableEvent {
  /** @internal */ static readonly [CANCELABLE] = true;
  #canceled = false;

  /** Whether `cancel` has been called. */
  get canceled(): boolean {
    return #canceled in this ? this.#canceled : throwProxyError('CancelableEvent');
  }

  /**
   * Stops the event from reaching any further handler, and makes `emit` return `false`.
   *
   * @throws `TypeError` if it is called on a proxy of the event.
   */
  cancel(): void {
    if (!(#canceled in this)) throwProxyError('CancelableEvent');
    this.#canceled = true;
  }
}
