import { isObject } from '../../core/internal/checks.js';
import type { BusView, ChannelInfo, Probe, Row } from '../../core/internal/tools.js';
import { Destroyed } from '../../index.js';
import { isDestroyed } from './destroyed.js';
import { kindOf } from './names.js';
import type { Uncollected } from './types.js';

/** The first collection that it hears of may have run before a death. The second cannot have. */
const COLLECTIONS_TO_OUTLIVE = 2;

/** The owners of one class that died between two collections, and are still in memory. */
interface Cohort {
  readonly _owner: string;
  readonly _collections: number;
  _count: number;
}

/** Watches destroyed owners until they are collected. It holds none of them, even weakly. */
export class Graveyard implements Probe {
  readonly #view: BusView;
  readonly #cohorts = new Set<Cohort>();
  /** The cohorts since the latest collection, by the name of their class. */
  readonly #newest = new Map<string, Cohort>();
  readonly #buried = new WeakMap<object, Cohort>();
  readonly #registry = new FinalizationRegistry((cohort: Cohort | undefined) =>
    cohort ? this.#leave(cohort) : this.#countCollection(),
  );
  #collections = 0;
  /** Let go to tell of the next collection. It has lived through one, so that takes a full one. */
  #bait = {};

  constructor(view: BusView) {
    this.#view = view;
    this.#countCollection();
  }

  enter(_: ChannelInfo, event: object): void {
    if (event instanceof Destroyed) this.#bury(event.target);
  }

  ending(row: Row): void {
    const owner = this.#view._describe(row)._owner;
    if (isDestroyed(owner)) this.#bury(owner);
  }

  /** An owner that subscribes again has come out of a pool. */
  made(row: Row): void {
    const owner = this.#view._describe(row)._owner as object;
    const cohort = this.#buried.get(owner);
    if (!cohort || isDestroyed(owner)) return;
    this.#buried.delete(owner);
    this.#registry.unregister(owner);
    this.#leave(cohort);
  }

  _list(): Uncollected[] {
    const counts = new Map<string, number>();
    for (const { _owner: owner, _collections: collections, _count: count } of this.#cohorts) {
      if (this.#collections - collections < COLLECTIONS_TO_OUTLIVE) continue;
      counts.set(owner, (counts.get(owner) ?? 0) + count);
    }
    return [...counts]
      .map(([owner, count]) => ({ owner, count }))
      .sort((a, b) => b.count - a.count);
  }

  _forget(): void {
    this.#cohorts.clear();
    this.#newest.clear();
  }

  #bury(owner: unknown): void {
    if (!isObject(owner) || this.#buried.has(owner)) return;
    const name = kindOf(owner)?.name || '(anonymous)';
    let cohort = this.#newest.get(name);
    if (!cohort) {
      cohort = { _owner: name, _collections: this.#collections, _count: 0 };
      this.#newest.set(name, cohort);
    }
    cohort._count++;
    this.#cohorts.add(cohort);
    this.#buried.set(owner, cohort);
    this.#registry.register(owner, cohort, owner);
  }

  #leave(cohort: Cohort): void {
    if (--cohort._count === 0) this.#cohorts.delete(cohort);
  }

  #countCollection(): void {
    this.#collections++;
    this.#newest.clear();
    this.#registry.register(this.#bait, undefined);
    this.#bait = {};
  }
}
