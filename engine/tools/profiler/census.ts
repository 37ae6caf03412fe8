import type { BusView, Probe, Row, RowInfo } from '../../core/internal/tools.js';
import { isDestroyed } from './destroyed.js';
import { type Group, Groups } from './groups.js';
import type { Sites } from './sites.js';
import type { Leak } from './types.js';

/** Not so for the clock's subscriptions, nor for a script's waits, which the script stands for. */
export const isMadeByUser = (facts: RowInfo): boolean =>
  facts._kind !== 'sleep' && !facts._isInternal;

/** Counts rows by group as they come and go, so that a frame's end walks none of them. */
export class Census implements Probe {
  readonly _groups: Groups;
  readonly #view: BusView;
  readonly #sites: Sites | undefined;
  /** The group of each row, by its number. To find it again as a row ends would cost twice as much. */
  #byRow: (Group | undefined)[] = [];

  constructor(view: BusView, capacity: number, sites: Sites | undefined) {
    this._groups = new Groups(capacity);
    this.#view = view;
    this.#sites = sites;
    for (const row of view._allRows()) this.made(row);
  }

  made(row: Row): void {
    const facts = this.#view._describe(row);
    if (!isMadeByUser(facts)) return;
    const group = this._groups._find(facts, this.#sites?._current);
    group._count++;
    this.#note(row, group);
  }

  ending(row: Row): void {
    const group = this.#byRow[row];
    if (group === undefined) return;
    this.#byRow[row] = undefined;
    group._count--;
    group._hasLost = true;
  }

  moved(rows: Int32Array): void {
    const old = this.#byRow;
    this.#byRow = [];
    old.forEach((group, row) => group && this.#note(rows[row]!, group));
  }

  _leaks(): Leak[] {
    const ownerless = new Map<Group, number>();
    const aimless = new Map<Group, number>();
    for (const row of this.#view._allRows()) {
      const facts = this.#view._describe(row);
      const isOwnerless = isDestroyed(facts._owner);
      if (isOwnerless ? !isMadeByUser(facts) : !isDestroyed(facts._target)) continue;
      const counts = isOwnerless ? ownerless : aimless;
      const group = this.#byRow[row] ?? this._groups._find(facts, undefined);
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

  #note(row: Row, group: Group): void {
    // A wide gap would turn the array into a dictionary.
    while (this.#byRow.length < row) this.#byRow.push(undefined);
    this.#byRow[row] = group;
  }
}
