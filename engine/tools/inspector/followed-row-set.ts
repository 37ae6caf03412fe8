import type { BusView, Row, RowPointer } from '../../core/internal/tools.js';
import { SubscriptionBag } from '../../index.js';
import { existingKey, isSameKey, keyFor } from '../shared/names.js';
import { FollowedRow, matchesClass } from './followed-row.js';

/** How many ended rows a follower keeps. */
const MAX_ENDED = 50;
/**
 * How many rows of other owners a follower tracks. Each one slows every emit of its class, and a
 * level may have thousands of entities nested in it.
 */
const MAX_NESTED = 200;

/** Decides which subscriptions and resources belong to a followed owner, and indexes them. */
export class FollowedRowSet {
  /** Every followed row, oldest first, including those that have ended. */
  readonly _all = new Set<FollowedRow>();
  /** Whether a row has been left out because of `MAX_NESTED`. */
  _partial = false;
  /** The key of the followed owner, bag or bus, from `keyFor`. */
  readonly #key: unknown;
  readonly #isBag: boolean;
  /** The followed rows that have not ended. */
  readonly #live = new Map<RowPointer, FollowedRow>();
  /** The subscriptions in `_all`, by the class that they subscribed to. */
  readonly #byType = new Map<Function | undefined, Set<FollowedRow>>();
  /** Caches, for each emitted class, the sets in `#byType` that receive it. */
  readonly #setsByEmittedType = new Map<Function, Set<FollowedRow>[]>();
  readonly #ended: FollowedRow[] = [];
  #nestedCount = 0;

  constructor(owner: unknown) {
    this.#key = keyFor(owner);
    this.#isBag = owner instanceof SubscriptionBag;
  }

  _at(view: BusView, row: Row): FollowedRow | undefined {
    const pointer = view._pointerAt(row);
    return pointer && this.#live.get(pointer);
  }

  /** Returns the subscriptions to a class and its base classes, including ended ones. */
  _subscribedTo(type: Function): readonly ReadonlySet<FollowedRow>[] {
    let sets = this.#setsByEmittedType.get(type);
    if (sets === undefined) {
      sets = [...this.#byType].filter(([base]) => matchesClass(base, type)).map(([, set]) => set);
      this.#setsByEmittedType.set(type, sets);
    }
    return sets;
  }

  /**
   * Starts following a row, if it belongs to the owner. If the same subscription ended earlier, its
   * `FollowedRow` is reused so that it keeps its counts.
   */
  _add(view: BusView, row: Row): FollowedRow | undefined {
    const known = this._at(view, row);
    if (known) return known;
    const relation = this.#relationOf(view, view._bagAt(row));
    if (relation === undefined || view._describe(row)._kind === 'internal') return undefined;
    if (relation === 'nested' && this.#nestedCount >= MAX_NESTED) {
      this._partial = true;
      return undefined;
    }
    const waitRow = view._waitAround(row);
    const wait = waitRow && this._add(view, waitRow);
    const created = new FollowedRow(view, row);
    const earlier = this.#ended.findIndex((each) => each._isSameAs(created));
    const followed = earlier < 0 ? created : this.#ended.splice(earlier, 1)[0]!;
    const pointer = view._ensurePointer(row);
    followed._attach(view, pointer);
    followed._isInner = waitRow !== undefined;
    if (wait) wait._inner = followed;
    followed._isNested = relation === 'nested';
    if (followed._isNested) this.#nestedCount++;
    this.#live.set(pointer, followed);
    this._all.add(followed);
    if (followed._kind === 'subscription') {
      if (!this.#byType.has(followed._type)) this.#setsByEmittedType.clear();
      this.#byType.set(
        followed._type,
        (this.#byType.get(followed._type) ?? new Set()).add(followed),
      );
    }
    return followed;
  }

  /** Moves a row that is ending to the list of ended rows. */
  _markEnded(view: BusView, row: Row, followed: FollowedRow): void {
    this.#removeFromLive(view, row, followed);
    if (this.#ended.push(followed) > MAX_ENDED) this.#delete(this.#ended.shift()!);
  }

  /**
   * Starts or stops following a row whose bag has moved. Returns the `FollowedRow` if it stopped.
   */
  _updateMembership(view: BusView, row: Row): FollowedRow | undefined {
    const followed = this._at(view, row);
    if (!followed) return void this._add(view, row);
    if (this.#relationOf(view, view._bagAt(row))) return undefined;
    followed._detach();
    this.#removeFromLive(view, row, followed);
    this.#delete(followed);
    return followed;
  }

  /** Drops every reference to the bus. The rows can still be read. */
  _detach(view: BusView): void {
    const bags = [...this.#live.values()].map((followed) => followed._liveBag!);
    for (const followed of this.#live.values()) followed._detach();
    this.#live.clear();
    for (const bag of bags) view._release(bag);
  }

  #delete(followed: FollowedRow): void {
    this._all.delete(followed);
    this.#byType.get(followed._type)?.delete(followed);
  }

  #removeFromLive(view: BusView, row: Row, followed: FollowedRow): void {
    this.#live.delete(view._ensurePointer(row));
    if (followed._isNested) this.#nestedCount--;
  }

  /** Returns whether a bag is the followed owner's, is nested in such a bag, or is unrelated. */
  #relationOf(view: BusView, bag: SubscriptionBag): 'own' | 'nested' | undefined {
    // Following the bus means following the bags that have no owner.
    let last: unknown = this.#isBag ? bag : (bag.owner ?? view._bus);
    if (isSameKey(existingKey(last), this.#key)) return 'own';
    for (let each = view._parentOf(bag); each; each = view._parentOf(each)) {
      const next = this.#isBag ? each : each.owner;
      // Parent and child often have the same owner, which need not be looked up twice.
      if (next !== last && isSameKey(existingKey(next), this.#key)) return 'nested';
      last = next;
    }
    return undefined;
  }
}
