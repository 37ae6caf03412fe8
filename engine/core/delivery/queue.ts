/** How much unused capacity the queue may keep between flushes, in events. */
const SPARE_CAPACITY = 65_536;

/**
 * The events that wait for `flush`. Each has a serial number, which is how many events were queued
 * before it.
 */
export class Queue {
  _flushing = false;
  /** The serial numbers of the next event to be taken, and of the next to be added. */
  _head = 0;
  _tail = 0;
  /** This array is reused across flushes. Its first element has the serial number `#base`. */
  readonly #events: (object | undefined)[] = [];
  #base = 0;

  /**
   * For each target that was dropped while events were queued, these maps hold `_tail` at the time
   * of the drop. Events with a lower serial number must not reach subscriptions to the target (rule
   * 13).
   */
  readonly #droppedObjects = new WeakMap<object, number>();
  readonly #droppedIds = new Map<unknown, number>();
  /** The highest value in those two maps. */
  #lastDrop = 0;

  get _size(): number {
    return this._tail - this._head;
  }

  _add(event: object): void {
    this.#events[this._tail++ - this.#base] = event;
  }

  _take(): object {
    return this.#events[this._head++ - this.#base]!;
  }

  _drop(target: unknown): void {
    if (this._size === 0) return;
    this.#dropsOf(target).set(target as object, this._tail);
    this.#lastDrop = this._tail;
  }

  /** Whether this target was dropped while the event that was just taken was in the queue. */
  _wasDropped(target: unknown): boolean {
    if (this.#lastDrop < this._head) return false;
    return (this.#dropsOf(target).get(target as object) ?? 0) >= this._head;
  }

  _clear(): void {
    this._head = this.#base = this._tail;
    this.#events.length = 0;
    this.#droppedIds.clear();
  }

  /**
   * Moves the events that still wait to the front of the array, and releases the delivered ones.
   */
  _compact(): void {
    const events = this.#events;
    const taken = this._head - this.#base;
    const used = this._tail - this.#base;
    for (let index = 0; index < used; index++) {
      events[index] = index + taken < used ? events[index + taken] : undefined;
    }
    if (events.length > used + SPARE_CAPACITY) events.length = used;
    this.#base = this._head;
    if (this.#droppedIds.size === 0) return;
    for (const [id, tail] of this.#droppedIds) if (tail <= this._head) this.#droppedIds.delete(id);
  }

  #dropsOf(target: unknown): WeakMap<object, number> {
    return Object(target) === target ? this.#droppedObjects : this.#droppedIds;
  }
}
