/** A socket whose far end is the test itself, so that every message and moment is its choice. */
export class FakeSocket extends EventTarget {
  readyState = 1;
  bufferedAmount = 0;
  readonly sent: { kind: string; events?: unknown[]; heard?: number }[] = [];

  send(text: string) {
    this.sent.push(JSON.parse(text));
  }

  arrive(data: unknown) {
    this.dispatchEvent(new MessageEvent('message', { data }));
  }

  tell(message: object) {
    this.arrive(JSON.stringify({ knellBridge: 1, game: 1, ...message }));
  }

  greet(from = 'far', send: string[] = []) {
    this.tell({ kind: 'hello', from, send, receive: ['Note', 'Reply', 'Spawn', 'Despawn'] });
  }

  get kinds() {
    return this.sent.map(({ kind }) => kind);
  }

  get batches() {
    return this.sent.flatMap(({ events }) => (events ? [events] : []));
  }
}

/** Lets every microtask run. */
export const settled = () => new Promise((resolve) => setImmediate(resolve));
