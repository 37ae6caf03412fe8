import {
  allRows,
  factsOf,
  type Hub,
  type Probe,
  type Row,
  type RowFacts,
  type Ticket,
  ticketFor,
} from '../../core/internal.js';
import { isDestroyed } from './destroyed.js';
import { type Group, Groups } from './groups.js';
import type { Sites } from './sites.js';
import type { Leak } from './types.js';

/** Not so for the clock's subscriptions, nor for a script's waits, which the script stands for. */
export const isMadeByUser = (facts: RowFacts): boolean => facts._kind !== 'sleep' && !facts._relays;

/** Counts rows by group as they come and go, so that a frame's end walks none of them. */
export class Census implements Probe {
  readonly _groups: Groups;
  readonly #hub: Hub;
  readonly #sites: Sites | undefined;
  /** The group of each row that could not tell it again: one with a site, or a weak owner. */
  readonly #pinned = new WeakMap<Ticket, Group>();

  constructor(hub: Hub, capacity: number, sites: Sites | undefined) {
    this._groups = new Groups(capacity);
    this.#hub = hub;
    this.#sites = sites;
    for (const row of allRows(hub)) this.made(row);
  }

  made(row: Row): void {
    const facts = factsOf(this.#hub, row);
    if (!isMadeByUser(facts)) return;
    const site = this.#sites?._current;
    const group = this._groups._find(facts, site);
    group._count++;
    if (site || facts._weak) this.#pinned.set(ticketFor(this.#hub, row), group);
  }

  ending(row: Row): void {
    const facts = factsOf(this.#hub, row);
    if (!isMadeByUser(facts)) return;
    const group = this.#groupOf(row, facts);
    group._count--;
    group._hasLost = true;
  }

  _leaks(): Leak[] {
    const ownerless = new Map<Group, number>();
    const aimless = new Map<Group, number>();
    for (const row of allRows(this.#hub)) {
      const facts = factsOf(this.#hub, row);
      const isOwnerless = isDestroyed(facts._owner);
      if (isOwnerless ? !isMadeByUser(facts) : !isDestroyed(facts._target)) continue;
      const counts = isOwnerless ? ownerless : aimless;
      const group = this.#groupOf(row, facts);
      counts.set(group, (counts.get(group) ?? 0) + 1);
    }
    return this._groups._all
      .flatMap((group) => {
        const leak = (reason: Leak['reason'], count = 0): Leak[] =>
          count > 0 ? [{ reason, ...group._label, count }] : [];
        const dead = [
          ...leak('destroyed', ownerless.get(group)),
          ...leak('target destroyed', aimless.get(group)),
        ];
        const isGrowing = dead.length === 0 && this._groups._isGrowing(group);
        return isGrowing ? leak('growing', group._count) : dead;
      })
      .sort((a, b) => b.count - a.count);
  }

  #groupOf(row: Row, facts: RowFacts): Group {
    const pinned = (this.#sites || facts._weak) && this.#pinned.get(ticketFor(this.#hub, row));
    return pinned || this._groups._find(facts, undefined);
  }
}
