const MIN_PRUNE_LENGTH = 64;

/** A list of objects that keeps none of them alive. */
export class WeakList<Item extends object> {
  #refs: WeakRef<Item>[] = [];
  /** Pruning only when the list has doubled makes `_add` take constant time on average. */
  #pruneLength = MIN_PRUNE_LENGTH;

  /** Takes a `WeakRef`, which is slow to create, so that several lists can share one. */
  _add(ref: WeakRef<Item>): void {
    if (this.#refs.push(ref) < this.#pruneLength) return;
    this.#refs = this.#refs.filter((each) => each.deref());
    this.#pruneLength = MIN_PRUNE_LENGTH + this.#refs.length * 2;
  }

  /** Returns the items that have not been garbage collected, oldest first. */
  _items(): Item[] {
    return this.#refs.map((ref) => ref.deref()).filter((item) => item !== undefined);
  }
}
