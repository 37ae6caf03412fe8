import type { BusView, Row, RowPointer } from '../../core/internal/tools.js';
import { SubscriptionBag } from '../../index.js';
import { isSameKey, keyFor, knownKey } from './names.js';
import { covers, Watch } from './watch.js';

const MOST_ENDED = 50;
/** Each costs every emit of its class some time, and a level may have a whole army nested in it. */
const MOST_NESTED = 200;

/** Which subscriptions, timers and scripts are a followed owner's. */
export class Watchlist {
  /** Oldest first, ended ones too. */
  readonly _all = new Set<Watch>();
  _partial = false;
  readonly #key: unknown;
  readonly #isBag: boolean;
  readonly #live = new Map<RowPointer, Watch>();
  /** The subscriptions of `_all`, by their class. */
  readonly #byType = new Map<Function | undefined, Set<Watch>>();
  /** For each class that has been emitted: those sets that hear it. */
  readonly #routes = new Map<Function, Set<Watch>[]>();
  readonly #ended: Watch[] = [];
  #nested = 0;

  constructor(owner: unknown) {
    this.#key = keyFor(owner);
    this.#isBag = owner instanceof SubscriptionBag;
  }

  _at(view: BusView, row: Row): Watch | undefined {
    const ticket = view._pointerAt(row);
    return ticket && this.#live.get(ticket);
  }

  /** The subscriptions to a class and its bases, ended ones too. */
  _hearing(type: Function): readonly ReadonlySet<Watch>[] {
    let sets = this.#routes.get(type);
    if (sets === undefined) {
      sets = [...this.#byType].filter(([base]) => covers(base, type)).map(([, set]) => set);
      this.#routes.set(type, sets);
    }
    return sets;
  }

  /** Begins to watch a row if it is the owner's. One that was made before carries on its counts. */
  _admit(view: BusView, row: Row): Watch | undefined {
    const standing = this.#standingOf(view, view._bagAt(row));
    if (standing === undefined || view._describe(row)._kind === 'clock') return undefined;
    if (standing === 'nested' && this.#nested >= MOST_NESTED) {
      this._partial = true;
      return undefined;
    }
    const fresh = new Watch(view, row);
    const earlier = this.#ended.findIndex((each) => each._isLike(fresh));
    const watch = earlier < 0 ? fresh : this.#ended.splice(earlier, 1)[0]!;
    const ticket = view._ensurePointer(row);
    watch._begin(view, ticket);
    watch._nested = standing === 'nested';
    if (watch._nested) this.#nested++;
    this.#live.set(ticket, watch);
    this._all.add(watch);
    if (watch._kind === 'subscription') {
      if (!this.#byType.has(watch._type)) this.#routes.clear();
      this.#byType.set(watch._type, (this.#byType.get(watch._type) ?? new Set()).add(watch));
    }
    return watch;
  }

  /** Keeps the watch of a row that is ending. */
  _retire(view: BusView, row: Row, watch: Watch): void {
    this.#release(view, row, watch);
    if (this.#ended.push(watch) > MOST_ENDED) this.#forget(this.#ended.shift()!);
  }

  /** Takes in or gives up a row whose bag has moved. Returns the watch that it gave up. */
  _review(view: BusView, row: Row): Watch | undefined {
    const watch = this._at(view, row);
    if (!watch) return void this._admit(view, row);
    if (this.#standingOf(view, view._bagAt(row))) return undefined;
    watch._letGo();
    this.#release(view, row, watch);
    this.#forget(watch);
    return watch;
  }

  _letGo(): void {
    for (const watch of this.#live.values()) watch._letGo();
    this.#live.clear();
  }

  #forget(watch: Watch): void {
    this._all.delete(watch);
    this.#byType.get(watch._type)?.delete(watch);
  }

  #release(view: BusView, row: Row, watch: Watch): void {
    this.#live.delete(view._ensurePointer(row));
    if (watch._nested) this.#nested--;
  }

  #standingOf(view: BusView, bag: SubscriptionBag): 'own' | 'nested' | undefined {
    // The bus stands for whatever has no owner.
    let last: unknown = this.#isBag ? bag : (bag.owner ?? view._bus);
    if (isSameKey(knownKey(last), this.#key)) return 'own';
    for (let each = view._parentOf(bag); each; each = view._parentOf(each)) {
      const next = this.#isBag ? each : each.owner;
      if (next !== last && isSameKey(knownKey(next), this.#key)) return 'nested';
      last = next;
    }
    return undefined;
  }
}
