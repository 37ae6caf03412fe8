/**
 * A base for events that a handler can stop.
 *
 * @example
 * class Hit extends GameEvent('Hit', CancelableEvent) {}
 * bus.on(Hit, (hit) => hit.cancel(), { priority: 1 });
 * bus.emit(new Hit()); // false
 */
export class CancelableEvent {
  #canceled = false;

  /** Whether `cancel` has been called. */
  get canceled(): boolean {
    return this.#canceled;
  }

  /** Keeps the event from every further handler, and makes `emit` return `false`. */
  cancel(): void {
    this.#canceled = true;
  }
}
