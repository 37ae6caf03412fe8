import {
  type BagNode,
  bagAt,
  factsOf,
  type Hub,
  ownerOf,
  parentOf,
  type Row,
  type Ticket,
  ticketAt,
  ticketFor,
} from '../../core/internal.js';
import { isSameKey, knownKey } from './names.js';
import { Watch } from './watch.js';

const MOST_ENDED = 50;
/** Each costs every emit of its class some time, and a level may have a whole army nested in it. */
const MOST_NESTED = 200;

/** Which subscriptions, timers and scripts are a followed owner's. */
export class Watchlist {
  /** Oldest first, ended ones too. */
  readonly _all = new Set<Watch>();
  _partial = false;
  readonly #key: unknown;
  readonly #live = new Map<Ticket, Watch>();
  readonly #ended: Watch[] = [];
  #nested = 0;

  constructor(key: unknown) {
    this.#key = key;
  }

  _at(hub: Hub, row: Row): Watch | undefined {
    const ticket = ticketAt(hub, row);
    return ticket && this.#live.get(ticket);
  }

  /** Begins to watch a row if it is the owner's. One that was made before carries on its counts. */
  _admit(hub: Hub, row: Row): Watch | undefined {
    const standing = this.#standingOf(hub, bagAt(hub, row));
    if (standing === undefined || factsOf(hub, row)._kind === 'clock') return undefined;
    if (standing === 'nested' && this.#nested >= MOST_NESTED) {
      this._partial = true;
      return undefined;
    }
    const fresh = new Watch(hub, row);
    const earlier = this.#ended.findIndex((each) => each._isLike(fresh));
    const watch = earlier < 0 ? fresh : this.#ended.splice(earlier, 1)[0]!;
    const ticket = ticketFor(hub, row);
    watch._begin(hub, ticket);
    watch._nested = standing === 'nested';
    if (watch._nested) this.#nested++;
    this.#live.set(ticket, watch);
    this._all.add(watch);
    return watch;
  }

  /** Keeps the watch of a row that is ending. */
  _retire(hub: Hub, row: Row, watch: Watch): void {
    this.#release(hub, row, watch);
    if (this.#ended.push(watch) > MOST_ENDED) this._all.delete(this.#ended.shift()!);
  }

  /** Takes in or gives up a row whose bag has moved. Returns the watch that it gave up. */
  _review(hub: Hub, row: Row): Watch | undefined {
    const watch = this._at(hub, row);
    if (!watch) return void this._admit(hub, row);
    if (this.#standingOf(hub, bagAt(hub, row))) return undefined;
    watch._letGo();
    this.#release(hub, row, watch);
    this._all.delete(watch);
    return watch;
  }

  _letGo(): void {
    for (const watch of this.#live.values()) watch._letGo();
    this.#live.clear();
  }

  #release(hub: Hub, row: Row, watch: Watch): void {
    this.#live.delete(ticketFor(hub, row));
    if (watch._nested) this.#nested--;
  }

  #standingOf(hub: Hub, bag: BagNode): 'own' | 'nested' | undefined {
    // The bus stands for whatever has no owner.
    if (this.#is(ownerOf(bag) ?? hub._bus) || this.#is(bag)) return 'own';
    for (let each = parentOf(bag); each; each = parentOf(each)) {
      if (this.#is(ownerOf(each)) || this.#is(each)) return 'nested';
    }
    return undefined;
  }

  #is(value: unknown): boolean {
    return isSameKey(knownKey(value), this.#key);
  }
}
