/** Keeps the latest `limit` items for each key, in one ring buffer per key. */
export class RecentByKey<Key, Item> {
  readonly #limit: number;
  readonly #buffers = new Map<Key, { readonly _items: Item[]; _next: number }>();

  constructor(limit: number) {
    this.#limit = limit;
  }

  /** Adds an item. Returns the item that it pushed out, if the key's buffer was full. */
  _add(key: Key, item: Item): Item | undefined {
    let buffer = this.#buffers.get(key);
    if (buffer === undefined) {
      buffer = { _items: [], _next: 0 };
      this.#buffers.set(key, buffer);
    }
    const oldest = buffer._items[buffer._next];
    buffer._items[buffer._next] = item;
    buffer._next = (buffer._next + 1) % this.#limit;
    return oldest;
  }

  /** Returns the items of every key that passes the test, grouped by key, oldest first. */
  _all(test: (key: Key) => boolean = () => true): Item[] {
    const parts = [...this.#buffers]
      .filter(([key]) => test(key))
      .flatMap(([, { _items: items, _next: next }]) => [items.slice(next), items.slice(0, next)]);
    return ([] as Item[]).concat(...parts);
  }

  _clear(): void {
    this.#buffers.clear();
  }
}
