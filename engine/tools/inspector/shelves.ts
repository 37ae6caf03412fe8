/** The latest few items under each of some keys. */
export class Shelves<Key, Item> {
  readonly #limit: number;
  readonly #rings = new Map<Key, { readonly _items: Item[]; _next: number }>();

  constructor(limit: number) {
    this.#limit = limit;
  }

  /** Returns the item that had to make room. */
  _add(key: Key, item: Item): Item | undefined {
    let ring = this.#rings.get(key);
    if (ring === undefined) {
      ring = { _items: [], _next: 0 };
      this.#rings.set(key, ring);
    }
    const oldest = ring._items[ring._next];
    ring._items[ring._next] = item;
    ring._next = (ring._next + 1) % this.#limit;
    return oldest;
  }

  /** Those under the keys that pass a test, key by key, each key's oldest first. */
  _all(test: (key: Key) => boolean = () => true): Item[] {
    const runs = [...this.#rings]
      .filter(([key]) => test(key))
      .flatMap(([, { _items: items, _next: next }]) => [items.slice(next), items.slice(0, next)]);
    return ([] as Item[]).concat(...runs);
  }

  _clear(): void {
    this.#rings.clear();
  }
}
