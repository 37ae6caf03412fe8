import { throwProxyError } from '../checks/identity.js';

/** Shared by every copy of Knell, so that each honours the others' events. */
const CANCELABLE = Symbol.for('knell.cancelable');

/** @internal */
export const isCancelable = (type: Function): boolean => CANCELABLE in type;

/**
 * A base for events that a handler can stop.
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

  /** Keeps the event from every further handler, and makes `emit` return `false`. */
  cancel(): void {
    if (!(#canceled in this)) throwProxyError('CancelableEvent');
    this.#canceled = true;
  }
}
