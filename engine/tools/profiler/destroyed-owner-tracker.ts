import { isObject } from '../../core/internal/checks.js';
import type { BusView, ChannelInfo, Probe, Row } from '../../core/internal/tools.js';
import { Destroyed } from '../../index.js';
import { isDestroyed } from '../shared/destroyed.js';
import { classOf } from '../shared/names.js';
import type { Uncollected } from './types.js';

/** The first collection that it hears of may have run before a death. The second cannot have. */
const COLLECTIONS_TO_SURVIVE = 2;

/** The owners of one class that died between two collections, and are still in memory. */
interface OwnerBatch {
  readonly _className: string;
  readonly _collections: number;
  _count: number;
}

/** Watches destroyed owners until they are collected. It holds none of them, even weakly. */
export class DestroyedOwnerTracker implements Probe {
  readonly #view: BusView;
  readonly #batches = new Set<OwnerBatch>();
  /** The cohorts since the latest collection, by the name of their class. */
  readonly #currentBatches = new Map<string, OwnerBatch>();
  readonly #batchByOwner = new WeakMap<object, OwnerBatch>();
  readonly #registry = new FinalizationRegistry((batch: OwnerBatch | undefined) =>
    batch ? this.#decrement(batch) : this.#countCollection(),
  );
  #collections = 0;
  /** Let go to tell of the next collection. It has lived through one, so that takes a full one. */
  #sentinel = {};

  constructor(view: BusView) {
    this.#view = view;
    this.#countCollection();
  }

  enter(_: ChannelInfo, event: object): void {
    if (event instanceof Destroyed) this.#track(event.target);
  }

  ending(row: Row): void {
    const owner = this.#view._describe(row)._owner;
    if (isDestroyed(owner)) this.#track(owner);
  }

  /** An owner that subscribes again has come out of a pool. */
  made(row: Row): void {
    const owner = this.#view._describe(row)._owner as object;
    const batch = this.#batchByOwner.get(owner);
    if (!batch || isDestroyed(owner)) return;
    this.#batchByOwner.delete(owner);
    this.#registry.unregister(owner);
    this.#decrement(batch);
  }

  _list(): Uncollected[] {
    const counts = new Map<string, number>();
    for (const { _className: owner, _collections: collections, _count: count } of this.#batches) {
      if (this.#collections - collections < COLLECTIONS_TO_SURVIVE) continue;
      counts.set(owner, (counts.get(owner) ?? 0) + count);
    }
    return [...counts]
      .map(([owner, count]) => ({ owner, count }))
      .sort((a, b) => b.count - a.count);
  }

  _clear(): void {
    this.#batches.clear();
    this.#currentBatches.clear();
  }

  #track(owner: unknown): void {
    if (!isObject(owner) || this.#batchByOwner.has(owner)) return;
    const name = classOf(owner)?.name || '(anonymous)';
    let batch = this.#currentBatches.get(name);
    if (!batch) {
      batch = { _className: name, _collections: this.#collections, _count: 0 };
      this.#currentBatches.set(name, batch);
    }
    batch._count++;
    this.#batches.add(batch);
    this.#batchByOwner.set(owner, batch);
    this.#registry.register(owner, batch, owner);
  }

  #decrement(batch: OwnerBatch): void {
    if (--batch._count === 0) this.#batches.delete(batch);
  }

  #countCollection(): void {
    this.#collections++;
    this.#currentBatches.clear();
    this.#registry.register(this.#sentinel, undefined);
    this.#sentinel = {};
  }
}
