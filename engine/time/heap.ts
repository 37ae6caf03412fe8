export interface Scheduled {
  /** Of two items that are due at the same time, the one with the lower number goes first. */
  readonly _serial: number;
  /** The item's index in the heap, or -1 if the item is not in the heap. */
  _heapIndex: number;
}

/**
 * Each node has four children. Compared with two children, this halves the number of levels, and
 * therefore the number of cache misses.
 */
const ARITY = 4;

/** A min-heap of items, ordered by the time at which they are due. */
export class Heap<Item extends Scheduled> {
  readonly #items: Item[] = [];
  /** The times are in their own array, so that comparing siblings reads contiguous memory. */
  readonly #times: number[] = [];

  get _first(): Item | undefined {
    return this.#items[0];
  }

  _timeOf(item: Item): number {
    return this.#times[item._heapIndex]!;
  }

  /** Adds an item, or changes the time of one that is already in the heap. */
  _set(item: Item, time: number): void {
    this.#sift(item._heapIndex < 0 ? this.#items.length : item._heapIndex, item, time);
  }

  _delete(item: Item): void {
    const index = item._heapIndex;
    if (index < 0) return;
    const last = this.#items.pop()!;
    const time = this.#times.pop()!;
    item._heapIndex = -1;
    if (last !== item) this.#sift(index, last, time);
  }

  /** Subtracts the same amount from every time. */
  _rewind(by: number): void {
    this.#times.forEach((time, index) => (this.#times[index] = time - by));
  }

  /** Puts an item at a vacant index, and sifts it up or down to where it belongs. */
  #sift(vacant: number, item: Item, time: number): void {
    const times = this.#times;
    let index = vacant;
    while (index > 0) {
      const parent = Math.floor((index - 1) / ARITY);
      if (this.#precedes(parent, item, time)) break;
      this.#put(index, this.#items[parent]!, times[parent]!);
      index = parent;
    }
    for (let first = index * ARITY + 1; first < times.length; first = index * ARITY + 1) {
      const child = this.#earliestChild(first, Math.min(first + ARITY, times.length));
      if (!this.#precedes(child, item, time)) break;
      this.#put(index, this.#items[child]!, times[child]!);
      index = child;
    }
    this.#put(index, item, time);
  }

  #earliestChild(first: number, end: number): number {
    const times = this.#times;
    let best = first;
    for (let index = first + 1; index < end; index++) {
      const difference = times[best]! - times[index]!;
      // We use arithmetic because the processor mispredicts an `if` here half the time. An `if`
      // makes a frame with many timers take 7% longer.
      if (difference !== 0) best += (index - best) * Number(difference > 0);
      else if (this.#items[index]!._serial < this.#items[best]!._serial) best = index;
    }
    return best;
  }

  #precedes(index: number, item: Item, time: number): boolean {
    const ownTime = this.#times[index]!;
    return ownTime < time || (ownTime === time && this.#items[index]!._serial < item._serial);
  }

  #put(index: number, item: Item, time: number): void {
    this.#items[index] = item;
    this.#times[index] = time;
    item._heapIndex = index;
  }
}
