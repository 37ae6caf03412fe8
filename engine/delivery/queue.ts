import { type Errors, raise } from '../errors/collected.js';
import { channelOf } from '../store/channel.js';
import type { Store } from '../store/store.js';
import { dispatch } from './dispatch.js';
import { mayNest } from './runaway.js';

/** The room that the queue keeps between flushes without needing it, in events. */
const SPARE_ROOM = 65_536;

/** Deferred events. They wait in `#events` from `#head` to `#tail`; the array is reused. */
export class Queue {
  readonly #store: Store;
  readonly #limit: number;
  readonly #events: (object | undefined)[] = [];
  #head = 0;
  #tail = 0;
  #flushing = false;

  constructor(store: Store, limit: number) {
    this.#store = store;
    this.#limit = limit;
  }

  get _size(): number {
    return this.#tail - this.#head;
  }

  _add(event: object): void {
    channelOf(this.#store, event);
    if (this._size >= this.#limit) {
      throw new RangeError(
        `Knell's queue is past maxQueued (${this.#limit}). Call flush() each frame, or raise maxQueued.`,
      );
    }
    this.#events[this.#tail++] = event;
  }

  _flush(): number {
    if (this.#flushing) return 0;
    this.#flushing = true;
    const store = this.#store;
    const events = this.#events;
    const end = this.#tail;
    let delivered = 0;
    let errors: Errors;
    try {
      // Inside a runaway nothing would be delivered, so the rest stays for the next flush.
      for (; this.#head < end && mayNest(store); delivered++) {
        const event = events[this.#head++]!;
        errors = dispatch(store, channelOf(store, event), event, errors);
      }
    } finally {
      this.#flushing = false;
    }
    this.#rewind();
    raise(errors);
    return delivered;
  }

  _clear(): void {
    this.#head = this.#tail;
    this.#events.length = 0;
    if (!this.#flushing) this.#head = this.#tail = 0;
  }

  /** Moves what still waits to the front, and lets go of the rest. */
  #rewind(): void {
    const events = this.#events;
    const tail = this.#tail;
    for (let index = 0; index < tail; index++) {
      events[index] = index < this._size ? events[index + this.#head] : undefined;
    }
    if (events.length > tail + SPARE_ROOM) events.length = tail;
    this.#tail = this._size;
    this.#head = 0;
  }
}
