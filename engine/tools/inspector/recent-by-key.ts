/** The latest few items under each of some keys. */
export class RecentByKey<Key, Item> {
  readonly #limit: number;
  readonly #buffers = new Map<Key, { readonly _items: Item[]; _next: number }>();

  constructor(limit: number) {
    this.#limit = limit;
  }

  /** Returns the item that had to make room. */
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

  /** Those under the keys that pass a test, key by key, each key's oldest first. */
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
