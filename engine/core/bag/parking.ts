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
import { type ParkedRows, RowObject, SubscriptionRecord } from '../delivery/subscription-record.js';
import { bucketFor } from '../store/channel-lookup.js';
import { holdsResources, type PriorityBucket } from '../store/channel.js';
import { PARKED } from '../store/layout.js';
import { OFF_STAGE } from '../store/reasons.js';
import { bucketAt, handlerOrRefAt, keyAt, keyOf, rowsOfBag } from '../store/store.js';
import { addRow, isPausedBy, removeRow } from '../store/subscriptions.js';
import type { AnyHandler, RowRef } from '../store/types.js';
import { type BagState, extrasOf, firstChild, nextSibling, stateOfBag } from './bag-state.js';
import { Resource } from './resource.js';

/** A row that is out of the store. Its bucket may have been removed in the meantime. */
type ParkedRow = readonly [entry: AnyHandler | RowRef, bucket: PriorityBucket, key: unknown];

/** The bus's weak reference to the parked rows of one bag. */
class Link extends WeakRef<ParkedBag> {
  /** The sets that this link is in, each with its target if that is an id. */
  readonly _sets: [Set<Link>, id: unknown][] = [];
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
    this.#parking._parkSoon(bag);
  }
}

function rewatchSignal(record: SubscriptionRecord): void {
  watchSignal(record._signal!, record);
  if (record._signal!.aborted) record._end('signal');
}

/** The parked bags of one bus. */
export class Parking {
  readonly #state: BusState;
  readonly #pending = new Set<BagState>();
  #isScheduled = false;
  readonly #all = new Set<Link>();
  readonly #byObject = new WeakMap<object, Set<Link>>();
  readonly #byId = new Map<unknown, Set<Link>>();
  readonly #registry = new FinalizationRegistry<Link>((link) => this._unlink(link));

  constructor(state: BusState) {
    this.#state = state;
  }

  /** Parks a bag and its descendants in a microtask, if they are still off stage by then. */
  _parkSoon(bag: BagState): void {
    this.#pending.add(bag);
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    void Promise.resolve().then(() => operateInCallback(this.#state, () => this.#parkPending()));
  }

  /** Forgets a bag that is no longer off stage, so that a loop with no `await` keeps nothing here. */
  _cancel(bag: BagState): void {
    this.#pending.delete(bag);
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
    for (const bag of bags) this.#park(bag);
  }

  /** A bag with no rows is marked as parked too, so that its next use brings it back here. */
  #park(bag: BagState): void {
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
      else if ((entry as SubscriptionRecord)._signal)
        unwatchSignal((entry as SubscriptionRecord)._signal!, entry as SubscriptionRecord);
    }
    extrasOf(bag)._parked = parked;
    for (let child = firstChild(bag); child; child = nextSibling(child)) this.#park(child);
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
