/**
 * Lets the garbage collector free an object that is off stage. The paused rows of its bags are
 * parked: they are taken out of the store, and kept in the bag itself. The bus then refers to the
 * bag only weakly. The rows are put back, still paused, as soon as anything uses the bag.
 *
 * Rows are parked in a microtask, so an object that returns in the same frame costs nothing here.
 */

import type { BusState } from '../delivery/bus-state.js';
import { operateInCallback } from '../delivery/operation.js';
import { probesOf } from '../delivery/probes.js';
import { unwatchSignal, watchSignal } from '../delivery/signals.js';
import { subscribeInternally } from '../delivery/subscribe.js';
import { type ParkedRows, RowObject, SubscriptionRecord } from '../delivery/subscription-record.js';
import { Tick } from '../events/tick.js';
import { bucketFor } from '../store/channel-lookup.js';
import { holdsResources, type PriorityBucket } from '../store/channel.js';
import { PARKED } from '../store/layout.js';
import { OFF_STAGE } from '../store/reasons.js';
import { bucketAt, handlerOrRefAt, keyAt, keyOf, rowsOfBag } from '../store/store.js';
import { addRow, isPausedBy, removeRow } from '../store/subscriptions.js';
import type { AnyHandler, RowRef } from '../store/types.js';
import { BagState, extrasOf, firstChild, stateOfBag } from './bag-state.js';
import { Resource } from './resource.js';

/** A row that is out of the store. Its bucket may have been removed in the meantime. */
type ParkedRow = readonly [entry: AnyHandler | RowRef, bucket: PriorityBucket, key: unknown];

/** The bus's weak reference to the parked rows of one bag. */
class Link extends WeakRef<ParkedBag> {
  /** The sets that this link is in, each with its target if that is an id. */
  readonly _sets: [Set<Link>, id: unknown][] = [];
  /** The signals of the parked streams, whose readers must learn of an abort at once. */
  readonly _signals: WeakRef<AbortSignal>[] = [];

  /** Putting the rows back ends those whose signal has aborted. */
  _abort(): void {
    this.deref()?._restore();
  }
}

class ParkedBag implements ParkedRows {
  readonly #parking: Parking;
  readonly #bag: BagState;
  readonly _rows: ParkedRow[] = [];
  _link: Link | undefined;

  constructor(parking: Parking, bag: BagState) {
    this.#parking = parking;
    this.#bag = bag;
  }

  _restore(): void {
    const bag = this.#bag;
    bag._extras!._parked = undefined;
    if (this._link) this.#parking._unlink(this._link);
    const store = stateOfBag(bag)._store;
    for (const [entry, old, key] of this._rows) {
      const bucket = holdsResources(old)
        ? old
        : bucketFor(store, old._channel, old._priority, old._targeted);
      addRow(store, bag, bucket, entry, keyOf(store, key));
      if (entry instanceof RowObject) entry._parkedIn = undefined;
      if (entry instanceof Resource) entry._onRestore();
      else if (entry instanceof SubscriptionRecord && entry._signal) rewatchSignal(entry);
    }
    this.#parking._parkAgain(bag, this._rows.length);
  }
}

function parkSignal(record: SubscriptionRecord, link: Link): void {
  const signal = record._signal;
  if (!signal) return;
  unwatchSignal(signal, record);
  if (!record._onEnd) return;
  watchSignal(signal, link);
  link._signals.push(new WeakRef(signal));
}

function rewatchSignal(record: SubscriptionRecord): void {
  watchSignal(record._signal!, record);
  if (record._signal!.aborted) record._end('signal');
}

/** A bag that was used is parked again only at the next tick if it has more rows than this. */
const MANY_ROWS = 32;

/** The parked bags of one bus. */
export class Parking {
  readonly #state: BusState;
  /** The bags to park, each with whether its older children may need parking too. */
  readonly #pending = new Map<BagState, boolean>();
  /** The large bags that wait for the next tick. */
  readonly #large = new Set<BagState>();
  #nextTick: SubscriptionRecord | undefined;
  #isScheduled = false;
  readonly #all = new Set<Link>();
  readonly #byObject = new WeakMap<object, Set<Link>>();
  readonly #byId = new Map<unknown, Set<Link>>();
  readonly #registry = new FinalizationRegistry<Link>((link) => this._unlink(link));

  constructor(state: BusState) {
    this.#state = state;
  }

  /** Parks a bag and its descendants in a microtask, if they are still off stage by then. */
  _parkSoon(bag: BagState, withAllChildren = true): void {
    if (withAllChildren || !this.#pending.has(bag)) this.#pending.set(bag, withAllChildren);
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    void Promise.resolve().then(() => operateInCallback(this.#state, () => this.#parkPending()));
  }

  /** Otherwise, code that fills a large off-stage screen between `await`s would take quadratic time. */
  _parkAgain(bag: BagState, rowCount: number): void {
    const state = this.#state;
    if (rowCount <= MANY_ROWS) return this._parkSoon(bag, false);
    this.#large.add(bag);
    if (this.#nextTick?._active) return;
    this.#nextTick = subscribeInternally(state, new BagState(state, undefined), Tick, 0, () => {
      this.#nextTick!._end('once');
      for (const each of this.#large) this._parkSoon(each, false);
      this.#large.clear();
    });
  }

  /** Forgets a bag that is no longer off stage, so that a loop with no `await` keeps nothing here. */
  _cancel(bag: BagState): void {
    this.#pending.delete(bag);
    if (this.#large.delete(bag) && this.#large.size === 0) this.#nextTick!._end('disposed');
  }

  /** Puts back the parked rows that have this target, or all of them if it is `undefined`. */
  _restore(target: unknown): void {
    if (this.#all.size === 0) return;
    const keys = [target, keyOf(this.#state._store, target)];
    const links =
      target === undefined
        ? [...this.#all]
        : keys.flatMap((key) => [...(this.#indexOf(key).get(key as object) ?? [])]);
    for (const link of links) if (this.#all.has(link)) link.deref()?._restore();
  }

  _unlink(link: Link): void {
    this.#registry.unregister(link);
    this.#all.delete(link);
    const signals = link._signals.map((each) => each.deref()).filter((each) => each !== undefined);
    for (const signal of signals) unwatchSignal(signal, link);
    for (const [set, id] of link._sets.splice(0))
      if (set.delete(link) && set.size === 0) this.#byId.delete(id);
  }

  #indexOf(key: unknown): WeakMap<object, Set<Link>> {
    return Object(key) === key ? this.#byObject : this.#byId;
  }

  #parkPending(): void {
    this.#isScheduled = false;
    const bags = [...this.#pending];
    this.#pending.clear();
    for (const [bag, withAllChildren] of bags) this.#park(bag, withAllChildren);
  }

  /** A bag with no rows is marked as parked too, so that its next use brings it back here. */
  #park(bag: BagState, withAllChildren: boolean): void {
    if ((bag._reasons & OFF_STAGE) === 0 || bag._extras?._parked) return;
    const store = this.#state._store;
    const parked = new ParkedBag(this, bag);
    const probes = probesOf(this.#state);
    for (const row of rowsOfBag(store, bag)) {
      const bucket = bucketAt(store, row);
      if (!isPausedBy(OFF_STAGE, bucket, handlerOrRefAt(store, row))) continue;
      if (probes.some((probe) => probe.keeps?.(row))) continue;
      const key = keyAt(store, row);
      const entry = removeRow(store, row, 'parked');
      parked._rows.push([entry, bucket, key]);
      this.#link(parked, key);
      if (!(entry instanceof RowObject)) continue;
      entry._row = PARKED;
      entry._parkedIn = parked;
      if (entry instanceof Resource) entry._onPark();
      else parkSignal(entry as SubscriptionRecord, parked._link!);
    }
    extrasOf(bag)._parked = parked;
    // New children are at the end of the list, so the search for them stops at a parked one.
    const first = firstChild(bag);
    for (
      let child = first?._previous;
      child;
      child = child === first ? undefined : child._previous
    ) {
      if (!withAllChildren && child._extras?._parked) break;
      this.#park(child, true);
    }
  }

  /** Lets `bus.clear`, the tools and the drop of a target find the parked rows. */
  #link(parked: ParkedBag, key: unknown): void {
    let link = parked._link;
    if (!link) {
      link = parked._link = new Link(parked);
      this.#all.add(link);
      this.#registry.register(parked, link, link);
    }
    if (key === undefined) return;
    const index = this.#indexOf(key);
    const set = index.get(key as object) ?? new Set();
    index.set(key as object, set.add(link));
    link._sets.push([set, index === this.#byId ? key : undefined]);
  }
}
