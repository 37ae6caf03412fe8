import { isObject } from '../../core/internal/checks.js';
import type { BusView, ChannelInfo, Probe, Row } from '../../core/internal/tools.js';
import { Destroyed } from '../../index.js';
import { isDestroyed } from '../shared/destroyed.js';
import { classOf } from '../shared/names.js';
import type { Uncollected } from './types.js';

/**
 * How many garbage collections an owner must survive before it is reported. Notice of a collection
 * arrives late, so the first one may have run before the owner was destroyed. The second cannot
 * have.
 */
const COLLECTIONS_TO_SURVIVE = 2;

/** The owners of one class that were destroyed between the same two garbage collections. */
interface OwnerBatch {
  readonly _className: string;
  /** How many collections had been detected when these owners were destroyed. */
  readonly _collections: number;
  /** How many of these owners are still in memory. */
  _count: number;
}

/**
 * Counts the destroyed owners that have not been garbage collected. It keeps no `WeakRef` to them:
 * a `FinalizationRegistry` reports when each one is freed.
 */
export class DestroyedOwnerTracker implements Probe {
  readonly #view: BusView;
  readonly #batches = new Set<OwnerBatch>();
  /** The batches that were started since the latest collection, by class name. */
  readonly #currentBatches = new Map<string, OwnerBatch>();
  readonly #batchByOwner = new WeakMap<object, OwnerBatch>();
  /** Calls back with an owner's batch, or with `undefined` for the sentinel. */
  readonly #registry = new FinalizationRegistry((batch: OwnerBatch | undefined) =>
    batch ? this.#decrement(batch) : this.#countCollection(),
  );
  #collections = 0;
  /**
   * A sentinel object, which is dropped to detect the next garbage collection. It has already
   * survived one collection, so only a full collection frees it.
   */
  #sentinel = {};

  constructor(view: BusView) {
    this.#view = view;
    this.#countCollection();
  }

  enter(_: ChannelInfo, event: object): void {
    if (event instanceof Destroyed) this.#track(event.target);
  }

  ending(row: Row): void {
    const owner = this.#view._bagAt(row).owner;
    if (isDestroyed(owner)) this.#track(owner);
  }

  /** Stops tracking an owner that subscribes again, because it was reused from a pool. */
  made(row: Row): void {
    const owner = this.#view._bagAt(row).owner as object;
    const batch = this.#batchByOwner.get(owner);
    if (!batch || isDestroyed(owner)) return;
    this.#batchByOwner.delete(owner);
    this.#registry.unregister(owner);
    this.#decrement(batch);
  }

  /** Returns the owners that should have been collected by now, by class, largest count first. */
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

  /** Counts a collection, and drops the sentinel in order to detect the next one. */
  #countCollection(): void {
    this.#collections++;
    this.#currentBatches.clear();
    this.#registry.register(this.#sentinel, undefined);
    this.#sentinel = {};
  }
}
