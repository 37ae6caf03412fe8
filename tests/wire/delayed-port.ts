import { getEventListeners } from 'node:events';

/**
 * One end of a channel whose messages stay in order, but arrive only when the test delivers them.
 * As in a browser, a message that arrives while nobody listens is lost.
 */
export class DelayedPort extends EventTarget {
  other!: DelayedPort;
  /** The messages that are on their way to this end. */
  readonly incoming: { knellBridge: string }[] = [];

  static pair() {
    const [first, second] = [new this(), new this()];
    [first.other, second.other] = [second, first];
    return [first, second] as const;
  }

  get isListenedTo() {
    return getEventListeners(this, 'message').length > 0;
  }

  postMessage(message: { knellBridge: string }) {
    this.other.incoming.push(message);
  }

  /** Delivers the oldest message to this end, if there is one. */
  deliver() {
    const data = this.incoming.shift();
    if (data) this.dispatchEvent(new MessageEvent('message', { data }));
  }

  /** Delivers messages in both directions until there are no more. */
  async drain() {
    do {
      this.deliver();
      this.other.deliver();
      await runMicrotasks();
    } while (this.incoming.length + this.other.incoming.length > 0);
  }
}

/** Waits for the microtasks that a bridge has queued, and for those that they queue. */
export async function runMicrotasks() {
  for (let round = 0; round < 3; round++) await Promise.resolve();
}
